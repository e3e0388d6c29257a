//! The row of each node: a wire from the underside of one node to the top of another runs down.

use super::orient::on_top;
use crate::net::{Net, NodeId, Port};

/// Indexed by node. In each part the highest row is 0.
pub struct Levels<'a> {
    net: &'a Net,
    down: &'a [bool],
    pub level: Vec<i32>,
    /// A node's place in an order that every wire but those that close a cycle runs forward in.
    rank: Vec<u32>,
    reached: Vec<bool>,
}

const UNSEEN: u32 = u32::MAX;

impl<'a> Levels<'a> {
    pub fn new(net: &'a Net, down: &'a [bool]) -> Self {
        let size = net.id_bound();
        Self {
            net,
            down,
            level: vec![0; size],
            rank: vec![UNSEEN; size],
            reached: vec![false; size],
        }
    }

    /// `rows` are free ports that are to have the first and the last row to themselves.
    pub fn assign(&mut self, part: &[NodeId], rows: [&[NodeId]; 2]) {
        let order = self.sort(part);
        let branches = self.branches(part);
        self.settle(&order, &branches);
        // What hangs beside a node that was pushed down follows it, while that shortens the wires.
        for _ in 0..3 {
            let (length, before) = (self.length(part), self.of(part));
            self.settle(&order, &branches);
            if self.length(part) >= length {
                part.iter().zip(before).for_each(|(id, level)| self.level[id.index()] = level);
                break;
            }
        }
        let inner = || part.iter().filter(|id| !rows.iter().any(|row| row.contains(id)));
        let first = inner().map(|id| self.level[id.index()]).min().unwrap_or(0);
        let last = inner().map(|id| self.level[id.index()]).max().unwrap_or(0);
        let first = first - i32::from(!rows[0].is_empty());
        for (row, level) in rows.iter().zip([first, last + 1]) {
            row.iter().for_each(|id| self.level[id.index()] = level);
        }
        part.iter().for_each(|id| self.level[id.index()] -= first);
        if !rows[1].is_empty() {
            self.sink(&order, rows[0]);
        }
    }

    /// The wires by which the walk reached each node: the node before, the node, and how many rows
    /// lower that is if the wire is as short as can be. Gives each node that row.
    fn branches(&mut self, part: &[NodeId]) -> Vec<(NodeId, NodeId, i32)> {
        let (net, mut branches) = (self.net, Vec::with_capacity(part.len()));
        for &id in part {
            let mut wires = net.ports(id).filter_map(|port| Some((port, net.peer(port)?)));
            if let Some((port, peer)) = wires.find(|(_, peer)| self.reached[peer.node.index()]) {
                let drop = self.gap(peer) - self.gap(port) - self.level[peer.node.index()];
                self.level[id.index()] = self.level[peer.node.index()] + drop;
                branches.push((peer.node, id, drop));
            }
            self.reached[id.index()] = true;
        }
        branches
    }

    /// Lowers nodes until each is no higher than its branch leaves it, and below all that flows to it.
    fn settle(&mut self, order: &[NodeId], branches: &[(NodeId, NodeId, i32)]) {
        for &(from, id, drop) in branches {
            self.level[id.index()] = self.level[id.index()].max(self.level[from.index()] + drop);
        }
        for &id in order {
            let below = self.neighbours(id, true).map(|above| self.level[above.index()] + 1);
            self.level[id.index()] = below.fold(self.level[id.index()], i32::max);
        }
        self.sink(order, &[]);
    }

    fn of(&self, part: &[NodeId]) -> Vec<i32> {
        part.iter().map(|id| self.level[id.index()]).collect()
    }

    /// The rows that the wires pass, each wire counted from both ends.
    fn length(&self, part: &[NodeId]) -> u64 {
        let ports = part.iter().flat_map(|id| self.net.ports(*id));
        let lengths =
            ports.filter_map(|port| Some(self.gap(port).abs_diff(self.gap(self.net.peer(port)?))));
        lengths.map(u64::from).sum()
    }

    /// The gap that a port opens into. The gap above row n is gap n.
    pub fn gap(&self, port: Port) -> i32 {
        self.level[port.node.index()] + i32::from(!on_top(self.net, self.down, port))
    }

    /// The nodes that wires run down to from this one, or with `above`, come down from.
    fn flows(&self, id: NodeId, above: bool) -> impl Iterator<Item = NodeId> + use<'a> {
        let (net, down) = (self.net, self.down);
        let ports = net.ports(id).filter(move |port| on_top(net, down, *port) == above);
        let peers = ports.filter_map(|port| net.peer(port));
        peers.filter(move |peer| on_top(net, down, *peer) != above).map(|peer| peer.node)
    }

    /// Like `flows`, without the wires that close a cycle.
    fn neighbours(&self, id: NodeId, above: bool) -> impl Iterator<Item = NodeId> {
        let rank = self.rank[id.index()];
        self.flows(id, above)
            .filter(move |other| *other != id && (self.rank[other.index()] < rank) == above)
    }

    /// Reverse postorder.
    fn sort(&mut self, part: &[NodeId]) -> Vec<NodeId> {
        let (mut order, mut stack) = (Vec::with_capacity(part.len()), Vec::new());
        for &start in part {
            stack.push((start, false));
            while let Some((id, finished)) = stack.pop() {
                if finished {
                    order.push(id);
                } else if self.rank[id.index()] == UNSEEN {
                    self.rank[id.index()] = 0;
                    stack.push((id, true));
                    stack.extend(self.flows(id, false).map(|below| (below, false)));
                }
            }
        }
        order.reverse();
        (0..).zip(&order).for_each(|(rank, id)| self.rank[id.index()] = rank);
        order
    }

    /// Lowers each node as far as it can go, unless that would lengthen its wires.
    fn sink(&mut self, order: &[NodeId], fixed: &[NodeId]) {
        for &id in order.iter().rev().filter(|id| !fixed.contains(id)) {
            if self.neighbours(id, false).count() >= self.neighbours(id, true).count()
                && let Some(next) =
                    self.neighbours(id, false).map(|id| self.level[id.index()]).min()
            {
                self.level[id.index()] = next - 1;
            }
        }
    }
}
