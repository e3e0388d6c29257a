//! Finds a cycle that the partitions don't allow.
//!
//! A net is safe if it can be built agent by agent, with the ports that each new agent wires to one
//! connected part all in one partition. That is so, in some order, exactly when every cycle passes
//! through two ports of one partition somewhere (Yeo's theorem on edge-coloured graphs).
//!
//! Here each partition in braces is a vertex, on a stem from its agent. A bad cycle uses no bridge,
//! and can't touch a partition without using its stem. So bridges are cut, each stem taking its
//! partition with it, until there are none. Whatever is left holds a bad cycle.

use rustc_hash::FxHashMap;

use super::signatures::Signatures;
use crate::net::{Net, NodeId, Port};

/// An agent in a part of the net that has such a cycle. Untyped agents allow every cycle.
pub fn deadlock(signatures: &Signatures, net: &Net) -> Option<NodeId> {
    let mut graph = Graph { vertices: vec![Vertex::default(); net.id_bound()], ..Graph::default() };
    let mut partitions = FxHashMap::default();
    let typed = |node| signatures.of_node(net, node).filter(|signature| signature.has_values());
    for (a, b) in net.wires() {
        let (Some(x), Some(y)) = (typed(a.node), typed(b.node)) else { continue };
        let [a, b] = [(a, x), (b, y)].map(|(Port { node, index }, signature)| {
            let Some(number) = signature.ports[index as usize].partition else {
                return node.index();
            };
            *partitions.entry((node, number)).or_insert_with(|| {
                graph.vertices.push(Vertex::default());
                graph.join(node.index(), graph.vertices.len() - 1, true);
                graph.vertices.len() - 1
            })
        });
        if a != b || a < net.id_bound() {
            graph.join(a, b, false);
        }
    }
    // Leaves are the usual bridges, and `cut` follows them without a search.
    let mut live: Vec<_> = (0..graph.vertices.len()).collect();
    let leaves = graph.vertices.iter().filter(|vertex| vertex.degree == 1);
    let mut bridges: Vec<_> = leaves.map(|leaf| leaf.edges[0]).collect();
    loop {
        graph.cut(bridges);
        live.retain(|vertex| graph.vertices[*vertex].degree > 0);
        bridges = graph.bridges(&live);
        if bridges.is_empty() {
            return live.first().map(|vertex| NodeId(*vertex as u32));
        }
    }
}

#[derive(Default)]
struct Graph {
    /// The agents under their ids, then the partitions.
    vertices: Vec<Vertex>,
    edges: Vec<Edge>,
    /// The last number that a search gave to a vertex.
    clock: usize,
}

#[derive(Clone, Default)]
struct Vertex {
    edges: Vec<usize>,
    /// How many of them are not cut.
    degree: usize,
    /// When a search got here, and the earliest that it could get back to from here.
    number: usize,
    low: usize,
}

struct Edge {
    /// For a stem, the agent and then the partition.
    ends: [usize; 2],
    is_stem: bool,
    is_cut: bool,
}

impl Graph {
    fn join(&mut self, a: usize, b: usize, is_stem: bool) {
        for end in [a, b] {
            self.vertices[end].edges.push(self.edges.len());
            self.vertices[end].degree += 1;
        }
        self.edges.push(Edge { ends: [a, b], is_stem, is_cut: false });
    }

    /// Cuts these edges, the partitions on stems among them, and whatever becomes a leaf.
    fn cut(&mut self, mut pending: Vec<usize>) {
        while let Some(index) = pending.pop() {
            let edge = &mut self.edges[index];
            if std::mem::replace(&mut edge.is_cut, true) {
                continue;
            }
            for end in edge.ends {
                let vertex = &mut self.vertices[end];
                vertex.degree -= 1;
                if vertex.degree == 1 || (edge.is_stem && end == edge.ends[1]) {
                    pending.extend(&vertex.edges);
                }
            }
        }
    }

    /// Tarjan's search, from each of these vertices that it has not reached yet.
    fn bridges(&mut self, roots: &[usize]) -> Vec<usize> {
        let (start, mut bridges) = (self.clock, Vec::new());
        for &root in roots {
            if self.vertices[root].number > start {
                continue;
            }
            self.visit(root);
            // Each vertex on the path, the edge that led to it, and how many of its own are done.
            let mut path = vec![(root, None, 0)];
            while let Some((at, entry, done)) = path.last_mut() {
                let (at, entry) = (*at, *entry);
                let Some(&index) = self.vertices[at].edges.get(*done) else {
                    path.pop();
                    if let Some(&(parent, ..)) = path.last() {
                        let low = self.vertices[at].low;
                        bridges.extend(entry.filter(|_| low > self.vertices[parent].number));
                        self.vertices[parent].low = self.vertices[parent].low.min(low);
                    }
                    continue;
                };
                *done += 1;
                let Edge { ends: [a, b], is_cut, .. } = self.edges[index];
                let next = if a == at { b } else { a };
                if is_cut || entry == Some(index) {
                    continue;
                }
                if self.vertices[next].number > start {
                    self.vertices[at].low = self.vertices[at].low.min(self.vertices[next].number);
                } else {
                    self.visit(next);
                    path.push((next, Some(index), 0));
                }
            }
        }
        bridges
    }

    fn visit(&mut self, vertex: usize) {
        self.clock += 1;
        (self.vertices[vertex].number, self.vertices[vertex].low) = (self.clock, self.clock);
    }
}
