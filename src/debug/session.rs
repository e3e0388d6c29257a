//! A debugging session: its state, and the door for commands.

use std::sync::Arc;

use super::breakpoint::Watch;
use super::checkpoints::Checkpoints;
use super::console::Transcript;
use super::moment::Moment;
use super::{Branch, BranchId, Breakpoint, Command, Position, Profile, Stop};
use crate::iam::{AgentId, BlockId, Code, Machine, Options, Order, Redex};
use crate::net::NodeId;
use crate::program::{Control, Limits, Program, Start, Status};

/// About a twentieth of a second.
const PATIENCE: u64 = 200_000;

/// Where an agent came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Birth {
    /// It is this node of the net that was started.
    Net(NodeId),
    /// The interaction of this number made it, so it is first there at that step.
    Interaction(u64),
    /// The fast engine made it, or carried it along, between these steps.
    Fast { from: u64, to: u64 },
}

pub struct Session {
    pub breakpoints: Vec<Breakpoint>,
    /// They hold back new steps only: what has been run can always be revisited.
    pub limits: Limits,
    /// The steps that a run makes on the IAM before the fast engine may take over. With `u64::MAX`
    /// it never does, and every agent's origin and every round is known.
    pub patience: u64,
    pub(super) present: Moment,
    /// The moment before the first instruction.
    pub(super) empty: Moment,
    pub(super) checkpoints: Checkpoints,
    pub(super) branches: Vec<Branch>,
    pub(super) branch: BranchId,
    /// The rules last set, which every new branch takes up.
    pub(super) latest_rules: Code,
    pub(super) transcript: Transcript,
    /// Whether the last command stopped at a breakpoint.
    pub(super) has_broken: bool,
}

impl Session {
    /// A session at [`Position::START`].
    pub fn new(program: &Arc<Program>, start: &Start, options: Options) -> Self {
        let Options { strategy, seed, limits } = options;
        let (code, transcript) = (Code::new(program, start), Transcript::default());
        let machine = Machine::new(code.clone(), Order { strategy, seed });
        let empty = Moment::new(machine, transcript.console(seed));
        let mut session = Self {
            breakpoints: Vec::new(),
            limits,
            patience: PATIENCE,
            present: empty.clone(),
            empty,
            checkpoints: Checkpoints::new(),
            branches: vec![Branch::new()],
            branch: BranchId(0),
            latest_rules: code,
            transcript,
            has_broken: false,
        };
        session.perform(Command::GoTo(Position::START), &Control::default());
        session
    }

    /// Any command may take long. `control` is told the present step as it goes, and can stop it.
    pub fn perform(&mut self, command: Command, control: &Control) -> Stop {
        let mut watch = Watch::new(&self.breakpoints);
        // A run leaves the breakpoint that it stands on, but no run has come to the start.
        let is_fresh = self.position() == Position::START && !self.has_broken;
        let result = match command {
            Command::Play(..) | Command::Continue
                if is_fresh && let Some(hit) = watch.hit(&self.present, &self.branch().script) =>
            {
                Err(Stop::Breakpoint(hit.clone()))
            }
            Command::Forward(size) => self.forward(size, &mut Watch::default(), control),
            Command::Back(size) => self.back(size, control),
            Command::Play(size, count) => self.play(size, count, &mut watch, control),
            Command::Continue => self.run_to(Position::END, &mut watch, control),
            Command::Reverse => self.reverse(&mut watch, control),
            Command::GoTo(position) => self.go_to(position, control),
            Command::Reduce(agent) => self.reduce(agent, control),
            Command::SetOrder(order) => self.set_order(order, control),
            Command::SetRules(program) => self.set_rules(&program, control),
            Command::SwitchTo(branch) => self.switch_to(branch, control),
        };
        if self.position().step == self.branch().frontier {
            let ending = self.ending().filter(|_| self.next_redex().is_none());
            self.branch_mut().ending = ending.or(self.branch().ending);
        }
        self.has_broken = matches!(result, Err(Stop::Breakpoint(_)));
        result.err().unwrap_or(Stop::Done)
    }

    /// All of ⟨C, ς, F, A, H⟩, the code and the program in force.
    pub fn machine(&self) -> &Machine {
        &self.present.machine
    }

    pub fn position(&self) -> Position {
        self.present.position()
    }

    /// Between interactions, the pair that goes next on this branch.
    pub fn next_redex(&self) -> Option<Redex> {
        self.present.next_redex(&self.branch().script)
    }

    /// Whether the run ends here, and how: normal or stuck.
    pub fn ending(&self) -> Option<Status> {
        self.machine().ending()
    }

    pub fn birth(&self, id: AgentId) -> Birth {
        if let Some(steps) = self.branch().stretch_to(id.born) {
            return Birth::Fast { from: steps.start, to: steps.end };
        }
        let net = self.empty.machine.code().block(BlockId::Net);
        let node = (id.born == 0).then(|| net.node(id.instruction as usize)).flatten();
        node.map_or(Birth::Interaction(id.born), |(_, node)| Birth::Net(node))
    }

    /// Up to the present.
    pub fn profile(&self) -> &Profile {
        &self.present.profile
    }

    pub fn branches(&self) -> &[Branch] {
        &self.branches
    }

    pub fn branch_id(&self) -> BranchId {
        self.branch
    }

    pub fn branch(&self) -> &Branch {
        &self.branches[self.branch.0]
    }

    /// The oldest branch on which the heap is the same as now at this position. With the position,
    /// it is a key under which to keep a picture.
    pub fn history(&self) -> BranchId {
        let shares = |other: &Branch| {
            let divergence = other.script.divergence(&self.branch().script);
            other.frontier >= self.position().step && self.position() <= Position::at(divergence)
        };
        self.branches.iter().position(shares).map_or(self.branch, BranchId)
    }

    pub(super) fn branch_mut(&mut self) -> &mut Branch {
        &mut self.branches[self.branch.0]
    }

    /// Adds to the program's input. It is read once, however often the run passes there.
    pub fn type_input(&mut self, text: &str) {
        self.transcript.type_input(text);
    }

    pub fn close_input(&mut self) {
        self.transcript.close_input();
    }

    /// All that has been typed, and whether it has been closed.
    pub fn input(&self) -> (String, bool) {
        self.transcript.input()
    }

    /// What has been printed up to the present: at most its last `limit` bytes.
    pub fn output(&self, limit: usize) -> String {
        self.transcript.output(&self.present.console, limit)
    }

    /// What has been printed is kept, so it counts against the memory.
    pub(super) fn limits_left(&self) -> Limits {
        let memory = self.limits.memory.saturating_sub(self.transcript.output_bytes());
        Limits { memory, ..self.limits }
    }

    /// The memory that the checkpoints take.
    #[cfg(feature = "internals")]
    pub fn history_bytes(&self) -> usize {
        self.checkpoints.bytes()
    }
}
