//! A net seen from far away: a dot for each node and a line for each wire, in one mesh.
//!
//! What would land on a spot that is already drawn is skipped, so the size of the mesh follows the
//! screen and not the net.

use egui::{Color32, Mesh, Pos2, Rect, Vec2};

use super::shapes::{Lens, colour};
use crate::layout::RADIUS;
use crate::scene::{Marks, Scene};

/// The side of a spot, in screen points.
const SPOT: f32 = 2.5;
const MAX_LINES: usize = 30_000;

pub fn mesh(scene: &Scene, marks: &Marks, lens: Lens, screen: Rect, world: kurbo::Rect) -> Mesh {
    let (inks, mut mesh) = (scene.look().inks(), Mesh::default());
    let across = (screen.width() / SPOT) as usize + 1;
    let spot = |at: Pos2| {
        let at = (screen.clamp(at) - screen.min) / SPOT;
        at.y as usize * across + at.x as usize
    };
    let spots = spot(screen.max) + 1;

    // For each spot, where the last line from it led.
    let mut led_to = vec![usize::MAX; spots];
    let (plain, active) = (colour(inks.wire.faded(0.7)), colour(inks.active));
    for wire in scene.wires().iter().filter(|wire| wire.bounds.overlaps(world)) {
        let [from, to] = wire.ends.map(|end| lens.to_screen(end));
        if from.distance_sq(to) < SPOT * SPOT
            || std::mem::replace(&mut led_to[spot(from)], spot(to)) == spot(to)
        {
            continue;
        }
        let (width, ink) = if wire.is_active { (1.2, active) } else { (0.5, plain) };
        let mut last = from;
        let bends = if from.distance_sq(to) > 100.0 { scene.bends(wire.ports[0]) } else { &[] };
        for next in bends.iter().map(|bend| lens.to_screen(*bend)).chain([to]) {
            let side = (next - last).normalized().rot90() * width;
            polygon(&mut mesh, &[last + side, next + side, next - side, last - side], ink);
            last = next;
        }
        if mesh.vertices.len() > 4 * MAX_LINES {
            break;
        }
    }

    let radius = ((RADIUS * lens.zoom) as f32).max(SPOT / 2.0);
    let sides: u8 = if radius < 2.0 {
        4
    } else if radius < 5.0 {
        8
    } else {
        12
    };
    let turn = |corner: u8| (f32::from(corner) + 0.5) * std::f32::consts::TAU / f32::from(sides);
    let ring: Vec<_> = (0..sides).map(|corner| Vec2::angled(turn(corner)) * radius * 1.1).collect();
    let (mut taken, mut corners) = (vec![false; spots], Vec::new());
    let mut dot = |at: Pos2, size: f32, ink: Color32, layer: &mut [bool]| {
        if screen.expand(radius).contains(at) && !std::mem::replace(&mut layer[spot(at)], true) {
            corners.clear();
            corners.extend(ring.iter().map(|corner| at + *corner * size));
            polygon(&mut mesh, &corners, ink);
        }
    };
    for node in scene.nodes() {
        dot(lens.to_screen(node.placement.at), node.scale as f32, colour(node.ink), &mut taken);
    }
    // Marks go on top, so that no plain dot hides them.
    taken.fill(false);
    let marked = [
        (&marks.problem_nodes, inks.problem),
        (&marks.stuck, inks.problem),
        (&marks.lit, inks.active),
        (&marks.selected, inks.accent),
    ];
    for (nodes, ink) in marked {
        for id in nodes.iter().filter(|id| scene.net().contains(**id)) {
            dot(lens.to_screen(scene.placement(*id).at), 1.4, colour(ink), &mut taken);
        }
    }
    if radius < 2.0 {
        for wire in scene.wires().iter().filter(|wire| wire.is_active) {
            dot(lens.to_screen(wire.ends[0]), 1.0, active, &mut taken);
        }
    }
    mesh
}

fn polygon(mesh: &mut Mesh, corners: &[Pos2], ink: Color32) {
    let first = mesh.vertices.len() as u32;
    corners.iter().for_each(|corner| mesh.colored_vertex(*corner, ink));
    (2..corners.len() as u32)
        .for_each(|last| mesh.add_triangle(first, first + last - 1, first + last));
}
