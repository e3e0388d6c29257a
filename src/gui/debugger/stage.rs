//! Where things stand in the middle of a rule.
//!
//! The rule is rehearsed on a copy of the machine, so that everything it will make has its place
//! before the first instruction. The net and the pair stay still, the right-hand side is built
//! beside them in its final shape, and only `pop` lets it all close up.

use std::sync::Arc;

use kurbo::{Point, Vec2};
use rustc_hash::FxHashMap;

use super::picture::{Occupant, Picture};
use crate::document::{Drawing, Part};
use crate::iam::{Address, Instruction, Kind, Machine, Phase, Redex, Value};
use crate::layout::{self, RADIUS};
use crate::net::{Builtin, Placement, Port, Positions};
use crate::program::{Fault, World};

/// Only nodes this near to the new agents can be in their way.
const REACH: f64 = 900.0;

pub struct Stage {
    /// The whole net before the rule or, for the net's own code, after it.
    base: Picture,
    places: FxHashMap<Occupant, Placement>,
}

impl Stage {
    /// For a machine that is about to reduce this pair or, without one, to build its net.
    pub fn new(machine: &Machine, redex: Option<Redex>, base: &Picture, folds: bool) -> Self {
        let mut variables = Vec::new();
        let end = rehearse(machine, redex, |machine| variables.extend(first_wires(machine)));
        let after = Picture::of(&end, folds).placed_after(base);
        let new = after.occupants().filter(|(_, occupant)| base.node_of(*occupant).is_none());
        let new = new.filter(|(_, (_, id))| id.born > machine.interactions());
        let mut places: FxHashMap<_, _> =
            new.filter_map(|(node, it)| Some((it, after.drawing.positions.get(node)?))).collect();
        let by = room(&places.values().map(|place| place.at).collect::<Vec<_>>(), &base.drawing);
        places.values_mut().for_each(|place| place.at += by);

        for (variable, own_port, peer, index) in variables {
            let towards = |picture: &Picture, place: Option<Placement>| {
                let node = picture.node_of(peer)?;
                let place = place.or(picture.drawing.positions.get(node))?;
                let out = layout::port_direction(picture.net(), node.port(index), place);
                Some((place.at + out * (layout::half_size(picture.net(), node).y + 24.0), out))
            };
            let planned = places.get(&peer).copied();
            let beside = towards(base, None).or_else(|| towards(&after, Some(planned?)));
            let chained = || planned.map(|it| (it.at - it.facing() * 30.0, -it.facing()));
            if let Some((at, out)) = beside.or_else(chained) {
                let facing = if own_port == 0 { -out } else { out };
                let angle = (facing.angle().to_degrees() + 90.0).rem_euclid(360.0) as f32;
                places.entry(variable).or_insert(Placement::new(at, angle));
            }
        }
        Self { base: base.clone(), places }
    }

    pub fn base(&self) -> &Picture {
        &self.base
    }

    pub fn place(&self, mut picture: Picture) -> Picture {
        let before = picture.aligned(&self.base);
        let positions = picture.net().nodes().filter_map(|node| {
            let planned = || self.places.get(&picture.occupant(node)?).copied();
            Some((node, before.positions.get(node).or_else(planned)?))
        });
        let positions = Arc::new(positions.collect::<Positions>());
        let net = picture.drawing.net.clone();
        let mut bends = before.bends;
        bends.retain(|port, _| net.has_port(*port) && net.peer(*port) == before.net.peer(*port));
        picture.drawing = layout::complete(&Drawing { net, positions, bends });
        picture
    }
}

/// The branch through its rule that a pair takes: one that can reduce, or the one being reduced.
pub fn branch(machine: &Machine, redex: Redex) -> usize {
    if machine.code().program().rule(redex.rule).branches.len() == 1 {
        return 0;
    }
    let mut last = machine.location();
    rehearse(machine, Some(redex), |machine| last = machine.location());
    let block = machine.code().block(last.block);
    // Each branch ends with a `return` of its own.
    let is_return = |index: &usize| block.instructions[*index] == Instruction::Return;
    let returns = (0..last.index).filter(is_return).count();
    match block.part(last.index) {
        Part::Guard { branch } | Part::Binding { branch, .. } => branch,
        _ => returns,
    }
}

/// Runs a copy of the machine up to the next `eval`, and shows it before each instruction.
fn rehearse(machine: &Machine, redex: Option<Redex>, mut watch: impl FnMut(&Machine)) -> Machine {
    struct Understudy;
    impl World for Understudy {
        fn call(&mut self, _: Builtin, _: i64) -> Result<i64, Fault> {
            Ok(1)
        }
    }
    let mut machine = machine.clone();
    if let Some(redex) = redex.filter(|_| machine.phase() == Phase::Between) {
        machine.choose(redex.agents[0]);
    }
    loop {
        watch(&machine);
        let is_done = machine.step(&mut Understudy).is_err()
            || !matches!(machine.phase(), Phase::Building | Phase::InRule);
        if is_done {
            return machine;
        }
    }
}

/// If `connectPorts` is next: each variable node that it wires, its port, and the cell and port
/// at the other end. Ports are numbered as in the picture.
fn first_wires(machine: &Machine) -> Vec<(Occupant, u32, Occupant, u32)> {
    let (next, heap) = (machine.instruction(), machine.heap());
    let operands = machine.frames().next_back().and_then(|(_, it)| it.operands.last_chunk());
    let (
        Some(Instruction::ConnectPorts),
        Some(&[Value::Address(a), Value::Number(i), Value::Address(b), Value::Number(j)]),
    ) = (next, operands)
    else {
        return Vec::new();
    };
    let occupant = |address: Address| (address, heap.cell(address).id());
    let index = |port: Port| machine.port_in_net(port).index;
    let (a, b) = (a.port(i as u32), b.port(j as u32));
    let ends =
        [(a, b), (b, a)].into_iter().filter(|(it, _)| heap.cell(it.node).kind == Kind::Variable);
    ends.map(|(own, far)| (occupant(own.node), index(own), occupant(far.node), index(far)))
        .collect()
}

/// A short move that takes agents at these points clear of a drawing's nodes and, if it can, of
/// its wires.
fn room(points: &[Point], drawing: &Drawing) -> Vec2 {
    let Some(first) = points.first() else { return Vec2::ZERO };
    let at = |port: Port| Some(drawing.positions.get(port.node)?.at);
    let nodes = drawing.positions.iter().map(|(_, place)| (place.at, 3.6 * RADIUS, 2000.0));
    let wires = drawing.net.wires().filter_map(|(a, b)| Some((at(a)?, at(b)?)));
    let wires =
        wires.flat_map(|(a, b)| [0.35, 0.5, 0.65].map(|t| (a.lerp(b, t), 2.0 * RADIUS, 60.0)));
    let obstacles: Vec<_> = nodes.chain(wires).filter(|it| it.0.distance(*first) < REACH).collect();
    let cost = |by: &Vec2| {
        let clashes = points.iter().take(64).flat_map(|point| {
            obstacles.iter().filter(move |(at, gap, _)| at.distance(*point + *by) < *gap)
        });
        by.x.abs() + 2.0 * by.y.abs() + clashes.map(|(_, _, cost)| cost).sum::<f64>()
    };
    let moves =
        (-12..=12).flat_map(|x| (-2..=2).map(move |y| Vec2::new(x.into(), y.into()) * 40.0));
    let costed = moves.map(|by| (cost(&by), by));
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map_or(Vec2::ZERO, |(_, by)| by)
}
