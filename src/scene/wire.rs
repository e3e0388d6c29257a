//! The curve of a wire: it leaves each port straight outward, and runs smoothly through its bends.

use kurbo::{BezPath, CubicBez, ParamCurve, Point, Vec2};

use super::geometry::Wire;
use super::{Anchor, Scene};
use crate::net::Port;

impl Scene {
    pub fn path(&self, wire: &Wire) -> BezPath {
        match &wire.morph {
            Some(path) => BezPath::clone(path),
            None => to_path(&self.route(wire.ports, self.bends(wire.ports[0]))),
        }
    }

    /// The wire that is being drawn from a port, to a point or to the port that it will land on.
    pub fn draft_wire(&self, from: Port, to: Point, target: Option<Port>) -> BezPath {
        match target.filter(|target| *target != from) {
            Some(target) => to_path(&self.route([from, target], &[])),
            None => to_path(&[span(self.start(from), Anchor { at: to, out: Vec2::ZERO })]),
        }
    }

    /// A node that has shrunk to nothing gives its wires no direction.
    pub(super) fn start(&self, port: Port) -> Anchor {
        let Anchor { at, out } = self.port(port);
        Anchor { at, out: out * self.node(port.node).scale }
    }

    pub(super) fn route(&self, ports: [Port; 2], bends: &[Point]) -> Vec<CubicBez> {
        let [from, to] = ports.map(|port| self.start(port));
        if !bends.is_empty() {
            return through(from, &knots(from.at, bends, to.at), to);
        }
        let direct = span(from, to);
        let first = self.detour(ports[0], from, to.at, direct, None);
        let side = first.map(|knot| knot.at - self.node(ports[0].node).placement.at);
        let last = self.detour(ports[1], to, from.at, direct, side);
        let last = last.filter(|last| first.is_none_or(|first| first.at.distance(last.at) > 40.0));
        let last = last.map(|knot| Anchor { out: -knot.out, ..knot });
        through(from, &first.into_iter().chain(last).collect::<Vec<_>>(), to)
    }

    /// A point beside a port's own node, if the direct curve would turn back through that node.
    fn detour(
        &self,
        port: Port,
        from: Anchor,
        to: Point,
        direct: CubicBez,
        side: Option<Vec2>,
    ) -> Option<Anchor> {
        let node = self.node(port.node);
        if (to - from.at).dot(from.out) >= 0.0 || node.scale < 1.0 {
            return None;
        }
        let (centre, half) = (node.placement.at, node.half + Vec2::new(1.0, 1.0));
        let is_inside = |step: i32| {
            let offset = direct.eval(f64::from(step) / 24.0) - centre;
            (offset.x / half.x).hypot(offset.y / half.y) < 1.0
        };
        (2..23).any(is_inside).then(|| {
            let facing = node.placement.facing();
            let back = facing * -facing.dot(from.out).signum();
            let lean = side.unwrap_or((to - centre) + (from.at - centre) * 2.0);
            let aside = back.turn_90() * if lean.dot(back.turn_90()) < -1e-6 { -1.0 } else { 1.0 };
            let reach = (aside.x * half.x).hypot(aside.y * half.y) + 20.0;
            Anchor { at: centre + aside * reach, out: back }
        })
    }
}

/// Each bend with the direction of travel there. Two bends that are level or plumb are joined
/// straight, which is how layout leads a wire down a lane.
fn knots(from: Point, bends: &[Point], to: Point) -> Vec<Anchor> {
    let unit = |vector: Vec2| vector / vector.hypot().max(1e-9);
    let knot = |(index, &at): (usize, &Point)| {
        let (before, after) =
            (index.checked_sub(1).map(|index| bends[index]), bends.get(index + 1));
        let runs =
            after.map(|after| *after - at).into_iter().chain(before.map(|before| at - before));
        let straight = runs.into_iter().find(|run| run.x.abs().min(run.y.abs()) < 0.5);
        let through = || unit(at - before.unwrap_or(from)) + unit(*after.unwrap_or(&to) - at);
        Anchor { at, out: unit(straight.unwrap_or_else(through)) }
    };
    bends.iter().enumerate().map(knot).collect()
}

fn through(from: Anchor, knots: &[Anchor], to: Anchor) -> Vec<CubicBez> {
    let starts = std::iter::once(from).chain(knots.iter().copied());
    let ends = knots.iter().map(|knot| Anchor { out: -knot.out, ..*knot }).chain([to]);
    starts.zip(ends).map(|(from, to)| span(from, to)).collect()
}

/// One curve, with both anchors pointing into it.
pub(super) fn span(from: Anchor, to: Anchor) -> CubicBez {
    let chord = to.at - from.at;
    let (length, ahead) = (chord.hypot(), [chord.dot(from.out), -chord.dot(to.out)]);
    // Between facing ends it is an S that stays between them. Between ends that point the same way
    // it is an arch, and a wider arch is higher, so that arches nest.
    let flowing = (0.42 * length).min(16.0 + 0.4 * ahead[0].min(ahead[1]).abs() + 0.04 * length);
    let arched = ((from.out.dot(to.out) + 0.5) * 1.4).clamp(0.0, 1.0);
    let up = from.out + to.out;
    let up = if up.y.abs() >= up.x.abs() {
        Vec2::new(0.0, up.y.signum())
    } else {
        Vec2::new(up.x.signum(), 0.0)
    };
    let rise = chord.dot(up);
    let [near, far] = [(from, rise, ahead[0]), (to, -rise, ahead[1])].map(|(end, rise, ahead)| {
        // An end that points away from the other needs room to turn.
        let flowing = flowing.max(
            (-4.0 * ahead / length.max(1.0)).clamp(0.0, 1.0) * (30.0 + 0.12 * length).min(length),
        );
        let arch = (15.0 + 2.9 * length.sqrt()).max(33.0) + 0.7 * rise.max(0.0);
        flowing + (arch / end.out.dot(up).max(0.8) - flowing) * arched
    });
    CubicBez::new(from.at, from.at + from.out * near, to.at + to.out * far, to.at)
}

pub(super) fn to_path(curves: &[CubicBez]) -> BezPath {
    let mut path = BezPath::with_capacity(curves.len() + 1);
    curves.first().into_iter().for_each(|first| path.move_to(first.p0));
    curves.iter().for_each(|curve| path.curve_to(curve.p1, curve.p2, curve.p3));
    path
}
