//! A state made straight from a net, for taking over a run from another machine.

use rustc_hash::FxHashMap;

use super::execute::{State, eval_index};
use super::{Address, AgentId, BlockId, Code, Kind};
use crate::net::{Label, Net, NodeId, Port};

impl State {
    /// Fills a new state with a net that the code's own has reduced to, and stands at `eval`.
    /// Returns the address of each node.
    pub fn load(&mut self, code: &Code, net: &Net) -> Vec<Address> {
        let block = code.block(BlockId::Net);
        let interface: FxHashMap<_, _> = block.names[..block.interface].iter().zip(0..).collect();
        self.frame.open(block);
        self.depth = 1;
        self.counter = eval_index(code);

        let mut addresses = vec![NodeId(0); net.id_bound()];
        for node in net.nodes() {
            let id = AgentId { born: self.interactions, instruction: node.0 };
            let label = net.label(node);
            addresses[node.index()] = if let Label::Free(name) = label {
                let address = self.heap.allocate(Kind::Interface, 2, interface[name], id);
                *self.frame.names[interface[name] as usize].insert(address)
            } else {
                let symbol = code.program().symbol_of(label).expect("the net is the program's");
                let value = if let Label::Int(value) = label { *value } else { 0 };
                self.heap.allocate(Kind::Agent(symbol), net.arity(node), value, id)
            };
        }
        let in_heap = |port: Port| {
            let is_free = net.label(port.node).free_name().is_some();
            addresses[port.node.index()].port(port.index + u32::from(is_free))
        };
        for (a, b) in net.wires() {
            if let Some(ends) = self.heap.connect(in_heap(a), in_heap(b), 0) {
                self.agenda.wired(&mut self.heap, ends);
            }
        }
        self.review(code);
        addresses
    }
}
