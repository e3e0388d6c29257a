//! Edit mode: drawing nets and rules.

use super::area::{Area, ModeView};
use super::command::Commands;
use super::workspace::Workspace;
use crate::document::Diagnostic;

#[derive(Default)]
pub struct Editor {}

impl Area for Editor {
    fn commands(&self, _: &Workspace, _: &mut Commands<Self>) {}
}

impl ModeView for Editor {}

/// The labels of the fixes for a problem. Choosing one sends `Request::Fix`.
pub fn fixes(_: &Workspace, _: &Diagnostic) -> Vec<String> {
    Vec::new()
}
