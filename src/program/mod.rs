//! Checks a document and expands it into one table of ordinary rules.
//!
//! Sugar ends here: the machines see only a [`Program`] and a [`Start`].

mod arithmetic;
mod run;
mod table;

pub use arithmetic::{Fault, binary, evaluate, in_range, unary};
pub use run::{Control, Limits, Outcome, RunError, Status, World};
pub use table::{
    Branch, Origin, Pattern, PatternPort, Program, Rule, RuleId, Start, Symbol, SymbolId,
};
