//! Long chains, such as `S(S(…Z))`, as one agent.

use std::sync::Arc;

use crate::net::{Label, Net, NodeId};

/// A shorter chain is easier to read as it is.
const SHORTEST: usize = 8;

/// Each long chain of one unary symbol becomes its top agent, labelled like `S×2045`. The agents of
/// active pairs, and those to `keep`, stay as they are.
pub fn fold(net: &Arc<Net>, keep: impl Fn(NodeId) -> bool) -> Arc<Net> {
    let is_link = |id: NodeId| {
        net.label(id).symbol().is_some()
            && net.arity(id) == 1
            && net.partner(id).is_none()
            && !keep(id)
    };
    let neighbour = |id: NodeId, from: u32| {
        let peer = net.peer(id.port(from)).filter(|peer| peer.index == 1 - from)?;
        (net.label(peer.node) == net.label(id) && is_link(peer.node)).then_some(peer.node)
    };
    let mut result = net.clone();
    for top in net.nodes().filter(|id| is_link(*id) && neighbour(*id, 0).is_none()) {
        let chain = || std::iter::successors(Some(top), |id| neighbour(*id, 1));
        let length = chain().count();
        if length >= SHORTEST {
            let result = Arc::make_mut(&mut result);
            chain().skip(1).for_each(|id| result.dissolve(id));
            result.relabel(top, Label::Symbol(format!("{}×{length}", net.label(top)).into()), 2);
        }
    }
    result
}

/// The symbol and the length of the chain that a label stands for.
pub fn folded(label: &Label) -> Option<(&str, usize)> {
    let (symbol, length) = label.symbol()?.rsplit_once('×')?;
    Some((symbol, length.parse().ok().filter(|length| *length >= SHORTEST)?))
}
