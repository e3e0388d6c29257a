//! The net itself.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{FreshNames, Label, Name, NodeId, Port};

/// Stands in `peers` for a loose port; `Option<Port>` would take half as much room again.
const LOOSE: Port = Port { node: NodeId(u32::MAX), index: 0 };

#[derive(Clone, Debug)]
struct Node {
    label: Label,
    /// Where this node's ports start in `Net::peers`.
    first: u32,
    ports: u32,
}

/// Agents, free ports and the wires between them.
///
/// Methods that take a node or a port panic if the net does not contain it.
#[derive(Clone, Debug, Default)]
pub struct Net {
    /// Indexed by id. A removed node leaves a hole, so that the others keep their ids.
    nodes: Vec<Option<Node>>,
    peers: Vec<Port>,
    len: usize,
}

impl Net {
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node with this many ports, the principal one included, all loose.
    pub fn add(&mut self, label: Label, ports: u32) -> NodeId {
        let id = NodeId(self.nodes.len() as u32);
        self.insert(id, label, ports);
        id
    }

    pub fn add_agent(&mut self, symbol: impl Into<Name>, arity: u32) -> NodeId {
        self.add(Label::Symbol(symbol.into()), arity + 1)
    }

    pub fn add_free(&mut self, name: impl Into<Name>) -> NodeId {
        self.add(Label::Free(name.into()), 1)
    }

    /// Adds a node under a chosen id, in place of any that has it. Memory follows the largest id.
    pub fn insert(&mut self, id: NodeId, label: Label, ports: u32) {
        if self.contains(id) {
            self.remove(id);
        } else if id.index() >= self.nodes.len() {
            self.nodes.resize(id.index() + 1, None);
        }
        let first = self.peers.len();
        self.peers.resize(first + ports as usize, LOOSE);
        self.nodes[id.index()] = Some(Node { label, first: first as u32, ports });
        self.len += 1;
    }

    /// Removes a node. The ports that were wired to it become loose.
    pub fn remove(&mut self, id: NodeId) {
        for port in self.ports(id) {
            self.disconnect(port);
        }
        self.nodes[id.index()] = None;
        self.len -= 1;
    }

    /// Changes a node's label and number of ports. The ports that remain keep their wires.
    pub fn relabel(&mut self, id: NodeId, label: Label, ports: u32) {
        let wires: Vec<_> = self.ports(id).filter_map(|p| Some((p, self.peer(p)?))).collect();
        self.insert(id, label, ports);
        for (port, peer) in wires {
            if self.has_port(port) && self.has_port(peer) {
                self.connect(port, peer);
            }
        }
    }

    /// Wires two ports together, in place of any wire that either had. A port can't be wired to
    /// itself, so that only unplugs it.
    pub fn connect(&mut self, a: Port, b: Port) {
        self.disconnect(a);
        self.disconnect(b);
        if a != b {
            self.set_peer(a, b);
            self.set_peer(b, a);
        }
    }

    /// Removes the wire on a port, and returns its other end.
    pub fn disconnect(&mut self, port: Port) -> Option<Port> {
        let peer = self.peer(port)?;
        self.set_peer(port, LOOSE);
        self.set_peer(peer, LOOSE);
        Some(peer)
    }

    /// Removes a node with two ports, and wires together what they led to.
    pub fn dissolve(&mut self, id: NodeId) {
        let ends = (self.peer(id.port(0)), self.peer(id.port(1)));
        self.remove(id);
        if let (Some(a), Some(b)) = ends
            && a.node != id
        {
            self.connect(a, b);
        }
    }

    /// Removes two free ports, and wires together what they led to.
    pub fn splice(&mut self, a: NodeId, b: NodeId) {
        let ends = (self.peer(a.principal()), self.peer(b.principal()));
        self.remove(a);
        self.remove(b);
        if let (Some(first), Some(second)) = ends
            && first.node != b
        {
            self.connect(first, second);
        }
    }

    /// Adds some nodes of another net, with the wires among them, and returns their new ids.
    pub fn copy_from(
        &mut self,
        other: &Net,
        nodes: impl Iterator<Item = NodeId>,
    ) -> FxHashMap<NodeId, NodeId> {
        let copy = |id| (id, self.add(other.label(id).clone(), other.port_count(id)));
        let copies: FxHashMap<_, _> = nodes.map(copy).collect();
        for (id, copy) in &copies {
            for port in other.ports(*id) {
                if let Some(peer) = other.peer(port)
                    && let Some(peer_copy) = copies.get(&peer.node)
                {
                    self.set_peer(copy.port(port.index), peer_copy.port(peer.index));
                }
            }
        }
        copies
    }

    /// The other end of the wire on a port.
    pub fn peer(&self, port: Port) -> Option<Port> {
        Some(self.peers[self.slot(port)]).filter(|peer| *peer != LOOSE)
    }

    pub fn contains(&self, id: NodeId) -> bool {
        matches!(self.nodes.get(id.index()), Some(Some(_)))
    }

    pub fn has_port(&self, port: Port) -> bool {
        self.contains(port.node) && port.index < self.port_count(port.node)
    }

    pub fn label(&self, id: NodeId) -> &Label {
        &self.node(id).label
    }

    pub fn port_count(&self, id: NodeId) -> u32 {
        self.node(id).ports
    }

    /// The number of ports that are not principal; 0 for a free port.
    pub fn arity(&self, id: NodeId) -> u32 {
        self.auxiliary_ports(id).len() as u32
    }

    pub fn ports(
        &self,
        id: NodeId,
    ) -> impl DoubleEndedIterator<Item = Port> + ExactSizeIterator + use<> {
        (0..self.port_count(id)).map(move |index| id.port(index))
    }

    /// The ports that a term lists as its arguments.
    pub fn auxiliary_ports(
        &self,
        id: NodeId,
    ) -> impl DoubleEndedIterator<Item = Port> + ExactSizeIterator + use<> {
        let first = u32::from(!matches!(self.label(id), Label::Use(_) | Label::Variable(_)));
        (first..self.port_count(id)).map(move |index| id.port(index))
    }

    pub fn is_principal(&self, port: Port) -> bool {
        port.index == 0 && self.label(port.node).is_agent()
    }

    /// The number of nodes, free ports included.
    pub fn len(&self) -> usize {
        self.len
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// One more than the largest id so far: the size of a table indexed by node.
    pub fn id_bound(&self) -> usize {
        self.nodes.len()
    }

    /// Every node, in order of id.
    pub fn nodes(&self) -> impl DoubleEndedIterator<Item = NodeId> + '_ {
        (0..self.nodes.len() as u32).map(NodeId).filter(|id| self.contains(*id))
    }

    pub fn agents(&self) -> impl DoubleEndedIterator<Item = NodeId> + '_ {
        self.nodes().filter(|id| self.label(*id).is_agent())
    }

    /// The interface.
    pub fn free_ports(&self) -> impl Iterator<Item = (NodeId, &Name)> {
        self.nodes().filter_map(|id| Some((id, self.label(id).free_name()?)))
    }

    /// Every wire once, its lesser port first.
    pub fn wires(&self) -> impl Iterator<Item = (Port, Port)> + '_ {
        self.all_ports().filter_map(|port| Some((port, self.peer(port)?))).filter(|(a, b)| a < b)
    }

    /// The ports without a wire, those of free ports included.
    pub fn loose_ports(&self) -> impl Iterator<Item = Port> + '_ {
        self.all_ports().filter(|port| self.peer(*port).is_none())
    }

    /// These nodes, which must differ, and then all that wires lead to from them, the nearest first.
    pub fn connected(&self, roots: impl IntoIterator<Item = NodeId>) -> Vec<NodeId> {
        let mut found: Vec<_> = roots.into_iter().collect();
        let mut seen: FxHashSet<_> = found.iter().copied().collect();
        let mut next = 0;
        while let Some(&id) = found.get(next) {
            let peers = self.ports(id).filter_map(|port| Some(self.peer(port)?.node));
            found.extend(peers.filter(|id| seen.insert(*id)));
            next += 1;
        }
        found
    }

    /// The agent that this one faces, if the two are an active pair.
    pub fn partner(&self, id: NodeId) -> Option<NodeId> {
        let peer = self.label(id).is_agent().then(|| self.peer(id.principal()))??;
        self.is_principal(peer).then_some(peer.node)
    }

    /// Every active pair once, its lesser id first.
    pub fn active_pairs(&self) -> impl Iterator<Item = (NodeId, NodeId)> + '_ {
        self.nodes().filter_map(|id| Some((id, self.partner(id)?))).filter(|(a, b)| a < b)
    }

    /// Gives each loose port of an agent a new free port, and drops free ports that lead nowhere.
    pub fn name_loose_ports(&mut self) {
        let mut names = FreshNames::avoiding(self.free_ports().map(|(_, name)| name.clone()));
        for port in self.loose_ports().collect::<Vec<_>>() {
            if self.label(port.node).free_name().is_some() {
                self.remove(port.node);
            } else {
                let free = self.add_free(names.fresh());
                self.connect(port, free.principal());
            }
        }
    }

    fn all_ports(&self) -> impl Iterator<Item = Port> + '_ {
        self.nodes().flat_map(|id| self.ports(id))
    }

    fn node(&self, id: NodeId) -> &Node {
        self.nodes[id.index()].as_ref().expect("the node is in the net")
    }

    fn slot(&self, port: Port) -> usize {
        let node = self.node(port.node);
        assert!(port.index < node.ports, "the node has this port");
        (node.first + port.index) as usize
    }

    fn set_peer(&mut self, port: Port, peer: Port) {
        let slot = self.slot(port);
        self.peers[slot] = peer;
    }
}

/// The same nodes under the same ids, with the same wires. To ignore ids, see
/// [`Net::isomorphism`].
impl PartialEq for Net {
    fn eq(&self, other: &Self) -> bool {
        self.len == other.len
            && self.nodes().all(|id| {
                other.contains(id)
                    && self.label(id) == other.label(id)
                    && self.port_count(id) == other.port_count(id)
                    && self.ports(id).all(|port| self.peer(port) == other.peer(port))
            })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_new_wire_replaces_the_old_ones() {
        let mut net = Net::new();
        let (a, b) = (net.add_agent("A", 2), net.add_agent("B", 1));
        net.connect(a.port(1), a.port(2));
        net.connect(a.port(1), b.port(1));
        assert_eq!(net.peer(a.port(2)), None);
        assert_eq!(net.wires().collect::<Vec<_>>(), [(a.port(1), b.port(1))]);
    }

    #[test]
    fn ids_outlive_removals() {
        let mut net = Net::new();
        let (a, b) = (net.add_agent("A", 0), net.add_agent("B", 0));
        net.connect(a.principal(), b.principal());
        assert_eq!(net.active_pairs().collect::<Vec<_>>(), [(a, b)]);
        net.remove(a);
        assert_ne!(net.add_agent("C", 0), a);
        assert_eq!(net.label(b).to_string(), "B");
        assert_eq!(net.peer(b.principal()), None);
    }

    #[test]
    fn a_smaller_arity_keeps_the_wires_that_remain() {
        let mut net = Net::new();
        let (a, x) = (net.add_agent("A", 3), net.add_free("x"));
        net.connect(a.port(1), x.principal());
        net.connect(a.port(2), a.port(3));
        net.relabel(a, Label::Symbol("B".into()), 3);
        assert_eq!(net.wires().collect::<Vec<_>>(), [(a.port(1), x.principal())]);
    }
}
