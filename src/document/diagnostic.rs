//! A problem in a document, placed so that both the text and the picture can mark it.

use std::sync::Arc;

use super::{ItemId, Side, Span};
use crate::net::{Name, NodeId, Port};

#[derive(Clone, Debug, PartialEq)]
pub struct Diagnostic {
    pub severity: Severity,
    pub cause: Cause,
    /// What is wrong, in lower case and without a full stop.
    pub message: String,
    /// What to do about it.
    pub help: String,
    pub place: Place,
    /// The imported file or module that `place` is in; `None` for the document itself.
    pub file: Option<Arc<str>>,
    /// Other places that take part, each with its file and a few words.
    pub related: Vec<(Option<Arc<str>>, Place, String)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Severity {
    Error,
    Warning,
}

/// The kinds of problem for which an editor can offer a fix.
#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    Syntax,
    /// A rule's right side leaves this port of the interface unwired, or lacks it.
    UnusedPort(Name),
    /// A port on a rule's right side is loose, or leads to a name outside the interface.
    LoosePort,
    /// A name occurs three times or more.
    RepeatedName(Name),
    /// This agent has another arity than its symbol has elsewhere.
    Arity {
        symbol: Name,
        expected: u32,
    },
    SecondRule,
    /// These two symbols can meet and have no rule.
    MissingRule(Name, Name),
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Place {
    pub item: ItemId,
    pub part: Part,
}

/// A part of an item. A net's drawing is its branch 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Part {
    Whole,
    /// The name that the item defines, declares or refers to.
    Name,
    /// Some of the text of an item that did not parse.
    Text(Span),
    /// One agent of a rule's pair.
    Head(Side),
    /// An index into that agent's [`super::Pattern::ports`].
    PatternPort(Side, usize),
    Guard {
        branch: usize,
    },
    Binding {
        branch: usize,
        index: usize,
    },
    Node {
        branch: usize,
        node: NodeId,
    },
    Port {
        branch: usize,
        port: Port,
    },
}

impl Diagnostic {
    pub fn error(place: Place, message: impl Into<String>, help: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            cause: Cause::Other,
            message: message.into(),
            help: help.into(),
            place,
            file: None,
            related: Vec::new(),
        }
    }

    pub fn because(self, cause: Cause) -> Self {
        Self { cause, ..self }
    }
}

impl ItemId {
    pub fn at(self, part: Part) -> Place {
        Place { item: self, part }
    }
}
