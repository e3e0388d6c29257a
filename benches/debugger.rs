//! Time travel: runs Ackermann's function to its end in the debugger, then jumps to random steps.
//! The baseline is running again from the start, which is what a jump costs without checkpoints.

use std::time::{Duration, Instant};

use pinlace::internals::debug::{Command, Position, Session, Size, Stop};
use pinlace::internals::iam::Options;
use pinlace::internals::program::{Control, Status};

#[path = "common/ackermann.rs"]
mod ackermann;

const JUMPS: u32 = 200;

fn main() {
    measure(8, 8_360_028, false);
    measure(8, 8_360_028, true);
    measure(10, 134_103_148, true);
    println!("peak memory of the process: {}", ackermann::peak_memory());
}

fn measure(n: usize, interactions: u64, uses_engine: bool) {
    let (program, start) = ackermann::program(n);
    let mut session = Session::new(&program, &start, Options::default());
    if !uses_engine {
        session.patience = u64::MAX;
    }
    let run = timed(&mut session, Command::Continue, Stop::Ended(Status::Normal));
    assert_eq!(session.position(), Position::at(interactions));

    let mut rng = fastrand::Rng::with_seed(1);
    let (mut jumps, mut backs) = (Vec::new(), Vec::new());
    for _ in 0..JUMPS {
        let target = Position::at(rng.u64(1..=interactions));
        jumps.push(timed(&mut session, Command::GoTo(target), Stop::Done));
        assert_eq!(session.position(), target);
        backs.push(timed(&mut session, Command::Back(Size::Interaction), Stop::Done));
    }
    let worst = |times: &[Duration]| times.iter().copied().max().unwrap_or_default();
    println!(
        "A(3,{n}) {}: run {run:.2?}; jump {:.1?} on average, {:.1?} at worst ({:.0} times \
         quicker than the run); one step back {:.1?} at worst; history {} MB",
        if uses_engine { "with the engine" } else { "on the IAM alone" },
        jumps.iter().sum::<Duration>() / JUMPS,
        worst(&jumps),
        run.div_duration_f64(worst(&jumps)),
        worst(&backs),
        session.history_bytes() >> 20,
    );
}

fn timed(session: &mut Session, command: Command, expected: Stop) -> Duration {
    let clock = Instant::now();
    assert_eq!(session.perform(command, &Control::default()), expected);
    clock.elapsed()
}
