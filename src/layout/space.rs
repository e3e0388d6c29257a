//! Which parts of the plane are taken, for finding room among nodes that must stay.

use kurbo::{Rect, Vec2};
use rustc_hash::FxHashMap;

const CELL: f64 = 128.0;
/// Kept between a new body and the others.
const CLEARANCE: f64 = 14.0;

#[derive(Default)]
pub struct Space {
    cells: FxHashMap<(i64, i64), Vec<Rect>>,
    pub bounds: Option<Rect>,
}

impl Space {
    pub fn take(&mut self, body: Rect) {
        cells(body).for_each(|cell| self.cells.entry(cell).or_default().push(body));
        self.bounds = Some(self.bounds.map_or(body, |bounds| bounds.union(body)));
    }

    pub fn is_free(&self, body: Rect) -> bool {
        let body = body.inflate(CLEARANCE, CLEARANCE);
        let mut near = cells(body).filter_map(|cell| self.cells.get(&cell)).flatten();
        !near.any(|other| other.overlaps(body))
    }

    /// A short move after which all these bodies are clear; failing that, one past the right edge.
    pub fn room_for(&self, bodies: &[Rect]) -> Vec2 {
        let ring = |ring: i32| {
            let turns = [0.0, 4.0, 2.0, 1.0, 3.0, 6.0, 7.0, 5.0].into_iter();
            let unit = |turn: f64| Vec2::from_angle(turn * std::f64::consts::FRAC_PI_4);
            turns.map(move |turn| (unit(turn) * 24.0 * f64::from(ring)).round())
        };
        let mut moves = std::iter::once(Vec2::ZERO).chain((1..12).flat_map(ring));
        moves.find(|by| bodies.iter().all(|body| self.is_free(*body + *by))).unwrap_or_else(|| {
            let left = bodies.iter().map(|body| body.x0).fold(f64::MAX, f64::min);
            Vec2::new(self.bounds.map_or(left, |bounds| bounds.x1) + 3.0 * CLEARANCE - left, 0.0)
        })
    }
}

fn cells(body: Rect) -> impl Iterator<Item = (i64, i64)> {
    let cell = |at: f64| (at / CELL).floor() as i64;
    (cell(body.x0)..=cell(body.x1))
        .flat_map(move |x| (cell(body.y0)..=cell(body.y1)).map(move |y| (x, y)))
}
