//! What a run has cost so far.

use super::RuleKey;
use crate::iam::Redex;
use crate::program::{Program, RuleId};

const MAX_BARS: usize = 512;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Profile {
    /// The interactions of each rule, indexed by [`RuleId`].
    pub rules: Vec<u64>,
    pub peak_agents: u64,
    pub peak_pairs: u64,
    /// The rounds that the interactions would take if each were made as early as it can be. That
    /// does not depend on the strategy.
    pub rounds: u64,
    /// If there has been a fast stretch, the step at which the first began: rounds are counted up
    /// to there only, and peaks are sampled within a stretch.
    pub rounds_until: Option<u64>,
    /// The interactions in each run of `1 << scale` rounds.
    bars: Vec<u64>,
    scale: u32,
}

impl Profile {
    pub(super) fn new(program: &Program) -> Self {
        Self { rules: vec![0; program.rules().len()], ..Self::default() }
    }

    /// The interactions that can be made at once, by round from 1. For a long run, each entry is
    /// the mean from its round up to the next entry's.
    pub fn parallelism(&self) -> impl ExactSizeIterator<Item = (u64, f64)> {
        self.bars.iter().enumerate().map(|(index, total)| {
            let before = (index as u64) << self.scale;
            (before + 1, *total as f64 / (self.rounds - before).min(1 << self.scale) as f64)
        })
    }

    pub(super) fn count(&mut self, redex: Redex) {
        self.rules[redex.rule.index()] += 1;
        if self.rounds_until.is_some() {
            return;
        }
        self.rounds = self.rounds.max(redex.round.into());
        let round = redex.round as usize - 1;
        while round >> self.scale >= MAX_BARS {
            self.bars = self.bars.chunks(2).map(|two| two.iter().sum()).collect();
            self.scale += 1;
        }
        let bar = round >> self.scale;
        if self.bars.len() <= bar {
            self.bars.resize(bar + 1, 0);
        }
        self.bars[bar] += 1;
    }

    pub(super) fn measure(&mut self, agents: u64, pairs: u64) {
        self.peak_agents = self.peak_agents.max(agents);
        self.peak_pairs = self.peak_pairs.max(pairs);
    }

    /// Carries the counts over to other rules.
    pub(super) fn renumber(&mut self, old: &Program, new: &Program) {
        let counts = std::mem::replace(&mut self.rules, vec![0; new.rules().len()]);
        for (rule, count) in (0..).map(RuleId).zip(counts) {
            if let Some(rule) = RuleKey::of(old, rule).find(new) {
                self.rules[rule.index()] = count;
            }
        }
    }
}
