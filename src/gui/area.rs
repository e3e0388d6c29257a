//! How a part of the window plugs into the frame.
//!
//! Areas do not know each other. They meet in the [`Workspace`], and ask things of one another
//! with a [`Request`].

use egui::{Context, Ui};

use super::command::{Commands, Entry};
use super::side::SymbolDrag;
use super::workspace::Workspace;
use crate::document::{Diagnostic, ItemId};
use crate::net::Name;

/// A part of the window with state and commands of its own.
pub trait Area: Sized {
    /// Declares the commands as they stand now. It is called every frame.
    fn commands(&self, workspace: &Workspace, list: &mut Commands<Self>);

    /// Called once a frame in either mode, before the panels: to poll jobs and show dialogs.
    fn update(&mut self, _: &Context, _: &mut Workspace) {}

    /// Every area sees every request.
    fn handle(&mut self, _: &Request, _: &mut Workspace) {}
}

/// The slots of the frame that a mode fills.
pub trait ModeView {
    fn tool_bar(&mut self, _: &mut Ui, _: &mut Workspace) {}

    fn centre(&mut self, _: &mut Ui, _: &mut Workspace) {}

    /// The height in points of the panel under the centre, if there is one.
    fn bottom_height(&self, _: &Workspace) -> Option<f32> {
        None
    }

    fn bottom(&mut self, _: &mut Ui, _: &mut Workspace) {}

    /// The right-hand tabs, in order. The frame fills "Pin", "XML" and "Code".
    fn tabs(&self, _: &Workspace) -> Vec<&'static str> {
        vec!["Pin", "XML", "Code"]
    }

    /// Fills one of the mode's own tabs. There is no margin and no scrolling.
    fn tab(&mut self, _name: &str, _: &mut Ui, _: &mut Workspace) {}

    /// Phrases for the left of the status bar. With none, the frame describes the document.
    fn status(&self, _: &Workspace) -> Vec<String> {
        Vec::new()
    }

    /// Fills a small square at the left of a rule's row.
    fn rule_margin(&mut self, _: &mut Ui, _rule: ItemId, _: &mut Workspace) {}

    /// Stands at the right of a rule's row, in place of its tick.
    fn rule_note(&self, _rule: ItemId, _: &Workspace) -> Option<String> {
        None
    }

    /// The rule to mark in the list, if not the one that is shown.
    fn current_rule(&self, _: &Workspace) -> Option<ItemId> {
        None
    }
}

/// Something that one area asks of another.
#[derive(Clone, Debug)]
pub enum Request {
    NewSymbol,
    NewNet,
    /// A rule for this pair, or for one still to be chosen.
    NewRule(Option<(Name, Name)>),
    EditSymbol(Name),
    DeleteSymbol(Name),
    /// An agent of this symbol, wherever there is room.
    PlaceSymbol(SymbolDrag),
    DeleteItem(ItemId),
    /// Brings the selection into view.
    Reveal,
    /// One of the fixes that the editor offers for a problem.
    Fix(Diagnostic, usize),
    TryRule(ItemId),
    /// Leads a first drawing in the present document.
    Guide,
    /// Says what to watch for in the present document.
    Caption(&'static str),
    /// Puts the keyboard in the Term tab.
    TypeTerm,
}

/// An [`Area`] without its type, so that the frame can go through them all.
pub(super) trait AnyArea {
    fn entries(&self, workspace: &Workspace) -> Vec<Entry>;

    /// Runs the enabled command of this label, and says whether the area has one.
    fn run(&mut self, label: &str, workspace: &mut Workspace) -> bool;

    fn begin_frame(&mut self, ctx: &Context, workspace: &mut Workspace);

    fn receive(&mut self, request: &Request, workspace: &mut Workspace);
}

impl<A: Area> AnyArea for A {
    fn entries(&self, workspace: &Workspace) -> Vec<Entry> {
        Commands::of(self, workspace).into_entries()
    }

    fn run(&mut self, label: &str, workspace: &mut Workspace) -> bool {
        let action = Commands::of(self, workspace).into_action(label);
        action.map(|action| action(self, workspace)).is_some()
    }

    fn begin_frame(&mut self, ctx: &Context, workspace: &mut Workspace) {
        self.update(ctx, workspace);
    }

    fn receive(&mut self, request: &Request, workspace: &mut Workspace) {
        self.handle(request, workspace);
    }
}
