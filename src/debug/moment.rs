//! Everything that changes as a run goes on. A copy of it is a checkpoint.

use super::branch::{Change, Move, Script};
use super::console::Console;
use super::stretch::Stretch;
use super::{Position, Profile, Sample};
use crate::iam::{Machine, Phase, Redex};
use crate::program::RunError;

#[derive(Clone)]
pub struct Moment {
    pub machine: Machine,
    pub console: Console,
    pub profile: Profile,
    /// The numbers of agents and of stuck pairs before the latest interaction to start.
    pub before: (usize, usize),
    /// The earliest step at which every pair that has reduced since was already ready.
    pub round_start: u64,
    pub stretch: Option<Stretch>,
}

impl Moment {
    /// A machine that has yet to build its net.
    pub fn new(machine: Machine, console: Console) -> Self {
        let profile = Profile::new(machine.code().program());
        Self { machine, console, profile, before: (0, 0), round_start: 0, stretch: None }
    }

    #[inline]
    pub fn step(&self) -> u64 {
        self.stretch.as_ref().map_or(self.machine.interactions(), Stretch::step)
    }

    pub fn bytes(&self) -> usize {
        self.machine.bytes() + self.stretch.as_ref().map_or(0, Stretch::bytes)
    }

    #[inline]
    pub fn position(&self) -> Position {
        match &self.stretch {
            Some(stretch) if stretch.is_ahead => Position::at(stretch.step()),
            _ => Position { step: self.step(), instruction: self.machine.progress() },
        }
    }

    #[inline]
    pub fn sample(&self) -> Sample {
        let (agents, pairs) = (self.machine.heap().agents(), self.machine.reducible_pairs());
        Sample { step: self.step(), agents: agents as u64, pairs: pairs as u64 }
    }

    /// Between interactions, the pair that goes next.
    pub fn next_redex(&self, script: &Script) -> Option<Redex> {
        if self.machine.phase() != Phase::Between {
            return None;
        }
        match self.next_move(script) {
            Some(Move::Pair(agent)) => self.machine.redex_at(agent),
            Some(Move::Round) => self.machine.ready().next(),
            None => self.machine.next_redex(),
        }
    }

    /// Executes one instruction or, if `whole`, the rest of an interaction.
    pub fn advance(&mut self, script: &Script, whole: bool) -> Result<(), RunError> {
        let (phase, current) = (self.machine.phase(), self.machine.current_redex());
        let started = if phase == Phase::Between { self.depart(script) } else { None };
        let redex = current.or(started);
        if whole && redex.is_some() {
            self.machine.interact(&mut self.console)?;
        } else {
            self.machine.step(&mut self.console)?;
        }
        if self.machine.phase() == Phase::Between {
            if let Some(redex) = redex {
                self.profile.count(redex);
                self.round_start = self.round_start.max(redex.since);
                self.follow(1);
            }
            self.arrive(script);
        }
        Ok(())
    }

    pub fn change(&mut self, change: &Change) {
        match change {
            Change::Order(order) => self.machine.set_order(*order),
            Change::Rules(rules) => {
                self.profile.renumber(self.machine.code().program(), rules.program());
                self.machine.set_rules(rules);
            }
            Change::Fast => self.start_stretch(),
            Change::Slow => self.stretch = None,
        }
    }

    #[inline]
    fn next_move(&self, script: &Script) -> Option<Move> {
        match &self.stretch {
            Some(stretch) => stretch.next.map(Move::Pair),
            None => script.0.get(&self.step())?.next,
        }
    }

    fn depart(&mut self, script: &Script) -> Option<Redex> {
        match self.next_move(script) {
            Some(Move::Pair(agent)) => self.machine.choose(agent),
            Some(Move::Round) => self.machine.start_round(),
            None => {}
        }
        let redex = self.machine.next_redex()?;
        self.before = (self.machine.heap().agents(), self.machine.stuck_pairs());
        Some(redex)
    }

    pub fn arrive(&mut self, script: &Script) {
        let Sample { step, agents, pairs } = self.sample();
        self.profile.measure(agents, pairs);
        for change in script.0.get(&step).iter().flat_map(|decision| &decision.changes) {
            self.change(change);
        }
    }
}
