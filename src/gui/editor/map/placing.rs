//! Where the symbols stand on the map: on a ring, with those that create each other side by side.
//! No arrow then passes through a symbol, and the same program always gives the same map.

use egui::{Pos2, Ui, Vec2};
use egui_graphs::{DisplayEdge, DisplayNode, Graph, Layout, LayoutState};
use petgraph::EdgeType;
use petgraph::stable_graph::IndexType;

/// From one symbol to the next along the ring.
const STEP: f32 = 128.0;

pub fn place(count: usize, edges: &[(usize, usize)]) -> Vec<Pos2> {
    let mut neighbours = vec![Vec::new(); count];
    for (from, to) in edges {
        neighbours[*from].push(*to);
        neighbours[*to].push(*from);
    }
    let radius = (count as f32 * STEP / std::f32::consts::TAU).max(130.0);
    let mut places = vec![None; count];
    let mut pending: Vec<usize> = (0..count).rev().collect();
    let mut placed = 0.0;
    while let Some(symbol) = pending.pop() {
        if places[symbol].is_none() {
            let angle = std::f32::consts::TAU * (placed / count as f32 - 0.25);
            places[symbol] = Some((Vec2::angled(angle) * radius).to_pos2());
            placed += 1.0;
            // The least connected come next, since nothing else would keep them near.
            let mut next = neighbours[symbol].clone();
            next.sort_by_key(|other| std::cmp::Reverse(neighbours[*other].len()));
            pending.extend(next);
        }
    }
    places.into_iter().flatten().collect()
}

/// The layout that leaves the symbols where they were put.
#[derive(Default)]
pub struct Fixed;

#[derive(Clone, Debug, Default, serde::Serialize, serde::Deserialize)]
pub struct FixedState;

impl LayoutState for FixedState {}

impl Layout<FixedState> for Fixed {
    fn from_state(_: FixedState) -> impl Layout<FixedState> {
        Self
    }

    fn next<N, E, Ty, Ix, Dn, De>(&mut self, _: &mut Graph<N, E, Ty, Ix, Dn, De>, _: &Ui)
    where
        N: Clone,
        E: Clone,
        Ty: EdgeType,
        Ix: IndexType,
        Dn: DisplayNode<N, E, Ty, Ix>,
        De: DisplayEdge<N, E, Ty, Ix, Dn>,
    {
    }

    fn state(&self) -> FixedState {
        FixedState
    }
}
