//! The cards in the corner of the canvas: why the run has stopped, what is wrong, and the result.

use egui::{Align2, Color32, Context, Id, Label, Rect, RichText, ScrollArea, Ui, vec2};
use egui_phosphor::regular as icons;

use super::centre::INSET;
use super::commands::BUDGETS;
use super::findings::{Findings, Halted};
use super::present::{Present, Provenance};
use super::run::Progress;
use super::subject::{self, Target};
use super::{Debugger, RULE_CARD};
use crate::debug::{Birth, Command, Stop};
use crate::document::Part;
use crate::gui::area::Request;
use crate::gui::theme::{bold, colours, mono};
use crate::gui::widgets::{self, count, digits};
use crate::gui::workspace::{Mode, Workspace};
use crate::iam::PairState;
use crate::net::NodeId;
use crate::program::{NoStart, RuleId, Status};

/// The kinds of halted pair that get a card each.
const MAX_HALTED: usize = 3;
/// Of a result, in characters.
const MAX_SHOWN: usize = 2000;

/// Of the rule's card within its margins, in points. It shrinks with the canvas.
fn rule_height(screen: Rect) -> f32 {
    (screen.height() * 0.38).min(230.0)
}

pub fn width(screen: Rect) -> f32 {
    (rule_height(screen) * 1.44).max(260.0).min(screen.width() - 2.0 * INSET).max(60.0)
}

impl Debugger {
    /// After "Draw the rule", the way back from the editor, at the end of its tool bar.
    pub(super) fn offer_return(ctx: &Context, workspace: &mut Workspace) {
        let area = egui::Area::new(Id::new("back to the run"))
            .anchor(Align2::RIGHT_TOP, vec2(-12.0, 40.0));
        area.show(ctx, |ui| {
            ui.add_enabled_ui(!workspace.checked().has_errors(), |ui| {
                let button = widgets::primary_button(ui, "Go on with the run");
                if button.on_disabled_hover_text("Finish the rule first").clicked() {
                    workspace.mode = Mode::Debug;
                }
            });
        });
    }

    /// Returns where they are, if there are any.
    pub(super) fn show_cards(
        &mut self,
        ctx: &Context,
        screen: Rect,
        workspace: &mut Workspace,
    ) -> Option<Rect> {
        let id = Id::new("debugger's cards");
        let area = egui::Area::new(id).pivot(Align2::LEFT_BOTTOM).order(egui::Order::Middle);
        let corner = screen.left_bottom() + vec2(INSET, -INSET);
        let old = ctx.memory(|memory| memory.area_rect(id));
        let shown = area.fixed_pos(corner).constrain(false).fade_in(false).show(ctx, |ui| {
            ui.set_clip_rect(screen);
            ui.set_width(width(screen));
            ui.spacing_mut().item_spacing.y = 8.0;
            let height = (screen.height() - 60.0).max(60.0);
            ui.set_max_height(height);
            let scroll = ScrollArea::vertical().max_height(height).min_scrolled_height(0.0);
            scroll.show(ui, |ui| self.cards(ui, screen, workspace));
        });
        // The pivot goes by the last frame's size.
        let rect = shown.response.rect;
        if old.is_some_and(|old| (old.height() - rect.height()).abs() > 0.5) {
            ctx.request_discard("the cards have changed their height");
        }
        (rect.height() > 10.0).then(|| rect.translate(corner - rect.left_bottom()))
    }

    fn cards(&mut self, ui: &mut Ui, screen: Rect, workspace: &mut Workspace) {
        if let Some(obstacle) = &self.obstacle {
            return obstacle_card(ui, obstacle, workspace);
        } else if let Some(progress) = self.run().progress(ui.ctx()) {
            return progress_card(ui, &progress, workspace);
        }
        let Some(present) = self.present() else { return };
        let is_moving = self.run().animation.leg().is_some();
        if let Some((Target::Rule(..), _)) = self.trial {
            card(ui, icons::FLASK, colours(ui.ctx()).accent, "Trying the rule alone", |ui| {
                ui.horizontal(|ui| {
                    if widgets::primary_button(ui, "Back to the rule").clicked() {
                        workspace.mode = Mode::Edit;
                    }
                    if widgets::button(ui, "Again").clicked() {
                        self.run_mut().play();
                    }
                });
            });
        }
        if present.picture.is_excerpt {
            card(ui, icons::CROP, colours(ui.ctx()).weak, "Part of a large net", |ui| {
                let agents = count(present.machine.heap().agents(), "agent");
                let part = if present.has_ended() { "its free ports" } else { "the action" };
                ui.weak(format!("It has {agents}. These are the nearest to {part}."));
            });
        }
        self.stop_card(ui, &present, workspace);
        if self.trial.is_none() && !self.run().is_playing() {
            self.problem_cards(ui, &present, workspace);
        }
        if let Some(provenance) = &present.provenance {
            provenance_card(ui, provenance);
        }
        let run = self.run();
        let traced = present.provenance.as_ref().and_then(|it| it.rule.as_ref());
        let asked = traced.map(|rule| ("Made by", rule));
        let is_at_work =
            !present.is_whole() || run.animation.leg().is_some_and(|leg| leg.rule.is_some());
        let own = run.rule_in_hand().filter(|_| RULE_CARD.is_on(ui.ctx()));
        let own = own.map(|rule| (if is_at_work { "Now" } else { "Next" }, rule));
        if present.has_ended() && !is_moving && asked.is_none() {
            result_card(ui, &present, workspace);
        } else if let Some((when, rule)) = asked.or(own).map(|(when, rule)| (when, rule.clone())) {
            let (look, height) = (self.look(workspace), rule_height(screen));
            widgets::card(ui)
                .show(ui, |ui| self.centre.figure.show(ui, when, &rule, height, &look, workspace));
        }
    }

    fn stop_card(&mut self, ui: &mut Ui, present: &Present, workspace: &mut Workspace) {
        let colours = colours(ui.ctx());
        match &present.stop {
            Stop::Breakpoint(breakpoint) => {
                card(ui, icons::RECORD, colours.error, "Breakpoint", |ui| {
                    ui.label(format!(
                        "{}.",
                        self.breakpoints.describe(breakpoint, present.program())
                    ));
                })
            }
            Stop::Failed(_) if present.needs_input() => {
                card(ui, icons::KEYBOARD, colours.accent, "Waiting for input", |ui| {
                    ui.weak("Type a line in the console, and the run goes on.");
                });
            }
            Stop::Failed(error) => {
                card(ui, icons::X_CIRCLE, colours.error, "The run failed", |ui| {
                    let title = &present.program().rule(error.rule).title;
                    ui.label(widgets::sentence(&format!("{} in the rule {title}", error.fault)));
                    rule_button(ui, present, error.rule, workspace);
                })
            }
            Stop::Ended(Status::MemoryLimit) => {
                card(ui, icons::WARNING, colours.warning, "Stopped at the memory budget", |ui| {
                    ui.label(format!(
                        "The net has outgrown {} MB. You can still look at it, and go back.",
                        self.memory() >> 20
                    ));
                    if let Some((bytes, label)) =
                        BUDGETS.into_iter().find(|it| it.0 > self.memory())
                        && widgets::button(ui, &format!("Go on with {label}")).clicked()
                    {
                        self.memory = Some(bytes);
                        self.run_mut().perform(Command::Continue);
                    }
                });
            }
            Stop::Refused(refusal) => {
                card(ui, icons::WARNING, colours.warning, "Not possible", |ui| {
                    ui.label(widgets::sentence(&refusal.to_string()));
                })
            }
            _ => {}
        }
    }

    fn problem_cards(&mut self, ui: &mut Ui, present: &Present, workspace: &mut Workspace) {
        let (colours, findings) = (colours(ui.ctx()), &present.findings);
        // A pair that waits is no problem while its integer may yet come.
        let is_problem = |it: &&Halted| it.state.is_stuck() || present.is_stuck();
        let is_lazy = present.machine.order().is_lazy();
        let problems =
            findings.halted.iter().filter(is_problem).filter(|_| !is_lazy || present.is_stuck());
        for halted in problems.take(MAX_HALTED) {
            let [a, b] = &halted.symbols;
            let (title, why) = match halted.state {
                PairState::NoRule => (
                    format!("No rule for {a} ⋈ {b}"),
                    "Draw the rule, and the run goes on from here.",
                ),
                PairState::NoGuardHolds => (
                    format!("No guard of {a} ⋈ {b} holds"),
                    "Its rule has no case for these integers.",
                ),
                PairState::NotAnInteger => (
                    format!("{a} ⋈ {b} needs an integer"),
                    "Another agent has arrived at its int port.",
                ),
                _ => (
                    format!("{a} ⋈ {b} waits for an integer"),
                    "Nothing is left that could bring one.",
                ),
            };
            card(ui, icons::WARNING, colours.error, &title, |ui| {
                ui.weak(format!(
                    "{} stuck. {why}",
                    count(halted.count, "pair") + if halted.count == 1 { " is" } else { " are" }
                ));
                ui.horizontal(|ui| {
                    let heap = present.machine.heap();
                    let symbol = |at| heap.get(at)?.symbol();
                    let partner =
                        || heap.get(halted.example).and(heap.peer(halted.example.principal()));
                    let rule = || {
                        present
                            .program()
                            .rule_for(symbol(halted.example)?, symbol(partner()?.node)?)
                    };
                    if let Some((rule, _)) = rule() {
                        rule_button(ui, present, rule, workspace);
                    } else if widgets::primary_button(ui, "Draw the rule").clicked() {
                        self.awaits_rule = true;
                        workspace.request(Request::NewRule(Some((a.clone(), b.clone()))));
                    }
                    self.show_button(
                        ui,
                        present,
                        present.picture.node_at(halted.example).as_slice(),
                    );
                });
            });
        }
        if let Some(circle) = findings.circles.first().filter(|_| present.is_whole()) {
            let title = match findings.circles.len() {
                1 => "A vicious circle".to_owned(),
                number => count(number, "vicious circle"),
            };
            card(ui, icons::ARROWS_CLOCKWISE, colours.warning, &title, |ui| {
                let names = circle
                    .iter()
                    .take(6)
                    .map(|node| present.picture.net().label(*node).to_string());
                let more = (circle.len() > 6).then(|| "…".to_owned());
                let ring: Vec<_> = names.clone().chain(more).chain(names.take(1)).collect();
                ui.label(ring.join(" → "));
                ui.weak("Each principal port leads to an auxiliary port of the next agent, so none of them can ever interact.");
                self.show_button(ui, present, circle);
            });
        }
    }

    fn show_button(&mut self, ui: &mut Ui, present: &Present, nodes: &[NodeId]) {
        let bounds = nodes.iter().map(|node| present.scene.node_bounds(*node));
        let Some(bounds) = bounds.reduce(|a, b| a.union(b)) else { return };
        let button = widgets::button(ui, "Show");
        if button.hovered() {
            let cells = nodes.iter().filter_map(|node| present.picture.occupant(*node));
            self.pointed.next.extend(cells.map(|(address, _)| address));
        }
        if button.clicked() {
            self.run_mut().camera.reveal(bounds);
        }
    }
}

fn card(ui: &mut Ui, icon: &str, colour: Color32, title: &str, body: impl FnOnce(&mut Ui)) {
    widgets::card(ui).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 6.0;
        ui.horizontal(|ui| {
            ui.label(RichText::new(icon).size(16.0).color(colour));
            ui.add(Label::new(RichText::new(title).font(bold(13.0))).truncate());
        });
        body(ui);
    });
}

fn progress_card(ui: &mut Ui, progress: &Progress, workspace: &mut Workspace) {
    let Progress { title, step, made, goal, seconds, can_stop } = *progress;
    card(ui, icons::HOURGLASS_MEDIUM, colours(ui.ctx()).accent, title, |ui| {
        if made > 1 {
            ui.label(count(step as usize, "interaction"));
            ui.weak(format!(
                "{seconds:.0} s  ·  {} a second",
                digits((made as f64 / seconds) as u64)
            ));
        }
        if let Some(goal) = goal.filter(|goal| step < *goal && made <= 1) {
            ui.weak(format!("Running again: step {} of {}", digits(step), digits(goal)));
        }
        if can_stop {
            widgets::tool(ui, workspace, "Stop", "Stop");
        }
    });
}

fn obstacle_card(ui: &mut Ui, obstacle: &NoStart, workspace: &mut Workspace) {
    let colours = colours(ui.ctx());
    if *obstacle == NoStart::Errors {
        card(ui, icons::X_CIRCLE, colours.error, "The program has errors", |ui| {
            ui.weak("It can run once they are mended.");
            widgets::tool(ui, workspace, "Show the problem", "Next problem");
        });
    } else {
        card(ui, icons::INFO, colours.weak, "There is no net to run", |ui| {
            if widgets::primary_button(ui, "Draw one").clicked() {
                workspace.mode = Mode::Edit;
            }
        });
    }
}

fn rule_button(ui: &mut Ui, present: &Present, rule: RuleId, workspace: &mut Workspace) {
    let origin = subject::origin(workspace.checked(), present.program(), rule);
    if let Some(item) = origin.filter(|origin| origin.file.is_none()).map(|origin| origin.item)
        && widgets::button(ui, "Edit the rule").clicked()
    {
        workspace.reveal(item.at(Part::Whole));
    }
}

fn provenance_card(ui: &mut Ui, Provenance { name, birth, .. }: &Provenance) {
    card(ui, icons::CLOCK_COUNTER_CLOCKWISE, colours(ui.ctx()).accent, name, |ui| {
        ui.label(match birth {
            Birth::Net(_) => "It has been in the net from the start.".to_owned(),
            Birth::Interaction(number) => format!("Interaction {} made it.", digits(*number)),
            Birth::Fast { from, to } => format!(
                "The fast engine made it, or carried it along, between steps {} and {}.",
                digits(*from),
                digits(*to)
            ),
        });
    });
}

fn result_card(ui: &mut Ui, present: &Present, workspace: &mut Workspace) {
    let colours = colours(ui.ctx());
    let (icon, colour, title) = match present.is_stuck() {
        true => (icons::PROHIBIT, colours.warning, "The net"),
        false => (icons::CHECK_CIRCLE, colours.good, "Result"),
    };
    let title = format!("{title} after {}", count(present.position.step as usize, "interaction"));
    card(ui, icon, colour, &title, |ui| {
        let Findings { term, collapsed, result, .. } = &*present.findings;
        if collapsed.is_some() {
            ui.weak("The term above, collapsed:");
        }
        let term = term.as_ref().map(|term| term.text.as_str());
        let text = match collapsed.as_deref().or(term).or(result.as_deref()) {
            Some("") => "the empty net".to_owned(),
            Some(text) => match text.char_indices().nth(MAX_SHOWN) {
                Some((end, _)) => format!("{}…", &text[..end]),
                None => text.to_owned(),
            },
            None => count(present.machine.heap().agents(), "agent"),
        };
        let frame = egui::Frame::new().fill(colours.panel).corner_radius(6).inner_margin(8);
        frame.show(ui, |ui| {
            ScrollArea::vertical()
                .id_salt("result")
                .max_height(110.0)
                .min_scrolled_height(0.0)
                .auto_shrink([false, true])
                .show(ui, |ui| {
                    ui.add(Label::new(RichText::new(text).font(mono(12.5))).wrap());
                });
        });
        ui.horizontal(|ui| {
            widgets::tool(ui, workspace, "Copy as Pin", "Copy the net as Pin");
            widgets::tool(ui, workspace, "Keep as a net", "Keep as a net");
        });
    });
}
