//! The debugger without its window: a run that can be stepped, steered and travelled in.
//!
//! Nothing is ever undone. A run is determined by its net, its input and the user's decisions, so
//! the past is reached by running again from a checkpoint.

mod branch;
mod breakpoint;
mod checkpoints;
mod command;
mod console;
mod fast;
mod moment;
mod plot;
mod profile;
mod session;
mod steer;
mod stretch;
#[cfg(test)]
mod tests;
mod travel;

pub use branch::{Branch, BranchId};
pub use breakpoint::{Breakpoint, RuleKey};
pub use command::{Command, Position, Refusal, Size, Stop};
pub use plot::Sample;
pub use profile::Profile;
pub use session::{Birth, Session};
