//! What the tests of several modules share.

mod cases;
pub mod random;
pub mod rewriter;

use std::sync::Arc;

pub use cases::{Case, Expect, cases};

use crate::formats::pin;
use crate::program::{Checked, Program, Start, check};
use crate::samples::Bundled;

/// Pin text, checked. It may import the bundled modules.
pub fn checked(text: &str) -> Checked {
    check(&pin::parse(text).0, &Bundled)
}

/// The program and the net of Pin text that has no error.
#[track_caller]
pub fn program(text: &str) -> (Arc<Program>, Start) {
    let checked = checked(text);
    match checked.start(None) {
        Ok(start) => start,
        Err(why) => panic!("{why}: {:#?}\nin:\n{text:.2000}", checked.diagnostics),
    }
}
