//! Debug mode: watching a net reduce.

use super::area::{Area, ModeView};
use super::command::Commands;
use super::workspace::Workspace;

#[derive(Default)]
pub struct Debugger {}

impl Area for Debugger {
    fn commands(&self, _: &Workspace, _: &mut Commands<Self>) {}
}

impl ModeView for Debugger {}
