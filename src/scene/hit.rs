//! What is at a point.

use kurbo::{ParamCurveNearest, Point, Rect};

use super::Scene;
use super::geometry::{Node, Wire};
use crate::net::{NodeId, Port};

/// A wire is named by its lesser port.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hit {
    Port(Port),
    Node(NodeId),
    /// An index into the wire's bends.
    Bend(Port, usize),
    Wire(Port),
}

impl Scene {
    /// `slack` is how far off the point may be. A port wins over its node, except towards the
    /// node's middle, so that a small node can still be picked up.
    pub fn hit(&self, at: Point, slack: f64) -> Option<Hit> {
        let is_inside = |node: &&Node| {
            let offset = at - node.placement.at;
            offset.x.abs() <= node.half.x.max(slack) && offset.y.abs() <= node.half.y.max(slack)
        };
        let node = self.nodes.iter().rev().find(is_inside);
        let is_nearer = |port: Port| {
            node.is_none_or(|node| {
                1.5 * self.port(port).at.distance(at) < node.placement.at.distance(at)
            })
        };
        if let Some(port) = self.nearest_port(at, slack + 5.0, is_nearer) {
            return Some(Hit::Port(port));
        } else if let Some(node) = node {
            return Some(Hit::Node(node.id));
        }
        let near = self.wires.iter().filter(|wire| wire.bounds.inset(slack + 2.0).contains(at));
        let (distance, wire) = near
            .map(|wire| (self.nearest_span(wire, at).0, wire))
            .min_by(|a, b| a.0.total_cmp(&b.0))?;
        let port = wire.ports[0];
        match self.bends(port).iter().position(|bend| bend.distance(at) <= slack + 2.0) {
            Some(index) => Some(Hit::Bend(port, index)),
            None => (distance <= slack + 1.0).then_some(Hit::Wire(port)),
        }
    }

    pub fn nearest_port(
        &self,
        at: Point,
        reach: f64,
        allow: impl Fn(Port) -> bool,
    ) -> Option<Port> {
        let near = self.nodes.iter().filter(|node| node.bounds().inset(reach).contains(at));
        let ports = near.flat_map(|node| self.net().ports(node.id));
        let ports = ports.map(|port| (self.port(port).at.distance(at), port));
        let allowed = ports.filter(|(distance, port)| *distance <= reach && allow(*port));
        allowed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, port)| port)
    }

    /// The nodes whose centres are in a rectangle.
    pub fn nodes_in(&self, rect: Rect) -> Vec<NodeId> {
        let rect = rect.abs();
        self.nodes
            .iter()
            .filter(|node| rect.contains(node.placement.at))
            .map(|node| node.id)
            .collect()
    }

    /// Where among a wire's bends a new one at this point belongs.
    pub fn bend_index(&self, port: Port, at: Point) -> usize {
        let span =
            self.wire_index(port).map_or(0, |index| self.nearest_span(&self.wires[index], at).1);
        span.min(self.bends(port).len())
    }

    fn nearest_span(&self, wire: &Wire, at: Point) -> (f64, usize) {
        let path = self.path(wire);
        let distances = path.segments().map(|span| span.nearest(at, 0.1).distance_sq.sqrt());
        distances.zip(0..).min_by(|a, b| a.0.total_cmp(&b.0)).unwrap_or((f64::MAX, 0))
    }
}
