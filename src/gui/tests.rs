//! The frame as a whole: menus, keys, idling and random use.

use egui::{Key, Modifiers};

use super::harness::Driver;

#[test]
fn typing_is_undone_from_the_menu_and_redone_by_key() {
    let mut driver = Driver::with_pin("r ~ Z\n");
    driver.click("Pin text");
    driver.type_text("s ~ Z");
    assert_eq!(driver.pin(), "r ~ Z\ns ~ Z");
    driver.command("Undo");
    assert_eq!(driver.pin(), "r ~ Z\n");
    driver.key(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(driver.pin(), "r ~ Z\ns ~ Z");
    assert!(driver.settle());
}
