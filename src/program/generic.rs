//! Generic rules: that one makes sense, and the ordinary rule that it gives for a symbol.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::report::{Report, count};
use super::{Origin, SymbolId, SymbolInfo};
use crate::document::{Branch, Head, Part, Pattern, PatternPort, PortKind, Rule, Side};
use crate::net::{Expr, Label, Name, Net, NodeId, Port};

/// The side of a rule's pair that matches more than one symbol.
#[derive(Clone, Copy)]
pub(super) struct Generic<'a> {
    rule: &'a Rule,
    pub side: Side,
    /// The ports that are handled apart.
    fixed: &'a [PatternPort],
    range: Option<&'a Name>,
    pseudo: Option<&'a Name>,
}

/// An ordinary rule, and for each branch the node that each of its nodes was made from.
pub(super) type Specialised = (Rule, Vec<Vec<Option<NodeId>>>);

impl<'a> Generic<'a> {
    pub fn of(rule: &'a Rule) -> Option<Self> {
        Side::BOTH.into_iter().zip(&rule.pair).find_map(|(side, pattern)| {
            let (fixed, range, pseudo) = match (&pattern.head, pattern.ports.as_slice()) {
                (Head::Pseudo(name), _) => (&[][..], None, Some(name)),
                (Head::Any, [fixed @ .., PatternPort { name, kind: PortKind::Range }]) => {
                    (fixed, Some(name), None)
                }
                (Head::Any, fixed) => (fixed, None, None),
                _ => return None,
            };
            Some(Self { rule, side, fixed, range, pseudo })
        })
    }

    /// The other agent of the pair.
    pub fn partner(&self) -> &'a Head {
        &self.rule.pair[1 - self.side as usize].head
    }

    /// The least arity that fits, and whether greater ones do too.
    pub fn arities(&self) -> (usize, bool) {
        (self.fixed.len(), self.range.or(self.pseudo).is_some())
    }

    pub fn fits(&self, arity: u32) -> bool {
        let (least, is_variadic) = self.arities();
        arity as usize == least || (is_variadic && arity as usize > least)
    }

    /// The ordinary rule for a symbol that fits. It is unfinished if this one is.
    pub fn specialise(&self, symbol: &SymbolInfo) -> Specialised {
        let rule = self.rule;
        let bindings = rule.branches.iter().flat_map(|branch| &branch.bindings);
        let named = rule.interface().chain(rule.int_names()).chain(bindings.map(|(name, _)| name));
        let mut taken: FxHashSet<Name> = named.cloned().collect();
        let mut fresh = |mut name: String| {
            while !taken.insert(name.as_str().into()) {
                name.push('_');
            }
            Name::from(name)
        };
        let stem = self.range.or(self.pseudo).map_or("x", |name| name);
        let width = symbol.arity as usize - self.fixed.len();
        let spread: Vec<_> = (1..=width).map(|index| fresh(format!("{stem}{index}"))).collect();
        let (head, label) = if symbol.id == SymbolId::INT {
            // A leading underscore keeps the name clear of the constants that the rule uses.
            let name = fresh("_n".to_owned());
            (Head::Int(name.clone()), Label::Expr(Arc::new(Expr::Variable(name))))
        } else {
            (Head::Symbol(symbol.name.clone()), Label::Symbol(symbol.name.clone()))
        };
        let wire = |name: &Name| PatternPort { name: name.clone(), kind: PortKind::Wire };
        let mut pair = rule.pair.clone();
        let ports = self.fixed.iter().cloned().chain(spread.iter().map(wire)).collect();
        pair[self.side as usize] = Pattern { head, ports };
        let (branches, sources) = (rule.branches.iter())
            .map(|Branch { guard, bindings, drawing }| {
                let (net, sources) = self.spread(&drawing.net, &label, &spread);
                let (guard, bindings) = (guard.clone(), bindings.clone());
                (Branch { guard, bindings, drawing: net.into() }, sources)
            })
            .unzip();
        (Rule { name: rule.name.clone(), template: None, pair, branches }, sources)
    }

    /// A right side with `label` for `ANY`, and a wire in each bundle for each of `names`.
    fn spread(&self, from: &Net, label: &Label, names: &[Name]) -> (Net, Vec<Option<NodeId>>) {
        let width = names.len() as u32;
        let (repeated, _) = self.repeated(from);
        let (mut net, mut sources) = (Net::new(), Vec::new());
        // The copies of a node have consecutive ids.
        let mut first = Vec::new();
        for id in from.nodes() {
            first.resize(id.index() + 1, net.id_bound() as u32);
            let ports = from.port_count(id);
            match from.label(id) {
                Label::Free(name) if Some(name) == self.range => {
                    names.iter().for_each(|name| _ = net.add_free(name.clone()));
                }
                Label::Free(name) if Some(name) == self.pseudo => {
                    let agent = net.add(label.clone(), width + 1);
                    for (port, name) in net.auxiliary_ports(agent).zip(names) {
                        let free = net.add_free(name.clone());
                        net.connect(port, free.principal());
                    }
                }
                Label::Any { range: true } => _ = net.add(label.clone(), ports - 1 + width),
                other => {
                    let label = if matches!(other, Label::Any { .. }) { label } else { other };
                    for _ in 0..if repeated[id.index()] { width } else { 1 } {
                        net.add(label.clone(), ports);
                    }
                }
            }
            sources.resize(net.id_bound(), Some(id));
        }
        let is_bundle = |port: Port| repeated[port.node.index()] || self.ends_bundle(from, port);
        let copy = |port: Port, index: u32| match from.label(port.node) {
            Label::Any { range: true } => NodeId(first[port.node.index()]).port(port.index + index),
            _ => NodeId(first[port.node.index()] + index).port(port.index),
        };
        for (a, b) in from.wires().filter(|(a, b)| is_bundle(*a) == is_bundle(*b)) {
            for index in 0..if is_bundle(a) { width } else { 1 } {
                net.connect(copy(a, index), copy(b, index));
            }
        }
        (net, sources)
    }

    fn ends_bundle(&self, net: &Net, port: Port) -> bool {
        match net.label(port.node) {
            Label::Free(name) => Some(name) == self.range,
            Label::Any { range } => *range && port.index + 1 == net.port_count(port.node),
            _ => false,
        }
    }

    /// By node, whether a bundle reaches it, so that it is made once for each port of the range;
    /// and the single ports that a bundle runs into.
    fn repeated(&self, net: &Net) -> (Vec<bool>, Vec<Port>) {
        let (mut repeated, mut single) = (vec![false; net.id_bound()], Vec::new());
        let ports = net.nodes().flat_map(|id| net.ports(id));
        let mut pending: Vec<_> = ports.filter(|port| self.ends_bundle(net, *port)).collect();
        while let Some(port) = pending.pop() {
            let Some(peer) = net.peer(port).filter(|peer| !self.ends_bundle(net, *peer)) else {
                continue;
            };
            if matches!(net.label(peer.node), Label::Free(_) | Label::Any { range: true }) {
                single.push(peer);
            } else if !std::mem::replace(&mut repeated[peer.node.index()], true) {
                pending.extend(net.ports(peer.node));
            }
        }
        (repeated, single)
    }
}

pub(super) fn check_rule(origin: &Origin, rule: &Rule, report: &mut Report) {
    let generic = Generic::of(rule);
    if generic.is_some_and(|generic| matches!(generic.partner(), Head::Any | Head::Pseudo(_))) {
        let message = "both agents of this rule match anything";
        let name =
            rule.pair.iter().find(|it| it.head != Head::Any).map_or("zero", |it| it.head.title());
        let help = format!(
            "give one a symbol: start it with a capital, or declare it with `symbol {name}`"
        );
        return report.push(origin.error(Part::Head(Side::Right), message, help));
    }
    for (branch, body) in rule.branches.iter().enumerate() {
        let net = &body.drawing.net;
        let Some(generic) = generic.filter(|generic| generic.pseudo.is_none()) else {
            check_plain(origin, branch, net, report);
            continue;
        };
        let has_range = generic.range.is_some();
        let arity = generic.fixed.len() + usize::from(has_range);
        for node in net.nodes() {
            if let Label::Any { range } = net.label(node)
                && (*range != has_range || net.arity(node) as usize != arity)
            {
                let ports = count(generic.fixed.len(), "auxiliary port");
                let help =
                    format!("give it {ports}{}", if has_range { " and a range" } else { "" });
                let message = "this `ANY` has other ports than the one that was matched";
                let error = origin.error(Part::Node { branch, node }, message, help);
                report.push(error.see(origin, Part::Head(generic.side), "matched here"));
            }
        }
        for port in generic.repeated(net).1 {
            report.push(origin.error(
                Part::Port { branch, port },
                format!("a whole range leads to one port of `{}`", net.label(port.node)),
                "what is made for each port of a range may be wired only to ranges",
            ));
        }
    }
}

/// Checks a drawing in which `ANY` has no meaning.
pub(super) fn check_plain(origin: &Origin, branch: usize, net: &Net, report: &mut Report) {
    for node in net.nodes().filter(|node| matches!(net.label(*node), Label::Any { .. })) {
        let message = "`ANY` stands only in a rule that has `ANY` in its pair";
        report.push(origin.error(Part::Node { branch, node }, message, "use a symbol here"));
    }
}
