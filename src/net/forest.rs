//! A net seen as equations between terms.
//!
//! An agent whose principal port is wired to an auxiliary port hangs from that port, so every net
//! is trees, plus wires between their leaves. Printers, compilers and layout all start here.

use super::{Label, Net, NodeId, Port};

/// The top of one tree, or of two.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Equation {
    /// An active pair, its lesser id first.
    Pair(NodeId, NodeId),
    /// An agent whose principal port is loose or wired to a free port.
    Rooted(NodeId),
    /// The agent at which a vicious circle was cut: its principal port leads to one of its leaves.
    Circle(NodeId),
    /// A node without a principal port, such as the use of a named net.
    Box(NodeId),
    /// A wire between two free ports.
    Wire(NodeId, NodeId),
}

#[derive(Clone, Debug)]
pub struct Forest {
    /// In order of the id at the top.
    pub equations: Vec<Equation>,
    /// Indexed by node: whether it hangs from the port that its principal port is wired to.
    hangs: Vec<bool>,
}

impl Forest {
    pub fn new(net: &Net) -> Self {
        let mut hangs = vec![false; net.id_bound()];
        for id in net.agents() {
            hangs[id.index()] = parent(net, id).is_some();
        }
        cut_circles(net, &mut hangs);
        let tops = net.nodes().filter(|id| !hangs[id.index()]);
        Self { equations: tops.filter_map(|id| equation_at(net, id)).collect(), hangs }
    }

    /// The agent that hangs from an auxiliary port. Without one, the port is a leaf.
    pub fn child(&self, net: &Net, port: Port) -> Option<NodeId> {
        net.peer(port)
            .filter(|peer| peer.index == 0 && self.hangs[peer.node.index()])
            .map(|peer| peer.node)
    }

    /// The agents on each vicious circle, in the direction of their principal ports.
    pub fn circles<'a>(&'a self, net: &'a Net) -> impl Iterator<Item = Vec<NodeId>> + 'a {
        self.equations.iter().filter_map(move |equation| {
            let Equation::Circle(start) = *equation else { return None };
            let next = |id: &NodeId| parent(net, *id).filter(|next| *next != start);
            Some(std::iter::successors(Some(start), next).collect())
        })
    }
}

/// The node with the auxiliary port that an agent's principal port is wired to.
fn parent(net: &Net, id: NodeId) -> Option<NodeId> {
    let peer = net.peer(id.principal())?;
    let is_auxiliary = !net.is_principal(peer) && net.label(peer.node).free_name().is_none();
    is_auxiliary.then_some(peer.node)
}

/// Climbs from each agent; a climb that meets itself has found a circle, and cuts it there.
fn cut_circles(net: &Net, hangs: &mut [bool]) {
    let mut climbed_from = vec![None; hangs.len()];
    for start in net.agents() {
        let mut id = start;
        while hangs[id.index()] && climbed_from[id.index()].is_none() {
            climbed_from[id.index()] = Some(start);
            id = parent(net, id).unwrap_or(id);
            if climbed_from[id.index()] == Some(start) {
                hangs[id.index()] = false;
            }
        }
    }
}

fn equation_at(net: &Net, id: NodeId) -> Option<Equation> {
    match net.label(id) {
        Label::Free(_) => {
            let other = net.peer(id.principal())?.node;
            (id < other && net.label(other).free_name().is_some())
                .then_some(Equation::Wire(id, other))
        }
        label if !label.is_agent() => Some(Equation::Box(id)),
        _ => match net.partner(id) {
            Some(other) => (id < other).then_some(Equation::Pair(id, other)),
            None if parent(net, id).is_some() => Some(Equation::Circle(id)),
            None => Some(Equation::Rooted(id)),
        },
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_circle_is_cut_once_and_not_at_what_hangs_from_it() {
        let mut net = Net::new();
        let (leaf, a, b) = (net.add_agent("Z", 0), net.add_agent("P", 2), net.add_agent("S", 1));
        net.connect(leaf.principal(), a.port(2));
        net.connect(a.principal(), b.port(1));
        net.connect(b.principal(), a.port(1));
        let forest = Forest::new(&net);
        assert_eq!(forest.equations, [Equation::Circle(a)]);
        assert_eq!(forest.circles(&net).collect::<Vec<_>>(), [[a, b]]);
        assert_eq!(forest.child(&net, a.port(2)), Some(leaf));
        assert_eq!(forest.child(&net, b.port(1)), None);
    }
}
