//! The debugger, driven through the whole window by pointer and keys.

mod moving;
mod random;
mod steering;
mod terms;
mod troubles;

use std::sync::Arc;

use egui::{Key, Modifiers};

use super::present::Present;
use crate::formats::pin;
use crate::gui::harness::Driver;
use crate::net::NodeId;

const APPEND: &str = "App(r,y) >< Nil => r ~ y
App(r,y) >< Cons(v,u) => r ~ Cons(v,z), u ~ App(z,y)
App(r,Cons(C,Nil)) ~ Cons(A,Cons(B,Nil))
";

/// Two pairs that have nothing to do with each other, and take two interactions each.
const TWO: &str = "F(r) >< A => G(r) ~ A
G(r) >< A => r ~ B
H(r) >< A => G(r) ~ A
F(x) ~ A, H(y) ~ A
";

/// Never ends, and keeps its size.
const LOOP: &str = "F(r) >< A => F(r) ~ A\nF(r) ~ A\n";

trait Debugging {
    fn debugging(text: &str) -> Self;
    fn present(&mut self) -> Arc<Present>;
    /// The step, and the instructions since.
    fn position(&mut self) -> (u64, i64);
    /// Presses a key so many times, and lets the picture come to rest.
    fn keys(&mut self, modifiers: Modifiers, key: Key, times: usize);
    /// The accessible name of the first agent of a symbol.
    fn agent(&mut self, symbol: &str) -> String;
    fn net_is(&mut self, text: &str) -> bool;
}

impl Debugging for Driver {
    fn debugging(text: &str) -> Self {
        let mut driver = Self::with_pin(text);
        driver.click("Debug mode");
        driver.settle();
        driver
    }

    fn present(&mut self) -> Arc<Present> {
        self.window().debugger.present().expect("something should be running")
    }

    fn position(&mut self) -> (u64, i64) {
        let position = self.present().position;
        (position.step, position.instruction)
    }

    fn keys(&mut self, modifiers: Modifiers, key: Key, times: usize) {
        (0..times).for_each(|_| self.key(modifiers, key));
        self.settle();
    }

    fn agent(&mut self, symbol: &str) -> String {
        format!("{symbol} #{}", first(&self.present(), symbol).0)
    }

    fn net_is(&mut self, text: &str) -> bool {
        self.present().machine.net().is_isomorphic(&pin::parse_net(text).unwrap())
    }
}

fn first(present: &Present, symbol: &str) -> NodeId {
    let net = present.picture.net();
    net.agents().find(|id| net.label(*id).to_string() == symbol).expect("an agent of the symbol")
}

/// Where an agent is on the canvas. The machine pane may have a chip of the same name.
fn on_canvas(driver: &mut Driver, symbol: &str) -> egui::Pos2 {
    let (name, present) = (driver.agent(symbol), driver.present());
    let id = first(&present, symbol);
    let zoom = driver.window().debugger.run().camera.canvas.zoom();
    let inwards = (present.scene.placement(id).at - present.scene.port(id.principal()).at) * zoom;
    driver.centre(&format!("{name} principal port"))
        + egui::vec2(inwards.x as f32, inwards.y as f32)
}
