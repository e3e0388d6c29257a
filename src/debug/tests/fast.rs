//! Runs that are handed to the fast engine.

use super::*;
use crate::debug::fast::TAIL;
use crate::debug::stretch::ANCHOR;
use crate::program::Streams;

/// Some thousands of interactions, with waiting pairs.
const FIBONACCI: &str = "Plus(r,int a) >< (int b) => r ~ (a+b)
Fib(r) >< (int n) | n < 2 => r ~ n | _ => Fib(a) ~ (n-1), Fib(b) ~ (n-2), Plus(r,b) ~ a
Fib(r) ~ 16";

fn impatient(text: &str) -> Session {
    Session { patience: 100, ..session(text) }
}

/// A session at the end of its run, and its one fast stretch.
fn finished() -> (Session, std::ops::Range<u64>) {
    let mut session = impatient(FIBONACCI);
    assert_eq!(session.go(Continue), Stop::Ended(Status::Normal));
    let stretches: Vec<_> = session.branch().fast_stretches().collect();
    assert_eq!(stretches.len(), 1);
    (session, stretches[0].clone())
}

#[test]
fn a_fast_run_ends_as_a_slow_one_does_and_its_tail_is_the_iams() {
    let (mut fast, stretch) = finished();
    let mut slow = session(FIBONACCI);
    slow.go(Continue);
    assert_eq!(slow.branch().fast_stretches().count(), 0);
    fast.assert_shows("r ~ 987");
    let end = slow.position().step;
    assert_eq!((fast.position().step, fast.branch().frontier), (end, end));
    assert_eq!(fast.profile().rules, slow.profile().rules);
    assert_eq!(fast.profile().rounds_until, Some(stretch.start));
    assert!((TAIL..TAIL + ANCHOR).contains(&(end - stretch.end)));

    let birth =
        |session: &Session| session.birth(session.machine().heap().cell(session.find("Plus")).id());
    fast.go(GoTo(Position::at(stretch.end)));
    assert_eq!(birth(&fast), Birth::Fast { from: stretch.start, to: stretch.end });
}

#[test]
fn a_step_of_a_stretch_is_the_same_however_it_is_reached() {
    let (mut small, stretch) = finished();
    let mut large = impatient(GROW);
    large.go(GoTo(Position::at(6000)));
    for (session, first, count) in [
        (&mut small, stretch.start - 3, 80),
        (&mut finished().0, stretch.end - 70, 80),
        (&mut large, 47 * ANCHOR - 2, 5),
    ] {
        session.go(GoTo(Position::at(first)));
        let mut seen = Vec::new();
        for step in first..first + count {
            let size = if step % 2 == 0 { Size::Instruction } else { Size::Interaction };
            seen.push((session.machine().clone(), session.profile().rules.clone()));
            while session.position().step == step {
                assert_eq!(session.go(Forward(size)), Stop::Done);
            }
        }
        while let Some((machine, counts)) = seen.pop() {
            session.go(Back(Size::Interaction));
            assert!(*session.machine() == machine, "step {}", machine.interactions());
            assert_eq!(session.profile().rules, counts);
        }
        assert_eq!(session.branches().len(), 1);
    }
}

#[test]
fn the_iam_animates_the_very_interactions_that_the_engine_makes() {
    let mut checked = 0;
    let random = (0..40).map(|seed| random_session(seed, Strategy::Machine));
    for session in random.chain([session(FIBONACCI)]) {
        let limits = Limits { steps: 3 * TAIL, ..Limits::default() };
        let mut session = Session { patience: 1, limits, ..session };
        session.go(Continue);
        let Some(stretch) = session.branch().fast_stretches().next() else { continue };
        for anchor in [stretch.start + ANCHOR, stretch.end].map(|step| step.min(stretch.end)) {
            session.go(GoTo(Position { step: anchor - 1, instruction: 1 }));
            let mut machine = session.machine().clone();
            machine.interact(&mut Streams::silent()).unwrap();
            session.go(Forward(Size::Interaction));
            assert!(machine.net().is_isomorphic(&session.machine().net()), "step {anchor}");
            checked += 1;
        }
    }
    assert!(checked > 10, "too few long runs: {checked}");
}

#[test]
fn a_decision_inside_a_stretch_starts_a_branch() {
    let (mut session, stretch) = finished();
    let end = session.position();
    session.go(GoTo(Position::at(1000)));
    let before = session.machine().net();
    session.go(SetOrder(Order { strategy: Strategy::Breadth, seed: 0 }));
    assert_eq!(session.go(Continue), Stop::Ended(Status::Normal));
    assert_eq!((session.position(), session.branch_id()), (end, BranchId(1)));
    assert!(session.branch().fast_stretches().eq(Some(stretch.start..1000)));
    session.go(GoTo(Position::at(1000)));
    assert!(session.machine().net() == before);
    session.go(SwitchTo(BranchId(0)));
    assert!(session.branch().fast_stretches().eq(Some(stretch)));
}

#[test]
fn breakpoints_are_not_run_past() {
    let mut session = impatient(GROW);
    session.limits.steps = 9000;
    session.breakpoints = vec![Breakpoint::Step(4001)];
    assert_eq!(session.steps_at_breakpoints(Continue), [4001]);
    assert_eq!((session.position().step, session.branch().fast_stretches().count()), (9000, 2));
    session.breakpoints = vec![Breakpoint::Step(1001)];
    assert_eq!(session.steps_at_breakpoints(Reverse), [1001]);
    assert_eq!(session.steps_at_breakpoints(Continue), [1001]);
    assert_eq!(session.branches().len(), 1);

    // These need the IAM, so the stretches that they lie in are made again on branches.
    session.breakpoints = vec![Breakpoint::Size(6001)];
    assert_eq!(session.steps_at_breakpoints(Reverse), [6000]);
    session.go(SwitchTo(BranchId(0)));
    session.go(GoTo(Position::START));
    assert_eq!(session.steps_at_breakpoints(Continue), [6000]);
}

#[test]
fn input_output_and_faults_pass_through_a_stretch() {
    let mut session = impatient(
        "Down(r) >< (int n) | n == 0 => r ~ m where m = 6 / @read_int()
           | _ => Down(r) ~ (n-1) where p = @print_int(n % 10)
Down(r) ~ 3000",
    );
    assert!(matches!(session.go(Continue), Stop::Failed(it) if it.fault == Fault::NoInputYet));
    assert_eq!(session.branch().fast_stretches().count(), 1);
    assert_eq!(session.output(usize::MAX), "0987654321".repeat(300));
    session.go(GoTo(Position::at(1005)));
    assert_eq!(session.output(usize::MAX), "0987654321".repeat(100) + "09876");
    session.type_input("0\n");
    assert!(matches!(session.go(Continue), Stop::Failed(it) if it.fault == Fault::DivisionByZero));
    assert_eq!((session.position().step, session.output(usize::MAX).len()), (3000, 3000));
}

#[test]
fn the_memory_budget_holds_across_a_stretch() {
    let mut session = impatient(GROW);
    session.limits.memory = 1 << 20;
    assert_eq!(session.go(Continue), Stop::Ended(Status::MemoryLimit));
    assert_eq!(session.branch().fast_stretches().count(), 1);
    assert!(session.machine().bytes() < (1 << 20) + 1000);
}
