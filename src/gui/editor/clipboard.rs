//! Copy and paste, through Pin text.

use super::board::Board;
use super::fragment::{Fragment, declared, syntax_error};
use crate::document::{Document, Drawing, ItemId, ItemKind, Selection, Styles, carry_selection};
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
        let parsed = pin::parse_with(text, &declared(sheet, workspace)).0;
        let own = self.0.as_ref().filter(|(own, _)| own.trim() == text.trim());
        let (fragment, others) = match (own, syntax_error(&parsed)) {
            (Some((_, drawing)), _) => (Some(Fragment::net(drawing)), Vec::new()),
            (_, Ok(())) => {
                let net = parsed.main_net().map(|(_, net)| Fragment::net(&net.drawing));
                (net, new_definitions(&parsed, workspace.document()))
            }
            (_, Err(error)) => match Fragment::typed(text.trim(), sheet, workspace) {
                Ok(term) if !term.is_name() => (Some(term), Vec::new()),
                _ => {
                    return workspace.complain(format!("The clipboard does not hold Pin. {error}"));
                }
            },
        };
        let (mut next, mut selection) = match fragment {
            Some(fragment) => {
                let mut drawing = sheet.drawing();
                let nodes = fragment.add_to(&mut drawing, sheet, at, None);
                sheet.changed(workspace, drawing, nodes)
            }
            None if others.is_empty() => return workspace.notify("There is nothing new to paste."),
            None => (workspace.document().clone(), Selection::default()),
        };
        if !others.is_empty() {
            workspace.notify(format!("Added {}.", count(others.len(), "definition")));
            for kind in others {
                let is_drawn = !kind.drawings().is_empty();
                let id;
                (next, id) = next.with_added(kind);
                let shifted = selection.item.map(|shown| ItemId(shown.0 + u32::from(id <= shown)));
                selection.item = shifted.or(is_drawn.then_some(id));
            }
            let reconciled = pin::reconcile(&next);
            selection = carry_selection(&selection, &next, &reconciled);
            next = reconciled;
        }
        workspace.edit("Paste", next, selection);
    }
}

/// The rules, named nets and declarations of `pasted` that a document lacks.
fn new_definitions(pasted: &Document, document: &Document) -> Vec<ItemKind> {
    let is_new = |kind: &&ItemKind| match kind {
        ItemKind::Comment(_) | ItemKind::NetContinued => false,
        ItemKind::Net(net) if net.name.is_none() => false,
        _ => !document.kinds().any(|(_, own)| own.is_equivalent(kind)),
    };
    pasted.kinds().map(|(_, kind)| kind).filter(is_new).cloned().collect()
}
