//! The machine as others see it: stepping, steering and inspection.

use std::cmp::Ordering;

use super::agenda::redex;
use super::execute::{State, eval_index};
use super::heap::Mark;
use super::pair::int_ports;
use super::{
    Address, BlockId, Cell, Code, Frame, Heap, Instruction, Kind, Order, PairState, Redex,
};
use crate::net::{Label, Name, Net, Port};
use crate::program::{Fault, Limits, Outcome, RunError, Status, Streams, SymbolId, World};

/// The address of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Location {
    pub block: BlockId,
    pub index: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// The net's code is still building it.
    Building,
    /// `eval` is next. Only now, and from now on when no rule runs, is the heap a whole net.
    Between,
    InRule,
    /// `eval` has found nothing to reduce, and `halt` is next.
    Finished,
    Halted,
}

/// A clone is a checkpoint: it shares the code and copies the state.
#[derive(Clone, Debug)]
pub struct Machine {
    code: Code,
    state: State,
}

/// Whether the states are the same, down to the vacant cells.
impl PartialEq for Machine {
    fn eq(&self, other: &Self) -> bool {
        self.state == other.state
    }
}

impl Machine {
    /// A machine before its first instruction.
    pub fn new(code: Code, order: Order) -> Self {
        let mut state = State::default();
        state.agenda.order = order;
        Self { code, state }
    }

    /// A machine that has built its net.
    pub fn started(code: Code, order: Order) -> Self {
        let mut machine = Self::new(code, order);
        while machine.phase() == Phase::Building {
            machine.step(&mut Streams::silent()).expect("a net has no expressions");
        }
        machine
    }

    /// A machine that holds what the code's net has become after some interactions, and the address
    /// of each node. All its agents count as made by the last of those.
    pub fn loaded(code: Code, order: Order, net: &Net, interactions: u64) -> (Self, Vec<Address>) {
        let mut machine = Self::new(code, order);
        machine.state.interactions = interactions;
        let addresses = machine.state.load(&machine.code, net);
        (machine, addresses)
    }

    /// Executes one instruction, unless it has halted. After an error it is as it was before.
    pub fn step(&mut self, world: &mut dyn World) -> Result<(), RunError> {
        let phase = self.phase();
        if phase != Phase::Halted {
            let block = self.code.block(self.state.block());
            self.state.execute(&self.code, block, world).map_err(|fault| self.error(fault))?;
        }
        if phase == Phase::Building && self.phase() == Phase::Between {
            self.state.review(&self.code);
        }
        Ok(())
    }

    /// Executes instructions until the interaction in progress, or else the next, is complete.
    /// Returns its pair. If there is none, nothing changes.
    pub fn interact(&mut self, world: &mut dyn World) -> Result<Option<Redex>, RunError> {
        if self.next_redex().is_some() {
            self.step(world)?;
        }
        let Some(call) = self.state.call else { return Ok(None) };
        let block = self.code.block(self.state.block());
        while self.state.call.is_some() {
            self.state.execute(&self.code, block, world).map_err(|fault| self.error(fault))?;
        }
        Ok(Some(call.redex))
    }

    fn error(&self, fault: Fault) -> RunError {
        let rule = self.state.call.expect("only rules have expressions").redex.rule;
        RunError { rule, fault, interactions: self.state.interactions }
    }

    /// Between interactions, makes this agent's pair the next, if it can reduce.
    pub fn choose(&mut self, agent: Address) {
        let State { agenda, heap, interactions, .. } = &mut self.state;
        if heap.cell(agent).pair == Some(PairState::Undemanded) {
            agenda.promote(self.code.program(), heap, agent, *interactions);
        }
        agenda.chosen = agenda.ready.iter().rposition(|redex| redex.agents.contains(&agent));
    }

    /// Between interactions, makes the pairs that are ready now go before any that they form.
    pub fn start_round(&mut self) {
        self.state.agenda.round_left = self.state.agenda.ready.len();
    }

    /// The interactions left of the round that was last started.
    pub fn round_left(&self) -> usize {
        self.state.agenda.round_left
    }

    /// Changes the strategy, between interactions.
    pub fn set_order(&mut self, order: Order) {
        self.state.agenda.order = order;
        self.state.review(&self.code);
    }

    /// A symbol in the heap that these rules lack, or have with another arity.
    pub fn misfit(&self, code: &Code) -> Option<&Name> {
        let (old, new) = (self.code.program(), code.program());
        let agents = self.heap().cells().filter_map(|(_, cell)| cell.symbol());
        agents.filter(|id| *id != SymbolId::INT).map(|id| old.symbol(id)).find_map(|symbol| {
            let same = new.symbol_named(&symbol.name).map(|id| new.symbol(id).arity);
            (same != Some(symbol.arity)).then_some(&symbol.name)
        })
    }

    /// Goes on under other rules, between interactions. There must be no [`Self::misfit`].
    pub fn set_rules(&mut self, rules: &Code) {
        let (old, new) = (self.code.program(), rules.program());
        let agents = self.heap().cells().filter_map(|(at, cell)| Some((at, cell.symbol()?)));
        for (address, id) in agents.filter(|(_, id)| *id != SymbolId::INT).collect::<Vec<_>>() {
            let id = new.symbol_named(&old.symbol(id).name).expect("the rules fit the heap");
            self.state.heap.cell_mut(address).kind = Kind::Agent(id);
        }
        self.code = self.code.with_rules_of(rules);
        self.state.review(&self.code);
    }

    pub fn code(&self) -> &Code {
        &self.code
    }

    pub fn order(&self) -> Order {
        self.state.agenda.order
    }

    #[inline]
    pub fn phase(&self) -> Phase {
        if self.state.call.is_some() {
            return Phase::InRule;
        }
        match self.state.counter.cmp(&eval_index(&self.code)) {
            Ordering::Less => Phase::Building,
            Ordering::Equal => Phase::Between,
            Ordering::Greater if self.state.counter == eval_index(&self.code) + 1 => {
                Phase::Finished
            }
            Ordering::Greater => Phase::Halted,
        }
    }

    /// The head of C: the next instruction. After `halt`, it is one past the end of its block.
    pub fn location(&self) -> Location {
        Location { block: self.state.block(), index: self.state.counter }
    }

    /// The next instruction, unless it has halted.
    pub fn instruction(&self) -> Option<Instruction> {
        self.code.block(self.state.block()).instructions.get(self.state.counter).copied()
    }

    /// The instructions executed since `eval` was last next. While the net is being built it is
    /// negative, and counts up to the first `eval`.
    #[inline]
    pub fn progress(&self) -> i64 {
        match self.state.call {
            Some(call) => (1 + self.state.counter - call.skipped) as i64,
            None => self.state.counter as i64 - eval_index(&self.code) as i64,
        }
    }

    /// ς from the bottom, each frame with the block that its names belong to. The first one's F
    /// is the interface, which outlasts `halt`.
    pub fn frames(&self) -> impl DoubleEndedIterator<Item = (BlockId, &Frame)> {
        let State { depth, frame, below, .. } = &self.state;
        let top = if *depth == 2 { self.state.block() } else { BlockId::Net };
        [(BlockId::Net, below), (top, frame)].into_iter().skip(2 - depth)
    }

    /// A from the top: the pair being reduced, those that it has formed, then the older ones.
    pub fn active_pairs(&self) -> impl Iterator<Item = [Address; 2]> {
        let State { call, agenda, heap, .. } = &self.state;
        let current = call.filter(|call| call.top.is_some()).map(|call| call.redex.agents);
        let fresh = agenda.fresh.iter().map(|agent| [*agent, heap.wired(agent.principal()).node]);
        current.into_iter().chain(fresh.rev()).chain(agenda.ready.iter().rev().map(|it| it.agents))
    }

    pub fn heap(&self) -> &Heap {
        &self.state.heap
    }

    /// The pair whose rule is running. After `pop` its cells are vacant.
    pub fn current_redex(&self) -> Option<Redex> {
        self.state.call.map(|call| call.redex)
    }

    /// The pair that `eval` will take, if `eval` is next.
    #[inline]
    pub fn next_redex(&self) -> Option<Redex> {
        let State { call, agenda, interactions, .. } = &self.state;
        Some(agenda.ready[agenda.next(*interactions).filter(|_| call.is_none())?])
    }

    /// The pairs that the strategy has yet to reduce, the oldest first.
    pub fn ready(&self) -> impl ExactSizeIterator<Item = Redex> {
        self.state.agenda.ready.iter().copied()
    }

    /// The pair that an agent is in, if it can reduce and no rule is running.
    pub fn redex_at(&self, agent: Address) -> Option<Redex> {
        self.heap().cell(agent).pair.filter(|it| it.can_reduce() && self.state.call.is_none())?;
        redex(self.code.program(), self.heap(), agent, self.interactions()).ok()
    }

    /// What a pair's rule will consume: its agents, and the integers at its `int` ports.
    pub fn consumed_by(&self, redex: Redex) -> impl Iterator<Item = Address> {
        let ports = int_ports(self.code.program().rule(redex.rule), redex.agents);
        redex.agents.into_iter().chain(ports.map(|(_, port)| self.heap().wired(port).node))
    }

    pub fn interactions(&self) -> u64 {
        self.state.interactions
    }

    /// The number of pairs that can reduce, demanded or not, apart from one being reduced.
    pub fn reducible_pairs(&self) -> usize {
        self.state.agenda.ready.len() + self.state.agenda.undemanded
    }

    /// The number of pairs that can never reduce. Those that wait are not among them.
    pub fn stuck_pairs(&self) -> usize {
        self.state.agenda.stuck
    }

    /// How the run has ended, if it has.
    pub fn ending(&self) -> Option<Status> {
        let agenda = &self.state.agenda;
        if matches!(self.phase(), Phase::Building | Phase::InRule) || !agenda.ready.is_empty() {
            return None;
        }
        let matters = |cell: &Cell| !agenda.order.is_lazy() || cell.mark != Mark::Unreached;
        let is_stuck = agenda.stuck + agenda.waiting > 0
            && self.heap().cells().any(|(_, cell)| cell.pair.is_some() && matters(cell));
        Some(if is_stuck { Status::Stuck } else { Status::Normal })
    }

    /// The memory that the state takes.
    #[inline]
    pub fn bytes(&self) -> usize {
        let State { heap, agenda, demand, frame, below, .. } = &self.state;
        let names = size_of_val(&*frame.names) + size_of_val(&*below.names);
        heap.bytes() + agenda.ready.len() * size_of::<Redex>() + demand.bytes() + names
    }

    /// The limit that keeps it from starting another interaction, if it has one to start.
    #[inline]
    pub fn limit_reached(&self, limits: Limits) -> Option<Status> {
        if self.state.agenda.ready.is_empty() {
            None
        } else if self.interactions() >= limits.steps {
            Some(Status::StepLimit)
        } else {
            let budget = Heap::MAX_BYTES.min(limits.memory as u64);
            (self.bytes() as u64 > budget).then_some(Status::MemoryLimit)
        }
    }

    pub fn outcome(&self, status: Status) -> Outcome {
        let net = (status != Status::MemoryLimit).then(|| self.net());
        let agents = self.heap().agents() as u64;
        Outcome { status, interactions: self.interactions(), agents, net }
    }

    pub fn label(&self, address: Address) -> Label {
        let cell = self.heap().cell(address);
        let name = |block| self.code.block(block).names[cell.value as usize].clone();
        match cell.kind {
            Kind::Agent(SymbolId::INT) => Label::Int(cell.value),
            Kind::Agent(symbol) => Label::Symbol(self.code.program().symbol(symbol).name.clone()),
            Kind::Variable => Label::Variable(name(self.state.block())),
            Kind::Interface => Label::Free(name(BlockId::Net)),
            Kind::Vacant => panic!("the cell is in use"),
        }
    }

    /// The heap, with addresses as node ids. Inside a rule it has variable nodes and loose ports.
    pub fn net(&self) -> Net {
        let (heap, mut net) = (self.heap(), Net::new());
        for (address, cell) in heap.cells() {
            let ports = match cell.kind {
                Kind::Interface => 1,
                Kind::Variable => 2,
                _ => cell.arity + 1,
            };
            net.insert(address, self.label(address), ports);
        }
        for (address, cell) in heap.cells() {
            for port in (0..=cell.arity).map(|index| address.port(index)) {
                if let Some(peer) = heap.peer(port).filter(|peer| port < *peer) {
                    net.connect(self.port_in_net(port), self.port_in_net(peer));
                }
            }
        }
        net
    }

    /// A port of the heap as [`Self::net`] numbers it: there a variable node's count from 0.
    pub fn port_in_net(&self, port: Port) -> Port {
        let is_agent = self.heap().cell(port.node).symbol().is_some();
        port.node.port(port.index - u32::from(!is_agent))
    }
}
