//! Where the nodes of a net stand.

use kurbo::{Point, Vec2};

use super::NodeId;

/// The place and attitude of one node.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Placement {
    /// The centre, in points at 100% zoom; y grows downwards.
    pub at: Point,
    /// Where port 0 faces, in degrees clockwise from straight up.
    pub angle: f32,
    /// Unmirrored and facing up, an agent's auxiliary ports run from left to right.
    pub mirrored: bool,
}

impl Placement {
    pub fn new(at: Point, angle: f32) -> Self {
        Self { at, angle, mirrored: false }
    }

    /// The unit vector along which port 0 faces.
    pub fn facing(&self) -> Vec2 {
        let (sin, cos) = f64::from(self.angle).to_radians().sin_cos();
        Vec2::new(sin, -cos)
    }
}

/// Placements for some or all of a net's nodes.
#[derive(Clone, Debug, Default)]
pub struct Positions(Vec<Option<Placement>>);

impl Positions {
    pub fn get(&self, id: NodeId) -> Option<Placement> {
        self.0.get(id.index()).copied().flatten()
    }

    pub fn set(&mut self, id: NodeId, placement: Placement) {
        if id.index() >= self.0.len() {
            self.0.resize(id.index() + 1, None);
        }
        self.0[id.index()] = Some(placement);
    }

    pub fn remove(&mut self, id: NodeId) -> Option<Placement> {
        self.0.get_mut(id.index())?.take()
    }

    pub fn iter(&self) -> impl Iterator<Item = (NodeId, Placement)> + '_ {
        (0..).zip(&self.0).filter_map(|(id, placement)| Some((NodeId(id), (*placement)?)))
    }

    pub fn is_empty(&self) -> bool {
        self.iter().next().is_none()
    }
}

impl PartialEq for Positions {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl FromIterator<(NodeId, Placement)> for Positions {
    fn from_iter<I: IntoIterator<Item = (NodeId, Placement)>>(placements: I) -> Self {
        let mut positions = Self::default();
        for (id, placement) in placements {
            positions.set(id, placement);
        }
        positions
    }
}
