//! Making and finishing rules.

use egui::{Key, vec2};

use crate::gui::editor::Page;
use crate::gui::harness::Driver;
use crate::gui::workspace::Mode;

#[test]
fn an_active_pair_leads_to_its_rule_and_a_click_fills_it() {
    let mut window = Driver::with_pin("A(r) ~ B(s)");
    window.double_click_at(window.at("A.0").lerp(window.at("B.0"), 0.5));
    window.click("Fill: annihilate");
    window.shows("A(a) >< B(b) => a ~ b\nA(r) ~ B(s)");
    window.click("Fill: commute");
    window.shows("A(a) >< B(b) => a ~ B(c), b ~ A(c)\nA(r) ~ B(s)");
    window.click("Try this rule");
    assert_eq!(window.workspace().mode, Mode::Debug);
}

#[test]
fn the_table_shows_the_pairs_that_need_a_rule_and_starts_one() {
    let mut window = Driver::with_pin("F(r) >< S(x) => F(r) ~ x\nF(r) ~ S(Z)");
    window.click("Table of pairs");
    assert!(window.has("S ⋈ F: has a rule") && window.has("S ⋈ Z: no rule"));
    window.click("F ⋈ Z: can arise, but has no rule");
    assert!(window.says("Port a is not connected yet"));
    window.click("Table of pairs");
    assert!(window.has("Z ⋈ F: unfinished"));
}

#[test]
fn a_problem_offers_its_fix_on_the_port() {
    let mut window = Driver::with_pin("F(r) >< S(x) => r ~ S(w)");
    window.click("Rule F ⋈ S");
    window.right_click_at(window.at("$x"));
    window.click("Wire it to S");
    window.shows("F(r) >< S(x) => r ~ S(x)");
}

#[test]
fn a_name_that_was_meant_as_a_symbol_can_be_declared() {
    let mut window = Driver::with_pin("ε >< ε =>");
    window.click("Declare ε as a symbol");
    window.settle();
    window.shows("symbol ε\nε >< ε =>");
    assert!(window.has("Rule ε ⋈ ε") && window.workspace().diagnostics().is_empty());
}

#[test]
fn deleting_a_port_of_the_interface_only_unplugs_it() {
    let mut window = Driver::with_pin("F(r) >< S(x) => r ~ x");
    window.click("Rule F ⋈ S");
    window.click_at(window.at("$x"));
    window.press(Key::Delete);
    assert!(window.has("free port x") && window.says("Ports r and x are not connected yet"));
}

#[test]
fn a_variadic_rule_is_drawn_previewed_and_run() {
    let mut window = Driver::with_pin("Dup(r,s) ~ P(Z,Z)");
    window.click("Table of pairs");
    window.click("Dup ⋈ ANY: no rule");
    window.grow("$x", (0.0, -80.0), "Dup");
    for (port, side) in [("a", 1), ("b", 2)] {
        window.grow(&format!("${port}"), (0.0, 90.0), "ANY");
        window.wire("ANY.1", &format!("Dup.{side}"));
    }
    window.click("Preview for a symbol");
    window.click("P");
    assert!(
        window.says("This is a preview")
            && window.labels().iter().any(|label| label.starts_with("P #"))
    );
    assert_eq!(window.result(), "r ~ P(Z,Z), s ~ P(Z,Z)");
}

#[test]
fn a_guarded_rule_is_drawn_and_run() {
    let mut window = Driver::with_pin("Abs(r) ~ -5, Abs(s) ~ 7");
    window.click("Table of pairs");
    window.click("Abs ⋈ int: can arise, but has no rule");
    window.grow("$a", (0.0, 100.0), "n");
    window.click("Add a guard");
    window.fill("Guard", "n <");
    assert!(window.pin().contains("n == 0"));
    window.enter(" 0");
    window.fill("Where", "m = -n");
    window.drag(window.at("$a"), window.at("$a") + vec2(0.0, 100.0));
    window.enter("m*2");
    window.shows("Abs(a) >< (int n)\n  | n < 0 => a ~ (m*2) where m = -n\n  | _ => a ~ n\nAbs(r) ~ -5, Abs(s) ~ 7");
    window.click("Right side 2");
    assert_eq!(window.workspace().selection().branch, 1);
    assert_eq!(window.result(), "r ~ 10, s ~ 7");
}

#[test]
fn the_map_opens_symbols_and_rules_and_rests() {
    let mut window = Driver::with_pin("A >< B\nF(r) >< Z => r ~ N");
    window.click("Map of the program");
    assert!(window.settle());
    let ctx = window.harness.ctx.clone();
    let Page::Map(map) = &window.window().editor.page else { panic!("the map is not open") };
    let (symbol, arrow) = (map.position(&ctx, "Z", None), map.position(&ctx, "F", Some("N")));
    window.click_at(symbol.unwrap());
    assert_eq!(window.workspace().selection().symbol.as_deref(), Some("Z"));
    window.click_at(arrow.unwrap());
    assert!(window.has("free port r"));
}
