//! What the user is looking at, and has picked.

use std::collections::BTreeSet;

use super::{Document, Drawing, ItemId, Part, Place, Span};
use crate::net::{Name, NodeId, Port};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Selection {
    /// The item on the canvas; `None` stands for the default net.
    pub item: Option<ItemId>,
    /// Which of a rule's right sides; 0 for a net.
    pub branch: usize,
    pub nodes: BTreeSet<NodeId>,
    /// Each under its lesser port.
    pub wires: BTreeSet<Port>,
    /// The symbol picked in the palette.
    pub symbol: Option<Name>,
    /// The cursor or the selected stretch in the Pin text.
    pub cursor: Option<Span>,
}

impl Selection {
    /// An item, with nothing picked in it.
    pub fn of(item: ItemId) -> Self {
        Self { item: Some(item), ..Self::default() }
    }

    /// The item of a place, with the place's node picked.
    pub fn at(place: Place) -> Self {
        let (branch, node) = match place.part {
            Part::Node { branch, node } => (branch, Some(node)),
            Part::Port { branch, port } => (branch, Some(port.node)),
            Part::Guard { branch } | Part::Binding { branch, .. } => (branch, None),
            _ => (0, None),
        };
        Self { branch, nodes: node.into_iter().collect(), ..Self::of(place.item) }
    }

    /// The selected item, else the default net.
    pub fn shown(&self, document: &Document) -> Option<ItemId> {
        self.item.or_else(|| Some(document.default_net()?.0))
    }

    /// The drawing that `nodes` and `wires` are in.
    pub fn drawing<'a>(&self, document: &'a Document) -> Option<&'a Drawing> {
        document.item(self.shown(document)?)?.kind.drawings().get(self.branch).copied()
    }

    /// Whether no node and no wire is picked.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty() && self.wires.is_empty()
    }

    /// Without whatever the document lacks.
    pub fn within(mut self, document: &Document) -> Self {
        if self.item.is_some_and(|id| document.item(id).is_none()) {
            self = Self { symbol: self.symbol, cursor: self.cursor, ..Self::default() };
        }
        let net = self.drawing(document).map(|drawing| &drawing.net);
        if net.is_none() {
            self.branch = 0;
        }
        self.nodes.retain(|id| net.is_some_and(|net| net.contains(*id)));
        self.wires
            .retain(|port| net.is_some_and(|net| net.has_port(*port) && net.peer(*port).is_some()));
        self
    }
}
