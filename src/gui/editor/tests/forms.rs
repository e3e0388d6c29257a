//! The inspector and the dialog for a new symbol.

use egui::Key;

use crate::document::Shape;
use crate::gui::harness::Driver;

#[test]
fn a_symbol_is_renamed_and_resized_everywhere_in_single_steps() {
    let before = "F(r) >< S(x) => r  ~ S(x) // Kept.\nr ~ S(Z)";
    let mut window = Driver::with_pin(before);
    window.double_click_at(window.at("S"));
    window.fill("Symbol name", "Z");
    assert!(window.says("Z is already the name of a symbol."));
    window.ctrl(Key::A);
    window.enter("Succ");
    window.shows("F(r) >< Succ(x) => r  ~ Succ(x) // Kept.\nr ~ Succ(Z)");
    window.click("More ports");
    window.shows("F(r) >< Succ(x,a) => r ~ Succ(x,b) // Kept.\nr ~ Succ(Z,a)");
    window.ctrl(Key::Z);
    window.ctrl(Key::Z);
    window.shows(before);
}

#[test]
fn a_symbol_gets_port_names_types_and_a_look() {
    let mut window = Driver::with_pin("r ~ S(x)");
    window.double_click_at(window.at("S"));
    window.fill("Name of port 1", "before");
    window.fill("Signature", "Nat+");
    assert!(window.says("Give 2 types, one for each port."));
    window.enter(", Nat+");
    window.click("Direction of port 1");
    window.shows("type Nat\nsymbol S(before) : Nat+, Nat-\nr ~ S(x)");
    assert!(!window.workspace().checked().has_errors());
    window.click("Triangle");
    window.click("Red");
    let style = window.workspace().document().styles()["S"].clone();
    assert!(style.shape == Shape::Triangle && style.colour.is_some());
    window.click("Delete this symbol");
    assert!(!window.has("Symbol S"));
}

#[test]
fn a_new_symbol_needs_a_name_of_its_own() {
    let mut window = Driver::with_pin("r ~ Z");
    window.command("New symbol…");
    window.enter("Z");
    assert!(window.says("Z is already the name of a symbol."));
    window.enter("ip(left, right)");
    window.shows("symbol Zip(left, right)\nr ~ Z");
}

#[test]
fn the_pair_of_a_rule_is_changed_in_its_form() {
    let mut window = Driver::with_pin("F(r,y) >< Z");
    window.click("Rule F ⋈ Z");
    window.click("Inspector");
    window.click("Lower agent");
    window.click("An integer");
    window.click("Kind of port y");
    window.click("An int port");
    window.fill("Name of n", "k");
    window.fill("Rule name", "ADD");
    window.shows("\"ADD\": F(r,int y) >< (int k)");
}

#[test]
fn a_rule_becomes_a_template_with_more_instances() {
    let mut window = Driver::with_pin("F(r) >< A => r ~ A\nF(r) ~ B");
    window.click("Rule F ⋈ A");
    window.click("Inspector");
    window.click("Let other symbols stand for A");
    window.click("Add an instance");
    window.shows("Template X : F(r) >< X => r ~ X\nTemplate (A)\nTemplate (B)\nF(r) ~ B");
    assert_eq!(window.result(), "r ~ B");
}

#[test]
fn a_constant_is_declared_and_placed() {
    let mut window = Driver::with_pin("r ~ S(x)");
    window.click("Inspector");
    window.fill("New const", "Size = 4*5");
    window.grow("S.1", (120.0, 80.0), "Size");
    assert_eq!(window.result(), "r ~ S(20)");
}
