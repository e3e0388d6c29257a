//! The types in one drawing, for an editor to ask about.

use std::cell::RefCell;
use std::sync::Arc;

use super::infer::Inference;
use super::signatures::Signatures;
use crate::document::Pattern;
use crate::net::{Net, Port};

/// In a larger drawing, the wires that a new one would replace still count.
const MAX_REINFERRED_NODES: usize = 500;

/// The ports of a named net's box count as untyped here.
#[derive(Clone, Debug, Default)]
pub struct Typing {
    signatures: Arc<Signatures>,
    /// Empty if the program has no types.
    net: Arc<Net>,
    pair: Option<[Pattern; 2]>,
    inference: RefCell<Inference>,
}

impl Typing {
    pub(in crate::program) fn new(
        signatures: &Arc<Signatures>,
        net: &Arc<Net>,
        pair: Option<&[Pattern; 2]>,
    ) -> Self {
        if signatures.is_empty() {
            return Self::default();
        }
        let inference = RefCell::new(Inference::new(signatures, net, pair, &[]));
        Self { signatures: signatures.clone(), net: net.clone(), pair: pair.cloned(), inference }
    }

    /// The type of a port, or of the wire on it, without a direction: `List(Nat)`.
    pub fn type_at(&self, port: Port) -> Option<String> {
        let peer = self.net.has_port(port).then(|| self.net.peer(port))?;
        let mut inference = self.inference.borrow_mut();
        let term = inference.end(port).term.or_else(|| inference.end(peer?).term)?;
        Some(inference.terms.show(term).0)
    }

    /// Whether the types allow a wire between two ports, in place of those that they have.
    pub fn may_wire(&self, a: Port, b: Port) -> Result<(), String> {
        if !self.net.has_port(a) || !self.net.has_port(b) {
            return Ok(());
        }
        let mut inference = self.inference.borrow_mut();
        inference.terms.keep();
        let verdict = inference.wire(&self.net, a, b);
        inference.terms.undo();
        let replaces = self.net.peer(a).or(self.net.peer(b)).is_some();
        if verdict.is_ok() || !replaces || self.net.len() > MAX_REINFERRED_NODES {
            return verdict;
        }
        Inference::new(&self.signatures, &self.net, self.pair.as_ref(), &[a, b])
            .wire(&self.net, a, b)
    }
}
