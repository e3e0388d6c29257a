//! The fast engine: rules compiled to LL0, then interpreted, run as native code or written as C.
//!
//! Every interaction is performed and counted. `docs/engine.md` explains the design.

mod c;
mod demand;
mod heap;
mod interpreter;
mod ll0;
mod machine;
mod native;
#[cfg(test)]
mod tests;
mod threads;

use std::sync::Arc;

pub use c::c_source;
pub use ll0::listing;
pub use machine::Machine;

use crate::document::Strategy;
use crate::net::Net;
use crate::program::{Control, Limits, Outcome, Program, RunError, World};

/// More threads than this are not started.
pub const MAX_THREADS: usize = 1024;

#[derive(Clone, Copy, Debug)]
pub struct Options {
    /// `Breadth` and `Random` run in the engine's own order, as `Machine` does.
    pub strategy: Strategy,
    pub limits: Limits,
    /// The lazy strategies use one.
    pub threads: usize,
    /// Under a lazy strategy, leaves out of the outcome the agents that no demand could reach,
    /// which may be millions. The ports that led to them are loose.
    pub drops_garbage: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            strategy: Strategy::Machine,
            limits: Limits::default(),
            threads: 1,
            drops_garbage: false,
        }
    }
}

/// Reduces a whole net.
pub fn run(
    program: &Arc<Program>,
    net: &Net,
    options: Options,
    world: &mut dyn World,
    control: &Control,
) -> Result<Outcome, RunError> {
    let mut machine = Machine::with(program, net, options.strategy, false);
    machine.drops_garbage = options.drops_garbage;
    if options.threads > 1 && machine.demand.is_none() {
        let count = options.threads.min(MAX_THREADS);
        return threads::run(
            machine,
            count,
            threads::Pace::default(),
            options.limits,
            world,
            control,
        );
    }
    let status = machine.advance(options.limits, world, control)?;
    Ok(machine.outcome(status))
}
