//! Moving along a branch, forwards and back. An `Err` is the reason for stopping short.

use std::sync::atomic::Ordering::Relaxed;

use super::breakpoint::Watch;
use super::checkpoints::SHORT;
use super::moment::Moment;
use super::{Breakpoint, Position, Session, Size, Stop};
use crate::iam::{Instruction, Phase};
use crate::program::{Control, Status};

pub type Moved = Result<(), Stop>;

impl Session {
    pub(super) fn forward(&mut self, size: Size, watch: &mut Watch, control: &Control) -> Moved {
        let Position { step, instruction } = self.position();
        match size {
            Size::Instruction => self.advance(false, watch, control),
            _ if instruction < 0 => self.run_to(Position::START, watch, control),
            Size::Round if instruction == 0 => {
                let end = self.plan_round();
                self.run_to(Position::at(end), watch, control)
            }
            _ => self.run_to(Position::at(step + 1), watch, control),
        }
    }

    pub(super) fn play(
        &mut self,
        size: Size,
        count: u64,
        watch: &mut Watch,
        control: &Control,
    ) -> Moved {
        let Position { step, instruction } = self.position();
        if size == Size::Interaction && instruction >= 0 {
            return self.run_to(Position::at(step.saturating_add(count)), watch, control);
        }
        (0..count).try_for_each(|_| self.forward(size, watch, control))
    }

    pub(super) fn back(&mut self, size: Size, control: &Control) -> Moved {
        let Position { step, instruction } = self.position();
        let target = match size {
            Size::Instruction if self.position() == self.empty.position() => {
                return Err(Stop::AtStart);
            }
            Size::Instruction if step == 0 || instruction > 0 => {
                Position { step, instruction: instruction - 1 }
            }
            Size::Instruction => Position { step: step - 1, instruction: i64::MAX },
            _ if instruction > 0 => Position::at(step),
            _ if step == 0 => return Err(Stop::AtStart),
            Size::Interaction => Position::at(step - 1),
            Size::Round => {
                let stepped = self.branch().rounds.range(step..).next().map(|(_, start)| *start);
                let start = stepped.filter(|start| *start < step);
                Position::at(start.unwrap_or(self.present.round_start))
            }
        };
        self.go_to(target, control)
    }

    pub(super) fn go_to(&mut self, target: Position, control: &Control) -> Moved {
        self.rewind(target);
        let near = target.step.saturating_sub(SHORT);
        let is_known = target.step <= self.branch().frontier;
        if self.position().step < near && is_known && self.branch().stretch_to(near).is_none() {
            self.run_to(Position::at(near), &mut Watch::default(), control)?;
            self.checkpoints.keep_near(&self.present);
        }
        self.run_to(target, &mut Watch::default(), control)
    }

    /// Makes the present the latest known moment that is not after the target.
    fn rewind(&mut self, target: Position) {
        let known = self.checkpoints.before(target.step).filter(|it| it.position() <= target);
        let known = known.unwrap_or(&self.empty);
        if !(known.position()..=target).contains(&self.position()) {
            self.present = known.clone();
        }
    }

    /// A target past the last instruction of its interaction means that last one.
    pub(super) fn run_to(
        &mut self,
        target: Position,
        watch: &mut Watch,
        control: &Control,
    ) -> Moved {
        let is_fine = watch.is_fine();
        loop {
            self.hurry(target.step, watch, control)?;
            let position = self.position();
            let is_last = position.step == target.step;
            if position >= target
                || (is_last && self.machine().instruction() == Some(Instruction::Return))
            {
                return Ok(());
            }
            if !is_last && self.has_ended() {
                return Err(Stop::Ended(self.ending().unwrap_or(Status::Normal)));
            }
            self.advance(!is_last && !is_fine, watch, control)?;
        }
    }

    /// Looks through the steps from one checkpoint to the next, the latest first.
    pub(super) fn reverse(&mut self, watch: &mut Watch, control: &Control) -> Moved {
        let mut end = self.position();
        if !watch.needs_iam()
            && let Some(step) = watch.steps().filter(|step| Position::at(*step) < end).max()
        {
            self.go_to(Position::at(step), control)?;
            return Err(Stop::Breakpoint(Breakpoint::Step(step)));
        }
        while watch.needs_iam() && end > self.empty.position() {
            end = self.go_before(end, control)?;
            let (start, mut last) = (self.position(), None);
            while self.position() < end {
                if let Some(hit) = watch.hit(&self.present, &self.branch().script) {
                    last = Some((self.position(), hit.clone()));
                }
                let whole = !watch.is_fine() && self.position().step < end.step;
                self.advance(whole, &mut Watch::default(), control)?;
            }
            if let Some((position, hit)) = last {
                self.go_to(position, control)?;
                return Err(Stop::Breakpoint(hit));
            }
            end = start;
        }
        self.go_to(Position::START, control)?;
        Err(Stop::AtStart)
    }

    /// Goes to a handy moment from which the IAM alone leads to a position, and gives that position
    /// again. A fast stretch can't be searched, so it is made anew on a branch.
    fn go_before(&mut self, end: Position, control: &Control) -> Result<Position, Stop> {
        let last_step = end.step + u64::from(end.instruction > 0);
        if let Some(stretch) = self.branch().stretch_to(last_step) {
            self.go_to(Position::at(stretch.start), control)?;
            self.decide(None, None);
            return Ok(Position::at(end.step));
        }
        let checkpoint = last_step.checked_sub(1).and_then(|step| self.checkpoints.before(step));
        let stretch_ends = self.branch().fast_stretches().map(|steps| steps.end);
        let known =
            stretch_ends.filter(|step| *step < last_step).chain(checkpoint.map(Moment::step));
        self.go_to(known.max().map_or(Position::EMPTY, Position::at), control)?;
        Ok(end)
    }

    fn has_ended(&self) -> bool {
        match self.machine().phase() {
            Phase::Building | Phase::InRule => false,
            Phase::Between => self.machine().ready().len() == 0 && self.next_redex().is_none(),
            Phase::Finished | Phase::Halted => true,
        }
    }

    /// Executes one instruction or, if `whole`, the rest of an interaction.
    fn advance(&mut self, whole: bool, watch: &mut Watch, control: &Control) -> Moved {
        let machine = self.machine();
        let obstacle = match machine.phase() {
            Phase::Halted => machine.ending(),
            Phase::Between if control.stop.load(Relaxed) => Some(Status::Stopped),
            Phase::Between if machine.interactions() == self.branch().frontier => {
                machine.limit_reached(self.limits_left())
            }
            _ => None,
        };
        if let Some(status) = obstacle {
            return Err(Stop::Ended(status));
        }
        let branch = &mut self.branches[self.branch.0];
        self.present.advance(&branch.script, whole).map_err(Stop::Failed)?;
        if self.present.machine.phase() == Phase::Between {
            let step = self.present.step();
            if step >= branch.frontier {
                branch.frontier = step;
                branch.plot.record(self.present.sample());
            }
            self.checkpoints.offer(&self.present);
            control.interactions.store(step, Relaxed);
        }
        let hit = watch.hit(&self.present, &branch.script);
        hit.map_or(Ok(()), |breakpoint| Err(Stop::Breakpoint(breakpoint.clone())))
    }
}
