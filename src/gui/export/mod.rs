//! Saves and copies pictures.

use super::area::Area;
use super::command::Commands;
use super::workspace::Workspace;

#[derive(Default)]
pub struct Export {}

impl Area for Export {
    fn commands(&self, _: &Workspace, _: &mut Commands<Self>) {}
}
