//! The obvious ways to put a problem right.

use crate::document::{Cause, Diagnostic, Document, Drawing, ItemId, ItemKind, Part, Selection};
use crate::net::{FreshNames, Label, Name, NodeId, Port};

#[derive(Clone, Debug, PartialEq)]
pub struct Fix {
    /// What it does, as a link would say it.
    pub label: String,
    item: ItemId,
    branch: usize,
    action: Action,
}

#[derive(Clone, Debug, PartialEq)]
enum Action {
    Wire(Port, Port),
    Erase(Port),
    SetArity(NodeId, u32),
    SetPatternArity(Name, u32),
    RenameApart(Name),
    DeleteItem,
}

/// The fixes for a problem of this document. A missing rule has none here: it has to be drawn.
pub fn fixes(document: &Document, problem: &Diagnostic) -> Vec<Fix> {
    let item = problem.place.item;
    let Some(kind) = document.item(item).filter(|_| problem.file.is_none()).map(|item| &item.kind)
    else {
        return Vec::new();
    };
    let (branch, port) = match problem.place.part {
        Part::Port { branch, port } => (Some(branch), Some(port)),
        Part::Node { branch, node } => (Some(branch), Some(node.principal())),
        _ => (None, None),
    };
    let drawings = kind.drawings();
    let unwired = |drawing: &Drawing, name: &Name| {
        drawing.free_port(name).map(NodeId::principal).filter(|p| drawing.net.peer(*p).is_none())
    };
    let branch = branch.unwrap_or_else(|| match &problem.cause {
        Cause::UnusedPort(name) => {
            drawings.iter().position(|drawing| unwired(drawing, name).is_some()).unwrap_or(0)
        }
        _ => 0,
    });
    let Some(drawing) = drawings.get(branch) else { return Vec::new() };
    let port = port.filter(|port| drawing.net.has_port(*port));
    let actions = match (&problem.cause, port) {
        (Cause::UnusedPort(name), _) => {
            unwired(drawing, name).map(|port| for_open_end(kind, drawing, port)).unwrap_or_default()
        }
        (Cause::LoosePort, Some(port)) => for_open_end(kind, drawing, port),
        (Cause::Arity { symbol, expected }, port) => {
            let action = match port {
                Some(port) => Action::SetArity(port.node, *expected),
                None => Action::SetPatternArity(symbol.clone(), *expected),
            };
            vec![(format!("Give this {symbol} arity {expected}"), action)]
        }
        (Cause::RepeatedName(name), _) if matches!(kind, ItemKind::Net(_)) => {
            vec![("Give each its own name".into(), Action::RenameApart(name.clone()))]
        }
        (Cause::SecondRule, _) => vec![("Delete this rule".into(), Action::DeleteItem)],
        _ => Vec::new(),
    };
    actions.into_iter().map(|(label, action)| Fix { label, item, branch, action }).collect()
}

/// Wiring it to the one other open end, if there is just one, and erasing it.
fn for_open_end(kind: &ItemKind, drawing: &Drawing, port: Port) -> Vec<(String, Action)> {
    let (ItemKind::Rule(rule), net) = (kind, &drawing.net) else { return Vec::new() };
    // A name that was typed once and is not of the interface marks an open end too.
    let strays = net.free_ports().filter(|(_, name)| !rule.interface().any(|own| own == *name));
    let strays: Vec<Port> = strays.map(|(id, _)| id.principal()).collect();
    let port = net.peer(port).filter(|_| strays.contains(&port)).unwrap_or(port);
    let ends = net.loose_ports().chain(strays.iter().filter_map(|stray| net.peer(*stray)));
    let others: Vec<Port> = ends.filter(|end| *end != port).collect();
    let mut actions = Vec::new();
    if let [other] = others[..]
        && other.node != port.node
    {
        actions.push((format!("Wire it to {}", net.label(other.node)), Action::Wire(port, other)));
    }
    actions.push(("Wire it to an eraser".into(), Action::Erase(port)));
    actions
}

impl Fix {
    /// The document that it was found for, put right, and the place to look at.
    pub fn apply(&self, mut document: Document) -> (Document, Selection) {
        let (item, branch) = (self.item, self.branch);
        let here = Selection { branch, ..Selection::of(item) };
        let Some(mut drawing) = here.drawing(&document).cloned() else { return (document, here) };
        match &self.action {
            Action::Wire(a, b) => drawing.wire(*a, *b),
            Action::Erase(port) => {
                let eraser;
                (document, eraser) = document.with_eraser(item);
                let agent = drawing.net_mut().add_agent(eraser, 0);
                drawing.wire(*port, agent.principal());
            }
            Action::SetArity(id, arity) => {
                drawing.relabel(*id, drawing.net.label(*id).clone(), arity + 1);
            }
            Action::RenameApart(name) => {
                let taken = drawing.net.free_ports().map(|(_, name)| name.clone());
                let mut fresh = FreshNames::avoiding(taken);
                for id in drawing.labelled(&Label::Free(name.clone())).into_iter().skip(1) {
                    drawing.relabel(id, Label::Free(fresh.fresh()), 1);
                }
            }
            Action::SetPatternArity(symbol, arity) => {
                let (next, id) =
                    document.with_rule_changed(item, |rule| rule.resize(symbol, *arity));
                return (next, Selection::of(id));
            }
            Action::DeleteItem => return (document.without(item), Selection::default()),
        }
        let (next, id) = document.with_drawing(item, branch, drawing);
        (next, Selection { item: Some(id), ..here })
    }
}
