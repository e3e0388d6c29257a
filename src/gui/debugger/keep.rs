//! Taking the present net out of the debugger: as a named net, which is the one way in which
//! debugging changes the document, or as Pin on the clipboard.

use std::sync::Arc;

use egui::Context;

use super::present::Present;
use crate::document::{Drawing, ItemId, ItemKind, NetDefinition, Selection};
use crate::formats::pin;
use crate::gui::job::Job;
use crate::gui::workspace::Workspace;
use crate::net::Name;

pub enum Kept {
    /// With what to call it, if that name is free.
    Net(String, Drawing),
    Text(String),
}

pub fn as_net(ctx: &Context, present: Arc<Present>) -> Job<Kept> {
    Job::spawn(ctx, move || {
        let (picture, step) = (&present.picture, present.position.step);
        // The picture is the net itself, unless it is folded or only a part.
        let drawing = match !picture.is_excerpt && picture.net().len() == present.cells.len() {
            true => picture.drawing.clone(),
            false => present.machine.net().into(),
        };
        Kept::Net(
            if present.has_ended() { "Result".into() } else { format!("Step{step}") },
            drawing,
        )
    })
}

pub fn as_text(ctx: &Context, present: Arc<Present>) -> Job<Kept> {
    Job::spawn(ctx, move || Kept::Text(pin::print_net(&present.machine.net())))
}

impl Kept {
    pub fn deliver(self, workspace: &mut Workspace) {
        match self {
            Self::Net(stem, drawing) => add_net(&stem, drawing, workspace),
            Self::Text(text) => {
                workspace.ctx().copy_text(text);
                workspace.notify("Copied the net as Pin.");
            }
        }
    }
}

fn add_net(stem: &str, drawing: Drawing, workspace: &mut Workspace) {
    let checked = workspace.checked();
    let is_taken = |name: &str| {
        checked.symbol_named(name).is_some()
            || checked.named_nets().any(|(_, net)| net.name.as_deref() == Some(name))
    };
    let mut names = [stem.to_owned()].into_iter().chain((2..).map(|n| format!("{stem}_{n}")));
    let name: Name = names.find(|name| !is_taken(name)).unwrap_or_default().into();
    let parameters = drawing.net.free_ports().map(|(_, name)| name.clone()).collect();
    let net = ItemKind::Net(NetDefinition { name: Some(name.clone()), parameters, drawing });

    // Without a main net the last named one runs, and it should still be the one that does.
    let document = workspace.document().clone();
    let mut selection = Selection { item: workspace.shown(), ..workspace.selection().clone() };
    let next = match document.default_net().filter(|(_, net)| net.name.is_some()) {
        Some((last, _)) => {
            selection.item = selection.item.map(|id| ItemId(id.0 + u32::from(id >= last)));
            document.with_inserted(last, net)
        }
        None => document.with_appended(net),
    };
    workspace.edit("Keep as a net", next, selection);
    workspace.notify(format!("Kept as the net {name}."));
}
