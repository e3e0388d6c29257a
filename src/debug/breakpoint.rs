//! Breakpoints. Whether one is hit depends on the moment alone, so they work in both directions.

use std::sync::Arc;

use super::branch::Script;
use super::moment::Moment;
use crate::iam::{AgentId, BlockId, Location, Phase};
use crate::net::Name;
use crate::program::{Program, RuleId, SymbolId};

/// A rule by its pair, which still means it after the program has been edited.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RuleKey([Option<Name>; 2]);

impl RuleKey {
    pub fn of(program: &Program, rule: RuleId) -> Self {
        let name = |id| (id != SymbolId::INT).then(|| program.symbol(id).name.clone());
        let mut names = program.rule(rule).pair.each_ref().map(|pattern| name(pattern.symbol));
        names.sort();
        Self(names)
    }

    pub fn find(&self, program: &Program) -> Option<RuleId> {
        let id = |name: &Option<Name>| match name {
            Some(name) => program.symbol_named(name),
            None => Some(SymbolId::INT),
        };
        Some(program.rule_for(id(&self.0[0])?, id(&self.0[1])?)?.0)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Breakpoint {
    /// Before each interaction of a rule.
    Rule(RuleKey),
    /// Before an instruction of a rule or, without one, of the net's code.
    Instruction { rule: Option<RuleKey>, index: usize },
    /// Before the interaction that consumes an agent.
    Agent(AgentId),
    /// When this many interactions are complete.
    Step(u64),
    /// After each interaction that leaves a new stuck pair.
    Stuck,
    /// After each interaction that takes the number of agents past this.
    Size(usize),
}

/// Breakpoints while a command runs.
#[derive(Default)]
pub struct Watch {
    breakpoints: Vec<Breakpoint>,
    /// The program in which `rules` were looked up.
    program: Option<Arc<Program>>,
    /// The rule of each breakpoint.
    rules: Vec<Option<RuleId>>,
}

impl Watch {
    pub fn new(breakpoints: &[Breakpoint]) -> Self {
        Self { breakpoints: breakpoints.to_vec(), ..Self::default() }
    }

    /// Whether it must be asked after every instruction, and not only between interactions.
    pub fn is_fine(&self) -> bool {
        self.breakpoints.iter().any(|it| matches!(it, Breakpoint::Instruction { .. }))
    }

    /// Whether it has any breakpoint that the fast engine would run past.
    pub fn needs_iam(&self) -> bool {
        self.steps().count() < self.breakpoints.len()
    }

    /// The first step with a breakpoint after this one.
    pub fn next_step(&self, after: u64) -> Option<u64> {
        self.steps().filter(|step| *step > after).min()
    }

    pub fn steps(&self) -> impl Iterator<Item = u64> {
        self.breakpoints.iter().filter_map(|breakpoint| match breakpoint {
            Breakpoint::Step(step) => Some(*step),
            _ => None,
        })
    }

    pub fn hit(&mut self, moment: &Moment, script: &Script) -> Option<&Breakpoint> {
        if self.breakpoints.is_empty() {
            return None;
        }
        let machine = &moment.machine;
        self.look_up(machine.code().program());
        let (heap, next) = (machine.heap(), moment.next_redex(script));
        let (agents_before, stuck_before) = moment.before;
        let is_hit = |(breakpoint, rule): &(&Breakpoint, &Option<RuleId>)| match breakpoint {
            Breakpoint::Instruction { rule: key, index } => {
                let block =
                    if key.is_some() { rule.map(BlockId::Rule) } else { Some(BlockId::Net) };
                block.map(|block| Location { block, index: *index }) == Some(machine.location())
            }
            _ if machine.phase() != Phase::Between => false,
            Breakpoint::Rule(_) => next.is_some_and(|next| Some(next.rule) == **rule),
            Breakpoint::Agent(id) => {
                next.is_some_and(|next| machine.consumed_by(next).any(|at| heap.holds(at, *id)))
            }
            Breakpoint::Step(step) => moment.step() == *step,
            Breakpoint::Stuck => machine.stuck_pairs() > stuck_before,
            Breakpoint::Size(size) => agents_before <= *size && *size < heap.agents(),
        };
        self.breakpoints.iter().zip(&self.rules).find(is_hit).map(|(breakpoint, _)| breakpoint)
    }

    fn look_up(&mut self, program: &Arc<Program>) {
        if self.program.as_ref().is_some_and(|known| Arc::ptr_eq(known, program)) {
            return;
        }
        let rule = |breakpoint: &Breakpoint| match breakpoint {
            Breakpoint::Rule(key) | Breakpoint::Instruction { rule: Some(key), .. } => {
                key.find(program)
            }
            _ => None,
        };
        self.rules = self.breakpoints.iter().map(rule).collect();
        self.program = Some(program.clone());
    }
}
