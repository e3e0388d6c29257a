//! The side of a run that may take long: the session, and the pictures of its moments.

use std::sync::Arc;

use kurbo::Point;
use rustc_hash::FxHashMap;

use super::album::Album;
use super::animation::Leg;
use super::findings::Findings;
use super::forecast::Forecast;
use super::picture::{Occupant, Picture, is_under_way};
use super::present::{self, Applied, Present, Provenance};
use super::stage::Stage;
use super::subject::{Change, Subject, Target};
use crate::debug::{Birth, BranchId, Breakpoint, Command, Position, Session, Size, Stop};
use crate::iam::{Options, Order, Phase};
use crate::net::NodeId;
use crate::program::{Checked, Control, Limits};
use crate::scene::{Look, Scene};

/// The bytes of output that the console shows.
const MAX_OUTPUT: usize = 200_000;
/// A larger machine is not kept just to mark what has changed.
const MAX_COMPARED: usize = 16 << 20;

pub enum Task {
    /// Takes up a version of the document. The run goes on if it can, else starts again.
    Load(Arc<Checked>, Target),
    Restart,
    /// To the start: of this run or, if the document has changed since, of a new one.
    Rewind,
    Perform(Command),
    /// A step, this many times over. Only the last is pictured.
    Repeat(Command, usize),
    /// Replays the interaction that made an agent.
    Trace(Occupant),
    /// Moves a node of the picture.
    Place(NodeId, Point),
    /// Typed text, or `None` for the end of the input.
    Input(Option<String>),
    Redraw,
}

#[derive(Clone, PartialEq)]
pub struct Settings {
    pub look: Look,
    pub folds: bool,
    pub breakpoints: Vec<Breakpoint>,
    /// In bytes.
    pub memory: usize,
    /// For a new run, in place of the document's strategy.
    pub order: Option<Order>,
    /// Whether the net is to be shown as a term too.
    pub is_calculus: bool,
}

/// What came of a task.
pub struct Report {
    pub present: Arc<Present>,
    /// The way there from the last report's picture.
    pub legs: Vec<Leg>,
    pub is_new_run: bool,
}

pub struct Worker {
    subject: Subject,
    /// Whether a new run of the subject would differ from this one at its start.
    is_outdated: bool,
    session: Session,
    album: Album,
    /// The latest picture of a whole net.
    whole: Picture,
    stage: Option<Staged>,
    /// From each branch's frontier.
    forecasts: FxHashMap<BranchId, Arc<Forecast>>,
    shown: Option<Arc<Present>>,
    legs: Vec<Leg>,
}

/// What holds throughout one run of a block of code.
struct Staged {
    /// The history, the step, and whether the block is the net's.
    key: (BranchId, u64, bool),
    stage: Stage,
    /// In the whole net before it.
    findings: Arc<Findings>,
}

/// Carries out a task. There is nothing to report until one has loaded something that can run.
pub fn perform(
    worker: Option<Worker>,
    task: Task,
    settings: &Settings,
    control: &Control,
) -> Option<(Worker, Report)> {
    let mut worker = match (worker, &task) {
        (worker, Task::Load(checked, target)) => match (worker, Subject::of(checked, *target)) {
            (Some(worker), Ok(subject)) => worker.take_up(subject, settings, control),
            (None, Ok(subject)) => Worker::new(subject, settings),
            (worker, Err(_)) => worker?,
        },
        (Some(worker), Task::Restart) => Worker::new(worker.subject, settings),
        (Some(worker), Task::Rewind) if worker.is_outdated => Worker::new(worker.subject, settings),
        (worker, _) => worker?,
    };
    let is_new_run = worker.shown.is_none();
    worker.session.breakpoints.clone_from(&settings.breakpoints);
    worker.session.limits.memory = settings.memory;
    let present = worker.carry_out(task, settings, control);
    let legs = std::mem::take(&mut worker.legs);
    Some((worker, Report { present, legs, is_new_run }))
}

impl Worker {
    fn new(subject: Subject, settings: &Settings) -> Self {
        let own = Order { strategy: subject.program.strategy, seed: 0 };
        let Order { strategy, seed } = settings.order.unwrap_or(own);
        let options = Options { strategy, seed, limits: Limits::default() };
        let session = Session::new(&subject.program, &subject.start, options);
        let machine = session.machine();
        let whole = Picture::of(machine, settings.folds).placed_as(machine, &subject.drawing);
        Self {
            subject,
            is_outdated: false,
            session,
            album: Album::default(),
            whole,
            stage: None,
            forecasts: FxHashMap::default(),
            shown: None,
            legs: Vec::new(),
        }
    }

    fn take_up(mut self, subject: Subject, settings: &Settings, control: &Control) -> Self {
        let change = subject.change_from(&self.subject);
        let is_moved = subject.drawing != self.subject.drawing;
        let goes_on = match change {
            Change::Nothing => !is_moved || self.session.position() != Position::START,
            Change::MoreRules if self.session.position() > Position::START => {
                let command = Command::SetRules(subject.program.clone());
                !matches!(self.session.perform(command, control), Stop::Refused(_))
            }
            Change::MoreRules | Change::Other => false,
        };
        if !goes_on {
            return Self::new(subject, settings);
        }
        let is_outdated = self.is_outdated || is_moved || change == Change::MoreRules;
        Self { subject, is_outdated, ..self }
    }

    fn carry_out(&mut self, task: Task, settings: &Settings, control: &Control) -> Arc<Present> {
        let unchanged = self.shown.as_ref().map_or(Stop::Done, |shown| shown.stop.clone());
        let command = match task {
            Task::Perform(command) => command,
            Task::Repeat(command, times) => {
                (1..times).for_each(|_| _ = self.session.perform(command.clone(), control));
                command
            }
            Task::Rewind => Command::GoTo(Position::START),
            Task::Trace(agent) => return self.trace(agent, settings, control),
            Task::Place(node, at) => {
                self.place(node, at);
                let present = self.look(unchanged, settings);
                return self.shown.insert(Arc::new(present)).clone();
            }
            Task::Input(text) => {
                match text {
                    Some(text) => self.session.type_input(&text),
                    None => self.session.close_input(),
                }
                return self.show(Stop::Done, None, settings);
            }
            Task::Load(..) | Task::Restart => return self.show(Stop::Done, None, settings),
            Task::Redraw => return self.show(unchanged, None, settings),
        };
        let machine = self.session.machine();
        let chosen = match command {
            Command::Reduce(agent) if machine.phase() == Phase::Between => machine.redex_at(agent),
            _ => None,
        };
        let chosen = chosen.map(|redex| Applied::to(machine, redex));
        let stop = self.session.perform(command, control);
        self.show(stop, chosen, settings)
    }

    fn trace(&mut self, agent: Occupant, settings: &Settings, control: &Control) -> Arc<Present> {
        let name = present::name(self.session.machine(), agent.0);
        let birth = self.session.birth(agent.1);
        let (command, rule) = match birth {
            Birth::Net(_) => (Command::GoTo(Position::START), None),
            Birth::Fast { to, .. } => (Command::GoTo(Position::at(to)), None),
            Birth::Interaction(number) => {
                let stop = self.session.perform(Command::GoTo(Position::at(number - 1)), control);
                let before = self.show(stop, None, settings);
                if before.position != Position::at(number - 1) {
                    return before;
                }
                (Command::Forward(Size::Interaction), before.redex.clone().map(|(_, rule)| rule))
            }
        };
        let stop = self.session.perform(command, control);
        let provenance = Some(Provenance { agent, name, birth, rule });
        let present = Present { provenance, ..self.look(stop, settings) };
        self.arrive(present, None, settings)
    }

    /// Later pictures are forgotten, or the node would spring back in them.
    fn place(&mut self, node: NodeId, at: Point) {
        let drawing = &mut self.whole.drawing;
        let Some(placement) = drawing.positions.get(node) else { return };
        Arc::make_mut(&mut drawing.positions).set(node, crate::net::Placement { at, ..placement });
        let step = self.session.position().step;
        self.album.forget_after(step);
        self.album.keep((self.session.history(), step), &self.whole);
    }

    fn show(&mut self, stop: Stop, chosen: Option<Applied>, settings: &Settings) -> Arc<Present> {
        let present = self.look(stop, settings);
        self.arrive(present, chosen, settings)
    }

    fn arrive(
        &mut self,
        present: Present,
        chosen: Option<Applied>,
        settings: &Settings,
    ) -> Arc<Present> {
        let leg =
            self.shown.as_ref().and_then(|from| Leg::new(from, &present, chosen, &settings.look));
        self.legs.extend(leg);
        self.shown.insert(Arc::new(present)).clone()
    }

    fn look(&mut self, stop: Stop, settings: &Settings) -> Present {
        let picture = self.picture(settings);
        let Self { session, forecasts, shown, stage, .. } = self;
        let (machine, position, branch) = (session.machine(), session.position(), session.branch());
        if position == Position::at(branch.frontier) {
            forecasts.insert(session.branch_id(), Arc::new(Forecast::of(machine)));
        }
        let before = shown.as_ref().and_then(|shown| {
            let is_near = shown.position.step.abs_diff(position.step) <= 1;
            match shown.position == position {
                true => shown.before.clone(),
                false => {
                    (is_near && machine.bytes() <= MAX_COMPARED).then(|| shown.machine.clone())
                }
            }
        });
        // In a rule, what was found before it is left on show.
        let findings = match machine.phase() {
            Phase::Building => Arc::default(),
            Phase::InRule => stage.as_ref().map(|it| it.findings.clone()).unwrap_or_default(),
            _ => Arc::new(Findings::of(machine, &picture, settings.is_calculus)),
        };
        let redex = machine.current_redex().or(session.next_redex());
        let (input, is_input_closed) = session.input();
        Present {
            machine: Arc::new(machine.clone()),
            before,
            cells: machine.heap().cells().map(|(address, _)| address).collect(),
            position,
            stop,
            ending: session.ending(),
            redex: redex.map(|redex| (redex, Applied::to(machine, redex))),
            profile: session.profile().clone(),
            branch_id: session.branch_id(),
            branch: branch.clone(),
            branches: session.branches().iter().map(|it| (it.fork, it.frontier)).collect(),
            forecast: forecasts.get(&session.branch_id()).cloned().unwrap_or_default(),
            output: session.output(MAX_OUTPUT).into(),
            input,
            is_input_closed,
            scene: Arc::new(Scene::new(&picture.drawing, &settings.look)),
            marks: present::marks(machine, &picture, redex, findings.term.as_ref()),
            picture,
            findings,
            provenance: None,
        }
    }

    fn picture(&mut self, settings: &Settings) -> Picture {
        let (position, phase) = (self.session.position(), self.session.machine().phase());
        if !matches!(phase, Phase::Building | Phase::InRule) {
            self.stage = None;
            return self.whole_picture(settings.folds);
        }
        let key = (self.session.history(), position.step, phase == Phase::Building);
        let staged = self.stage.take().filter(|staged| staged.key == key);
        let staged = staged.unwrap_or_else(|| self.set_stage(key, settings));
        let (machine, stage) = (self.session.machine(), &self.stage.insert(staged).stage);
        let picture = Picture::of(machine, settings.folds);
        match is_under_way(machine) {
            true => stage.place(picture),
            false => picture.placed_after(stage.base()),
        }
    }

    fn whole_picture(&mut self, folds: bool) -> Picture {
        let page = (self.session.history(), self.session.position().step);
        let nearest = self.album.get(page).unwrap_or(&self.whole);
        self.whole = Picture::of(self.session.machine(), folds).placed_after(nearest);
        self.album.keep(page, &self.whole);
        self.whole.clone()
    }

    /// Visits the start of the block that is running, and comes back.
    fn set_stage(&mut self, key: (BranchId, u64, bool), settings: &Settings) -> Staged {
        let (here, folds) = (self.session.position(), settings.folds);
        let go =
            |session: &mut Session, to| session.perform(Command::GoTo(to), &Control::default());
        go(&mut self.session, Position::at(here.step));
        let base = self.whole_picture(folds);
        let findings = Arc::new(Findings::of(self.session.machine(), &base, settings.is_calculus));
        if here < Position::START {
            go(&mut self.session, Position::EMPTY);
        }
        let stage = Stage::new(self.session.machine(), self.session.next_redex(), &base, folds);
        go(&mut self.session, here);
        Staged { key, stage, findings }
    }
}
