//! The history, and what survives typing.

use kurbo::Point;

use super::*;
use crate::formats::pin;
use crate::net::{Label, NodeId, Placement};

fn parse(text: &str) -> Document {
    pin::parse(text).0
}

fn text(history: &History) -> String {
    pin::write(history.document()).0
}

fn drawing(document: &Document) -> &Drawing {
    &document.main_net().unwrap().1.drawing
}

fn node(document: &Document, label: &str) -> NodeId {
    let net = &drawing(document).net;
    net.nodes().find(|id| net.label(*id).to_string() == label).unwrap()
}

fn x_of(document: &Document, label: &str) -> Option<f64> {
    Some(drawing(document).positions.get(node(document, label))?.at.x)
}

/// With these nodes of the main net at x = 1, 2, 3, …
fn placed(text: &str, labels: &[&str]) -> Document {
    let document = parse(text);
    let mut moved = drawing(&document).clone();
    for (x, label) in (1..).zip(labels) {
        moved.place(node(&document, label), Placement::new(Point::new(x.into(), 0.0), 0.0));
    }
    let id = document.main_net().unwrap().0;
    document.with_drawing(id, 0, moved).0
}

#[test]
fn a_run_of_typing_is_one_step_and_a_pause_ends_it() {
    let mut history = History::new(parse("r ~ A"));
    for (typed, now) in [("r ~ Ab", 0.0), ("r ~ Abc", 0.5), ("r ~ Abcd", 5.0)] {
        history.retype(parse(typed), None, now);
    }
    history.undo();
    assert_eq!(text(&history), "r ~ Abc");
    history.undo();
    assert_eq!(text(&history), "r ~ A");
    assert!(!history.undo());
    history.redo();
    assert_eq!((text(&history).as_str(), history.redo_name()), ("r ~ Abc", Some("Typing")));
}

#[test]
fn undo_and_redo_bring_the_selection_back() {
    let mut history = History::new(parse("r ~ S(Z)"));
    let zero = node(history.document(), "Z");
    let picked = Selection { nodes: [zero].into(), ..Selection::of(ItemId(0)) };
    history.select(picked.clone());
    let mut without = drawing(history.document()).clone();
    without.remove(zero);
    history.commit(
        "Delete",
        history.document().clone().with_drawing(ItemId(0), 0, without).0,
        picked.clone(),
    );
    assert!(history.selection().is_empty());
    history.undo();
    assert_eq!(*history.selection(), picked);
    history.redo();
    assert!(history.selection().is_empty());
}

#[test]
fn the_saved_state_is_known_again_after_undoing_to_it() {
    let mut history = History::new(parse("r ~ A"));
    history.retype(parse("r ~ B"), None, 0.0);
    history.mark_saved();
    history.retype(parse("r ~ C"), None, 0.1);
    assert!(!history.is_saved());
    history.undo();
    assert!(history.is_saved());
    history.undo();
    history.retype(parse("r ~ D"), None, 0.2);
    assert!(!history.is_saved());
}

#[test]
fn the_oldest_steps_are_forgotten_when_memory_runs_short() {
    let mut history = History::new(parse("r ~ 0"));
    history.memory = 10_000;
    for number in 1..=200 {
        history.retype(parse(&format!("r ~ {number}")), None, f64::from(number) * 10.0);
    }
    let steps = std::iter::from_fn(|| history.undo().then_some(())).count();
    assert!((2..50).contains(&steps), "{steps} steps");
    assert_eq!(text(&history), format!("r ~ {}", 200 - steps));
}

#[test]
fn agents_that_survive_typing_keep_their_places_and_styles() {
    let style = Style { shape: Shape::Box, ..Style::default() };
    let old = placed("r ~ Cons(A,Cons2(B,Nil))", &["A", "B", "Nil", "Cons2"]);
    let old = old.with_style(&"A".into(), style.clone());
    let new = carry_over(&old, parse("F >< G\nr ~ Cons(S(A),Renamed(B,Nil))"));
    let places = ["A", "B", "Nil", "Renamed", "S"].map(|label| x_of(&new, label));
    assert_eq!(places, [Some(1.0), Some(2.0), Some(3.0), Some(4.0), None]);
    assert_eq!(new.styles().get("A"), Some(&style));
}

#[test]
fn a_bend_survives_although_the_ends_of_its_wire_change_order() {
    let old = parse("A(x) ~ r, B(x) ~ s");
    let mut bent = drawing(&old).clone();
    let [near, far] = [Point::new(1.0, 1.0), Point::new(2.0, 2.0)];
    bent.bends.insert(node(&old, "A").port(1), vec![near, far]);
    let new = carry_over(&old.with_drawing(ItemId(0), 0, bent).0, parse("B(x) ~ s, A(x) ~ r"));
    assert_eq!(drawing(&new).bends, [(node(&new, "B").port(1), vec![far, near])].into());
}

#[test]
fn broken_text_keeps_the_last_good_picture_and_gives_the_places_back() {
    let mut history = History::new(placed("r ~ S(Z)", &["S", "Z"]));
    history.select(Selection::of(ItemId(0)));
    for (typed, now) in [("r ~ S(P(Z)", 0.0), ("r ~ S(P(Z,)", 9.0)] {
        history.retype(parse(typed), None, now);
        let picture = history.last_good(history.selection().item.unwrap()).unwrap();
        assert_eq!(picture.drawings()[0].labelled(&Label::Symbol("Z".into())).len(), 1);
    }
    history.retype(parse("r ~ S(P(Z,y))"), None, 20.0);
    assert_eq!(history.last_good(ItemId(0)), None);
    assert_eq!(["S", "Z"].map(|label| x_of(history.document(), label)), [Some(1.0), Some(2.0)]);
}

#[test]
fn the_default_net_stays_on_show_while_its_text_is_broken() {
    let mut history = History::new(parse("A >< B\nr ~ S(Z)"));
    history.retype(parse("A >< B\nr ~ S(Z"), None, 0.0);
    let shown = history.selection().shown(history.document()).unwrap();
    assert_eq!(history.last_good(shown).unwrap().drawings()[0].net.len(), 3);
}

#[test]
fn the_selection_follows_its_rule_when_text_is_typed_above() {
    let mut history = History::new(parse("A >< B\nC >< D"));
    history.select(Selection::of(ItemId(1)));
    history.retype(parse("// New.\nE >< F\nA >< B\nC >< D"), None, 0.0);
    assert_eq!(history.selection().item, Some(ItemId(3)));
}
