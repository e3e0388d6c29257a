//! The lazy strategies: which pairs the free ports demand.
//!
//! Demand leaves each agent by one port, so it runs in chains that end at a pair or nowhere. The
//! agents on a chain are marked and stay until the pair at its end has reduced. After an
//! interaction only the chains that ended there are taken up again, so no agent is visited twice.

use super::agenda::Agenda;
use super::heap::Mark;
use super::pair::Match;
use super::{Address, Heap, Kind, PairState};
use crate::document::Strategy;
use crate::net::Port;
use crate::program::Program;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Demand {
    /// The ports that demand has yet to be followed out of.
    pending: Vec<Port>,
    /// The ports of the result at which chains have started since the last were closed.
    roots: Vec<Port>,
}

impl Demand {
    pub fn at_free_ports(ports: impl DoubleEndedIterator<Item = Port>) -> Self {
        let roots: Vec<_> = ports.collect();
        Self { pending: roots.clone(), roots }
    }

    /// Remembers the chains that end at a pair which is about to reduce.
    pub fn suspend(&mut self, heap: &Heap, pair: [Address; 2]) {
        for agent in pair {
            let peers = (1..=heap.cell(agent).arity).map(|index| heap.wired(agent.port(index)));
            self.pending.extend(peers.filter(|peer| {
                let cell = heap.cell(peer.node);
                !pair.contains(&peer.node)
                    && (cell.mark != Mark::Unreached || cell.kind == Kind::Interface)
            }));
        }
    }

    /// Follows demand until every pair that it reaches is ready.
    pub fn spread(&mut self, program: &Program, heap: &mut Heap, agenda: &mut Agenda, now: u64) {
        let mut walk = Walk { demand: self, program, heap, agenda, now };
        loop {
            while let Some(port) = walk.demand.pending.pop() {
                walk.resume(port);
            }
            if !walk.is_full() || !walk.agenda.ready.is_empty() || walk.demand.roots.is_empty() {
                return;
            }
            // No chain ends at a pair that can reduce, so none ever will.
            for root in std::mem::take(&mut walk.demand.roots) {
                walk.close_chain(root);
            }
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&*self.pending) + size_of_val(&*self.roots)
    }
}

struct Walk<'a> {
    demand: &'a mut Demand,
    program: &'a Program,
    heap: &'a mut Heap,
    agenda: &'a mut Agenda,
    now: u64,
}

impl Walk<'_> {
    fn is_full(&self) -> bool {
        self.agenda.order.strategy == Strategy::Lazy
    }

    /// Goes on from a port whose wire is new, if demand leaves by it.
    fn resume(&mut self, port: Port) {
        let cell = self.heap.cell(port.node);
        if cell.mark == Mark::Demanded {
            return self.climb(port.node);
        }
        if cell.symbol().is_some_and(|symbol| self.program.symbol(symbol).is_output(port.index)) {
            return;
        }
        let peer = self.heap.wired(port);
        if peer.index == 0 {
            if self.is_full() {
                self.open(peer.node);
            }
        } else if self.reach(peer.node) {
            self.climb(peer.node);
        }
    }

    /// Marks an agent as demanded. Says whether that is news.
    fn reach(&mut self, agent: Address) -> bool {
        let cell = self.heap.cell_mut(agent);
        let is_new = cell.mark == Mark::Unreached && cell.kind != Kind::Interface;
        if is_new {
            cell.mark = Mark::Demanded;
        }
        is_new
    }

    /// Follows the chain on from a demanded agent.
    fn climb(&mut self, mut agent: Address) {
        loop {
            if let Some(state) = self.heap.cell(agent).pair {
                self.reach(self.heap.wired(agent.principal()).node);
                if state == PairState::Undemanded {
                    self.agenda.promote(self.program, self.heap, agent, self.now);
                }
            }
            match self.successor(agent) {
                Some(next) if self.reach(next) => agent = next,
                _ => return,
            }
        }
    }

    /// Where demand goes from an agent: through its principal port or, if its pair lacks an
    /// integer, through that port, even when another agent has come there.
    fn successor(&self, agent: Address) -> Option<Address> {
        let port = match self.heap.cell(agent).pair {
            None => agent.principal(),
            Some(PairState::Waiting | PairState::NotAnInteger) => {
                Match::new(self.program, self.heap, agent)?.awaited()?
            }
            Some(_) => return None,
        };
        Some(self.heap.wired(port).node)
    }

    /// Makes every agent on the chain from a port a part of the result.
    fn close_chain(&mut self, root: Port) {
        let mut next = Some(self.heap.wired(root).node);
        while let Some(agent) = next.filter(|agent| self.open(*agent)) {
            if self.heap.cell(agent).pair.is_some() {
                self.open(self.heap.wired(agent.principal()).node);
            }
            next = self.successor(agent);
        }
    }

    /// Makes an agent a part of the result, and demands its auxiliary ports. Says whether that is
    /// news.
    fn open(&mut self, agent: Address) -> bool {
        let cell = self.heap.cell_mut(agent);
        let Some(symbol) = cell.symbol().filter(|_| cell.mark != Mark::Final) else { return false };
        cell.mark = Mark::Final;
        let symbol = self.program.symbol(symbol);
        for index in (1..=symbol.arity).filter(|index| !symbol.is_output(*index)) {
            self.demand.pending.push(agent.port(index));
            self.demand.roots.push(agent.port(index));
        }
        true
    }
}
