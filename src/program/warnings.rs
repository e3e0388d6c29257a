//! What is allowed, but will never reduce or never be used.

use rustc_hash::FxHashSet;

use super::named_nets::NamedNets;
use super::report::Report;
use super::rules::{Rules, unordered};
use super::symbols::Symbols;
use super::{Origin, SymbolId, SymbolInfo};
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
        let in_rule = matches!(kind, ItemKind::Rule(_));
        stuck_pairs(origin, in_rule, branch, &drawing.net, symbols, rules, report);
    }
}

/// `r ~ Two` makes an agent, even where there is a net `Two`.
pub(super) fn nets_as_symbols(
    symbols: &Symbols,
    rules: &Rules,
    nets: &NamedNets,
    report: &mut Report,
) {
    for symbol in symbols.all.iter().filter(|symbol| is_stray(symbol, rules)) {
        let SymbolInfo { name, origin, part, .. } = symbol;
        if let Some(net) =
            nets.named(name).filter(|net| net.origin != *origin && origin.file.is_none())
        {
            let message = format!("this `{name}` is an agent, not a use of the net `{name}`");
            let help = format!("a use stands alone, with its ports after it: `{name} x`");
            report.push(origin.warning(*part, message, help).see(
                &net.origin,
                Part::Name,
                "the net",
            ));
        }
    }
}

/// Whether nothing but its use shows that a name is meant as a symbol.
fn is_stray(symbol: &SymbolInfo, rules: &Rules) -> bool {
    symbol.id != SymbolId::INT && !symbol.declared && !rules.matched.contains(&symbol.id)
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
    in_rule: bool,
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
            let both = [a, b].map(|id| &symbols.all[id.index()]);
            let help =
                match both.into_iter().find(|it| in_rule && it.arity == 0 && is_stray(it, rules)) {
                    Some(SymbolInfo { name, .. }) => format!(
                        "write one; or if `{name}` is meant as a wire, start it in lower case"
                    ),
                    None => "write one, or this pair will stay as it is".to_owned(),
                };
            let [a, b] = both.map(|symbol| symbol.name.clone());
            let warning = origin.warning(Part::Node { branch, node }, message, help);
            report.push(warning.because(Cause::MissingRule(a, b)));
        }
    }
}
