//! One moment of a run, with all that the window shows of it. The session itself may be busy on
//! another thread, so the window reads only this.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::findings::Findings;
use super::forecast::Forecast;
use super::picture::{Occupant, Picture};
use super::stage;
use crate::debug::{Birth, Branch, BranchId, Position, Profile, Stop};
use crate::formats::ic::Term;
use crate::iam::{Address, Machine, PairState, Phase, Redex};
use crate::program::{Fault, Program, Rule, RuleId, Status};
use crate::scene::{Marks, Scene};

/// A rule, and the branch of it that a pair takes.
#[derive(Clone)]
pub struct Applied {
    pub program: Arc<Program>,
    pub id: RuleId,
    pub branch: usize,
}

impl Applied {
    pub fn to(machine: &Machine, redex: Redex) -> Self {
        let program = machine.code().program().clone();
        Self { program, id: redex.rule, branch: stage::branch(machine, redex) }
    }

    pub fn rule(&self) -> &Rule {
        self.program.rule(self.id)
    }
}

impl PartialEq for Applied {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.program, &other.program)
            && (self.id, self.branch) == (other.id, other.branch)
    }
}

/// The answer to "Where did this come from?".
pub struct Provenance {
    pub agent: Occupant,
    pub name: String,
    pub birth: Birth,
    pub rule: Option<Applied>,
}

pub struct Present {
    pub machine: Arc<Machine>,
    /// The machine one move ago, if that was near enough for the difference to mean something.
    pub before: Option<Arc<Machine>>,
    /// The cells in use.
    pub cells: Vec<Address>,
    pub position: Position,
    /// Why the last command came to an end.
    pub stop: Stop,
    pub ending: Option<Status>,
    /// The pair that is being reduced, or else goes next, and its rule.
    pub redex: Option<(Redex, Applied)>,
    pub profile: Profile,
    pub branch_id: BranchId,
    pub branch: Branch,
    /// For each branch, where it left another and how far it has got.
    pub branches: Vec<(Option<(BranchId, u64)>, u64)>,
    pub forecast: Arc<Forecast>,
    pub output: Arc<str>,
    pub input: String,
    pub is_input_closed: bool,
    pub picture: Picture,
    pub scene: Arc<Scene>,
    pub marks: Marks,
    pub findings: Arc<Findings>,
    pub provenance: Option<Provenance>,
}

impl Present {
    pub fn program(&self) -> &Arc<Program> {
        self.machine.code().program()
    }

    pub fn has_ended(&self) -> bool {
        self.ending.is_some()
    }

    pub fn is_stuck(&self) -> bool {
        self.ending == Some(Status::Stuck)
    }

    /// Whether the heap is a net with no loose ends.
    pub fn is_whole(&self) -> bool {
        !matches!(self.machine.phase(), Phase::Building | Phase::InRule)
    }

    pub fn needs_input(&self) -> bool {
        matches!(&self.stop, Stop::Failed(error) if error.fault == Fault::NoInputYet)
    }

    /// The place on the timeline: the step, and the share of its rule that has been executed.
    pub fn time(&self) -> f64 {
        let at = self.machine.location();
        let length = self.machine.code().block(at.block).instructions.len();
        let share = (at.index + 1) as f64 / (length + 1) as f64;
        self.position.step as f64 + if self.machine.phase() == Phase::InRule { share } else { 0.0 }
    }

    /// `App #1`.
    pub fn name(&self, address: Address) -> String {
        name(&self.machine, address)
    }
}

/// The operand stack may still hold a cell that `pop` has freed.
pub fn name(machine: &Machine, address: Address) -> String {
    match machine.heap().get(address) {
        Some(_) => format!("{} #{}", machine.label(address), address.0),
        None => format!("freed #{}", address.0),
    }
}

/// The marks that the machine's state gives a picture. Addresses stand beside the pair in hand
/// and, in a rule, beside the agents that it has made. What the term no longer reaches is faded.
pub fn marks(
    machine: &Machine,
    picture: &Picture,
    redex: Option<Redex>,
    term: Option<&Term>,
) -> Marks {
    let mut marks = Marks::default();
    let making = (machine.phase() == Phase::InRule).then(|| machine.interactions() + 1);
    let reached: Option<FxHashSet<_>> = term.map(|term| term.parts.iter().map(|it| it.1).collect());
    for (node, (address, id)) in picture.occupants() {
        let cell = machine.heap().cell(address);
        let is_in_hand = redex.is_some_and(|redex| redex.agents.contains(&address));
        if is_in_hand || (Some(id.born) == making && cell.symbol().is_some()) {
            marks.notes.insert(node, format!("#{}", address.0));
        }
        if let Some(reached) =
            reached.as_ref().filter(|_| cell.symbol().is_some() && Some(id.born) != making)
        {
            // A leaf, such as a label, belongs to the agent that holds it.
            let holder = machine.heap().peer(address.principal()).filter(|_| cell.arity == 0);
            if !reached.contains(&address) && holder.is_none_or(|it| !reached.contains(&it.node)) {
                marks.faded.insert(node);
            }
        }
        match cell.pair {
            _ if is_in_hand => marks.next = Some(node),
            Some(PairState::Waiting | PairState::Undemanded) => _ = marks.waiting.insert(node),
            Some(state) if state.is_stuck() => _ = marks.stuck.insert(node),
            _ => {}
        }
    }
    marks
}
