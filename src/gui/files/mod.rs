//! The File menu.

use std::path::PathBuf;

use egui::Context;

use super::area::Area;
use super::command::Commands;
use super::workspace::Workspace;

pub struct Files;

impl Files {
    pub fn new(_: &Context, _: Option<PathBuf>) -> Self {
        Self
    }

    pub fn start(&mut self, file: Option<PathBuf>, workspace: &mut Workspace) {
        let text = file.and_then(|file| std::fs::read_to_string(file).ok()).unwrap_or_default();
        workspace.replace(crate::formats::pin::parse(&text).0, "Untitled", None);
    }

    pub fn guard_closing(&mut self, _: &Context, _: &mut Workspace) {}

    pub fn keep_safe(&mut self, _: &mut Workspace) {}
}

impl Area for Files {
    fn commands(&self, _: &Workspace, _: &mut Commands<Self>) {}
}
