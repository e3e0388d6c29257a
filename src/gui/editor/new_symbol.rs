//! The dialog that makes a symbol.

use egui::Context;

use super::changes::{new_name, redeclare};
use super::field;
use super::inspector::{portrait, style_rows};
use crate::document::{MAX_DRAWN_ARITY, Style};
use crate::gui::theme::colours;
use crate::gui::widgets;
use crate::gui::workspace::Workspace;
use crate::net::Name;

#[derive(Default)]
pub struct NewSymbol {
    name: String,
    arity: u32,
    style: Style,
    /// Whether Create has been tried, so that an empty name is worth a word.
    tried: bool,
}

impl NewSymbol {
    /// Says whether it stays open.
    pub fn show(&mut self, ctx: &Context, workspace: &mut Workspace) -> bool {
        let dialog = widgets::dialog(ctx, "New symbol", |ui| {
            ui.set_width(400.0);
            let shown: Name =
                if self.name.trim().is_empty() { "?".into() } else { self.name.trim().into() };
            let next = workspace.document().clone().with_declared(&shown, self.arity, |_| {});
            portrait(ui, &next.with_style(&shown, self.style.clone()), &shown, self.arity);
            let response = field::row(ui, "Name", |ui| {
                widgets::field(ui, &mut self.name, "Name of the symbol")
            });
            if ui.memory(|memory| memory.focused().is_none()) && !ui.input(|i| i.pointer.any_down())
            {
                response.request_focus();
            }
            let name = new_name(workspace, &self.name);
            if let Err(objection) = &name
                && (self.tried || !self.name.is_empty())
            {
                ui.colored_label(colours(ctx).error, objection);
            }
            field::row(ui, "Arity", |ui| {
                self.arity =
                    field::stepper(ui, self.arity, MAX_DRAWN_ARITY, "ports").unwrap_or(self.arity);
                field::caption(ui, "ports besides the principal one");
            });
            self.style = style_rows(ui, &self.style).unwrap_or(self.style.clone());
            (widgets::choices(ui, &["Create", "Cancel"]), name)
        });
        match &dialog.inner {
            (Some(0), Ok(name)) => {
                redeclare(workspace, "New symbol", |document| {
                    document
                        .with_declared(name, self.arity, |_| {})
                        .with_style(name, self.style.clone())
                });
                false
            }
            (Some(0), Err(_)) => {
                self.tried = true;
                true
            }
            (choice, _) => choice.is_none() && !dialog.should_close(),
        }
    }
}
