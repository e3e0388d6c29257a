//! Decisions: chosen pairs, rounds, strategies and rules. One made in the past starts a branch.

use std::sync::Arc;

use super::branch::{Change, Decision, Move};
use super::breakpoint::Watch;
use super::travel::Moved;
use super::{Branch, BranchId, Position, Refusal, Session, Size, Stop};
use crate::document::Strategy;
use crate::iam::{Address, Code, Order, Phase};
use crate::program::{Control, Program, Start};

impl Session {
    /// Inside a rule or the net's code, that is finished first.
    pub(super) fn reduce(&mut self, agent: Address, control: &Control) -> Moved {
        let refused = Stop::Refused(Refusal::CannotReduce);
        let heap = self.machine().heap();
        let id = heap.get(agent).ok_or(refused.clone())?.id();
        let is_in_pair = heap.peer(agent.principal()).is_some_and(|peer| peer.index == 0);
        match self.machine().phase() {
            Phase::Between => {}
            Phase::Building | Phase::InRule if is_in_pair => {
                self.forward(Size::Interaction, &mut Watch::default(), control)?;
                if !self.machine().heap().holds(agent, id) {
                    return Ok(());
                }
            }
            Phase::Building | Phase::InRule => return Err(refused),
            Phase::Finished | Phase::Halted => self.go_between(control)?,
        }
        let agents = self.machine().redex_at(agent).ok_or(refused)?.agents;
        if self.next_redex().is_none_or(|next| !next.agents.contains(&agent)) {
            let is_own = self.machine().next_redex().is_some_and(|it| it.agents.contains(&agent));
            self.decide(None, (!is_own).then_some(Move::Pair(agents[0].min(agents[1]))));
        }
        self.forward(Size::Interaction, &mut Watch::default(), control)
    }

    /// Sees to it that a round comes next, and says at which step it will end.
    pub(super) fn plan_round(&mut self) -> u64 {
        let (machine, step) = (self.machine(), self.position().step);
        let (ready, left) = (machine.ready().len() as u64, machine.round_left() as u64);
        let is_decided = |steps| self.branch().script.0.range(steps).next().is_some();
        if ready == 0 {
            return step + 1;
        } else if left > 0 && !is_decided(step..step + left) {
            return step + left;
        }
        let is_natural = (ready == 1 || machine.order().strategy == Strategy::Breadth)
            && !is_decided(step..step + ready);
        let is_planned = self.decision().next == Some(Move::Round);
        if !is_natural && (!is_planned || is_decided(step + 1..step + ready)) {
            self.decide(None, Some(Move::Round));
        }
        let end = step + self.machine().ready().len().max(1) as u64;
        let rounds = &mut self.branch_mut().rounds;
        rounds.extract_if(step + 1..end, |_, _| true).for_each(drop);
        rounds.insert(end, step);
        end
    }

    pub(super) fn set_order(&mut self, order: Order, control: &Control) -> Moved {
        if order != self.machine().order() {
            self.go_between(control)?;
            self.decide(Some(Change::Order(order)), None);
        }
        Ok(())
    }

    pub(super) fn set_rules(&mut self, program: &Arc<Program>, control: &Control) -> Moved {
        self.go_between(control)?;
        let rules = Code::new(program, &Start::default());
        if let Some(symbol) = self.machine().misfit(&rules) {
            return Err(Stop::Refused(Refusal::Misfit(symbol.clone())));
        }
        self.latest_rules = rules.clone();
        if !Arc::ptr_eq(self.machine().code().program(), program) {
            self.decide(Some(Change::Rules(rules)), None);
        }
        Ok(())
    }

    pub(super) fn switch_to(&mut self, branch: BranchId, control: &Control) -> Moved {
        let divergence = self.enter(branch);
        if self.position() >= Position::at(divergence) {
            self.present = self.empty.clone();
        }
        self.go_to(self.branch().left_at, control)
    }

    /// Back to the start of an interaction in progress, or on to the end of the net's code.
    fn go_between(&mut self, control: &Control) -> Moved {
        self.go_to(Position::at(self.position().step), control)
    }

    fn decision(&self) -> Decision {
        self.branch().script.0.get(&self.position().step).cloned().unwrap_or_default()
    }

    /// Decides the present step anew. A departure from before rules were set takes them along.
    /// A fast stretch ends here.
    pub(super) fn decide(&mut self, change: Option<Change>, next: Option<Move>) {
        let (machine, step) = (self.machine(), self.position().step);
        let departs = next.is_some() || matches!(change, Some(Change::Order(_)));
        let has_old_rules = !Arc::ptr_eq(machine.code().program(), self.latest_rules.program());
        let rules = (departs && has_old_rules && machine.misfit(&self.latest_rules).is_none())
            .then(|| Change::Rules(self.latest_rules.clone()));
        let mut decision = Decision { next, ..self.decision() };
        let is_in_stretch = self.present.stretch.is_some();
        let slow = is_in_stretch.then_some(Change::Slow);
        for change in [slow, rules, change].into_iter().flatten() {
            self.present.change(&change);
            decision.changes.push(change);
        }
        let mut script = self.branch().script.clone();
        script.0.split_off(&step);
        script.0.extend((decision != Decision::default()).then_some((step, decision)));

        let here = self.branch;
        // A round or the IAM's own steps must follow, which another branch need not have next.
        let may_rejoin = next != Some(Move::Round) && !is_in_stretch;
        let is_same = |(id, other): (usize, &Branch)| {
            id != here.0 && other.frontier >= step && other.script.divergence(&script) > step
        };
        let known = self.branches.iter().enumerate().position(is_same).filter(|_| may_rejoin);
        if let Some(known) = known.map(BranchId) {
            self.enter(known);
        } else {
            if step < self.branch().frontier {
                self.branches.push(Branch { fork: Some((here, step)), ..self.branch().clone() });
                self.enter(BranchId(self.branches.len() - 1));
            }
            let sample = self.present.sample();
            let branch = self.branch_mut();
            branch.cut(step);
            branch.plot.record(sample);
            branch.script = script;
        }
        self.checkpoints.forget_from(step);
        self.checkpoints.offer(&self.present);
    }

    /// Makes another branch the present one, and says at which step the two part.
    fn enter(&mut self, branch: BranchId) -> u64 {
        self.branch_mut().left_at = self.position();
        let divergence = self.branch().script.divergence(&self.branches[branch.0].script);
        self.checkpoints.forget_from(divergence);
        self.branch = branch;
        divergence
    }
}
