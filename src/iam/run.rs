//! A run from start to finish, with nobody watching.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;

use super::{Code, Machine, Order};
use crate::document::Strategy;
use crate::net::Net;
use crate::program::{Control, Limits, Outcome, Program, RunError, Start, Status, World};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Options {
    pub strategy: Strategy,
    /// For [`Strategy::Random`].
    pub seed: u64,
    pub limits: Limits,
}

pub fn run(
    program: &Arc<Program>,
    net: &Net,
    Options { strategy, seed, limits }: Options,
    world: &mut dyn World,
    control: &Control,
) -> Result<Outcome, RunError> {
    let code = Code::new(program, &Start { net: Arc::new(net.clone()), ..Start::default() });
    let mut machine = Machine::started(code, Order { strategy, seed });
    let status = loop {
        control.interactions.store(machine.interactions(), Relaxed);
        let stopped = || control.stop.load(Relaxed).then_some(Status::Stopped);
        if let Some(status) = machine.ending().or(machine.limit_reached(limits)).or_else(stopped) {
            break status;
        }
        machine.interact(world)?;
    };
    Ok(machine.outcome(status))
}
