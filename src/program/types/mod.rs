//! Optional types: directions, polymorphism by unification, and partitions.
//!
//! A port's type is signed: `T-` is the dual of `T+`, and a wire joins a type to its dual. A port
//! without a type joins anything.

mod infer;
mod partitions;
mod signatures;
mod terms;
mod typing;

use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(super) use infer::can_meet;
use infer::{Inference, Problem};
pub(super) use signatures::Signatures;
pub use typing::Typing;

use super::Origin;
use super::constants::Locals;
use super::expand::Definitions;
use super::named_nets::uses;
use super::report::Report;
use super::rules::Rules;
use super::symbols::Symbols;
use super::{SymbolId, SymbolInfo};
use crate::document::{Cause, Direction, Part, Pattern};
use crate::net::{Name, Net, NodeId};

/// The most ports that one check expands, so as to follow types through the uses of named nets.
const MAX_EXPANDED_PORTS: usize = 5_000_000;

/// The most well-typed pairs without a rule that are reported, and the most pairs that are tried.
const MAX_MISSING: usize = 100;
const MAX_TRIED: usize = 100_000;

pub(super) struct TypeCheck<'a> {
    signatures: &'a Signatures,
    definitions: &'a Definitions,
    budget: usize,
}

impl<'a> TypeCheck<'a> {
    pub fn new(signatures: &'a Signatures, definitions: &'a Definitions) -> Self {
        Self { signatures, definitions, budget: MAX_EXPANDED_PORTS }
    }

    /// Checks one drawing, after those of the named nets that it uses.
    pub fn drawing(
        &mut self,
        origin: &Origin,
        pair: Option<&[Pattern; 2]>,
        branch: usize,
        drawn: &Arc<Net>,
        report: &mut Report,
    ) {
        let nets = &self.definitions.nets;
        let mut used = uses(drawn).filter_map(|(_, name)| nets.named(name));
        if used.any(|named| !report.is_sound(&named.origin)) {
            report.condemn(origin);
        }
        let (mut net, mut sources) = (drawn.clone(), Vec::new());
        if let Some((node, _)) = uses(drawn).next().filter(|_| report.is_sound(origin)) {
            match self.budget.checked_sub(nets.size_of(drawn)) {
                Some(left) => {
                    self.budget = left;
                    (net, sources) = self.definitions.expand(drawn, &Locals::default());
                }
                None => report.push(origin.warning(
                    Part::Node { branch, node },
                    "types are not followed through the named nets here",
                    format!("they are followed for up to {MAX_EXPANDED_PORTS} ports in all"),
                )),
            }
        }
        let source = |node: NodeId| sources.get(node.index()).copied().flatten().unwrap_or(node);
        let inference = Inference::new(self.signatures, &net, pair, &[]);
        for (problem, message) in inference.problems {
            let part = match problem {
                Problem::Pair(_) if branch > 0 => continue,
                Problem::Pair(part) => part,
                Problem::Wire(port) if source(port.node) == port.node => {
                    Part::Port { branch, port }
                }
                Problem::Wire(port) => Part::Node { branch, node: source(port.node) },
            };
            report.push(origin.error(part, message, "a wire joins `+` to `-` of one type"));
        }
        if let Some(node) = partitions::deadlock(self.signatures, &net) {
            report.push(origin.error(
                Part::Node { branch, node: source(node) },
                format!("a cycle through `{}` could deadlock", net.label(node)),
                "a cycle must pass through two ports of one partition, as in `{a+, a+}`",
            ));
        }
    }
}

/// Warns of the well-typed pairs without a rule that the document's own symbols take part in.
pub(super) fn missing_rules(
    signatures: &Signatures,
    symbols: &Symbols,
    rules: &Rules,
    report: &mut Report,
) {
    // By the outermost name of the principal port's type, which a variable lacks.
    let mut givers: FxHashMap<Option<&Name>, Vec<&SymbolInfo>> = FxHashMap::default();
    let mut takers = Vec::new();
    for symbol in &symbols.all {
        match signatures.of_symbol(symbol).and_then(|signature| signature.principal()) {
            Some((name, Direction::Out)) => givers.entry(name).or_default().push(symbol),
            Some((name, Direction::In)) => takers.push((name, symbol)),
            None => {}
        }
    }
    let is_own = |symbol: &SymbolInfo| symbol.id != SymbolId::INT && symbol.origin.file.is_none();
    let pairs = takers.into_iter().flat_map(|(name, taker)| {
        let mut givers: Vec<_> = match name {
            Some(_) => [name, None].iter().filter_map(|name| givers.get(name)).flatten().collect(),
            None => givers.values().flatten().collect(),
        };
        givers.sort_by_key(|giver| giver.id);
        givers.into_iter().map(move |giver| (taker, *giver))
    });
    let missing = pairs.take(MAX_TRIED).filter(|(taker, giver)| {
        (is_own(taker) || is_own(giver))
            && rules.lacks([taker.id, giver.id])
            && can_meet(signatures, taker, giver)
    });
    for (taker, giver) in missing.take(MAX_MISSING) {
        let own = if is_own(taker) { taker } else { giver };
        let message =
            format!("`{}` is well typed, but has no rule", symbols.title([taker.id, giver.id]));
        let warning = own.origin.warning(own.part, message, "write one, if the two can meet");
        report.push(warning.because(Cause::MissingRule(taker.name.clone(), giver.name.clone())));
    }
}
