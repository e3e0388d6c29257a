//! The heap as a drawing, and which cell each of its nodes stands for.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::excerpt;
use crate::document::{Drawing, survivors};
use crate::iam::{Address, AgentId, BlockId, Cell, Instruction, Machine, Phase};
use crate::layout;
use crate::net::{Net, NodeId, Port};

/// The most agents that are worth copying out of the heap, in the hope that they fold.
const MAX_FOLDED: usize = 2_000_000;
/// A net of more nodes is shown in part.
const MAX_DRAWN: usize = 30_000;
/// The number of agents in such a part.
const EXCERPT: usize = 200;
/// Up to this many cells, a node's id is its address, however few of them are in use.
const DENSE: usize = 4096;

/// A cell, and the agent that it held at the time.
pub type Occupant = (Address, AgentId);

#[derive(Clone, Default)]
pub struct Picture {
    pub drawing: Drawing,
    /// Whether the net is too large, so that this is only the part where the action is.
    pub is_excerpt: bool,
    occupants: Arc<FxHashMap<NodeId, Occupant>>,
    nodes: Arc<FxHashMap<Address, NodeId>>,
}

impl Picture {
    /// With no positions yet.
    pub fn of(machine: &Machine, folds: bool) -> Self {
        let heap = machine.heap();
        let making = is_under_way(machine).then(|| machine.interactions() + 1);
        let fold = |net: Net, address: &dyn Fn(NodeId) -> Address| {
            let is_new = |id| Some(heap.cell(address(id)).id().born) == making;
            layout::fold(&Arc::new(net), |id| !folds || is_new(id))
        };
        let cannot_fold = |(_, cell): &(Address, &Cell)| !folds || cell.arity != 1;
        let may_fit = heap.agents() <= MAX_FOLDED
            && heap.cells().filter(cannot_fold).nth(MAX_DRAWN).is_none();
        let whole = may_fit.then(|| fold(machine.net(), &|id| id));
        let whole = whole.filter(|net| net.len() <= MAX_DRAWN);
        let is_excerpt = whole.is_none();
        let (net, nodes): (_, FxHashMap<_, _>) = match whole {
            Some(net) if net.id_bound() <= DENSE => {
                (net.clone(), net.nodes().map(|id| (id, id)).collect())
            }
            Some(net) => {
                let nodes: FxHashMap<_, _> = net.nodes().zip((0..).map(NodeId)).collect();
                (renumbered(&Drawing { net, ..Drawing::default() }, |id| nodes[&id]).net, nodes)
            }
            None => {
                let is_result = machine.order().is_lazy() && machine.ending().is_some();
                let live = is_result.then(|| excerpt::live(machine, EXCERPT)).flatten();
                let addresses = live.filter(|cells| !cells.is_empty());
                let addresses = addresses.unwrap_or_else(|| excerpt::nearest(machine, EXCERPT));
                let (mut net, cut) = excerpt::net(machine, &addresses);
                for port in cut {
                    let tab = net.add_free("…");
                    net.connect(port, tab.principal());
                }
                let net = fold(net, &|id| addresses[id.index()]);
                let nodes = addresses.into_iter().zip((0..).map(NodeId));
                (net.clone(), nodes.filter(|(_, id)| net.contains(*id)).collect())
            }
        };
        let occupants = nodes.iter().map(|(at, id)| (*id, (*at, heap.cell(*at).id()))).collect();
        let drawing = Drawing { net, ..Drawing::default() };
        Self { drawing, is_excerpt, occupants: Arc::new(occupants), nodes: Arc::new(nodes) }
    }

    /// Arranges a net that has just been built as its author did.
    pub fn placed_as(self, machine: &Machine, drawn: &Drawing) -> Self {
        if self.is_excerpt || drawn.net.len() > MAX_DRAWN {
            return self.placed_after(&Self::default());
        }
        let (code, sources) = (machine.code(), &machine.code().start().sources);
        let made_from = self.occupants.iter().filter_map(|(node, (_, id))| {
            let (_, built) = code.block(BlockId::Net).node(id.instruction as usize)?;
            let source = if sources.is_empty() { built } else { (*sources.get(built.index())?)? };
            let is_same = drawn.net.contains(source) && drawn.net.label(source).is_agent();
            is_same.then_some((source, *node))
        });
        let made_from: FxHashMap<_, _> = made_from.collect();
        let before = self.adopt(&layout::complete(drawn), |id| made_from.get(&id).copied());
        self.placed_near(&before)
    }

    /// Arranges it with as little movement as can be from another picture of the run.
    pub fn placed_after(self, before: &Self) -> Self {
        if before.occupants == self.occupants && before.net() == self.net() {
            return before.clone();
        }
        let before = self.aligned(before);
        self.placed_near(&before)
    }

    fn placed_near(self, before: &Drawing) -> Self {
        let drawing = if before.net == self.drawing.net {
            before.clone()
        } else if before.net.is_empty() {
            layout::tidy(&self.drawing.net)
        } else {
            layout::after_step(before, &self.drawing.net)
        };
        Self { drawing, ..self }
    }

    /// Another picture's drawing under this one's ids. Cells are reused, so an address alone does
    /// not show that an agent has survived.
    pub fn aligned(&self, other: &Self) -> Drawing {
        let (old, same) = (other.net(), |id| self.node_of(other.occupant(id)?));
        // The fast engine gives every agent a new id. Then only the shape shows what has survived.
        let is_idle = |id| old.label(id).symbol().is_some() && old.partner(id).is_none();
        if old.len().max(self.net().len()) <= DENSE
            && old.agents().any(is_idle)
            && old.agents().all(|id| same(id).is_none())
        {
            let alike = survivors(old, self.net());
            let is_agent = |id: &NodeId| self.net().label(*id).is_agent();
            return self.adopt(&other.drawing, |id| alike[id.index()].filter(is_agent));
        }
        self.adopt(&other.drawing, same)
    }

    /// Renumbers a drawing, given those of its nodes that are also here. Free ports go by name.
    fn adopt(&self, other: &Drawing, same: impl Fn(NodeId) -> Option<NodeId>) -> Drawing {
        let mut tabs: FxHashMap<_, _> =
            self.net().free_ports().map(|(id, name)| (name, id)).collect();
        let mut unused = (self.net().id_bound() as u32..).map(NodeId);
        let ids = other.net.nodes().map(|id| {
            let kept = match other.net.label(id).free_name() {
                Some(name) => tabs.remove(name),
                None => same(id),
            };
            (id, kept.or_else(|| unused.next()).expect("ids do not run out"))
        });
        let ids: FxHashMap<_, _> = ids.collect();
        renumbered(other, |id| ids[&id])
    }

    pub fn net(&self) -> &Net {
        &self.drawing.net
    }

    pub fn occupant(&self, node: NodeId) -> Option<Occupant> {
        self.occupants.get(&node).copied()
    }

    pub fn occupants(&self) -> impl Iterator<Item = (NodeId, Occupant)> {
        self.occupants.iter().map(|(node, occupant)| (*node, *occupant))
    }

    /// `None` if the cell is within a folded chain, or outside the excerpt.
    pub fn node_at(&self, address: Address) -> Option<NodeId> {
        self.nodes.get(&address).copied()
    }

    pub fn node_of(&self, occupant: Occupant) -> Option<NodeId> {
        self.node_at(occupant.0).filter(|node| self.occupant(*node) == Some(occupant))
    }
}

/// Whether the heap is half built: in the net's code, or in a rule before its `pop`.
pub fn is_under_way(machine: &Machine) -> bool {
    matches!(machine.phase(), Phase::Building | Phase::InRule)
        && machine.instruction() != Some(Instruction::Return)
}

/// The same picture under other ids, which must all differ.
fn renumbered(drawing: &Drawing, new_id: impl Fn(NodeId) -> NodeId) -> Drawing {
    let (old, mut net) = (&drawing.net, Net::new());
    let new_port = |port: Port| new_id(port.node).port(port.index);
    old.nodes().for_each(|id| net.insert(new_id(id), old.label(id).clone(), old.port_count(id)));
    old.wires().for_each(|(a, b)| net.connect(new_port(a), new_port(b)));
    let positions = old.nodes().filter_map(|id| Some((new_id(id), drawing.positions.get(id)?)));
    let bends = drawing.bends.iter().filter(|(port, _)| old.has_port(**port));
    let bends = bends.filter_map(|(port, points)| {
        let (near, far) = (new_port(*port), new_port(old.peer(*port)?));
        let backwards = || (far, points.iter().rev().copied().collect());
        Some(if near < far { (near, points.clone()) } else { backwards() })
    });
    Drawing { net: Arc::new(net), positions: Arc::new(positions.collect()), bends: bends.collect() }
}
