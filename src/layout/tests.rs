//! Layouts are judged as they are drawn, so these tests go through a scene.

use std::sync::Arc;

use kurbo::{Line, ParamCurve, Point, Vec2};

use super::metrics::body;
use super::rule::Sides;
use super::*;
use crate::document::{Document, Drawing};
use crate::export::Reduction;
use crate::formats::pin;
use crate::net::{Label, Net, NodeId, Placement, Positions};
use crate::program::{Control, check};
use crate::samples::{Bundled, SAMPLES};
use crate::scene::{Look, Scene};

fn net(text: &str) -> Arc<Net> {
    Arc::new(pin::parse_net(text).unwrap())
}

fn find(drawing: &Drawing, label: &str) -> (NodeId, Placement) {
    let id = drawing.net.nodes().find(|id| drawing.net.label(*id).to_string() == label).unwrap();
    (id, drawing.positions.get(id).unwrap())
}

fn overlaps(drawing: &Drawing) -> usize {
    let net = &drawing.net;
    let bodies: Vec<_> =
        net.nodes().map(|id| body(net, id, drawing.positions.get(id).unwrap())).collect();
    (0..bodies.len())
        .map(|at| bodies[..at].iter().filter(|other| other.overlaps(bodies[at])).count())
        .sum()
}

/// Each wire as some points along it.
fn traces(scene: &Scene) -> Vec<Vec<Point>> {
    let trace = |wire| {
        let path = scene.path(wire);
        let spans: Vec<_> = path.segments().collect();
        spans
            .iter()
            .flat_map(|span| (0..=13).map(|step| span.eval(f64::from(step) / 13.0)))
            .collect()
    };
    scene.wires().iter().map(trace).collect()
}

fn wires_through_agents(drawing: &Drawing) -> usize {
    let scene = Scene::new(drawing, &Look::default());
    let is_inside = |at: &Point| {
        scene.nodes().iter().any(|node| {
            let offset = *at - node.placement.at;
            (offset.x / node.half.x).hypot(offset.y / node.half.y) < 0.9
        })
    };
    traces(&scene).iter().filter(|trace| trace.iter().any(is_inside)).count()
}

fn crossings(drawing: &Drawing) -> usize {
    let traces = traces(&Scene::new(drawing, &Look::default()));
    let lines =
        |trace: &[Point]| trace.windows(2).map(|two| Line::new(two[0], two[1])).collect::<Vec<_>>();
    let parts = |a: &Line, b: &Line| {
        (a.p1 - a.p0).cross(b.p0 - a.p0) * (a.p1 - a.p0).cross(b.p1 - a.p0) < 0.0
    };
    let cross = |a: &[Point], b: &[Point]| {
        let others = lines(b);
        lines(a).iter().any(|a| others.iter().any(|b| parts(a, b) && parts(b, a)))
    };
    (0..traces.len())
        .map(|at| traces[..at].iter().filter(|other| cross(&traces[at], other)).count())
        .sum()
}

/// The pictures of the first steps of a run.
fn run(document: &Document, steps: u64) -> Vec<Drawing> {
    let (program, start) = check(document, &Bundled).start(None).unwrap();
    let reduction = Reduction { last: Some(steps), ..Reduction::new(document, program, start) };
    let (stills, _) = reduction.stills(&Look::default(), false, &Control::default()).unwrap();
    stills.iter().map(|still| still.scene.drawing().clone()).collect()
}

/// Any ports wired to any, some left loose, with every kind of node.
fn random_net(seed: u64, size: usize) -> Arc<Net> {
    let (mut random, mut net) = (fastrand::Rng::with_seed(seed), Net::new());
    for index in 0..size {
        match random.u8(..12) {
            0 | 1 => net.add_free(format!("x{index}")),
            2 => net.add(Label::Use("Named".into()), random.u32(..4)),
            3 => net.add(Label::Variable("v".into()), 2),
            4 => net.add_agent("AVeryLongName", random.u32(..7)),
            kind => net.add_agent(["A", "B", "C"][usize::from(kind % 3)], u32::from(kind % 3)),
        };
    }
    let mut ports: Vec<_> = net.loose_ports().collect();
    random.shuffle(&mut ports);
    ports.chunks_exact(2).skip(random.usize(..3)).for_each(|two| net.connect(two[0], two[1]));
    Arc::new(net)
}

#[test]
fn a_pair_hangs_face_to_face_from_its_result_with_its_argument_beside_it() {
    let drawing = tidy(&net("r ~ Cons(A,z), App(z,Tail(C)) ~ List(B)"));
    let [r, cons, app, list, tail] =
        ["r", "Cons", "App", "List", "Tail"].map(|it| find(&drawing, it).1);
    assert!(r.at.y < cons.at.y && cons.at.y < app.at.y && app.at.y < list.at.y);
    assert_eq!((app.at.x, app.angle, list.angle), (list.at.x, 180.0, 0.0));
    assert!(tail.at.x > app.at.x && tail.at.y == app.at.y);
    assert_eq!(crossings(&drawing), 0);
}

#[test]
fn every_sample_is_clear_before_and_during_its_run() {
    for sample in SAMPLES.iter().filter(|sample| sample.name != "factorial") {
        for (step, drawing) in run(&sample.document(), 12).iter().enumerate().step_by(2) {
            assert_eq!(
                (overlaps(drawing), wires_through_agents(drawing)),
                (0, 0),
                "{} {step}",
                sample.name
            );
        }
    }
}

#[test]
fn ackermann_stays_without_crossings_and_its_result_stays_put() {
    let sample = SAMPLES.iter().find(|sample| sample.name == "ackermann").unwrap();
    let drawings = run(&sample.document(), 100);
    for (step, drawing) in drawings.iter().enumerate() {
        assert_eq!((overlaps(drawing), crossings(drawing)), (0, 0), "step {step}");
        assert_eq!(find(drawing, "r").1.at.y, find(&drawings[0], "r").1.at.y);
    }
}

#[test]
fn agents_are_mirrored_only_to_save_a_crossing() {
    let shared = tidy(&net("Add(r,p) ~ a, Mul(p,b) ~ Z, Dup(b,a) ~ S(Z)"));
    assert_eq!(crossings(&shared), 0);
    assert!(find(&tidy(&net("Add(r,Z) ~ S(Z)")), "Add").1.mirrored, "port 1 is on the left");
}

#[test]
fn a_step_leaves_the_rest_of_a_net_where_it_is() {
    let text = "Neg(r) >< T => r ~ F\nr ~ Two(Two(Two(A,B),Two(C,D)),x), Neg(x) ~ T";
    let [before, after] = &run(&pin::parse(text).0, 1)[..] else { panic!("one step") };
    for label in ["A", "B", "C", "D"] {
        assert_eq!(find(before, label).1.at.x, find(after, label).1.at.x, "{label}");
    }
}

#[test]
fn a_step_keeps_an_arrangement_that_its_author_chose() {
    let before = net("r ~ Out(x), Neg(x) ~ T, Other ~ Pair");
    let sideways = |(id, place): (NodeId, Placement)| {
        (
            id,
            Placement::new(
                Point::new(1.5 * place.at.y, -1.5 * place.at.x),
                (place.angle + 270.0) % 360.0,
            ),
        )
    };
    let positions = Arc::new(tidy(&before).positions.iter().map(sideways).collect());
    let before = Drawing { net: before, positions, ..Drawing::default() };
    let ((out, was), (neg, left), (t, right)) =
        (find(&before, "Out"), find(&before, "Neg"), find(&before, "T"));
    let mut after = Net::clone(&before.net);
    [neg, t].into_iter().for_each(|id| after.remove(id));
    let result = after.add_agent("F", 0);
    after.connect(result.principal(), out.port(1));
    let after = after_step(&before, &Arc::new(after));
    assert_eq!(find(&after, "Out").1, was);
    let result = find(&after, "F").1;
    assert!(result.at.distance(left.at.midpoint(right.at)) < 1.0);
    assert_eq!(result.angle, 270.0);

    let mut last = Net::clone(&after.net);
    ["Other", "Pair"].into_iter().for_each(|label| last.remove(find(&after, label).0));
    assert_eq!(find(&after_step(&after, &Arc::new(last)), "F").1.angle, 0.0, "a result is tidy");
}

#[test]
fn any_net_is_placed_whole_without_overlaps_and_alike_each_time() {
    for seed in 0..90 {
        let net = random_net(seed, 1 + seed as usize % 30);
        let drawing = tidy(&net);
        assert_eq!(overlaps(&drawing), 0, "seed {seed}");
        assert_eq!(drawing, tidy(&net));
        assert!(drawing.positions.iter().all(|(_, place)| place.at.is_finite()));
    }
}

#[test]
fn completing_keeps_what_is_placed_and_finds_room_for_the_rest() {
    for seed in 0..25 {
        let net = random_net(seed, 20);
        let kept: Positions =
            tidy(&random_net(seed, 20)).positions.iter().filter(|(id, _)| id.0 % 3 == 0).collect();
        let partial = Drawing { net, positions: Arc::new(kept.clone()), ..Drawing::default() };
        let drawing = complete(&partial);
        assert!(kept.iter().all(|(id, place)| drawing.positions.get(id) == Some(place)));
        assert_eq!(overlaps(&drawing), 0, "seed {seed}");
        assert_eq!(overlaps(&after_step(&drawing, &random_net(seed + 1, 20))), 0, "seed {seed}");
    }
}

#[test]
fn tidying_a_selection_moves_nothing_else() {
    let mut drawing = tidy(&net("r ~ Two(Two(A,B),C), s ~ Other(D)"));
    let chosen = ["Other", "D", "s"].map(|label| find(&drawing, label).0);
    let heap = find(&drawing, "C").1;
    chosen.iter().for_each(|id| Arc::make_mut(&mut drawing.positions).set(*id, heap));
    let tidied = tidy_selection(&drawing, &chosen);
    assert_eq!(overlaps(&tidied), 0);
    for (id, place) in drawing.positions.iter().filter(|(id, _)| !chosen.contains(id)) {
        assert_eq!(tidied.positions.get(id), Some(place));
    }
}

#[test]
fn both_sides_of_every_sample_rule_have_the_interface_in_the_same_places() {
    for sample in SAMPLES {
        for (_, own) in sample.document().rules() {
            for branch in 0..own.branches.len() {
                let Sides { left, right, .. } = rule(own, branch);
                for name in own.interface() {
                    let tab = |side: &Drawing| {
                        side.positions.get(side.net.free_ports().find(|tab| tab.1 == name)?.0)
                    };
                    assert_eq!(tab(&left).unwrap().at, tab(&right).unwrap().at, "{}", own.title());
                }
                let flaws =
                    [&left, &right].map(|side| (overlaps(side), wires_through_agents(side)));
                assert_eq!(flaws, [(0, 0); 2], "{}: {}", sample.name, own.title());
            }
        }
    }
}

#[test]
fn the_left_side_follows_an_interface_that_was_moved() {
    let document = pin::parse("App(r,y) >< Cons(v,u) => r ~ Cons(v,z), u ~ App(z,y)").0;
    let mut own = document.rules().next().unwrap().1.clone();
    let mut right = rule(&own, 0).right;
    assert_eq!(crossings(&right), 0);
    let (id, mut place) = find(&right, "y");
    place.at += Vec2::new(70.0, -20.0);
    Arc::make_mut(&mut right.positions).set(id, place);
    own.branches[0].drawing = right.clone();
    let sides = rule(&own, 0);
    assert_eq!((find(&sides.left, "y").1, sides.right), (place, right));
}

#[test]
fn the_left_side_stays_clear_when_the_interface_leaves_it_no_room() {
    let mut own = pin::parse("A(a,b) >< B(c) => a ~ C(b,c)").0.rules().next().unwrap().1.clone();
    let drawing = &mut own.branches[0].drawing;
    let in_line = |id: NodeId| (id, Placement::new(Point::new(70.0 * f64::from(id.0), 0.0), 0.0));
    drawing.positions = Arc::new(drawing.net.nodes().map(in_line).collect());
    let left = rule(&own, 0).left;
    assert_eq!((overlaps(&left), wires_through_agents(&left)), (0, 0));
}

#[test]
fn a_deep_net_is_laid_out_without_recursion_and_folds() {
    let depth = 30_000;
    let deep = net(&format!("r ~ {}Z{}", "S(".repeat(depth), ")".repeat(depth)));
    assert_eq!(tidy(&deep).positions.iter().count(), depth + 2);
    assert!(fold(&deep, |_| false).is_isomorphic(&net("r ~ `S×30000`(Z)")));
    assert_eq!(folded(&Label::Symbol("S×30000".into())), Some(("S", depth)));
}

#[test]
fn short_chains_and_active_agents_do_not_fold() {
    let long = net("P(r) ~ S(S(S(S(S(S(S(S(S(Z)))))))))");
    assert!(fold(&long, |_| false).is_isomorphic(&net("P(r) ~ S(`S×8`(Z))")));
    assert_eq!(fold(&long, |_| true), long);
    let short = net("r ~ S(S(S(Z)))");
    assert_eq!(fold(&short, |_| false), short);
}
