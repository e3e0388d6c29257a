//! Problems where they are in the drawing, and their fixes.

use egui::Ui;

use super::changes::open_rule_for;
use super::sheet::Sheet;
use crate::document::{self, Cause, Diagnostic, Part, Severity};
use crate::gui::area::Request;
use crate::gui::widgets::sentence;
use crate::gui::workspace::Workspace;
use crate::net::{NodeId, Port};
use crate::scene::{Hit, Marks};

/// The labels of the fixes for a problem. Choosing one sends `Request::Fix`.
pub fn fixes(workspace: &Workspace, problem: &Diagnostic) -> Vec<String> {
    match problem.cause {
        _ if !workspace.is_checked() => Vec::new(),
        Cause::MissingRule(..) => vec!["Draw the rule".into()],
        _ => document::fixes(workspace.document(), problem)
            .into_iter()
            .map(|fix| fix.label)
            .collect(),
    }
}

pub fn apply_fix(workspace: &mut Workspace, problem: &Diagnostic, index: usize) {
    if let Cause::MissingRule(a, b) = &problem.cause {
        open_rule_for(workspace, a, b);
    } else if let Some(fix) = document::fixes(workspace.document(), problem).get(index) {
        let (next, selection) = fix.apply(workspace.document().clone());
        workspace.edit("Fix", next, selection);
    }
}

/// The problems of the item on the sheet, but for those of its other branches.
pub fn of<'a>(sheet: &'a Sheet, workspace: &'a Workspace) -> impl Iterator<Item = &'a Diagnostic> {
    let known = if workspace.is_checked() { workspace.diagnostics() } else { &[] };
    known.iter().filter(|problem| {
        problem.file.is_none()
            && Some(problem.place.item) == sheet.key.item
            && branch_of(problem).is_none_or(|branch| branch == sheet.key.branch)
    })
}

pub fn branch_of(problem: &Diagnostic) -> Option<usize> {
    match problem.place.part {
        Part::Guard { branch }
        | Part::Binding { branch, .. }
        | Part::Node { branch, .. }
        | Part::Port { branch, .. } => Some(branch),
        _ => None,
    }
}

/// The node that a problem is on, with the port if it is on one.
fn spot(sheet: &Sheet, problem: &Diagnostic) -> Option<(NodeId, Option<Port>)> {
    let spot = match (&problem.cause, problem.place.part) {
        (Cause::UnusedPort(name), _) => (sheet.scene.drawing().free_port(name)?, None),
        (_, Part::Node { node, .. }) => (node, None),
        (_, Part::Port { port, .. }) => (port.node, Some(port)),
        _ => return None,
    };
    sheet.scene.net().contains(spot.0).then_some(spot)
}

pub fn mark(sheet: &Sheet, workspace: &Workspace, marks: &mut Marks) {
    for problem in of(sheet, workspace) {
        match (spot(sheet, problem), &problem.cause) {
            (Some((node, _)), Cause::MissingRule(..)) => _ = marks.stuck.insert(node),
            _ if problem.severity == Severity::Warning => {}
            (Some((_, Some(port))), _) => _ = marks.problem_ports.insert(port),
            (Some((node, None)), _) => _ = marks.problem_nodes.insert(node),
            (None, _) => {}
        }
    }
}

fn under<'a>(
    sheet: &'a Sheet,
    workspace: &'a Workspace,
    hit: Hit,
) -> impl Iterator<Item = &'a Diagnostic> {
    of(sheet, workspace).filter(move |problem| match (spot(sheet, problem), hit) {
        (Some((node, _)), Hit::Node(id)) => node == id,
        (Some((node, port)), Hit::Port(at)) => port.map_or(node == at.node, |port| port == at),
        (Some((_, Some(port))), Hit::Wire(at)) => {
            port == at || sheet.scene.net().peer(at) == Some(port)
        }
        _ => false,
    })
}

pub fn messages(sheet: &Sheet, workspace: &Workspace, hit: Hit) -> Vec<String> {
    // An open end speaks for itself, and a tooltip would hide the port that it is to be wired to.
    let is_news =
        |problem: &&Diagnostic| !matches!(problem.cause, Cause::LoosePort | Cause::UnusedPort(_));
    under(sheet, workspace, hit)
        .filter(is_news)
        .take(3)
        .map(|problem| sentence(&problem.message))
        .collect()
}

/// Menu entries for the fixes of the first problem under the pointer.
pub fn offer_fixes(ui: &mut Ui, sheet: &Sheet, workspace: &mut Workspace, hit: Hit) {
    let Some(problem) = under(sheet, workspace, hit).next().cloned() else { return };
    for (index, label) in fixes(workspace, &problem).into_iter().enumerate() {
        if ui.button(label).clicked() {
            workspace.request(Request::Fix(problem.clone(), index));
        }
    }
}
