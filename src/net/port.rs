//! The addresses within a net.

/// Each right side of a rule repeats its pair's ports, so with several they are limited.
pub const MAX_GUARDED_PORTS: usize = 1000;

/// An agent or a free port. It keeps its id while others are added and removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    /// For tables that are indexed by node.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn port(self, index: u32) -> Port {
        Port { node: self, index }
    }

    /// An agent's principal port, or the one port of a free port.
    pub fn principal(self) -> Port {
        self.port(0)
    }
}

/// One end of a wire. On an agent, port 0 is principal and the auxiliary ports count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Port {
    pub node: NodeId,
    pub index: u32,
}
