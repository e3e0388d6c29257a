//! Gestures and keys on a net.

use egui::{Key, Modifiers, PointerButton, vec2};

use super::BLANK;
use crate::gui::harness::Driver;

#[test]
fn a_drag_is_one_step_and_leaves_the_text_alone() {
    let mut window = Driver::with_pin("r  ~ S( Z )");
    let from = window.at("Z");
    window.drag(from, from + vec2(90.0, 40.0));
    assert!(window.at("Z").distance(from + vec2(90.0, 40.0)) < 1.0);
    window.shows("r  ~ S( Z )");
    window.ctrl(Key::Z);
    assert_eq!(window.at("Z"), from);
    assert_eq!(window.workspace().history().undo_name(), None);
    assert_eq!(window.workspace().selection().nodes.len(), 1);
}

#[test]
fn a_dragged_agent_snaps_into_line() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    window.drag(window.at("Z"), window.at("Z") + vec2(4.0, 60.0));
    assert_eq!(window.placement("Z").at.x, window.placement("S").at.x);
}

#[test]
fn a_free_port_goes_with_the_agent_that_it_stands_by() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    let (tab, zero) = (window.at("$r"), window.at("Z"));
    window.drag(window.at("S"), window.at("S") + vec2(-100.0, 0.0));
    assert_eq!((window.at("$r"), window.at("Z")), (tab + vec2(-100.0, 0.0), zero));
}

#[test]
fn a_big_net_is_laid_out_in_the_background_and_can_then_be_edited() {
    let terms: Vec<_> = (0..2000).map(|index| format!("r{index} ~ S(Z)")).collect();
    let mut window = Driver::with_pin(&terms.join(", "));
    window.ctrl(Key::A);
    window.press(Key::M);
    assert!(window.placement("S").mirrored);
}

#[test]
fn escape_cancels_a_drag() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    for place in ["Z", "Z.0"] {
        let (from, before) = (window.at(place), window.at("Z"));
        window.hover_at(from);
        window.button(from, PointerButton::Primary, true);
        window.hover_at(from + vec2(50.0, 0.0));
        window.hover_at(from + vec2(150.0, 0.0));
        window.press(Key::Escape);
        window.button(from + vec2(150.0, 0.0), PointerButton::Primary, false);
        window.settle();
        assert_eq!(window.at("Z"), before);
        assert!(window.workspace().is_saved() && !window.has("Place S"));
    }
}

#[test]
fn a_typed_term_is_placed_and_makes_its_symbols() {
    let mut window = Driver::empty();
    window.double_click_at(BLANK);
    window.enter("Cons(a,Cons(1,Nil))");
    window.shows("b ~ Cons(a,Cons(1,Nil))");
    assert!(window.has("Symbol Nil"));
    assert!(window.labels().iter().any(|label| label.starts_with("Cons #")));
}

#[test]
fn a_term_that_is_wrong_says_why_and_waits() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    window.double_click_at(BLANK);
    window.enter("S(a,b)");
    assert!(window.says("S takes 1 argument."));
    window.ctrl(Key::A);
    window.enter("S");
    window.shows("a ~ S(b), r ~ S(Z)");
}

#[test]
fn a_wire_dropped_on_a_used_port_replaces_its_wire() {
    let mut window = Driver::with_pin("r ~ S(Z), s ~ N");
    window.wire("N.0", "S.1");
    window.shows("a ~ Z, r ~ S(N)");
}

#[test]
fn a_wire_dropped_on_an_agent_takes_its_loose_port_and_a_new_agent_turns_to_it() {
    let mut window = Driver::with_pin("symbol E\nr ~ Z");
    window.drag(window.centre("Symbol E"), window.at("Z") + vec2(150.0, -150.0));
    window.wire("Z.0", "E");
    window.shows("symbol E\nZ ~ E");
    assert_eq!(window.placement("E").angle, 180.0);
}

#[test]
fn a_symbol_dropped_on_a_loose_port_is_wired_to_it() {
    let mut window = Driver::with_pin("symbol Z\nsymbol S(n)");
    window.drag(window.centre("Symbol S"), BLANK);
    window.drag(window.centre("Symbol Z"), window.at("S.1"));
    window.shows("symbol Z\nsymbol S(n)\na ~ S(Z)");
}

#[test]
fn a_symbol_dropped_on_a_wire_goes_into_it() {
    let mut window = Driver::with_pin("symbol T(n)\nr ~ S(Z)");
    window.drag(window.centre("Symbol T"), window.at("S.1").lerp(window.at("Z.0"), 0.5));
    window.shows("symbol T(n)\nr ~ S(T(Z))");
    let [s, t, z] = ["S", "T", "Z"].map(|label| window.placement(label).at.y);
    assert!(t - s > 70.0 && z - t > 70.0, "there is no room for the wires: {s}, {t}, {z}");
}

#[test]
fn the_box_of_a_selection_faces_its_wire() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    window.click_at(window.at("Z"));
    window.ctrl(Key::G);
    let workspace = window.workspace();
    let drawing = &workspace.document().main_net().unwrap().1.drawing;
    let is_box = |id: &_| matches!(drawing.net.label(*id), crate::net::Label::Use(_));
    let id = drawing.net.nodes().find(is_box).unwrap();
    let port = drawing.net.ports(id).next().unwrap();
    assert!(
        crate::layout::port_direction(&drawing.net, port, drawing.positions.get(id).unwrap()).y
            < 0.0
    );
}

#[test]
fn a_box_and_shift_select_and_the_keys_act_on_the_selection() {
    let mut window = Driver::with_pin("r ~ P(A,B)");
    window.drag(window.at("A") + vec2(-60.0, 50.0), window.at("B") + vec2(50.0, -10.0));
    assert_eq!(window.workspace().selection().nodes.len(), 2);
    window.press(Key::M);
    assert!(window.placement("B").at.x < window.placement("A").at.x);
    window.press(Key::R);
    assert_eq!(window.placement("A").angle, 90.0);
    window.command("Align in a row");
    assert_eq!(window.placement("A").at.y, window.placement("B").at.y);
    window.ctrl(Key::Z);
    let y = window.placement("A").at.y;
    window.key(Modifiers::ALT, Key::ArrowDown);
    assert!(window.placement("A").at.y > y);
    window.hold(Modifiers::SHIFT);
    window.click_at(window.at("A"));
    window.hold(Modifiers::NONE);
    window.press(Key::Delete);
    window.shows("r ~ P(A,a)");
}

#[test]
fn tidying_puts_everything_back() {
    let mut window = Driver::with_pin("r ~ P(A,B)");
    let before = window.at("A");
    window.drag(before, BLANK);
    window.press(Key::T);
    window.settle();
    assert!(window.at("A").distance(before) < 1.0);
}

#[test]
fn a_wire_is_bent_straightened_and_deleted() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    let bends = |window: &mut Driver| {
        window.workspace().document().main_net().unwrap().1.drawing.bends.len()
    };
    let middle = window.at("S.1").lerp(window.at("Z.0"), 0.5);
    window.drag(middle, middle + vec2(80.0, 0.0));
    assert_eq!(bends(&mut window), 1);
    window.right_click_at(middle + vec2(80.0, 0.0));
    window.click("Straighten wires");
    assert_eq!(bends(&mut window), 0);
    window.click_at(middle);
    window.press(Key::Delete);
    window.shows("b ~ Z, r ~ S(a)");
}

#[test]
fn the_clipboard_holds_pin() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    window.ctrl(Key::A);
    window.ctrl(Key::X);
    assert_eq!((window.clipboard.clone().as_str(), window.pin().trim()), ("r ~ S(Z)", ""));
    window.ctrl(Key::V);
    window.ctrl(Key::D);
    window.shows("a ~ S(Z), r ~ S(Z)");

    let mut other = Driver::with_pin("s ~ A");
    other.clipboard = "F(r) >< Z => r ~ Z\nF(r) ~ Z".into();
    other.ctrl(Key::V);
    other.shows("F(r) >< Z => r ~ Z\ns ~ A, F(r) ~ Z");
    other.ctrl(Key::Z);
    other.shows("s ~ A");
    other.clipboard = "Dear reader, (".into();
    other.ctrl(Key::V);
    assert!(other.workspace().notice().unwrap().starts_with("The clipboard does not hold Pin."));
    other.shows("s ~ A");
}

#[test]
fn a_double_click_renames_a_free_port_and_changes_an_integer() {
    let mut window = Driver::with_pin("r ~ S(1)");
    window.double_click_at(window.at("$r"));
    window.enter("out");
    window.double_click_at(window.at("1"));
    window.enter("42");
    window.shows("out ~ S(42)");
}

#[test]
fn a_selection_becomes_a_box_that_opens() {
    let mut window = Driver::with_pin("r ~ S(T(Z))");
    window.drag(window.at("T") + vec2(-60.0, -10.0), window.at("Z") + vec2(60.0, 40.0));
    window.ctrl(Key::G);
    window.fill("Net name", "One");
    window.shows("One a : a ~ T(Z)\nr ~ S(a), One a");
    window.double_click_at(window.at("One"));
    assert_eq!(
        window.workspace().shown(),
        window.workspace().document().named_net("One").map(|(id, _)| id)
    );
    assert_eq!(window.node("T"), "T #0");
}

#[test]
fn a_port_of_the_wrong_type_refuses_the_wire() {
    let text = "type Nat Bool\nsymbol S : Nat+, Nat-\nsymbol Z : Nat+\nsymbol True : Bool+\nr ~ S(x), y ~ True, z ~ Z";
    let mut window = Driver::with_pin(text);
    window.wire("True.0", "S.1");
    assert!(window.workspace().notice().unwrap().contains("Bool"));
    window.shows(text);
    window.wire("Z.0", "S.1");
    assert!(window.pin().contains("S(Z)"));
    window.hover_at(window.at("S.1"));
    window.wait(1.0);
    assert!(window.says("Type: Nat"));
}

#[test]
fn the_last_good_picture_cannot_be_drawn_on() {
    let mut window = Driver::with_pin("r ~ S(Z)");
    window.workspace().retype("r ~ S(Z".into(), Default::default());
    window.settle();
    assert!(window.says("last good picture"));
    window.drag(window.at("Z"), BLANK);
    window.shows("r ~ S(Z");
}
