//! The row of each node: a wire from the underside of one node to the top of another runs down.

use std::collections::VecDeque;

use super::orient::on_top;
use crate::net::{Net, NodeId};

/// Indexed by node. In each part the highest row is 0.
pub struct Levels<'a> {
    net: &'a Net,
    down: &'a [bool],
    pub level: Vec<i32>,
    /// A node's place in an order that every wire but those that close a cycle runs forward in.
    rank: Vec<u32>,
    grouped: Vec<bool>,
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
            grouped: vec![false; size],
        }
    }

    /// `rows` are free ports that are to have the first and the last row to themselves.
    pub fn assign(&mut self, part: &[NodeId], rows: [&[NodeId]; 2]) {
        let order = self.sort(part);
        for &id in &order {
            let lowest = self.neighbours(id, true).map(|above| self.level[above.index()] + 1).max();
            self.level[id.index()] = lowest.unwrap_or(0);
        }
        self.sink(&order, &[]);
        self.align(part);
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

    /// Groups that only arches join are shifted, so that the first arch to each is level.
    fn align(&mut self, part: &[NodeId]) {
        let (net, down) = (self.net, self.down);
        let (mut arches, mut members) = (VecDeque::new(), Vec::new());
        for &start in part {
            arches.push_back((start, self.level[start.index()]));
            while let Some((entry, level)) = arches.pop_front() {
                let shift = level - self.level[entry.index()];
                members.push(entry);
                while let Some(id) = members.pop() {
                    if std::mem::replace(&mut self.grouped[id.index()], true) {
                        continue;
                    }
                    self.level[id.index()] += shift;
                    for (port, peer) in net.ports(id).filter_map(|p| Some((p, net.peer(p)?))) {
                        if on_top(net, down, port) == on_top(net, down, peer) {
                            arches.push_back((peer.node, self.level[id.index()]));
                        } else {
                            members.push(peer.node);
                        }
                    }
                }
            }
        }
    }
}
