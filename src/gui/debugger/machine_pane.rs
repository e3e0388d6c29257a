//! The machine's state ⟨C, ς, F, A, H⟩. What the last move changed is marked.
//!
//! Each section keeps its height whatever it holds, so that the pane stays still during a run.

use egui::{
    Align2, Color32, Frame, Label, Margin, Rect, RichText, ScrollArea, Sense, Ui, WidgetInfo,
    WidgetType, vec2,
};

use super::Debugger;
use super::code_list::{self, ROW};
use super::present::Present;
use crate::debug::Command;
use crate::gui::theme::{body, bold, colours, mono};
use crate::gui::widgets::{self, count};
use crate::gui::workspace::Workspace;
use crate::iam::{self, Address, BlockId, Kind, Machine, Phase, Value};

/// In a row; the rest are counted.
const MAX_CHIPS: usize = 24;
/// The height in points of all but the lists of code and of cells.
const FIXED: f32 = 420.0;

struct Chip {
    text: String,
    cells: Vec<Address>,
    is_new: bool,
}

impl Debugger {
    pub(super) fn show_machine(
        &mut self,
        ui: &mut Ui,
        present: &Present,
        workspace: &mut Workspace,
    ) {
        let spare = ((ui.available_height() - FIXED) / ROW) as usize;
        let rows = (spare * 3 / 5).clamp(5, 16);
        let (machine, before) = (&*present.machine, present.before.as_deref());
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            section(ui, "Code C", machine.code().title(code_list::block(present)), |ui| {
                let net = self.run().net_item();
                self.code.show(ui, rows, present, net, &mut self.breakpoints, workspace);
            });
            let top = usize::from(machine.phase() != Phase::Building);
            let note = match (machine.frames().nth(top), &present.redex) {
                (Some(_), _) => "",
                (None, None) if top == 1 => "no rule is running",
                (None, _) => "not entered yet",
            };
            section(ui, &format!("Frame {top}"), note, |ui| {
                for (title, chips) in
                    [("Locals L", locals as Chips), ("Operands S", operands), ("Names F", names)]
                {
                    self.frame_row(ui, title, chips, top, present);
                }
            });
            section(ui, if top == 0 { "Interface" } else { "Frame 0" }, "the net's", |ui| {
                self.frame_row(ui, "Interface F", interface, 0, present)
            });
            let mut note = count(
                machine.ready().len() + usize::from(machine.current_redex().is_some()),
                "pair",
            );
            if machine.stuck_pairs() > 0 {
                note += &format!(", and {} set aside", count(machine.stuck_pairs(), "stuck one"));
            }
            section(ui, "Active pairs A", &note, |ui| {
                let clicked =
                    self.chips(ui, "Top first", marked(pairs(machine), before.map(pairs)), present);
                self.obey(clicked.map(Command::Reduce));
            });
            section(ui, "Heap H", &count(machine.heap().agents(), "agent"), |ui| {
                self.heap(ui, present)
            });
        });
    }

    fn frame_row(
        &mut self,
        ui: &mut Ui,
        title: &str,
        chips: Chips,
        depth: usize,
        present: &Present,
    ) {
        let of = |machine: &Machine| {
            machine
                .frames()
                .nth(depth)
                .map(|(block, frame)| chips(machine, block, frame))
                .unwrap_or_default()
        };
        let chips = marked(of(&present.machine), present.before.as_deref().map(of));
        if let Some(address) = self.chips(ui, title, chips, present) {
            self.reveal(address, present);
        }
    }

    /// Returns a cell of the chip that was clicked.
    fn chips(
        &mut self,
        ui: &mut Ui,
        title: &str,
        chips: Vec<Chip>,
        present: &Present,
    ) -> Option<Address> {
        let (colours, mut clicked) = (colours(ui.ctx()), None);
        let (rect, _) = ui.allocate_exact_size(vec2(ui.available_width(), 24.0), Sense::hover());
        widgets::line(ui, rect, Align2::LEFT_CENTER, title, body(12.5), colours.weak);
        let rect = rect.with_min_x(rect.left() + 88.0);
        if chips.is_empty() {
            widgets::line(ui, rect, Align2::LEFT_CENTER, "empty", body(12.5), colours.faint);
        }
        let row = egui::UiBuilder::new()
            .max_rect(rect)
            .layout(egui::Layout::left_to_right(egui::Align::Center));
        let scroll = ScrollArea::horizontal().id_salt(title).stick_to_right(title == "Operands S");
        scroll.scroll_bar_visibility(egui::scroll_area::ScrollBarVisibility::AlwaysHidden).show(
            &mut ui.new_child(row),
            |ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                for chip in chips.iter().take(MAX_CHIPS) {
                    let is_lit = chip.cells.iter().any(|cell| self.pointed.now.contains(cell));
                    let response = widgets::chip(
                        ui,
                        &chip.text,
                        fill(ui, is_lit, chip.is_new).unwrap_or(colours.card),
                    );
                    let in_use = || {
                        chip.cells
                            .iter()
                            .copied()
                            .filter(|cell| present.machine.heap().get(*cell).is_some())
                    };
                    if response.hovered() {
                        self.pointed.next.extend(in_use());
                    }
                    clicked = clicked.or(in_use().next().filter(|_| response.clicked()));
                }
                if chips.len() > MAX_CHIPS {
                    ui.weak("and more");
                }
            },
        );
        clicked
    }

    fn heap(&mut self, ui: &mut Ui, present: &Present) {
        let height =
            (ui.clip_rect().bottom() - ui.cursor().top() - 14.0).clamp(4.0 * ROW, 40.0 * ROW);
        ui.spacing_mut().item_spacing.y = 0.0;
        let scroll = ScrollArea::vertical().id_salt("heap").auto_shrink(false).max_height(height);
        scroll.show_rows(ui, ROW, present.cells.len(), |ui, rows| {
            present.cells[rows].iter().for_each(|address| self.cell(ui, *address, present));
        });
    }

    /// Its address, its symbol, and for each port the cell and port at the other end.
    fn cell(&mut self, ui: &mut Ui, address: Address, present: &Present) {
        let (colours, machine) = (colours(ui.ctx()), &present.machine);
        let (cell, label) = (machine.heap().cell(address), machine.label(address));
        let (rect, response) =
            ui.allocate_exact_size(vec2(ui.available_width(), ROW), Sense::CLICK);
        response.widget_info(|| {
            WidgetInfo::labeled(WidgetType::Label, true, format!("Cell {}: {label}", address.0))
        });
        let old = present.before.as_ref().map(|before| before.heap());
        let is_new = old.is_some_and(|old| !old.holds(address, cell.id()));
        if let Some(fill) = fill(ui, self.pointed.now.contains(&address), is_new) {
            ui.painter().rect_filled(rect.shrink2(vec2(0.0, 0.5)), 4, fill);
        }
        let digits = present.cells.last().map_or(1, |last| last.0.max(10).ilog10() + 1) as f32;
        let mut left = rect.left() + 4.0;
        let mut column = |letters: f32| {
            let from = left;
            left += letters * 7.3 + 8.0;
            Rect::from_x_y_ranges(from..=left - 4.0, rect.y_range())
        };
        let put = |rect, text: &str, ink| {
            widgets::line(ui, rect, Align2::LEFT_CENTER, text, mono(12.0), ink)
        };
        put(column(digits + 1.0), &format!("#{}", address.0), colours.weak);
        let (text, ports) = match cell.kind {
            Kind::Variable => (format!("var {label}"), 1..=2),
            Kind::Interface => (format!("free {label}"), 1..=1),
            _ => (label.to_string(), 0..=cell.arity),
        };
        // Long addresses leave no room for more than three ports and a short name.
        let is_tight = digits > 4.0;
        put(column(if is_tight { 6.0 } else { 9.0 }), &text, colours.text);
        if !is_tight {
            put(column(1.0), "→", colours.faint);
        }
        let mut pointed = address;
        for port in ports.take(MAX_CHIPS).map(|index| address.port(index)) {
            let (peer, place) =
                (machine.heap().peer(port), column(digits + if is_tight { 1.9 } else { 2.5 }));
            if place.right() > rect.right() + 12.0 {
                put(place, "…", colours.weak);
                break;
            }
            if !is_new && old.is_some_and(|old| old.peer(port) != peer) {
                ui.painter().rect_filled(
                    place.shrink2(vec2(0.0, 1.0)).translate(vec2(-3.0, 0.0)),
                    4,
                    colours.active_soft,
                );
            }
            match peer {
                Some(peer) => put(place, &format!("{}.{}", peer.node.0, peer.index), colours.text),
                None => put(place, "–", colours.faint),
            };
            pointed =
                peer.filter(|_| ui.rect_contains_pointer(place)).map_or(pointed, |peer| peer.node);
        }
        if response.hovered() {
            self.pointed.next.push(pointed);
        }
        if response.clicked() {
            self.reveal(pointed, present);
        }
    }

    fn reveal(&mut self, address: Address, present: &Present) {
        if let Some(node) = present.picture.node_at(address) {
            self.run_mut().camera.reveal(present.scene.node_bounds(node));
        }
    }
}

/// A titled part of a pane, over a line.
pub fn section(ui: &mut Ui, title: &str, note: &str, contents: impl FnOnce(&mut Ui)) {
    let colours = colours(ui.ctx());
    let top = ui.cursor().top();
    ui.painter().hline(ui.max_rect().x_range(), top - 0.5, (1.0, colours.border));
    Frame::new().inner_margin(Margin { left: 12, right: 12, top: 7, bottom: 9 }).show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.spacing_mut().item_spacing.y = 3.0;
        ui.horizontal(|ui| {
            widgets::heading(ui, title);
            ui.add_space(6.0);
            ui.add(
                Label::new(RichText::new(note).font(bold(11.5)).color(colours.faint)).truncate(),
            );
        });
        contents(ui);
    });
}

fn fill(ui: &Ui, is_lit: bool, is_new: bool) -> Option<Color32> {
    let colours = colours(ui.ctx());
    is_lit.then_some(colours.accent_soft).or(is_new.then_some(colours.active_soft))
}

fn marked(mut chips: Vec<Chip>, before: Option<Vec<Chip>>) -> Vec<Chip> {
    let Some(mut before) = before else { return chips };
    for chip in &mut chips {
        let same = before.iter().position(|old| old.text == chip.text);
        chip.is_new = same.map(|index| before.remove(index)).is_none();
    }
    chips
}

type Chips = fn(&Machine, BlockId, &iam::Frame) -> Vec<Chip>;

fn chip(machine: &Machine, prefix: &str, value: Value) -> Chip {
    let (text, cells) = match value {
        Value::Address(address) => (super::present::name(machine, address), vec![address]),
        Value::Number(number) => (number.to_string(), Vec::new()),
    };
    Chip { text: format!("{prefix}{text}"), cells, is_new: false }
}

fn locals(machine: &Machine, _: BlockId, frame: &iam::Frame) -> Vec<Chip> {
    let set = frame.locals.iter().enumerate().filter_map(|(index, value)| Some((index, (*value)?)));
    set.take(MAX_CHIPS + 1)
        .map(|(index, value)| chip(machine, &format!("{index}: "), value))
        .collect()
}

/// The top is last.
fn operands(machine: &Machine, _: BlockId, frame: &iam::Frame) -> Vec<Chip> {
    let top = &frame.operands[frame.operands.len().saturating_sub(MAX_CHIPS)..];
    top.iter().map(|value| chip(machine, "", *value)).collect()
}

fn names(machine: &Machine, _: BlockId, frame: &iam::Frame) -> Vec<Chip> {
    let stored = frame.names.iter().flatten().take(MAX_CHIPS + 1);
    stored.map(|address| chip(machine, "", Value::Address(*address))).collect()
}

fn interface(machine: &Machine, block: BlockId, frame: &iam::Frame) -> Vec<Chip> {
    let mut chips = names(machine, block, frame);
    chips.retain(|chip| machine.heap().cell(chip.cells[0]).kind == Kind::Interface);
    chips
}

fn pairs(machine: &Machine) -> Vec<Chip> {
    let chip = |pair: [Address; 2]| {
        let text = pair.map(|address| super::present::name(machine, address)).join(" ⋈ ");
        Chip { text, cells: pair.into(), is_new: false }
    };
    machine.active_pairs().take(MAX_CHIPS + 1).map(chip).collect()
}
