//! The editor's entries in the menus, with their keys.

use egui::{Key, Modifiers, ViewportCommand};

use super::actions::{arrange, delete, duplicate, extract, nudge, straighten, tidy};
use super::changes::{self, shown_rule};
use super::entry::Entry;
use super::pointer::open_pair;
use super::{Editor, Page};
use crate::document::{Alignment, Drawing, Fill, Selection};
use crate::gui::area::Request;
use crate::gui::command::{Commands, Menu};
use crate::gui::workspace::{Mode, Workspace};
use crate::net::NodeId;

pub const PAIRS: &str = "Table of pairs";
pub const MAP: &str = "Map of the program";
pub const TRY: &str = "Try this rule";
pub const PAIR_RULE: &str = "Rule for this pair";
pub const EXTRACT: &str = "Make a named net";
pub const STRAIGHTEN: &str = "Straighten wires";
pub const ALIGNMENTS: [(&str, Alignment); 4] = [
    ("Align in a row", Alignment::Row),
    ("Align in a column", Alignment::Column),
    ("Spread evenly across", Alignment::SpreadAcross),
    ("Spread evenly down", Alignment::SpreadDown),
];

/// A third of the grid.
const NUDGE: f64 = 8.0;

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;

pub fn fill_label(fill: Fill) -> String {
    format!("Fill: {}", fill.name().to_lowercase())
}

pub fn declare(editor: &Editor, workspace: &Workspace, list: &mut Commands<Editor>) {
    let is_editing = workspace.mode == Mode::Edit;
    let is_broken = workspace.shown().is_some_and(|id| workspace.history().last_good(id).is_some());
    let can_draw = is_editing
        && matches!(editor.page, Page::Drawing)
        && !is_broken
        && editor.board.preview.is_none()
        && !editor.board.is_busy();
    if is_editing {
        edit_menu(can_draw, workspace, list);
        view_menu(workspace, list);
    }
    making(can_draw, workspace, list);
    arranging(can_draw, workspace, list);
    rules(editor, can_draw, workspace, list);
}

fn edit_menu(can_draw: bool, workspace: &Workspace, list: &mut Commands<Editor>) {
    let selection = workspace.selection();
    let has_nodes = can_draw && !selection.nodes.is_empty();
    let has_drawing = can_draw && selection.drawing(workspace.document()).is_some();
    list.add(Menu::Edit, "Cut", |editor, workspace| {
        editor.clipboard.copy(&mut editor.board, workspace);
        delete(&mut editor.board, workspace, "Cut");
    })
    .key(CTRL, Key::X)
    .enabled(has_nodes);
    list.add(Menu::Edit, "Copy", |editor, workspace| {
        editor.clipboard.copy(&mut editor.board, workspace)
    })
    .key(CTRL, Key::C)
    .enabled(has_drawing);
    list.add(Menu::Edit, "Paste", |editor, workspace| {
        match workspace.pasted().map(str::to_owned) {
            Some(text) => editor.clipboard.paste(&text, &mut editor.board, workspace),
            None => workspace.ctx().send_viewport_cmd(ViewportCommand::RequestPaste),
        }
    })
    .key(CTRL, Key::V)
    .enabled(can_draw);
    list.add(Menu::Edit, "Duplicate", |editor, workspace| duplicate(&mut editor.board, workspace))
        .key(CTRL, Key::D)
        .enabled(has_nodes);
    list.add(Menu::Edit, "Delete", |editor, workspace| {
        delete(&mut editor.board, workspace, "Delete")
    })
    .key(PLAIN, Key::Delete)
    .key(PLAIN, Key::Backspace)
    .enabled(can_draw && !selection.is_empty());
    list.separator();
    list.add(Menu::Edit, "Select all", |editor, workspace| {
        let nodes = editor.board.sheet(workspace).scene.net().nodes().collect();
        workspace.select(Selection { nodes, symbol: None, ..workspace.selection().clone() });
    })
    .key(CTRL, Key::A)
    .enabled(has_drawing);
    list.separator();
}

fn view_menu(workspace: &Workspace, list: &mut Commands<Editor>) {
    list.add(Menu::View, "Fit", |editor, workspace| match &mut editor.page {
        Page::Map(map) => map.fit(),
        _ => editor.board.fit(workspace),
    })
    .key(PLAIN, Key::F);
    list.add(Menu::View, "Fit the selection", |editor, workspace| {
        editor
            .board
            .selection_bounds(workspace)
            .into_iter()
            .for_each(|bounds| editor.board.camera().fit(bounds));
    })
    .key(Modifiers::SHIFT, Key::F)
    .enabled(!workspace.selection().nodes.is_empty());
    list.add(Menu::View, "Zoom in", |editor, _| editor.board.camera().zoom_by(1.25))
        .key(PLAIN, Key::Plus)
        .key(PLAIN, Key::Equals);
    list.add(Menu::View, "Zoom out", |editor, _| editor.board.camera().zoom_by(0.8))
        .key(PLAIN, Key::Minus);
    list.add(Menu::View, "Actual size", |editor, _| editor.board.camera().set_zoom(1.0))
        .key(PLAIN, Key::Num0);
    list.separator();
}

fn making(can_draw: bool, workspace: &Workspace, list: &mut Commands<Editor>) {
    for (label, request) in [
        ("New symbol…", Request::NewSymbol),
        ("New rule…", Request::NewRule(None)),
        ("New net", Request::NewNet),
    ] {
        list.add(Menu::Net, label, move |_, workspace| workspace.request(request));
    }
    list.add(Menu::Net, "Add an agent…", |editor, workspace| {
        editor.board.pointer.entry = Some(Entry::place(editor.board.spot(workspace), None));
    })
    .key(PLAIN, Key::A)
    .enabled(can_draw);
    let selection = workspace.selection();
    let has_agent = selection
        .drawing(workspace.document())
        .is_some_and(|drawing| drawing.can_extract(&selection.nodes));
    list.add(Menu::Net, EXTRACT, |editor, workspace| extract(&mut editor.board, workspace))
        .key(CTRL, Key::G)
        .enabled(can_draw && has_agent);
    list.separator();
}

fn arranging(can_draw: bool, workspace: &Workspace, list: &mut Commands<Editor>) {
    let selection = workspace.selection();
    let picked = if can_draw { selection.nodes.len() } else { 0 };
    let drawing = selection.drawing(workspace.document()).filter(|_| can_draw);
    list.add(Menu::Net, "Tidy", |editor, workspace| tidy(&mut editor.board, workspace))
        .key(PLAIN, Key::T)
        .enabled(drawing.is_some_and(|d| !d.net.is_empty()));
    for (label, modifiers, degrees) in
        [("Rotate", PLAIN, 90.0), ("Rotate back", Modifiers::SHIFT, -90.0)]
    {
        list.add(Menu::Net, label, move |editor, workspace| {
            arrange(&mut editor.board, workspace, "Rotate", |drawing, nodes| {
                drawing.rotate(nodes, degrees)
            });
        })
        .key(modifiers, Key::R)
        .enabled(picked > 0);
    }
    list.add(Menu::Net, "Mirror", |editor, workspace| {
        arrange(&mut editor.board, workspace, "Mirror", Drawing::mirror)
    })
    .key(PLAIN, Key::M)
    .enabled(picked > 0);
    for (label, alignment) in ALIGNMENTS {
        list.add(Menu::Net, label, move |editor, workspace| {
            arrange(&mut editor.board, workspace, "Align", |drawing, nodes| {
                drawing.align(nodes, alignment)
            });
        })
        .within("Align")
        .enabled(picked > 1);
    }
    for (label, key, by) in [
        ("Nudge left", Key::ArrowLeft, (-NUDGE, 0.0)),
        ("Nudge right", Key::ArrowRight, (NUDGE, 0.0)),
        ("Nudge up", Key::ArrowUp, (0.0, -NUDGE)),
        ("Nudge down", Key::ArrowDown, (0.0, NUDGE)),
    ] {
        list.add(Menu::Net, label, move |editor, workspace| {
            nudge(&mut editor.board, workspace, by.into())
        })
        .within("Nudge")
        .key(Modifiers::ALT, key)
        .enabled(picked > 0);
    }
    list.add(Menu::Net, STRAIGHTEN, |editor, workspace| straighten(&mut editor.board, workspace))
        .enabled(can_draw && !selection.is_empty());
    list.separator();
}

fn rules(editor: &Editor, can_draw: bool, workspace: &Workspace, list: &mut Commands<Editor>) {
    let paired = paired_agent(workspace).filter(|_| can_draw);
    list.add(Menu::Net, PAIR_RULE, move |editor, workspace| {
        paired.into_iter().for_each(|id| open_pair(editor.board.sheet(workspace), id, workspace));
    })
    .enabled(paired.is_some());
    let rule = shown_rule(workspace).filter(|_| can_draw);
    for fill in Fill::ALL {
        list.add(Menu::Net, fill_label(fill), move |_, workspace| {
            let (Some(id), branch) = (workspace.shown(), workspace.selection().branch) else {
                return;
            };
            let (next, id) = workspace.document().clone().with_fill(id, branch, fill);
            workspace.edit("Fill", next, Selection { branch, ..Selection::of(id) });
        })
        .within("Fill the right side")
        .caption(fill.name())
        .enabled(rule.is_some_and(|(_, rule)| fill.objection(rule).is_none()));
    }
    let id = shown_rule(workspace).filter(|_| workspace.mode == Mode::Edit).map(|(id, _)| id);
    list.add(Menu::Net, TRY, move |_, workspace| {
        id.into_iter().for_each(|id| workspace.request(Request::TryRule(id)))
    })
    .enabled(id.is_some());
    list.add(Menu::Net, "Delete this rule or net", |_, workspace| {
        workspace.shown().into_iter().for_each(|id| changes::delete_item(workspace, id));
    })
    .enabled(can_draw && workspace.shown().is_some());
    list.separator();
    let is_editing = workspace.mode == Mode::Edit;
    let is_open = is_editing && matches!(editor.page, Page::Pairs(_));
    list.add(Menu::Net, PAIRS, move |editor, workspace| {
        editor
            .open(if is_open { Page::Drawing } else { Page::Pairs(Default::default()) }, workspace);
    })
    .checked(is_open);
    let is_open = is_editing && matches!(editor.page, Page::Map(_));
    list.add(Menu::Net, MAP, move |editor, workspace| {
        editor.open(if is_open { Page::Drawing } else { Page::Map(Default::default()) }, workspace);
    })
    .checked(is_open);
}

/// An agent of the one active pair that is selected, by its wire or by its agents.
fn paired_agent(workspace: &Workspace) -> Option<NodeId> {
    let selection = workspace.selection();
    let net = &selection.drawing(workspace.document())?.net;
    let wires = selection.wires.iter().filter(|port| port.index == 0).map(|port| port.node);
    let mut picked = wires.chain(selection.nodes.iter().copied());
    let agent = picked.next()?;
    let partner = net.partner(agent)?;
    picked.all(|id| id == agent || id == partner).then_some(agent)
}
