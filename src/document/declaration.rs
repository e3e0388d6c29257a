//! Declarations: of symbols and their types, of imports, and of a strategy.

use crate::net::Name;

/// Readers refuse a deeper type, so code may recurse over one as written.
pub const MAX_TYPE_DEPTH: usize = 64;

#[derive(Clone, Debug, PartialEq)]
pub struct SymbolDeclaration {
    pub name: Name,
    /// The names of the auxiliary ports, if they were given.
    pub port_names: Option<Vec<Name>>,
    /// A type for each port, the principal one first.
    pub signature: Option<Vec<PortType>>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct PortType {
    /// `None` where only the direction is declared.
    pub value: Option<Type>,
    pub direction: Direction,
    /// Ports written in one pair of braces share a number; they count from 0 in order.
    pub partition: Option<u32>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Direction {
    /// `-`
    In,
    /// `+`
    Out,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Type {
    Variable(Name),
    Named(Name, Vec<Type>),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Import {
    /// A path, relative to the importing file.
    File(String),
    /// A bundled module.
    Module(Name),
}

/// The order in which active pairs are reduced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Strategy {
    /// The newest pair first, as in the paper.
    #[default]
    Machine,
    Breadth,
    Random,
    /// Only what the free ports demand, to full normal form.
    Lazy,
    /// Only what the free ports demand, to weak head normal form.
    Weak,
}

impl SymbolDeclaration {
    pub fn arity(&self) -> usize {
        let from_signature = || Some(self.signature.as_ref()?.len().saturating_sub(1));
        self.port_names.as_ref().map(Vec::len).or_else(from_signature).unwrap_or(0)
    }
}

impl Strategy {
    pub const ALL: [Self; 5] = [Self::Machine, Self::Breadth, Self::Random, Self::Lazy, Self::Weak];

    /// Its name in Pin, in XML and on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Self::Machine => "machine",
            Self::Breadth => "breadth",
            Self::Random => "random",
            Self::Lazy => "lazy",
            Self::Weak => "weak",
        }
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|strategy| strategy.name() == name)
    }
}
