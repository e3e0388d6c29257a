//! The guided first drawing.

use egui::{Context, Rect};

use crate::gui::workspace::Workspace;

pub fn start(_: &Workspace) {}

pub fn show(_: &Context, _: Rect, _: &mut Workspace) {}
