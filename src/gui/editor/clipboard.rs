//! Copy and paste, through Pin text.

use super::board::Board;
use super::changes::redeclare_at;
use super::fragment::{Fragment, declared, syntax_error};
use crate::document::{Document, Drawing, ItemKind, Styles};
use crate::formats::pin;
use crate::gui::widgets::count;
use crate::gui::workspace::Workspace;

/// The last text copied from here, with the positions that it does not hold.
#[derive(Default)]
pub struct Clipboard(Option<(String, Drawing)>);

impl Clipboard {
    /// Copies the selected nodes or, with none, the whole net or rule.
    pub fn copy(&mut self, board: &mut Board, workspace: &mut Workspace) {
        let sheet = board.sheet(workspace);
        let (nodes, whole) = (&workspace.selection().nodes, sheet.scene.drawing());
        let text = match &sheet.rule {
            Some(shown) if nodes.is_empty() => {
                let rule = ItemKind::Rule(shown.rule.clone()).into();
                pin::write(&Document::new([rule], Styles::new(), None)).0
            }
            _ => {
                let part = if nodes.is_empty() { whole.clone() } else { whole.part(nodes) };
                let text = pin::print_net(&part.net);
                self.0 = Some((text.clone(), part));
                text
            }
        };
        workspace.ctx().copy_text(text);
    }

    /// Puts the text's net on the sheet, and its rules and declarations in the document.
    pub fn paste(&self, text: &str, board: &mut Board, workspace: &mut Workspace) {
        let at = board.spot(workspace);
        let sheet = board.sheet(workspace);
        if let Some((_, drawing)) = self.0.as_ref().filter(|(own, _)| own.trim() == text.trim()) {
            let mut whole = sheet.drawing();
            let nodes = Fragment::net(drawing).add_to(&mut whole, sheet, at, None);
            return sheet.commit(workspace, "Paste", whole, nodes);
        }
        let parsed = pin::parse_with(text, &declared(sheet, workspace)).0;
        if let Err(error) = syntax_error(&parsed) {
            return match Fragment::typed(text.trim(), sheet, workspace) {
                Ok(term) if !term.is_name() => term.place(sheet, workspace, at, None),
                _ => workspace.complain(format!("The clipboard does not hold Pin. {error}")),
            };
        }
        let before = workspace.document().clone();
        let mut shown = None;
        if let Some((_, net)) = parsed.main_net() {
            let mut whole = sheet.drawing();
            let nodes = Fragment::net(&net.drawing).add_to(&mut whole, sheet, at, None);
            sheet.commit(workspace, "Paste", whole, nodes);
            shown = workspace.shown();
        }
        let is_new = |kind: &&ItemKind| match kind {
            ItemKind::Comment(_) | ItemKind::NetContinued => false,
            ItemKind::Net(net) if net.name.is_none() => false,
            _ => !before.kinds().any(|(_, own)| own.is_equivalent(kind)),
        };
        let others: Vec<_> = parsed.kinds().map(|(_, kind)| kind).filter(is_new).collect();
        if others.is_empty() {
            return if shown.is_none() {
                workspace.notify("The document already has all of that.")
            };
        }
        let mut next = workspace.document().clone();
        if next != before {
            // The net and the rest are one step.
            workspace.change(|history| history.undo());
        }
        for kind in &others {
            let (added, id) = next.with_added((*kind).clone());
            let drawn = (!kind.drawings().is_empty()).then_some(id);
            shown = shown
                .map(|shown| crate::document::ItemId(shown.0 + u32::from(id <= shown)))
                .or(drawn);
            next = added;
        }
        match shown {
            Some(id) => redeclare_at(workspace, "Paste", (next, id)),
            None => super::changes::redeclare(workspace, "Paste", |_| next),
        }
        workspace.notify(format!("Added {} to the document.", count(others.len(), "definition")));
    }
}
