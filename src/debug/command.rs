//! What a session can be asked to do, and how it answers.

use std::sync::Arc;

use super::{BranchId, Breakpoint};
use crate::iam::{Address, Order};
use crate::net::Name;
use crate::program::{Program, RunError, Status};

/// A point of a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    /// The interactions completed.
    pub step: u64,
    /// The instructions executed since. At step 0 it is negative while the net is being built.
    pub instruction: i64,
}

impl Position {
    /// The net is built, and nothing has reduced.
    pub const START: Self = Self::at(0);
    pub const END: Self = Self::at(u64::MAX);
    /// Before the first instruction of the code that builds the net.
    pub const EMPTY: Self = Self { step: 0, instruction: i64::MIN };

    pub const fn at(step: u64) -> Self {
        Self { step, instruction: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    Instruction,
    Interaction,
    /// Every pair that is ready now.
    Round,
}

#[derive(Clone, Debug)]
pub enum Command {
    /// One step, whatever the breakpoints. Inside a rule, the larger sizes finish it.
    Forward(Size),
    Back(Size),
    /// Up to this many steps forwards, stopping at a breakpoint.
    Play(Size, u64),
    /// To the next breakpoint, else to the end.
    Continue,
    /// To the previous breakpoint, else to the start.
    Reverse,
    /// To a position or the nearest that there is, whatever the breakpoints.
    GoTo(Position),
    /// One interaction, of the pair that this agent is in.
    Reduce(Address),
    /// Goes on under another strategy.
    SetOrder(Order),
    /// Goes on under other rules: stuck pairs get another chance.
    SetRules(Arc<Program>),
    /// To where another branch was left.
    SwitchTo(BranchId),
}

/// Why a command came to an end.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// It did what was asked.
    Done,
    /// There is nothing earlier.
    AtStart,
    /// The run has ended, reached a limit or been stopped, before the command was through.
    Ended(Status),
    Breakpoint(Breakpoint),
    /// The machine stands at the instruction that failed. After
    /// [`NoInputYet`](crate::program::Fault::NoInputYet), type something and ask again.
    Failed(RunError),
    Refused(Refusal),
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("this agent is not in a pair that can reduce")]
    CannotReduce,
    #[error("the running net has a {0}, which the new rules lack or give another arity")]
    Misfit(Name),
}
