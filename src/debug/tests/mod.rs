//! Sessions, driven by commands.

mod fast;

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::Command::*;
use super::*;
use crate::document::Strategy;
use crate::formats::pin;
use crate::iam::{Address, Machine, Options, Order, PairState, Phase};
use crate::program::{Control, Fault, Limits, RuleId, Start, Status};
use crate::testing::{self, random, rewriter};

const APPEND: &str = "App(r,y) >< Nil => r ~ y
App(r,y) >< Cons(v,u) => r ~ Cons(v,z), u ~ App(z,y)\n";
const GROW: &str = "Grow(r) >< Z => r ~ S(x), Grow(x) ~ Z\nGrow(r) ~ Z";

fn session(text: &str) -> Session {
    let (program, start) = testing::program(text);
    Session::new(&program, &start, Options::default())
}

fn random_session(seed: u64, strategy: Strategy) -> Session {
    let (program, net) = random::system(seed);
    let start = Start { net: Arc::new(net), ..Start::default() };
    let limits = Limits { steps: 60, ..Limits::default() };
    Session::new(&program, &start, Options { strategy, seed, limits })
}

impl Session {
    fn go(&mut self, command: Command) -> Stop {
        self.perform(command, &Control::default())
    }

    fn find(&self, label: &str) -> Address {
        let mut cells = self.machine().heap().cells().map(|(address, _)| address);
        cells.find(|address| self.machine().label(*address).to_string() == label).unwrap()
    }

    #[track_caller]
    fn assert_shows(&self, expected: &str) {
        let net = self.machine().net();
        assert!(net.is_isomorphic(&pin::parse_net(expected).unwrap()), "{}", pin::print_net(&net));
    }

    fn rule(&self, rule: u32) -> RuleKey {
        RuleKey::of(self.machine().code().program(), RuleId(rule))
    }

    fn state_of(&self, label: &str) -> Option<PairState> {
        self.machine().heap().cell(self.find(label)).pair
    }

    fn steps_at_breakpoints(&mut self, command: Command) -> Vec<u64> {
        let hit = || {
            let is_hit = matches!(self.go(command.clone()), Stop::Breakpoint(_));
            is_hit.then(|| self.position().step)
        };
        std::iter::from_fn(hit).collect()
    }
}

#[test]
fn going_back_restores_the_machine_exactly_at_every_size_of_step() {
    let mut steps = [0; 3];
    for seed in 0..150 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut session = random_session(seed, Strategy::ALL[seed as usize % 5]);
        let mut trail: Vec<(Size, Machine)> = Vec::new();
        for _ in 0..30 {
            let is_between = session.machine().phase() == Phase::Between;
            let kind = if is_between { rng.usize(..7).div_ceil(3) } else { 0 };
            let size = [Size::Instruction, Size::Interaction, Size::Round][kind];
            let (before, position) = (session.machine().clone(), session.position());
            if session.go(Forward(size)) != Stop::Done {
                session.go(GoTo(position));
                break;
            }
            trail.push((size, before));
            steps[kind] += 1;
        }
        while let Some((size, before)) = trail.pop() {
            assert_eq!(session.go(Back(size)), Stop::Done);
            assert!(*session.machine() == before, "seed {seed}, {size:?}");
        }
    }
    assert!(steps.iter().all(|count| *count > 100), "too few steps: {steps:?}");
}

#[test]
fn a_branch_shows_the_same_whatever_is_done_on_the_others() {
    let mut revisits = 0;
    for seed in 0..100 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let mut session = random_session(seed, Strategy::Machine);
        let mut seen = Vec::new();
        for _ in 0..40 {
            let pairs: Vec<_> = session.machine().net().active_pairs().collect();
            let strategy = Strategy::ALL[rng.usize(..5)];
            session.go(match rng.u8(..10) {
                0 | 1 if !pairs.is_empty() => Reduce(pairs[rng.usize(..pairs.len())].0),
                2 => SetOrder(Order { strategy, seed }),
                3 => Forward(Size::Round),
                4 => GoTo(Position::at(rng.u64(..=session.branch().frontier))),
                5 => SwitchTo(BranchId(rng.usize(..session.branches().len()))),
                6 => Back(Size::Instruction),
                7 => Play(Size::Instruction, 5),
                _ => Forward(Size::Interaction),
            });
            // Inside an interaction at the frontier, nothing is settled yet.
            if session.position() <= Position::at(session.branch().frontier) {
                let ids: Vec<_> = session.machine().heap().cells().map(|it| it.1.id()).collect();
                seen.push((session.branch_id(), session.position(), session.machine().net(), ids));
            }
        }
        for (branch, position, net, ids) in seen {
            session.go(SwitchTo(branch));
            assert_eq!(session.go(GoTo(position)), Stop::Done, "seed {seed}");
            assert!(session.machine().heap().cells().map(|it| it.1.id()).eq(ids), "seed {seed}");
            assert!(session.machine().net() == net, "seed {seed}");
            revisits += usize::from(branch.0 > 0);
        }
    }
    assert!(revisits > 300, "too few branches: {revisits}");
}

#[test]
fn every_eager_strategy_gives_the_same_net_count_and_parallelism() {
    let mut widest = 0;
    for seed in 0..200 {
        let (program, net) = random::system(seed);
        let expected = rewriter::run(&program, &net, Strategy::Machine, 60);
        if expected.status == Status::StepLimit {
            continue;
        }
        let rounds = rewriter::rounds(&program, &net, 60);
        widest = rounds.iter().copied().fold(widest, u64::max);
        for strategy in [Strategy::Machine, Strategy::Breadth, Strategy::Random] {
            let mut session = random_session(seed, strategy);
            assert_eq!(session.go(Continue), Stop::Ended(expected.status));
            assert_eq!(session.position().step, expected.interactions);
            assert!(session.machine().net().is_isomorphic(expected.net.as_ref().unwrap()));
            let found: Vec<_> = session.profile().parallelism().map(|it| it.1 as u64).collect();
            assert_eq!(found, rounds, "seed {seed}, {strategy:?}");

            session.go(GoTo(Position::START));
            for count in &rounds {
                let before = session.position().step;
                session.go(Forward(Size::Round));
                assert_eq!(session.position().step - before, *count, "seed {seed}, {strategy:?}");
            }
        }
    }
    assert!(widest > 5);
}

#[test]
fn instructions_lead_back_through_the_nets_own_code() {
    let mut session = session("Eps >< Eps\nEps ~ Eps");
    assert_eq!(session.go(Back(Size::Interaction)), Stop::AtStart);
    assert_eq!(session.go(Play(Size::Instruction, 99)), Stop::Ended(Status::Normal));
    assert_eq!(session.machine().phase(), Phase::Halted);
    let back = std::iter::repeat_with(|| session.go(Back(Size::Instruction)));
    assert_eq!(back.take_while(|stop| *stop == Stop::Done).count(), 8 + 1 + 7);
    assert!(session.machine().net().is_empty());
    session.go(Forward(Size::Interaction));
    assert_eq!(session.position(), Position::START);
}

#[test]
fn each_kind_of_breakpoint_is_met_in_both_directions() {
    let net = "App(r,x) ~ Cons(A,Cons(B,Nil)), App(s,Nil) ~ y, App(y,Leaf) ~ Nil";
    let mut session = session(&format!("{APPEND}{net}"));
    session.go(SetOrder(Order { strategy: Strategy::Breadth, seed: 0 }));
    let nil = session.machine().heap().cell(session.find("Nil")).id();
    let (base, step) = (session.rule(0), session.rule(1));
    for (breakpoint, forwards, backwards) in [
        (Breakpoint::Rule(base), vec![1, 3], vec![3, 1]),
        (Breakpoint::Instruction { rule: Some(step), index: 3 }, vec![0, 2], vec![2, 0]),
        (Breakpoint::Agent(nil), vec![3], vec![3]),
        (Breakpoint::Step(2), vec![2], vec![2]),
        (Breakpoint::Stuck, vec![2], vec![2]),
    ] {
        session.breakpoints = vec![breakpoint.clone()];
        assert_eq!(session.steps_at_breakpoints(Continue), forwards, "{breakpoint:?}");
        assert_eq!(session.steps_at_breakpoints(Reverse), backwards, "{breakpoint:?}");
        assert_eq!(session.position(), Position::START);
    }
}

#[test]
fn a_size_is_found_again_across_many_checkpoints() {
    let mut session = session(GROW);
    session.breakpoints.push(Breakpoint::Size(700));
    assert_eq!(session.go(Play(Size::Interaction, 5000)), Stop::Breakpoint(Breakpoint::Size(700)));
    assert_eq!(session.machine().heap().agents(), 701);
    session.go(GoTo(Position::at(4000)));
    assert_eq!(session.steps_at_breakpoints(Reverse), [699]);
}

#[test]
fn another_pair_in_the_past_starts_a_branch_and_the_old_one_stays() {
    let mut session = session("A(r) >< Z => r ~ Z\nB(r) >< Z => r ~ Z\nA(a) ~ Z, B(b) ~ Z");
    session.go(Continue);
    session.go(GoTo(Position::START));
    assert_eq!(session.go(Reduce(session.find("a"))), Stop::Refused(Refusal::CannotReduce));
    session.go(Reduce(session.find("A")));
    session.assert_shows("a ~ Z, B(b) ~ Z");
    assert_eq!(session.branch().fork, Some((BranchId(0), 0)));
    assert_eq!((session.branch().frontier, session.history()), (1, BranchId(1)));

    session.go(Back(Size::Interaction));
    assert_eq!(session.history(), BranchId(0));
    assert!(session.next_redex().unwrap().agents.contains(&session.find("A")));
    session.go(Reduce(session.find("B")));
    session.assert_shows("A(a) ~ Z, b ~ Z");
    assert_eq!((session.branch_id(), session.branches().len()), (BranchId(0), 2));
    assert_eq!((session.branch().frontier, session.branch().ending), (2, Some(Status::Normal)));
}

#[test]
fn a_pair_that_laziness_leaves_can_be_chosen() {
    let mut session = session("Eps >< Eps\nEps ~ Eps");
    session.go(SetOrder(Order { strategy: Strategy::Weak, seed: 0 }));
    assert_eq!(session.go(Continue), Stop::Ended(Status::Normal));
    assert_eq!(session.state_of("Eps"), Some(PairState::Undemanded));
    assert_eq!(session.go(Reduce(session.find("Eps"))), Stop::Done);
    assert!(session.machine().net().is_empty());
}

#[test]
fn a_stuck_run_goes_on_once_its_rule_is_added() {
    let net = "App(r,Nil) ~ Cons(A,Leaf)";
    let mut session = session(&format!("{APPEND}{net}"));
    assert_eq!(session.go(Continue), Stop::Ended(Status::Stuck));
    assert_eq!(session.state_of("Leaf"), Some(PairState::NoRule));
    let misfit = testing::program(&format!("{APPEND}r ~ A, s ~ Leaf(x)")).0;
    assert_eq!(session.go(SetRules(misfit)), Stop::Refused(Refusal::Misfit("Leaf".into())));

    let mended = testing::program(&format!("Leaf >< App(Two(y),y)\n{APPEND}{net}")).0;
    assert_eq!(session.go(SetRules(mended)), Stop::Done);
    assert_eq!(session.go(Continue), Stop::Ended(Status::Normal));
    session.assert_shows("r ~ Cons(A,Two(Nil))");
    assert_eq!(session.profile().rules, [1, 0, 1]);
    session.go(GoTo(Position::START));
    session.assert_shows(net);
    assert_eq!(session.go(Continue), Stop::Ended(Status::Normal));
    assert_eq!(session.branches().len(), 1);
}

#[test]
fn an_agent_knows_what_made_it() {
    let mut session = session(&format!("{APPEND}App(r,Nil) ~ Cons(A,Cons(B,Nil))"));
    let id = |session: &Session, label| session.machine().heap().cell(session.find(label)).id();
    let first = id(&session, "App");
    session.go(Play(Size::Interaction, 2));
    assert_eq!(session.birth(id(&session, "App")), Birth::Interaction(2));
    assert_ne!(id(&session, "App"), first);
    let Birth::Net(node) = session.birth(id(&session, "B")) else { panic!("B was there") };
    assert_eq!(session.machine().code().start().net.label(node).to_string(), "B");
}

#[test]
fn going_back_neither_reads_nor_prints_twice() {
    let mut session = session(
        "Sum(r) >< (int n) | n > 9 => r ~ n
           | _ => Sum(r) ~ m where m = @print_int(n + @read_int())
Sum(r) ~ 0",
    );
    let waits = |stop| matches!(stop, Stop::Failed(error) if error.fault == Fault::NoInputYet);
    assert!(waits(session.go(Continue)));
    session.type_input("3 4");
    assert!(waits(session.go(Continue)));
    assert_eq!(session.output(99), "3");
    session.go(GoTo(Position::START));
    assert_eq!(session.output(99), "");
    session.type_input(" 5");
    session.close_input();
    assert_eq!(session.go(Continue), Stop::Ended(Status::Normal));
    session.go(GoTo(Position::at(2)));
    assert_eq!(session.output(99), "37");
    session.go(Continue);
    assert_eq!((session.output(99), session.output(2)), ("3712".into(), "12".into()));
    session.assert_shows("r ~ 12");
}

#[test]
fn a_net_that_grows_for_ever_stops_at_the_budget_and_can_be_inspected() {
    let mut session = session(GROW);
    session.limits.memory = 200_000;
    assert_eq!(session.go(Continue), Stop::Ended(Status::MemoryLimit));
    let (end, samples) = (session.position().step, session.branch().samples());
    assert!(end > 2000 && samples.len() <= 1024 && samples[0].step == 0);
    assert_eq!(samples.last().unwrap().agents, end + 2);
    assert_eq!((session.profile().peak_agents, session.profile().rounds), (end + 2, end));
    assert!(session.profile().parallelism().all(|(_, pairs)| pairs == 1.0));
    session.go(Back(Size::Interaction));
    assert_eq!(session.machine().net().agents().count() as u64, end + 1);
}

#[test]
fn a_run_on_another_thread_can_be_stopped_and_go_on() {
    let (mut session, control) = (session("Loop >< Z => Loop ~ Z\nLoop ~ Z"), Control::default());
    let stop = std::thread::scope(|scope| {
        let running = scope.spawn(|| session.perform(Continue, &control));
        while control.interactions.load(Relaxed) < 100 {
            std::thread::yield_now();
        }
        control.stop.store(true, Relaxed);
        running.join().unwrap()
    });
    assert_eq!(stop, Stop::Ended(Status::Stopped));
    let step = session.position().step;
    session.go(Forward(Size::Interaction));
    assert!(step >= 100 && session.position() == Position::at(step + 1));
}
