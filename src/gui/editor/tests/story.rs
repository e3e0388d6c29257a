//! From an empty window to 2 + 1 = 3, with no Pin typed.

use egui::pos2;

use crate::gui::harness::Driver;

#[test]
fn a_newcomer_draws_addition_and_adds_two_and_one() {
    let mut window = Driver::empty();
    for (name, arity) in [("Z", 0), ("S", 1), ("Add", 2)] {
        window.click("New symbol");
        window.type_text(name);
        (0..arity).for_each(|_| window.click("More ports"));
        window.click("Create");
    }

    window.drag(window.centre("Symbol Add"), window.centre("Symbol Z"));
    assert!(window.says("Ports a and b are not connected yet"));
    window.wire("$a", "$b");
    assert!(window.says("Every port is connected"));

    window.drag(window.centre("Symbol Add"), window.centre("Symbol S"));
    window.grow("$a", (0.0, 90.0), "S");
    window.grow("$c", (20.0, -90.0), "Add");
    window.wire("S.1", "Add.1");
    window.wire("Add.2", "$b");

    window.click("New net");
    window.drag(window.centre("Symbol Add"), pos2(600.0, 330.0));
    window.drag(window.centre("Symbol S"), pos2(600.0, 440.0));
    window.wire("Add.0", "S.0");
    window.grow("S.1", (0.0, 70.0), "S");
    window.grow("S.1", (0.0, 70.0), "Z");
    window.grow("Add.2", (130.0, 40.0), "S");
    window.grow("S.1", (0.0, 70.0), "Z");
    window.grow("Add.1", (-10.0, -70.0), "Free port");

    window.shows(
        "symbol Z\nsymbol S(a)\nsymbol Add(a, b)\nAdd(a,b) >< Z => a ~ b\n\
         Add(a,b) >< S(c) => a ~ S(d), c ~ Add(d,b)\nAdd(a,S(Z)) ~ S(S(Z))",
    );
    assert_eq!(window.result(), "a ~ S(S(S(Z)))");
}
