//! A rule as it was written: generic or not, finished or not.
//!
//! A rule is always held in full form. The left side only names the pair's ports, and whatever a
//! compact rule nests there is part of the right side.

use super::Drawing;
use crate::net::{Expr, Name};

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// `"APP-LAM":`
    pub name: Option<String>,
    pub template: Option<Template>,
    /// The active pair, indexed by [`Side`].
    pub pair: [Pattern; 2],
    /// At least one. The first whose guard holds is used.
    pub branches: Vec<Branch>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Left = 0,
    Right = 1,
}

/// Makes a rule a template, which stands only for its instances.
#[derive(Clone, Debug, PartialEq)]
pub struct Template {
    pub name: Name,
    /// The symbols of the rule that an instance replaces.
    pub variables: Vec<Name>,
}

/// One agent of a rule's active pair.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub head: Head,
    /// The auxiliary ports, in order.
    pub ports: Vec<PatternPort>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Head {
    Symbol(Name),
    /// `(int n)`: any integer, under this name.
    Int(Name),
    /// `ANY`: any agent with these ports.
    Any,
    /// A pseudo-agent: whatever arrives. On the right side it is the free port of this name.
    Pseudo(Name),
}

#[derive(Clone, Debug, PartialEq)]
pub struct PatternPort {
    pub name: Name,
    pub kind: PortKind,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PortKind {
    /// On the right side, the free port of this name.
    Wire,
    /// `int n`: the integer that arrives here, for use in expressions. It is not a free port.
    Int,
    /// `[x]`: all the remaining ports of `ANY`. On the right side it is one free port whose wire
    /// is a bundle, and the agents that bundles reach are made once for each port.
    Range,
}

/// One right side.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Branch {
    /// `None` always holds.
    pub guard: Option<Expr>,
    /// `where y = x*x`, worked out in order.
    pub bindings: Vec<(Name, Expr)>,
    /// In a finished rule no port is loose, and the free ports are exactly [`Rule::interface`].
    /// A name typed only once is an unwired free port if it is of the interface, else an extra one.
    pub drawing: Drawing,
}

impl Side {
    pub const BOTH: [Self; 2] = [Self::Left, Self::Right];
}

impl Rule {
    /// The names of the free ports that each right side must have.
    pub fn interface(&self) -> impl Iterator<Item = &Name> {
        self.pair.iter().flat_map(|pattern| {
            let whole = match &pattern.head {
                Head::Pseudo(name) => Some(name),
                _ => None,
            };
            let wires = pattern.ports.iter().filter(|port| port.kind != PortKind::Int);
            whole.into_iter().chain(wires.map(|port| &port.name))
        })
    }

    /// The names that the left side gives to integers.
    pub fn int_names(&self) -> impl Iterator<Item = &Name> {
        self.pair.iter().flat_map(|pattern| {
            let whole = match &pattern.head {
                Head::Int(name) => Some(name),
                _ => None,
            };
            let ints = pattern.ports.iter().filter(|port| port.kind == PortKind::Int);
            whole.into_iter().chain(ints.map(|port| &port.name))
        })
    }

    /// What lists and messages call it: its name, else its pair.
    pub fn title(&self) -> String {
        self.name.clone().unwrap_or_else(|| {
            format!("{} ⋈ {}", self.pair[0].head.title(), self.pair[1].head.title())
        })
    }
}

impl Head {
    pub fn title(&self) -> &str {
        match self {
            Self::Symbol(name) | Self::Pseudo(name) => name,
            Self::Int(_) => "int",
            Self::Any => "ANY",
        }
    }
}
