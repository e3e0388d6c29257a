//! The stack A of active pairs, and the pairs set aside from it.
//!
//! A pair is looked at once, when control next reaches `eval`. So `eval` only ever meets pairs
//! that can reduce, and the next interaction is known before it starts.

use std::collections::VecDeque;

use super::pair::Match;
use super::{Address, Heap, PairState};
use crate::document::Strategy;
use crate::net::Port;
use crate::program::{Program, RuleId};

/// A strategy, and the seed that it uses if it is random.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Order {
    pub strategy: Strategy,
    pub seed: u64,
}

impl Order {
    pub fn is_lazy(self) -> bool {
        matches!(self.strategy, Strategy::Lazy | Strategy::Weak)
    }
}

/// An active pair that can reduce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Redex {
    /// In the rule's order.
    pub agents: [Address; 2],
    pub rule: RuleId,
    /// The round, from 1, in which it would reduce if every pair reduced as early as it can.
    pub round: u32,
    /// The number of interactions that had been made when it joined A.
    pub since: u64,
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Agenda {
    pub order: Order,
    /// One agent of each pair that has formed, or got an integer, since the last `eval`.
    pub fresh: Vec<Address>,
    /// The oldest first.
    pub ready: VecDeque<Redex>,
    /// The pair that goes next whatever the strategy, as an index into `ready`.
    pub chosen: Option<usize>,
    /// How many of the oldest pairs go first, to finish a round.
    pub round_left: usize,
    pub undemanded: usize,
    pub waiting: usize,
    pub stuck: usize,
}

impl Agenda {
    /// Takes note of a new wire.
    #[inline]
    pub fn wired(&mut self, heap: &mut Heap, [a, b]: [Port; 2]) {
        let other = match (a.index, b.index) {
            (0, 0) => return self.fresh.push(a.node),
            (0, _) => b.node,
            (_, 0) => a.node,
            _ => return,
        };
        if self.waiting > 0 && heap.cell(other).pair == Some(PairState::Waiting) {
            self.waiting -= 1;
            set_state(heap, other, None);
            self.fresh.push(other);
        }
    }

    /// Puts each fresh pair where it belongs.
    pub fn sort(&mut self, program: &Program, heap: &mut Heap, now: u64) {
        for index in 0..self.fresh.len() {
            let agent = self.fresh[index];
            let state = match redex(program, heap, agent, now) {
                Ok(_) if self.order.is_lazy() => PairState::Undemanded,
                Ok(redex) => {
                    self.ready.push_back(redex);
                    PairState::Ready
                }
                Err(state) => state,
            };
            self.undemanded += usize::from(state == PairState::Undemanded);
            self.waiting += usize::from(state == PairState::Waiting);
            self.stuck += usize::from(state.is_stuck());
            set_state(heap, agent, Some(state));
        }
        self.fresh.clear();
    }

    /// Makes an undemanded pair ready.
    pub fn promote(&mut self, program: &Program, heap: &mut Heap, agent: Address, now: u64) {
        self.ready.extend(redex(program, heap, agent, now));
        self.undemanded -= 1;
        set_state(heap, agent, Some(PairState::Ready));
    }

    /// Where in `ready` the pair for the interaction after `now` is.
    #[inline]
    pub fn next(&self, now: u64) -> Option<usize> {
        let last = self.ready.len().checked_sub(1)?;
        Some(self.chosen.unwrap_or_else(|| match self.order.strategy {
            _ if self.round_left > 0 => 0,
            Strategy::Breadth => 0,
            Strategy::Machine | Strategy::Lazy | Strategy::Weak => last,
            // Seeded by the step, so that asking twice gives one answer.
            Strategy::Random => {
                let seed = fastrand::Rng::with_seed(self.order.seed).u64(..) ^ now;
                fastrand::Rng::with_seed(seed).u64(..=last as u64) as usize
            }
        }))
    }

    pub fn take_next(&mut self, now: u64) -> Option<Redex> {
        let index = self.next(now)?;
        let in_round = index < self.round_left;
        self.round_left -= usize::from(in_round);
        let keeps_order = self.chosen.take().is_some() || in_round;
        if keeps_order || self.order.strategy == Strategy::Breadth {
            self.ready.remove(index)
        } else {
            self.ready.swap_remove_back(index)
        }
    }
}

/// How an agent's pair reduces, or why it can't.
pub fn redex(program: &Program, heap: &Heap, agent: Address, now: u64) -> Result<Redex, PairState> {
    let found = Match::new(program, heap, agent).ok_or(PairState::NoRule)?;
    Ok(Redex { agents: found.agents, rule: found.id, round: found.round()?, since: now })
}

fn set_state(heap: &mut Heap, agent: Address, state: Option<PairState>) {
    let partner = heap.wired(agent.principal()).node;
    heap.cell_mut(agent).pair = state;
    heap.cell_mut(partner).pair = state;
}
