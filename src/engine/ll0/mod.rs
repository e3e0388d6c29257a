//! LL0, the language that rules are compiled to. The interpreter, the native code and the emitted
//! C all follow it instruction by instruction, so they take the same steps in the same cells.
//!
//! It is the language of *An Implementation Model for Interaction Nets* without name nodes. An
//! instruction reads a port of the pair only at the moment that it wires it onward, and no cell is
//! overwritten before it has been read. So a wire between two of the pair's own ports needs no
//! case of its own: the first instruction to touch it tells the other end.

mod body;
mod listing;
mod procedure;

use std::sync::{Arc, OnceLock};

pub use listing::listing;

use super::heap::Layout;
use crate::document::Strategy;
use crate::net::Expr;
use crate::program::{Program, RuleId, SymbolId};

/// Holds a principal port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Register(pub u32);

impl Register {
    pub const PAIR: [Self; 2] = [Self(0), Self(1)];
    /// Holds [`Layout::SPARE`].
    pub const SPARE: Self = Self(2);

    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An auxiliary port of the agent in a register.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub agent: Register,
    pub port: u32,
}

/// A principal port, or whatever a cell is wired to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operand {
    Register(Register),
    Cell(Cell),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Instruction {
    /// A new agent, of the register's symbol.
    Make(Register),
    /// An agent of the pair stays in its cells, under the register's symbol.
    Rename(Register),
    Free(Register),
    Assign(Cell, Operand),
    Wire(Cell, Cell),
    /// Empties the cell that pads an agent.
    Clear(Cell),
    /// Wires the two together. Two principal ports make a pair.
    Push(Operand, Operand),
    /// As `Push`, and none follows: its pair is the next to reduce, and can stay in registers.
    Jump(Register, Operand),
}

#[derive(Clone, Debug)]
pub enum Test {
    Always,
    Guard(Expr<Operand>),
    /// The port holds no integer. A case with this test makes the pair wait.
    Lacks(Cell),
}

#[derive(Clone, Debug)]
pub struct Case {
    pub test: Test,
    /// Worked out in order before the body, so that a fault leaves the net as it was.
    pub values: Vec<(Register, Expr<Operand>)>,
    pub body: Vec<Instruction>,
    /// Indexed by register: the symbol that it has after `Make` or `Rename`.
    pub symbols: Vec<SymbolId>,
    /// Waiting and waking are not.
    pub is_interaction: bool,
    pub has_effect: bool,
}

/// The first case whose test holds is run. If none does, the pair is stuck.
#[derive(Clone, Debug)]
pub struct Procedure {
    /// The procedure that wakes a waiting pair has the id after the last rule's.
    pub id: RuleId,
    pub pair: [SymbolId; 2],
    pub cases: Vec<Case>,
}

/// A program in LL0. Generic rules can make a great many, so each is compiled when first needed.
#[derive(Debug)]
pub struct Code {
    pub program: Arc<Program>,
    pub layout: Arc<Layout>,
    /// Indexed by symbol: whether most of its rules have it on the left, where functions are
    /// written. It only guides the order of reduction.
    is_function: Vec<bool>,
    procedures: Vec<OnceLock<Procedure>>,
}

impl Code {
    pub fn new(program: &Arc<Program>, strategy: Strategy) -> Self {
        let linked = matches!(strategy, Strategy::Lazy | Strategy::Weak);
        let mut votes = vec![0_i64; program.symbols().len()];
        for rule in program.rules() {
            votes[rule.pair[0].symbol.index()] += 1;
            votes[rule.pair[1].symbol.index()] -= 1;
        }
        votes[SymbolId::INT.index()] = 0;
        Self {
            program: program.clone(),
            layout: Arc::new(Layout::new(program, linked)),
            is_function: votes.into_iter().map(|votes| votes > 0).collect(),
            procedures: (0..=program.rules().len()).map(|_| OnceLock::new()).collect(),
        }
    }

    pub fn ids(&self) -> impl ExactSizeIterator<Item = RuleId> + use<> {
        (0..self.procedures.len() as u32).map(RuleId)
    }

    pub fn procedure(&self, id: RuleId) -> &Procedure {
        self.procedures[id.index()].get_or_init(|| match self.program.rules().get(id.index()) {
            Some(rule) => procedure::compile(self, id, rule),
            None => procedure::wake(&self.layout, id),
        })
    }

    /// The procedure for a pair, and whether it has the two the other way round.
    pub fn procedure_for(&self, a: SymbolId, b: SymbolId) -> Option<(&Procedure, bool)> {
        let (id, swapped) = self.program.rule_for(a, b).or_else(|| {
            let wakes = [[a, b], [b, a]].contains(&[self.layout.wait, SymbolId::INT]);
            wakes.then_some((RuleId(self.program.rules().len() as u32), a == SymbolId::INT))
        })?;
        Some((self.procedure(id), swapped))
    }
}
