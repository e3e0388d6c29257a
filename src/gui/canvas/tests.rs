//! The camera and the levels of detail, under real pointer events.

use egui::{Event, Modifiers, MouseWheelUnit, PointerButton, Pos2, TouchPhase, pos2, vec2};
use egui_kittest::Harness;
use egui_kittest::kittest::Queryable;
use kurbo::{Point, Rect};

use super::{Canvas, View};
use crate::formats::pin;
use crate::scene::{Hit, Look, Marks, Scene};

struct State {
    canvas: Canvas,
    scene: Scene,
    view: Option<View>,
}

fn fitted(text: &str) -> Harness<'static, State> {
    let scene = Scene::new(&pin::parse_net(text).unwrap().into(), &Look::default());
    let mut canvas = Canvas::default();
    canvas.fit_now(scene.bounds());
    let show = |ui: &mut egui::Ui, state: &mut State| {
        let view = state.canvas.show(ui, state.scene.look());
        view.paint(&state.scene, &Marks::default());
        state.view = Some(view);
    };
    let builder = Harness::builder().with_size(vec2(800.0, 600.0)).with_max_steps(60);
    builder.build_ui_state(show, State { canvas, scene, view: None })
}

fn chain(length: usize) -> String {
    format!("r ~ {}Z{}", "S(".repeat(length), ")".repeat(length))
}

fn view<'a>(harness: &'a Harness<State>) -> &'a View {
    harness.state().view.as_ref().unwrap()
}

fn send(harness: &mut Harness<State>, event: Event) {
    harness.input_mut().events.push(event);
    harness.run();
}

#[test]
fn fitting_shows_everything_and_never_magnifies() {
    assert_eq!(view(&fitted("r ~ Z")).zoom(), 1.0);
    let harness = fitted(&chain(40));
    assert!(view(&harness).visible().contains_rect(harness.state().scene.bounds()));
}

#[test]
fn the_wheel_zooms_at_the_pointer() {
    let (mut harness, pointer) = (fitted("r ~ S(Z)"), pos2(120.0, 470.0));
    let before = view(&harness).to_world(pointer);
    send(&mut harness, Event::PointerMoved(pointer));
    let (unit, phase, modifiers) = (MouseWheelUnit::Line, TouchPhase::Move, Modifiers::NONE);
    send(&mut harness, Event::MouseWheel { unit, delta: vec2(0.0, 3.0), phase, modifiers });
    assert!(view(&harness).zoom() > 1.2);
    assert!(view(&harness).to_world(pointer).distance(before) < 0.01);
}

#[test]
fn the_right_and_middle_buttons_pan_and_the_left_does_not() {
    for (button, pans) in [
        (PointerButton::Secondary, true),
        (PointerButton::Middle, true),
        (PointerButton::Primary, false),
    ] {
        let mut harness = fitted("r ~ S(Z)");
        let origin = view(&harness).to_screen(Point::ZERO);
        let press = |pos: Pos2, pressed| Event::PointerButton {
            pos,
            button,
            pressed,
            modifiers: Modifiers::NONE,
        };
        let (from, to) = (pos2(100.0, 100.0), pos2(160.0, 130.0));
        for event in [
            Event::PointerMoved(from),
            press(from, true),
            Event::PointerMoved(to),
            press(to, false),
        ] {
            send(&mut harness, event);
        }
        let moved = view(&harness).to_screen(Point::ZERO) - origin;
        assert_eq!(moved, if pans { to - from } else { vec2(0.0, 0.0) });
    }
}

#[test]
fn following_moves_only_as_far_as_it_must_and_comes_to_rest() {
    let mut harness = fitted("r ~ Z");
    let (before, bounds) = (view(&harness).visible(), harness.state().scene.bounds());
    harness.state_mut().canvas.follow(bounds);
    harness.run();
    assert_eq!(view(&harness).visible(), before);
    let far = Rect::new(2000.0, 0.0, 2050.0, 50.0);
    harness.state_mut().canvas.follow(far);
    harness.run();
    let after = view(&harness).visible();
    assert!(after.contains_rect(far) && after.x1 < far.x1 + 40.0 && after.y0 == before.y0);
}

#[test]
fn a_port_is_hit_where_its_accessible_name_says_it_is() {
    let harness = fitted("r ~ Two(A,B)");
    let scene = &harness.state().scene;
    let id = scene.net().agents().find(|id| scene.net().arity(*id) == 2).unwrap();
    for (name, hit) in [
        ("", Hit::Node(id)),
        (" port 2", Hit::Port(id.port(2))),
        (" principal port", Hit::Port(id.port(0))),
    ] {
        let at = harness.get_by_label(&format!("Two #{}{name}", id.0)).rect().center();
        assert_eq!(view(&harness).hit_at(scene, at), Some(hit));
    }
}

#[test]
fn zooming_out_drops_the_labels_and_then_all_but_dots() {
    let painted = |length| {
        let harness = fitted(&chain(length));
        let shapes = &harness.output().shapes;
        (shapes.iter().any(|it| matches!(it.shape, egui::Shape::Text(_))), shapes.len() > length)
    };
    assert_eq!([4, 30, 3000].map(painted), [(true, true), (false, true), (false, false)]);
}
