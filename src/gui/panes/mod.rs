//! The right-hand panel: its tabs, the text panes among them, and the problems beneath.

mod code;
mod highlight;
mod pin_pane;
mod problems;
#[cfg(test)]
mod tests;
mod xml_pane;

use std::sync::Arc;

use egui::{Key, Modifiers, Ui};

use super::area::{Area, ModeView, Request};
use super::command::{Commands, Menu};
use super::debugger::TermPane;
use super::job::Job;
use super::view::RIGHT_PANEL;
use super::widgets;
use super::workspace::{Mode, Workspace};
use crate::document::Span;
use crate::formats::pin;

#[derive(Default)]
pub struct Panes {
    /// The tab chosen in each mode.
    chosen: [Option<&'static str>; 2],
    pin: pin_pane::PinPane,
    xml: xml_pane::XmlPane,
    code: code::CodePane,
    term: TermPane,
    /// The focus waits for the Term tab to be shown: a screen reader must never be sent to a
    /// widget that is not there.
    types_term: bool,
    /// Gives the formatted text, and the text that it was made from.
    formatting: Option<Job<(String, Arc<str>)>>,
    problems: problems::Problems,
}

impl Area for Panes {
    fn commands(&self, workspace: &Workspace, list: &mut Commands<Self>) {
        list.add(Menu::Edit, "Type in the Pin text", |panes, workspace| {
            workspace.open_tab("Pin");
            panes.pin.take_focus();
        })
        .key(Modifiers::COMMAND, Key::L);
        list.add(Menu::Edit, "Format the Pin text", |panes, workspace| {
            let text = workspace.text().clone();
            panes.formatting =
                Some(Job::spawn(workspace.ctx(), move || (pin::format(&text), text)));
        })
        .enabled(workspace.is_text_current());
        list.add(Menu::Edit, "Next problem", |panes, workspace| panes.problems.next(workspace))
            .key(Modifiers::NONE, Key::F8)
            .enabled(workspace.is_checked() && !workspace.diagnostics().is_empty());
    }

    fn handle(&mut self, request: &Request, workspace: &mut Workspace) {
        if let Request::TypeTerm = request {
            workspace.open_tab("Term");
            self.types_term = true;
        }
    }

    fn update(&mut self, ctx: &egui::Context, workspace: &mut Workspace) {
        if let Some((formatted, text)) = self.formatting.as_ref().and_then(Job::poll)
            && text == *workspace.text()
        {
            workspace.retype(formatted.into(), Span::default());
        }
        if let Some(tab) = workspace.signals.tab.take() {
            self.chosen[workspace.mode as usize] = Some(tab);
            RIGHT_PANEL.set(ctx, true);
        }
    }
}

impl Panes {
    pub fn show(&mut self, ui: &mut Ui, mode: &mut dyn ModeView, workspace: &mut Workspace) {
        if workspace.mode == Mode::Edit || workspace.checked().has_errors() {
            self.problems.show(ui, workspace);
        }
        let mut names = mode.tabs(workspace);
        if TermPane::applies(workspace) {
            names.insert(usize::from(workspace.mode == Mode::Debug), "Term");
        }
        let chosen = &mut self.chosen[workspace.mode as usize];
        let current = chosen.filter(|name| names.contains(name)).or(names.first().copied());
        let Some(mut current) = current else { return };
        let spacing = std::mem::take(&mut ui.spacing_mut().item_spacing.y);
        if let Some(clicked) = widgets::tabs(ui, &names, current) {
            (*chosen, current) = (Some(clicked), clicked);
        }
        // A child of its own, so that wide contents cannot push the panel out.
        let rect = ui.available_rect_before_wrap();
        ui.advance_cursor_after_rect(rect);
        let ui = &mut ui.new_child(egui::UiBuilder::new().id_salt(current).max_rect(rect));
        ui.shrink_clip_rect(rect);
        ui.spacing_mut().item_spacing.y = spacing;
        let item = mode.current_rule(workspace).or(workspace.shown());
        match current {
            "Pin" => self.pin.show(ui, item, workspace),
            "Term" => {
                // A dialog that has just closed keeps the keyboard for one more frame.
                if self.types_term && ui.memory(|memory| memory.top_modal_layer().is_some()) {
                    ui.ctx().request_repaint();
                } else if std::mem::take(&mut self.types_term) {
                    self.term.take_focus(workspace);
                }
                self.term.show(ui, workspace);
            }
            "XML" => self.xml.show(ui, item, workspace),
            "Code" => self.code.show(ui, item, workspace),
            name => mode.tab(name, ui, workspace),
        }
    }
}
