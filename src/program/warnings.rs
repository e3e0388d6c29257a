//! What is allowed, but will never reduce or never be used.

use rustc_hash::FxHashSet;

use super::Origin;
use super::report::Report;
use super::rules::{Rules, unordered};
use super::symbols::Symbols;
use crate::document::{Cause, ItemKind, Part};
use crate::net::{Forest, Net};

pub(super) fn check(
    origin: &Origin,
    kind: &ItemKind,
    symbols: &Symbols,
    rules: &Rules,
    report: &mut Report,
) {
    if let ItemKind::Rule(rule) = kind {
        let always = rule.branches.iter().position(|branch| branch.guard.is_none());
        if let Some(branch) = always.map(|index| index + 1).filter(|b| *b < rule.branches.len()) {
            let message = "this right side is never used: the one before it always holds";
            report.push(origin.warning(
                Part::Guard { branch },
                message,
                "move it up, or remove it",
            ));
        }
        if rule.template.is_some() {
            return;
        }
    }
    for (branch, drawing) in kind.drawings().into_iter().enumerate() {
        // Where there is an error, such as a cycle that the types forbid, that says more.
        if report.is_sound(origin) {
            vicious_circles(origin, branch, &drawing.net, report);
        }
        stuck_pairs(origin, branch, &drawing.net, symbols, rules, report);
    }
}

fn vicious_circles(origin: &Origin, branch: usize, net: &Net, report: &mut Report) {
    for circle in Forest::new(net).circles(net) {
        let node = circle[0];
        report.push(origin.warning(
            Part::Node { branch, node },
            format!(
                "a vicious circle: the principal port of `{}` leads back to it",
                net.label(node)
            ),
            "no agent on the circle can ever interact: rewire one of their principal ports",
        ));
    }
}

/// Warns once for each pair of symbols.
fn stuck_pairs(
    origin: &Origin,
    branch: usize,
    net: &Net,
    symbols: &Symbols,
    rules: &Rules,
    report: &mut Report,
) {
    let mut seen = FxHashSet::default();
    for (node, other) in net.active_pairs() {
        let [Some(a), Some(b)] = [node, other].map(|id| symbols.of_label(net.label(id))) else {
            continue;
        };
        let pair = unordered([a, b]);
        if seen.insert(pair) && rules.lacks(pair) {
            let message = format!("there is no rule for `{}`", symbols.title([a, b]));
            let help = "write one, or this pair will stay as it is";
            let [a, b] = [a, b].map(|id| symbols.all[id.index()].name.clone());
            let warning = origin.warning(Part::Node { branch, node }, message, help);
            report.push(warning.because(Cause::MissingRule(a, b)));
        }
    }
}
