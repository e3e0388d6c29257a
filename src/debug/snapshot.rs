//! The present as a picture needs it. Each of these takes one pass over the heap.

use super::{Position, Session};
use crate::iam::{Address, AgentId, BlockId, PairState, Phase};
use crate::net::{Forest, Net, NodeId};
use crate::program::RuleId;

#[derive(Clone, Debug)]
pub struct Snapshot {
    pub position: Position,
    /// The heap, with addresses as node ids. Inside a rule it has variable nodes and loose ports.
    pub net: Net,
    /// Indexed by node. Addresses are reused, but these are not.
    pub ids: Vec<Option<AgentId>>,
    /// Every active pair. One that the running rule has only just formed counts as ready.
    pub pairs: Vec<([Address; 2], PairState)>,
    /// The agents on each vicious circle.
    pub circles: Vec<Vec<Address>>,
}

/// An interaction that is in progress, or has just been completed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Interaction {
    /// Counting from 1.
    pub number: u64,
    pub rule: RuleId,
    /// The pair in the rule's order, then the integers at its `int` ports.
    pub consumed: Vec<(Address, AgentId)>,
    /// So far, variable nodes included.
    pub made: Vec<Made>,
}

/// A cell, and the node that it is a copy of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Made {
    pub address: Address,
    pub branch: usize,
    /// In that [`Branch`](crate::program::Branch) of the rule, or in the net that was started.
    pub node: NodeId,
}

/// Where an agent came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Birth {
    /// It is this node of the net that was started.
    Net(NodeId),
    /// The interaction of this number made it, so it is first there at that step.
    Interaction(u64),
    /// The fast engine made it, or carried it along, between these steps.
    Fast { from: u64, to: u64 },
}

impl Session {
    pub fn snapshot(&self) -> Snapshot {
        let (heap, net) = (self.machine().heap(), self.machine().net());
        let mut ids = vec![None; net.id_bound()];
        for (address, cell) in heap.cells() {
            ids[address.index()] = Some(cell.id());
        }
        let state = |agent| heap.cell(agent).pair.unwrap_or(PairState::Ready);
        let pairs = net.active_pairs().map(|(a, b)| ([a, b], state(a))).collect();
        let circles = Forest::new(&net).circles(&net).collect();
        Snapshot { position: self.position(), net, ids, pairs, circles }
    }

    /// The interaction in progress, else the one that led to the present.
    pub fn interaction(&self) -> Option<Interaction> {
        let (machine, rule) = (self.machine(), self.present.rule?);
        let number = machine.interactions() + u64::from(machine.phase() == Phase::InRule);
        let block = machine.code().block(BlockId::Rule(rule));
        let cells = machine.heap().cells().filter(|(_, cell)| cell.id().born == number);
        let made = cells.filter_map(|(address, cell)| {
            let (branch, node) = block.node(cell.id().instruction as usize)?;
            Some(Made { address, branch, node })
        });
        let consumed = self.present.consumed.clone();
        Some(Interaction { number, rule, consumed, made: made.collect() })
    }

    /// This takes no pass over the heap.
    pub fn birth(&self, id: AgentId) -> Birth {
        let net = self.empty.machine.code().block(BlockId::Net);
        let node = (id.born == 0).then(|| net.node(id.instruction as usize)).flatten();
        node.map_or(Birth::Interaction(id.born), |(_, node)| Birth::Net(node))
    }
}
