//! A net with the positions that its author chose.

use std::collections::BTreeMap;
use std::sync::Arc;

use kurbo::Point;

use crate::net::{Net, Port, Positions};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Drawing {
    /// Shared, so that moving an agent does not copy the graph.
    pub net: Arc<Net>,
    /// Layout places the nodes that have none.
    pub positions: Arc<Positions>,
    /// The points that a wire passes through, under its lesser port and in order from there.
    pub bends: BTreeMap<Port, Vec<Point>>,
}

impl From<Net> for Drawing {
    fn from(net: Net) -> Self {
        Self { net: Arc::new(net), ..Self::default() }
    }
}
