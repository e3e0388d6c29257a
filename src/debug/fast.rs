//! Long runs on the fast engine: when a stretch starts and ends, and moving within one.

use std::sync::atomic::Ordering::Relaxed;

use super::branch::Change;
use super::breakpoint::Watch;
use super::stretch::{ANCHOR, Stretch};
use super::travel::Moved;
use super::{Position, Session, Stop};
use crate::document::Strategy;
use crate::iam::Phase;
use crate::program::{Control, Status};

/// The last steps of a fast run are made on the IAM, so that stepping back from its end is as
/// anywhere else.
pub const TAIL: u64 = 16 * ANCHOR;
/// A larger net would take too long to hand back when the user says stop.
const MAX_ENGINE_BYTES: usize = 16 << 20;
/// The IAM needs about this many times the engine's memory for one net.
const IAM_TO_ENGINE: usize = 8;
/// Between two looks at [`Control`].
const MAX_SPRINT: u64 = 1 << 20;

impl Session {
    /// Goes as far towards a step as the engine should take the run, which is mostly nowhere.
    #[inline]
    pub(super) fn hurry(&mut self, step: u64, watch: &Watch, control: &Control) -> Moved {
        let now = self.present.step();
        if self.present.stretch.is_none() && !now.is_multiple_of(ANCHOR) {
            return Ok(());
        }
        // A breakpoint is met by the IAM's own step onto it.
        let goal = watch.next_step(now).map_or(step, |breakpoint| step.min(breakpoint - 1));
        let is_between = self.machine().phase() == Phase::Between;
        match &self.present.stretch {
            Some(stretch) if !stretch.is_ahead && !is_between => {}
            Some(_) if !watch.needs_iam() => return self.catch_up(goal, control),
            Some(_) if goal - now > TAIL => self.decide(None, None),
            Some(_) => {}
            None if is_between && !watch.needs_iam() && self.is_worth_a_stretch(goal) => {
                return self.run_stretch(goal.min(self.limits.steps), control);
            }
            None => {}
        }
        Ok(())
    }

    fn is_worth_a_stretch(&self, goal: u64) -> bool {
        let (machine, branch) = (self.machine(), self.branch());
        let (now, last_decision) = (machine.interactions(), branch.script.0.last_key_value());
        now == branch.frontier
            && now - last_decision.map_or(0, |(step, _)| *step) >= self.patience.max(1)
            && goal.min(self.limits.steps).saturating_sub(now) > self.patience.max(2 * TAIL)
            && machine.order().strategy == Strategy::Machine
            && machine.round_left() == 0
            && machine.ready().len() > 0
            && machine.bytes() <= self.engine_memory()
    }

    fn engine_memory(&self) -> usize {
        MAX_ENGINE_BYTES.min(self.limits_left().memory / IAM_TO_ENGINE)
    }

    /// Extends the branch by a stretch that ends a tail before the goal, or before whatever held
    /// the engine up. The IAM then meets that for itself.
    fn run_stretch(&mut self, goal: u64, control: &Control) -> Moved {
        let start = self.present.step();
        self.record(start, Change::Fast);
        self.present.start_stretch();
        let is_through = self.sprint_to(anchor(goal - TAIL), control);
        let reached = self.present.step();
        let end =
            if is_through { reached } else { anchor(reached.saturating_sub(TAIL)).max(start) };
        self.record(end, Change::Slow);
        let branch = self.branch_mut();
        branch.frontier = reached;
        branch.cut(end);

        let (watch, unstoppable) = (&mut Watch::default(), &Control::default());
        if end < reached || end == start {
            self.present = self.checkpoints.before(end).unwrap_or(&self.empty).clone();
        }
        self.run_to(Position::at(end), watch, unstoppable)?;
        self.checkpoints.keep_near(&self.present);
        self.run_to(Position::at(reached), watch, unstoppable)
    }

    fn record(&mut self, step: u64, change: Change) {
        self.branch_mut().script.0.entry(step).or_default().changes.push(change);
        self.checkpoints.forget_from(step);
    }

    /// Within a stretch, goes to the goal or to the anchor from which the IAM will.
    fn catch_up(&mut self, goal: u64, control: &Control) -> Moved {
        let now = self.present.step();
        let end = self.branch().script.end_of_stretch(now);
        let goal = goal.min(end);
        let is_through = self.sprint_to(anchor(goal), control);
        let left = goal - self.present.step();
        if is_through && left > 0 && !self.present.stretch.as_ref().is_some_and(Stretch::keeps_ids)
        {
            self.present.sprint(left, usize::MAX);
        }
        if self.present.stretch.as_ref().is_some_and(|stretch| stretch.is_ahead) {
            self.present.load();
            self.present.arrive(&self.branches[self.branch.0].script);
        }
        if is_through { Ok(()) } else { Err(Stop::Ended(Status::Stopped)) }
    }

    /// Runs the engine from anchor to anchor, with checkpoints. Says whether it got there.
    fn sprint_to(&mut self, goal: u64, control: &Control) -> bool {
        while self.present.step() < goal {
            let now = self.present.step();
            let is_new = now >= self.branch().frontier;
            let memory = if is_new { self.engine_memory() } else { usize::MAX };
            // Measuring and copying the heap must stay cheap beside the steps between.
            let length = (now / 128).max(self.present.bytes() as u64 / 8).clamp(TAIL, MAX_SPRINT);
            if control.stop.load(Relaxed) {
                return false;
            }
            let Some(sample) = self.present.sprint(anchor(now + length).min(goal) - now, memory)
            else {
                return false;
            };
            if is_new {
                self.branch_mut().plot.record(sample);
            }
            self.checkpoints.offer(&self.present);
            control.interactions.store(sample.step, Relaxed);
        }
        true
    }
}

/// The latest anchor that is not after a step.
fn anchor(step: u64) -> u64 {
    step - step % ANCHOR
}
