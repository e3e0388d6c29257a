//! Puts the named nets and the constants into a sound net.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::constants::{Constants, Locals};
use super::named_nets::{NamedNet, NamedNets, uses};
use crate::net::{Expr, Label, Net, NodeId};

/// What the names in a net can refer to.
#[derive(Clone, Debug)]
pub(super) struct Definitions {
    pub constants: Constants,
    pub nets: NamedNets,
}

/// A net, and for each node the one that it was made from, as in [`super::Branch::sources`].
pub(super) type Traced = (Arc<Net>, Vec<Option<NodeId>>);

impl Definitions {
    /// The nodes that were there keep their ids. A net with nothing to put in is not copied.
    pub fn expand(&self, original: &Arc<Net>, locals: &Locals) -> Traced {
        let mut net = original.clone();
        for id in original.nodes() {
            if let Some(label) = self.resolve(original.label(id), locals) {
                Arc::make_mut(&mut net).relabel(id, label, 1);
            }
        }
        let mut sources = Vec::new();
        for (top, _) in uses(original) {
            if sources.is_empty() {
                sources = (0..original.id_bound() as u32).map(|id| Some(NodeId(id))).collect();
            }
            let net = Arc::make_mut(&mut net);
            let mut pending = vec![top];
            while let Some(node) = pending.pop() {
                if let Label::Use(name) = net.label(node)
                    && let Some(named) = self.nets.named(name)
                {
                    self.splice(net, node, named, &mut pending);
                }
            }
            sources.resize(net.id_bound(), Some(top));
        }
        (net, sources)
    }

    /// The label with constants put in, if that changes it.
    fn resolve(&self, label: &Label, locals: &Locals) -> Option<Label> {
        match label {
            Label::Symbol(name) => self.constants.value(name).map(Label::Int),
            Label::Expr(expr) => match self.constants.fold(expr, locals) {
                Expr::Int(value) => Some(Label::Int(value)),
                folded => (folded != **expr).then(|| Label::Expr(Arc::new(folded))),
            },
            _ => None,
        }
    }

    /// Replaces one use by a copy of its net, and notes the uses in that.
    fn splice(&self, net: &mut Net, at: NodeId, named: &NamedNet, pending: &mut Vec<NodeId>) {
        let body = &named.net;
        let mut copies = vec![at; body.id_bound()];
        // A free port becomes a joint with a port on each side, which then dissolves. That takes
        // care of bare wires in the body, and of a use that is wired to itself.
        let mut joints = FxHashMap::default();
        for id in body.nodes() {
            let label = body.label(id);
            let label = self.resolve(label, &Locals::default()).unwrap_or_else(|| label.clone());
            let is_joint = label.free_name().is_some();
            let copy = net.add(label, body.port_count(id) + u32::from(is_joint));
            copies[id.index()] = copy;
            match body.label(id) {
                Label::Free(name) => _ = joints.insert(name, copy),
                Label::Use(_) => pending.push(copy),
                _ => {}
            }
        }
        for (a, b) in body.wires() {
            net.connect(copies[a.node.index()].port(a.index), copies[b.node.index()].port(b.index));
        }
        for (port, name) in net.ports(at).zip(&named.parameters) {
            if let Some(peer) = net.peer(port) {
                net.connect(joints[name].port(1), peer);
            }
        }
        net.remove(at);
        for name in &named.parameters {
            net.dissolve(joints[name]);
        }
    }
}
