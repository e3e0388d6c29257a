//! The debugger's commands.

use egui::{Key, Modifiers};

use super::worker::Task;
use super::{Debugger, FOLD, FOLLOW, RULE_CARD, Speed, breakpoints, keep};
use crate::debug::{Command, Position, Size};
use crate::document::Strategy;
use crate::gui::command::{Commands, Menu};
use crate::gui::workspace::{Mode, Workspace};
use crate::iam::{Order, Phase};

pub const SIZES: [(Size, &str, &str, Modifiers); 3] = [
    (Size::Instruction, "Next instruction", "Previous instruction", Modifiers::SHIFT),
    (Size::Interaction, "Next interaction", "Previous interaction", Modifiers::NONE),
    (Size::Round, "Next round", "Previous round", Modifiers::COMMAND),
];

/// Each strategy with its command, and what it does.
pub const STRATEGIES: [(Strategy, &str, &str); 5] = [
    (Strategy::Machine, "Machine order", "The newest pair first, as in the paper"),
    (Strategy::Breadth, "Breadth first", "The oldest pair first"),
    (Strategy::Random, "Random order", "Any pair, by a seed"),
    (Strategy::Lazy, "Lazy", "Only what the free ports demand, to normal form"),
    (Strategy::Weak, "Weak head", "Only what the free ports demand, until each has a value"),
];

pub const BUDGETS: [(usize, &str); 4] = [
    (64 << 20, "64 MB for the net"),
    (256 << 20, "256 MB for the net"),
    (1024 << 20, "1 GB for the net"),
    (4096usize.saturating_mul(1 << 20), "4 GB for the net"),
];

impl Debugger {
    pub(super) fn declare(&self, workspace: &Workspace, list: &mut Commands<Self>) {
        self.declare_moves(workspace, list);
        list.separator();
        self.declare_steering(workspace, list);
        if workspace.mode == Mode::Debug {
            list.separator();
            declare_view(workspace, list);
        }
    }

    fn declare_moves(&self, workspace: &Workspace, list: &mut Commands<Self>) {
        let (run, is_debugging) = (self.run(), workspace.mode == Mode::Debug);
        let present = run.present.as_ref().filter(|_| is_debugging && self.obstacle.is_none());
        let can_start = !is_debugging;
        let is_settled = run.is_idle();
        let can =
            |test: fn(&super::Present) -> bool| present.is_some_and(|it| test(it) || !is_settled);
        let can_go_on = can_start || can(|it| !it.has_ended());
        let can_go_back = can(|it| it.position > Position::START);
        let perform = |command: Command| {
            move |debugger: &mut Self, workspace: &mut Workspace| {
                debugger.start(workspace).perform(command);
            }
        };

        let is_going = is_debugging && run.is_going(workspace.ctx());
        list.add(Menu::Run, "Play or pause", move |debugger, workspace| match is_going {
            true => debugger.run_mut().stop(),
            false => debugger.start(workspace).play(),
        })
        .key(Modifiers::NONE, Key::Space)
        .caption(if is_going { "Pause" } else { "Play" })
        .enabled(can_start || present.is_some());
        list.add(Menu::Run, "Stop", |debugger, _| debugger.run_mut().stop())
            .key(Modifiers::NONE, Key::Escape)
            .enabled(is_going);
        list.separator();
        for (size, next, previous, modifiers) in SIZES {
            let step = |command: Command| {
                move |debugger: &mut Self, workspace: &mut Workspace| {
                    debugger.start(workspace).perform(command);
                    debugger.stride = Some(size);
                }
            };
            let is_fine = size == Size::Instruction;
            let has_code_left = is_fine && can(|it| it.machine.phase() != Phase::Halted);
            let has_code_behind = is_fine && can(|it| it.machine.frames().next().is_some());
            list.add(Menu::Run, next, step(Command::Forward(size)))
                .key(modifiers, Key::ArrowRight)
                .enabled(can_go_on || has_code_left);
            list.add(Menu::Run, previous, step(Command::Back(size)))
                .key(modifiers, Key::ArrowLeft)
                .enabled(can_go_back || has_code_behind);
        }
        list.separator();
        list.add(Menu::Run, "To the end", perform(Command::Continue))
            .key(Modifiers::NONE, Key::End)
            .enabled(can_go_on);
        list.add(Menu::Run, "To the start", |debugger, _| debugger.run_mut().order(Task::Rewind))
            .key(Modifiers::NONE, Key::Home)
            .enabled(can(|it| it.position != Position::START));
        list.add(Menu::Run, "Start a new run", |debugger, _| {
            debugger.run_mut().stop();
            debugger.run_mut().order(Task::Restart);
        })
        .key(Modifiers::COMMAND, Key::Home)
        .enabled(present.is_some());
        list.separator();
        let has_breakpoints = !self.breakpoints.set.is_empty();
        list.add(Menu::Run, "Next breakpoint", perform(Command::Continue))
            .key(Modifiers::NONE, Key::F5)
            .enabled(can_go_on && has_breakpoints);
        list.add(Menu::Run, "Previous breakpoint", perform(Command::Reverse))
            .key(Modifiers::SHIFT, Key::F5)
            .enabled(can_go_back && has_breakpoints);
        let here = present.and_then(|present| breakpoints::here(present));
        let can_break = here.is_some();
        list.add(Menu::Run, "Break here", |debugger, _| {
            here.into_iter().for_each(|breakpoint| debugger.breakpoints.toggle(breakpoint));
        })
        .key(Modifiers::NONE, Key::F9)
        .enabled(can_break);
        list.add(Menu::Run, "Breakpoints…", |debugger, workspace| {
            debugger.start(workspace);
            debugger.breakpoints.wants_open = true;
        })
        .key(Modifiers::SHIFT, Key::F9);
    }

    fn declare_steering(&self, workspace: &Workspace, list: &mut Commands<Self>) {
        let order = self.order_in_force(workspace);
        for (strategy, label, _) in STRATEGIES {
            list.add(Menu::Run, label, move |debugger, _| {
                debugger.set_order(Order { strategy, ..order })
            })
            .within("Strategy")
            .checked(strategy == order.strategy);
        }
        let Speed(notch) = self.speed;
        list.add(Menu::Run, "Faster", move |debugger, _| debugger.speed = Speed(notch + 1))
            .within("Speed")
            .key(Modifiers::NONE, Key::CloseBracket)
            .enabled(self.speed != Speed::FASTEST);
        list.add(Menu::Run, "Slower", move |debugger, _| debugger.speed = Speed(notch - 1))
            .within("Speed")
            .key(Modifiers::NONE, Key::OpenBracket)
            .enabled(notch > 0);
        for (bytes, label) in BUDGETS {
            list.add(Menu::Run, label, move |debugger, _| debugger.memory = Some(bytes))
                .within("Memory budget")
                .checked(bytes == self.memory());
        }
        list.separator();
        let present = self.run().present.as_ref().filter(|_| workspace.mode == Mode::Debug);
        let is_whole = present.is_some_and(|it| it.is_whole());
        list.add(Menu::Run, "Keep as a net", |debugger, workspace| {
            debugger.keeping =
                debugger.present().map(|present| keep::as_net(workspace.ctx(), present));
        })
        .enabled(is_whole);
        list.add(Menu::Run, "Copy the net as Pin", |debugger, workspace| {
            debugger.keeping =
                debugger.present().map(|present| keep::as_text(workspace.ctx(), present));
        })
        .key(Modifiers::COMMAND, Key::C)
        .enabled(is_whole);
    }

    pub(super) fn order_in_force(&self, workspace: &Workspace) -> Order {
        let own = Order { strategy: workspace.checked().sound_program().strategy, seed: 0 };
        let running = self.run().present.as_ref().map(|present| present.machine.order());
        running.filter(|_| workspace.mode == Mode::Debug).or(self.order).unwrap_or(own)
    }

    pub(super) fn set_order(&mut self, order: Order) {
        self.order = Some(order);
        self.run_mut().steer(order);
    }
}

fn declare_view(workspace: &Workspace, list: &mut Commands<Debugger>) {
    list.add(Menu::View, "Fit", |debugger, _| debugger.run_mut().camera.frame_again())
        .key(Modifiers::NONE, Key::F);
    let zoom = |factor| {
        move |debugger: &mut Debugger, _: &mut Workspace| {
            debugger.run_mut().camera.by_hand().zoom_by(factor);
        }
    };
    list.add(Menu::View, "Zoom in", zoom(1.25))
        .key(Modifiers::NONE, Key::Plus)
        .key(Modifiers::NONE, Key::Equals);
    list.add(Menu::View, "Zoom out", zoom(0.8)).key(Modifiers::NONE, Key::Minus);
    list.add(Menu::View, "Actual size", |debugger, _| {
        debugger.run_mut().camera.by_hand().set_zoom(1.0)
    })
    .key(Modifiers::NONE, Key::Num0);
    for switch in [FOLLOW, FOLD, RULE_CARD] {
        list.switch(workspace.ctx(), Menu::View, switch);
    }
}
