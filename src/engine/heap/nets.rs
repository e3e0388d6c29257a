//! From a [`Net`] to a heap, and back.

use std::sync::Arc;

use super::{Address, Heap, Layout, Word};
use crate::net::{Label, Name, Net, NodeId, Port};
use crate::program::Program;

impl Heap {
    /// The free ports become the first ends, in order. The net's first pair will be reduced first.
    pub fn load(layout: Arc<Layout>, program: &Program, net: &Net) -> Self {
        let mut heap = Self::new(layout);
        let mut words = vec![Word::EMPTY; net.id_bound()];
        for id in net.nodes() {
            words[id.index()] = match net.label(id) {
                Label::Free(_) => heap.add_end(heap.ends.len() as u64),
                Label::Int(value) => Word::int(*value),
                label => heap.make(program.symbol_of(label).expect("a net to run is whole")),
            };
        }
        for (a, b) in net.wires() {
            let [a, b] = [a, b].map(|Port { node, index }| match index {
                0 => words[node.index()],
                _ => heap.layout.auxiliary(words[node.index()].address(), index),
            });
            heap.link(a, b);
        }
        heap.pairs.reverse();
        heap
    }

    /// The net, and an agent of the last of [`Heap::pairs`]. Every end must be a free port.
    pub fn read_back(&self, program: &Program, free_names: &[Name]) -> (Net, Option<NodeId>) {
        let mut reader =
            Reader { heap: self, program, net: Net::new(), owners: vec![(0, 0); self.cells.len()] };
        free_names.iter().for_each(|name| _ = reader.net.add_free(name.clone()));
        for end in &self.ends {
            reader.owners[self.port(end.agent, 1).index()] = (end.wire as u32, 0);
        }
        let agents = self.agents();
        let mut waits = Vec::new();
        for &agent in agents.iter().filter(|agent| agent.symbol() != self.layout.end) {
            let node = reader.add(agent);
            waits.extend((agent.symbol() == self.layout.wait).then_some(node));
        }
        for &agent in &agents {
            let principal = self.layout.linked && agent.symbol() != self.layout.end;
            let ports = (1..=self.layout.arity(agent.symbol())).map(|port| self.port(agent, port));
            for cell in principal.then_some(agent.address()).into_iter().chain(ports) {
                let peer = reader.port(self[cell]);
                reader.net.connect(reader.owner(cell), peer);
            }
        }
        let mut next = None;
        for pair in self.listed_pairs() {
            let [a, b] = pair.map(|word| reader.port(word));
            reader.net.connect(a, b);
            next = Some(a.node);
        }
        let mut net = reader.net;
        waits.into_iter().for_each(|wait| release(&mut net, wait));
        let next = next.filter(|node| !self.pairs.is_empty() && net.contains(*node));
        (net, next)
    }
}

struct Reader<'a> {
    heap: &'a Heap,
    program: &'a Program,
    net: Net,
    /// Indexed by cell: the node and the port that it is. Plain numbers, so that the pages of
    /// free cells are never touched.
    owners: Vec<(u32, u32)>,
}

impl Reader<'_> {
    fn add(&mut self, agent: Word) -> NodeId {
        let arity = self.heap.layout.arity(agent.symbol());
        let label = match self.program.symbols().get(agent.symbol().index()) {
            _ if agent.is_int() => Label::Int(agent.value()),
            Some(symbol) => Label::Symbol(symbol.name.clone()),
            None => Label::Any { range: false },
        };
        let node = self.net.add(label, arity + 1);
        if agent.is_boxed() {
            self.owners[agent.address().index()] = (node.0, 0);
            for port in 1..=arity {
                self.owners[self.heap.port(agent, port).index()] = (node.0, port);
            }
        }
        node
    }

    fn owner(&self, cell: Address) -> Port {
        let (node, port) = self.owners[cell.index()];
        NodeId(node).port(port)
    }

    /// The port that a word stands for. An agent without cells is met once, and is added then.
    fn port(&mut self, word: Word) -> Port {
        if word.is_boxed() {
            self.owner(word.address()).node.principal()
        } else if word.is_principal() {
            self.add(word).principal()
        } else {
            self.owner(self.heap.layout.cell(word))
        }
    }
}

/// Takes out an agent of [`Layout::wait`], and leaves its pair as it was written.
fn release(net: &mut Net, wait: NodeId) {
    for ports in [[1, 2], [0, 3]] {
        if let [Some(a), Some(b)] = ports.map(|port| net.peer(wait.port(port))) {
            net.connect(a, b);
        }
    }
    net.remove(wait);
}
