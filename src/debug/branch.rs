//! One line of history: the decisions that make it, and what is known of it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

use super::plot::Plot;
use super::{Position, Sample};
use crate::iam::{Address, Code, Order};
use crate::program::Status;

/// An index into [`Session::branches`](super::Session::branches).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct BranchId(pub usize);

/// A departure from the strategy, made on leaving a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    /// The pair of this agent goes next.
    Pair(Address),
    Round,
}

/// Made on arriving at a step.
#[derive(Clone, Debug)]
pub enum Change {
    Order(Order),
    Rules(Code),
    /// The fast engine takes over. The next decision, which begins with `Slow`, ends its stretch.
    Fast,
    Slow,
}

impl PartialEq for Change {
    fn eq(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Order(a), Self::Order(b)) => a == b,
            (Self::Rules(a), Self::Rules(b)) => Arc::ptr_eq(a.program(), b.program()),
            (Self::Fast, Self::Fast) | (Self::Slow, Self::Slow) => true,
            _ => false,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Decision {
    pub changes: Vec<Change>,
    pub next: Option<Move>,
}

/// The user's decisions, by step.
#[derive(Clone, Debug, Default)]
pub struct Script(pub BTreeMap<u64, Decision>);

impl Script {
    /// Where the fast stretch that has come to this step ends.
    pub fn end_of_stretch(&self, step: u64) -> u64 {
        let mut later = self.0.range(step..);
        let end = later.find(|(_, decision)| decision.changes.contains(&Change::Slow));
        end.map_or(u64::MAX, |(end, _)| *end)
    }

    /// The first step at which the two decide differently.
    pub fn divergence(&self, other: &Self) -> u64 {
        let steps = self.0.keys().chain(other.0.keys()).copied();
        steps.filter(|step| self.0.get(step) != other.0.get(step)).min().unwrap_or(u64::MAX)
    }
}

#[derive(Clone, Debug)]
pub struct Branch {
    /// The branch that it left, and at which step.
    pub fork: Option<(BranchId, u64)>,
    /// The furthest step that has been reached.
    pub frontier: u64,
    /// Whether the run ends at the frontier, and how: normal or stuck.
    pub ending: Option<Status>,
    pub(super) script: Script,
    pub(super) plot: Plot,
    /// The rounds that were stepped through: where each started, by where it ends.
    pub(super) rounds: BTreeMap<u64, u64>,
    pub(super) left_at: Position,
}

impl Branch {
    pub(super) fn new() -> Self {
        Self {
            fork: None,
            frontier: 0,
            ending: None,
            script: Script::default(),
            plot: Plot::default(),
            rounds: BTreeMap::new(),
            left_at: Position::START,
        }
    }

    /// About a thousand at most, from step 0 to the frontier.
    pub fn samples(&self) -> &[Sample] {
        self.plot.samples()
    }

    /// The steps that the fast engine made. Agents get new ids across each stretch.
    pub fn fast_stretches(&self) -> impl Iterator<Item = Range<u64>> {
        let starts =
            self.script.0.iter().filter(|(_, it)| it.changes.last() == Some(&Change::Fast));
        starts.map(|(start, _)| *start..self.script.end_of_stretch(*start))
    }

    /// The fast stretch that made the interaction of this number.
    pub(super) fn stretch_to(&self, step: u64) -> Option<Range<u64>> {
        self.fast_stretches().find(|steps| steps.start < step && step <= steps.end)
    }

    /// Forgets all that follows a step.
    pub(super) fn cut(&mut self, step: u64) {
        if step < self.frontier {
            self.plot.truncate(step);
        }
        self.rounds.retain(|end, _| *end <= step);
        self.frontier = step;
        self.ending = None;
    }
}
