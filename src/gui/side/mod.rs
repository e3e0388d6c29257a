//! The left-hand panel.

use super::area::ModeView;
use super::workspace::Workspace;
use crate::net::Name;

/// The payload of a drag from the palette.
#[derive(Clone, Debug, PartialEq)]
pub struct SymbolDrag {
    pub name: Name,
    pub arity: u32,
}

#[derive(Default)]
pub struct Side {}

impl Side {
    pub fn show(&mut self, ui: &mut egui::Ui, _: &mut dyn ModeView, _: &mut Workspace) {
        ui.take_available_space();
    }
}
