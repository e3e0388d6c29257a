//! Edit mode: drawing nets and rules.
//!
//! The `board` shows a `sheet`, which is one net or one right side of a rule, and turns gestures
//! into the operations of `document`. A drag changes only the sheet's scene until it is released.

mod actions;
mod board;
mod changes;
mod clipboard;
mod commands;
mod context_menu;
mod entry;
mod field;
mod fragment;
mod gesture;
mod guides;
mod inspector;
mod map;
mod new_symbol;
mod overlay;
mod pairs;
mod pointer;
mod problems;
mod rule_bar;
mod rule_cards;
mod sheet;
#[cfg(test)]
mod tests;

use egui::{Context, Key, Ui};
use egui_phosphor::regular as icon;

use super::area::{Area, ModeView, Request};
use super::command::Commands;
use super::widgets::{self, tool};
use super::workspace::{Mode, Workspace};
use crate::document::{ItemId, Selection};
use board::Board;
pub use problems::fixes;

const INSPECTOR: &str = "Inspector";

#[derive(Default)]
pub struct Editor {
    board: Board,
    page: Page,
    /// What was shown when the page was opened. Choosing something else closes it.
    behind_page: (u64, Option<ItemId>),
    clipboard: clipboard::Clipboard,
    new_symbol: Option<new_symbol::NewSymbol>,
}

/// What fills the centre.
#[derive(Default)]
enum Page {
    #[default]
    Drawing,
    Pairs(pairs::Pairs),
    Map(Box<map::Map>),
}

impl Editor {
    fn open(&mut self, page: Page, workspace: &mut Workspace) {
        workspace.mode = Mode::Edit;
        (self.page, self.behind_page) = (page, (workspace.generation(), workspace.shown()));
    }
}

impl Area for Editor {
    fn commands(&self, workspace: &Workspace, list: &mut Commands<Self>) {
        commands::declare(self, workspace, list);
    }

    fn update(&mut self, ctx: &Context, workspace: &mut Workspace) {
        if self.behind_page != (workspace.generation(), workspace.shown()) {
            self.page = Page::Drawing;
        }
        self.new_symbol.take_if(|dialog| !dialog.show(ctx, workspace));
    }

    fn handle(&mut self, request: &Request, workspace: &mut Workspace) {
        match request {
            Request::NewSymbol => self.new_symbol = Some(Default::default()),
            Request::NewRule(None) => self.open(Page::Pairs(Default::default()), workspace),
            Request::NewRule(Some((a, b))) => {
                self.open(Page::Drawing, workspace);
                changes::open_rule_for(workspace, a, b);
            }
            Request::NewNet => {
                self.open(Page::Drawing, workspace);
                changes::new_net(workspace);
            }
            Request::EditSymbol(name) => inspect_symbol(workspace, name),
            Request::DeleteSymbol(name) => changes::delete_symbol(workspace, name),
            Request::DeleteItem(id) => changes::delete_item(workspace, *id),
            Request::PlaceSymbol(symbol) => {
                self.open(Page::Drawing, workspace);
                self.board.place_in_free_space(symbol, workspace);
            }
            Request::Reveal => {
                self.page = Page::Drawing;
                self.board.reveal_selection(workspace);
            }
            Request::Fix(problem, index) => {
                self.open(Page::Drawing, workspace);
                problems::apply_fix(workspace, problem, *index);
            }
            _ => {}
        }
    }
}

impl ModeView for Editor {
    fn tool_bar(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        tool(ui, workspace, icon::ARROW_U_UP_LEFT, "Undo");
        tool(ui, workspace, icon::ARROW_U_UP_RIGHT, "Redo");
        ui.add_space(8.0);
        for label in ["Tidy", "Rotate", "Mirror", "Fit"] {
            tool(ui, workspace, label, label);
        }
        ui.add_space(8.0);
        tool(ui, workspace, &format!("{} Pairs", icon::GRID_NINE), commands::PAIRS);
        tool(ui, workspace, &format!("{} Map", icon::GRAPH), commands::MAP);
        if changes::shown_rule(workspace).is_some() {
            ui.add_space(8.0);
            tool(ui, workspace, &format!("{} Try this rule", icon::PLAY), commands::TRY);
        }
    }

    fn centre(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        let done = match &mut self.page {
            Page::Drawing => return self.board.show(ui, workspace),
            Page::Pairs(pairs) => pairs.show(ui, workspace),
            Page::Map(map) => map.show(ui, workspace),
        };
        if done || (self.new_symbol.is_none() && ui.input(|input| input.key_pressed(Key::Escape))) {
            self.page = Page::Drawing;
            ui.request_repaint();
        }
    }

    fn tabs(&self, _: &Workspace) -> Vec<&'static str> {
        vec!["Pin", "XML", "Code", INSPECTOR]
    }

    fn tab(&mut self, _: &str, ui: &mut Ui, workspace: &mut Workspace) {
        inspector::show(ui, workspace);
    }
}

fn inspect_symbol(workspace: &mut Workspace, name: &crate::net::Name) {
    let (item, branch) = (workspace.selection().item, workspace.selection().branch);
    workspace.select(Selection {
        item,
        branch,
        symbol: Some(name.clone()),
        ..Selection::default()
    });
    workspace.mode = Mode::Edit;
    workspace.open_tab(INSPECTOR);
}

/// The title and the line of help over a page. Says whether it was asked to close.
fn page_header(ui: &mut Ui, title: &str, help: &str, more: impl FnOnce(&mut Ui)) -> bool {
    let frame = egui::Frame::new().inner_margin(egui::Margin::symmetric(20, 14));
    let header = frame.show(ui, |ui| {
        let sides = egui::Sides::new().height(28.0).show(
            ui,
            |ui| ui.heading(title),
            |ui| {
                let close = widgets::icon_button(ui, icon::X, "Back to the drawing").clicked();
                more(ui);
                close
            },
        );
        ui.weak(help);
        sides.1
    });
    header.inner
}
