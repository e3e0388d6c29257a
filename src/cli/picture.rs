//! Pictures, for `convert` and `run -o`.

use std::path::Path;

use super::Failure;
use super::input::Input;
use crate::document::Document;

#[derive(clap::Args)]
pub struct Options {}

pub fn is_picture(_: &Path) -> bool {
    false
}

pub fn render(
    _: &Document,
    _: &Input,
    _: Option<&str>,
    _: &Path,
    _: &Options,
) -> Result<Vec<u8>, Failure> {
    Err(Failure::new("pictures are not written yet"))
}
