//! The names that change how an identifier reads.

use rustc_hash::FxHashSet;

use crate::document::{Document, ItemKind};
use crate::net::Name;

#[derive(Clone, Debug, Default)]
pub struct Declared {
    /// Agents, even without a capital or brackets.
    pub symbols: FxHashSet<Name>,
    /// Integers, with a capital or without.
    pub constants: FxHashSet<Name>,
}

impl Declared {
    pub fn of(document: &Document) -> Self {
        let mut declared = Self::default();
        declared.add(document);
        declared
    }

    /// Adds what a document declares.
    pub fn add(&mut self, document: &Document) {
        document.kinds().for_each(|(_, kind)| self.add_item(kind));
    }

    pub(super) fn add_item(&mut self, kind: &ItemKind) {
        match kind {
            ItemKind::Symbol(declaration) => self.symbols.insert(declaration.name.clone()),
            ItemKind::Constant { name, .. } => self.constants.insert(name.clone()),
            _ => false,
        };
    }

    pub fn is_empty(&self) -> bool {
        self.symbols.is_empty() && self.constants.is_empty()
    }

    pub(super) fn contains(&self, name: &str) -> bool {
        self.symbols.contains(name) || self.constants.contains(name)
    }
}
