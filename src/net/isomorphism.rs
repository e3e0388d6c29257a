//! Whether two nets are the same graph.
//!
//! Ports are ordered, so matching one node decides its whole connected part. Only the choice of
//! that first match is searched, among nodes that look alike.

use std::hash::{BuildHasher, Hash};

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Net, NodeId};

impl Net {
    /// The same labels and wires, whatever the ids. Free ports must have the same names.
    pub fn is_isomorphic(&self, other: &Net) -> bool {
        self.isomorphism(other).is_some()
    }

    /// Indexed by the nodes of this net: the node of `other` that each one matches.
    pub fn isomorphism(&self, other: &Net) -> Option<Vec<Option<NodeId>>> {
        if self.len() != other.len() {
            return None;
        }
        let mut candidates: FxHashMap<u64, Vec<Vec<NodeId>>> = FxHashMap::default();
        for part in parts(other).into_iter().rev() {
            candidates.entry(part.look).or_default().push(part.starts);
        }
        let mut matching = Matching {
            from: self,
            to: other,
            image: vec![None; self.id_bound()],
            used: vec![false; other.id_bound()],
        };
        for part in parts(self) {
            let alike = candidates.get_mut(&part.look)?;
            let found = alike
                .iter()
                .rposition(|starts| starts.iter().any(|to| matching.extend(part.starts[0], *to)))?;
            alike.swap_remove(found);
        }
        Some(matching.image)
    }
}

/// A connected part of a net.
struct Part {
    /// Equal for isomorphic parts.
    look: u64,
    /// The nodes with the rarest look; an isomorphism maps these to these.
    starts: Vec<NodeId>,
}

fn parts(net: &Net) -> Vec<Part> {
    let mut seen = vec![false; net.id_bound()];
    let mut parts = Vec::new();
    for start in net.nodes() {
        if std::mem::replace(&mut seen[start.index()], true) {
            continue;
        }
        let (mut pending, mut members) = (vec![start], Vec::new());
        while let Some(id) = pending.pop() {
            members.push((look(net, id), id));
            let neighbours = net.ports(id).filter_map(|port| net.peer(port)).map(|peer| peer.node);
            pending.extend(
                neighbours.filter(|next| !std::mem::replace(&mut seen[next.index()], true)),
            );
        }
        members.sort_unstable();
        let rarest = members.chunk_by(|a, b| a.0 == b.0).min_by_key(|group| group.len());
        parts.push(Part {
            look: members.iter().fold(0, |sum, (look, _)| hash((sum, look))),
            starts: rarest.unwrap_or_default().iter().map(|(_, id)| *id).collect(),
        });
    }
    parts
}

/// A hash of a node and its neighbours.
fn look(net: &Net, id: NodeId) -> u64 {
    net.ports(id).fold(hash(net.label(id)), |sum, port| {
        hash((sum, net.peer(port).map(|peer| (net.label(peer.node), peer.index))))
    })
}

fn hash(value: impl Hash) -> u64 {
    FxBuildHasher.hash_one(value)
}

struct Matching<'a> {
    from: &'a Net,
    to: &'a Net,
    image: Vec<Option<NodeId>>,
    used: Vec<bool>,
}

impl Matching<'_> {
    /// Matches the part around `from` with the part around `to`, or changes nothing.
    fn extend(&mut self, from: NodeId, to: NodeId) -> bool {
        let mut added = Vec::new();
        let fits = self.walk(from, to, &mut added);
        if !fits {
            for (from, to) in added {
                self.image[from.index()] = None;
                self.used[to.index()] = false;
            }
        }
        fits
    }

    fn walk(&mut self, from: NodeId, to: NodeId, added: &mut Vec<(NodeId, NodeId)>) -> bool {
        let mut pending = vec![(from, to)];
        while let Some((from, to)) = pending.pop() {
            if self.image[from.index()] == Some(to) {
                continue;
            }
            if self.image[from.index()].is_some()
                || self.used[to.index()]
                || self.from.label(from) != self.to.label(to)
                || self.from.port_count(from) != self.to.port_count(to)
            {
                return false;
            }
            self.image[from.index()] = Some(to);
            self.used[to.index()] = true;
            added.push((from, to));
            for port in self.from.ports(from) {
                match (self.from.peer(port), self.to.peer(to.port(port.index))) {
                    (None, None) => {}
                    (Some(a), Some(b)) if a.index == b.index => pending.push((a.node, b.node)),
                    _ => return false,
                }
            }
        }
        true
    }
}
