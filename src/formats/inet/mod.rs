//! Gay's notation, from *Interaction Nets* (1991).
//!
//! A file is a script. [`System`] reads it one command at a time and keeps the definitions, for a
//! shell that carries the other commands out; [`read`] makes a document of it.

mod built_ins;
mod clause;
mod cursor;
mod needs;
mod open;
mod print;
mod print_symbols;
mod restated;
mod signature;
mod sketch;
mod system;
#[cfg(test)]
mod tests;
mod write;

pub use cursor::Cursor;
pub use open::read;
pub use print::print_net;
pub use system::{Entry, System};
pub use write::write;

use crate::document::{Document, SourceMap, Span, Styles};

/// The most files that one script may load, and how deep they may load each other.
pub const MAX_LOADS: usize = 1000;
pub const MAX_LOAD_DEPTH: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Type,
    Symbol,
    Rule,
    Net,
    ListTypes,
    ListSymbols,
    ListRules,
    Clear,
    ClearSymbols,
    ClearRules,
    ShowNet,
    DumpNet,
    Reduce,
    ReduceOnce,
    Load,
    Save,
    Quit,
}

#[derive(Clone, Debug)]
pub struct Command {
    pub verb: Verb,
    /// Its path if it has one, else its word.
    pub span: Span,
    /// For [`Verb::Net`], a main net.
    pub net: Option<Entry>,
    /// For [`Verb::Load`] and [`Verb::Save`].
    pub path: String,
}

impl Verb {
    pub fn named(word: &str) -> Option<Self> {
        Some(match word {
            "type" => Self::Type,
            "symbol" => Self::Symbol,
            "rule" => Self::Rule,
            "net" => Self::Net,
            "list_types" => Self::ListTypes,
            "list_symbols" => Self::ListSymbols,
            "list_rules" => Self::ListRules,
            "clear" => Self::Clear,
            "clear_symbols" => Self::ClearSymbols,
            "clear_rules" => Self::ClearRules,
            // A copy of a net looks like the net.
            "show_net" | "copy_net" => Self::ShowNet,
            "dump_net" => Self::DumpNet,
            "reduce" => Self::Reduce,
            "reduce1" => Self::ReduceOnce,
            "load" => Self::Load,
            "save" => Self::Save,
            "quit" | "finish" | "exit" | "bye" => Self::Quit,
            _ => return None,
        })
    }
}

pub fn assemble(entries: Vec<Entry>) -> (Document, SourceMap) {
    let mut map = SourceMap::default();
    for entry in &entries {
        map.push_absolute(entry.whole, (*entry.spans).clone());
    }
    let items = entries.into_iter().map(|entry| entry.kind.into());
    (Document::new(items, Styles::new(), None), map)
}
