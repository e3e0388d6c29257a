//! Parts of a heap that is too large to look at whole.

use std::collections::VecDeque;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::iam::{Address, Kind, Machine};
use crate::net::{Label, Net, NodeId, Port};

/// So many cells, the nearest to the pair in hand, or else to the interface.
pub fn nearest(machine: &Machine, most: usize) -> Vec<Address> {
    let heap = machine.heap();
    let mut roots: Vec<_> = match machine.current_redex().or(machine.next_redex()) {
        Some(redex) => redex.agents.into(),
        None => interface(machine).collect(),
    };
    if let Some((_, frame)) = machine.frames().nth(1) {
        roots.extend(frame.names.iter().flatten().filter(|at| heap.get(**at).is_some()));
    }
    if roots.is_empty() {
        roots.extend(heap.cells().take(1).map(|(address, _)| address));
    }
    search(machine, roots, |_, _| true).take(most).collect()
}

/// The cells that demand could reach, unless there are more than so many. The rest is garbage to a
/// lazy run, and may be nearly all of the heap.
pub fn live(machine: &Machine, most: usize) -> Option<Vec<Address>> {
    let (heap, program) = (machine.heap(), machine.code().program());
    let follows = |port: Port, peer: Port| {
        let symbol = heap.cell(port.node).symbol().filter(|_| port.index > 0);
        let is_output = symbol.is_some_and(|it| program.symbol(it).is_output(port.index));
        !is_output || heap.cell(peer.node).arity == 0
    };
    let cells: Vec<_> =
        search(machine, interface(machine).collect(), follows).take(most + 1).collect();
    (cells.len() <= most).then_some(cells)
}

/// The net of some cells, whose ids are their places in the list, and its ports that lead to others.
pub fn net(machine: &Machine, cells: &[Address]) -> (Net, Vec<Port>) {
    let (mut net, mut cut) = (Net::new(), Vec::new());
    let add = |address: &Address| {
        let label = machine.label(*address);
        let ports = match label {
            Label::Free(_) => 1,
            Label::Variable(_) => 2,
            _ => machine.heap().cell(*address).arity + 1,
        };
        (*address, net.add(label, ports))
    };
    let nodes: FxHashMap<Address, NodeId> = cells.iter().map(add).collect();
    let inside = |port: Port| Some(nodes.get(&port.node)?.port(machine.port_in_net(port).index));
    for (port, peer) in cells.iter().flat_map(|address| wires(machine, *address)) {
        let near = inside(port).expect("the cell was added");
        match inside(peer) {
            Some(far) => net.connect(near, far),
            None => cut.push(near),
        }
    }
    (net, cut)
}

fn interface(machine: &Machine) -> impl Iterator<Item = Address> {
    let names = machine.frames().take(1).flat_map(|(_, frame)| &frame.names).flatten().copied();
    names.filter(|at| machine.heap().cell(*at).kind == Kind::Interface)
}

fn wires(machine: &Machine, address: Address) -> impl Iterator<Item = (Port, Port)> {
    let ports = (0..=machine.heap().cell(address).arity).map(move |index| address.port(index));
    ports.filter_map(|port| Some((port, machine.heap().peer(port)?)))
}

/// Breadth first, along the wires that it is told to follow.
fn search(
    machine: &Machine,
    roots: Vec<Address>,
    follows: impl Fn(Port, Port) -> bool,
) -> impl Iterator<Item = Address> {
    let (mut pending, mut seen) = (VecDeque::from(roots), FxHashSet::default());
    std::iter::from_fn(move || {
        let address = std::iter::from_fn(|| pending.pop_front()).find(|at| seen.insert(*at))?;
        let onward = wires(machine, address).filter(|(port, peer)| follows(*port, *peer));
        pending.extend(onward.map(|(_, peer)| peer.node));
        Some(address)
    })
}
