//! The canvas of Edit mode: it keeps the sheet up to date, paints it, and takes clicks and drops.

use std::collections::BTreeSet;

use egui::{Align2, CursorIcon, Rect as ScreenRect, Ui};
use kurbo::{Point, Rect, Vec2};

use super::changes::{head_of, open_rule};
use super::context_menu::{self, Target};
use super::entry::Entry;
use super::fragment::Fragment;
use super::gesture::{self, Gesture};
use super::sheet::{Key, Sheet};
use super::{inspect_symbol, problems, rule_bar, rule_cards};
use crate::document::{Part, Selection};
use crate::gui::canvas::{Canvas, View};
use crate::gui::side::SymbolDrag;
use crate::gui::theme::{body, colours, mono};
use crate::gui::workspace::Workspace;
use crate::net::{Label, Name, NodeId, Port};
use crate::program::Typing;
use crate::scene::{Hit, Marks};

/// How near to a loose port, in points on the screen, a dropped symbol is wired to it.
const DROP_REACH: f64 = 14.0;

#[derive(Default)]
pub struct Board {
    canvas: Canvas,
    /// Whether the user has moved the camera since it was last fitted.
    is_steered: bool,
    sheet: Option<Sheet>,
    gesture: Option<Gesture>,
    pub entry: Option<Entry>,
    /// What the context menu is about.
    target: Option<Target>,
    /// The symbol that a generic rule is previewed for.
    pub preview: Option<Name>,
    /// The types on the sheet, once they have been asked for.
    typing: Option<Typing>,
    /// As of the last frame, in the sheet's coordinates.
    visible: Rect,
    pointer: Option<Point>,
    size: Option<egui::Vec2>,
}

impl Board {
    /// The sheet, brought up to date.
    pub fn sheet(&mut self, workspace: &Workspace) -> &mut Sheet {
        let old = self.sheet.take();
        let is_elsewhere = |old: &Sheet| {
            (old.key.generation, old.key.item) != (workspace.generation(), workspace.shown())
        };
        self.preview.take_if(|_| old.as_ref().is_some_and(is_elsewhere));
        let key = Key::of(workspace, self.preview.clone());
        let sheet = match old {
            Some(sheet) if sheet.key == key => sheet,
            old => self.turn_to(key, old, workspace),
        };
        self.sheet.insert(sheet)
    }

    /// Makes a new sheet, and points the camera at it.
    fn turn_to(&mut self, key: Key, old: Option<Sheet>, workspace: &Workspace) -> Sheet {
        (self.gesture, self.entry, self.target, self.typing) = (None, None, None, None);
        let before = old.as_ref().filter(|old| old.key.generation == key.generation);
        let before =
            before.map(|old| (old.title.clone(), self.visible.contains_rect(old.bounds())));
        let sheet = Sheet::new(key, workspace, old);
        match before.filter(|(title, _)| *title == sheet.title) {
            None => {
                self.canvas.fit_now(sheet.bounds());
                self.is_steered = false;
            }
            Some(_) if !self.is_steered && !sheet.is_arranged => self.canvas.fit(sheet.bounds()),
            // What was all in view stays so.
            Some((_, true)) if !self.visible.contains_rect(sheet.bounds()) => {
                self.canvas.follow(sheet.bounds())
            }
            Some(_) => {}
        }
        sheet
    }

    pub fn fit(&mut self, workspace: &Workspace) {
        let bounds = self.sheet(workspace).bounds();
        self.canvas.fit(bounds);
        self.is_steered = false;
    }

    /// For the user to steer.
    pub fn camera(&mut self) -> &mut Canvas {
        self.is_steered = true;
        &mut self.canvas
    }

    pub fn selection_bounds(&mut self, workspace: &Workspace) -> Option<Rect> {
        let scene = &self.sheet(workspace).scene;
        let nodes = workspace.selection().nodes.iter().filter(|id| scene.net().contains(**id));
        nodes.map(|id| scene.node_bounds(*id)).reduce(|a, b| a.union(b))
    }

    pub fn reveal_selection(&mut self, workspace: &Workspace) {
        self.selection_bounds(workspace).into_iter().for_each(|bounds| self.canvas.follow(bounds));
    }

    /// Where something new goes: under the pointer, or else in the nearest room to the middle.
    pub fn spot(&mut self, workspace: &Workspace) -> Point {
        let (pointer, visible) = (self.pointer, self.visible);
        let sheet = self.sheet(workspace);
        let middle = sheet.rule.as_ref().map_or(visible, |rule| rule.frame).center();
        let start = pointer.filter(|at| !sheet.is_left_side(*at)).unwrap_or(middle);
        let spiral = (0..200).map(|turn| {
            let turn = f64::from(turn);
            start + Vec2::from_angle(turn * 2.4) * 24.0 * turn.sqrt()
        });
        let is_clear = |at: &Point| {
            sheet.scene.nodes_in(Rect::from_center_size(*at, (100.0, 100.0))).is_empty()
        };
        spiral.into_iter().find(is_clear).unwrap_or(start).round()
    }

    pub fn place_in_free_space(&mut self, symbol: &SymbolDrag, workspace: &mut Workspace) {
        let at = self.spot(workspace);
        Fragment::agent(symbol.name.clone(), symbol.arity).place(
            self.sheet(workspace),
            workspace,
            at,
            None,
        );
    }

    pub fn show(&mut self, ui: &mut Ui, workspace: &mut Workspace) {
        self.sheet(workspace);
        if let Some(sheet) = &self.sheet {
            rule_bar::show(ui, sheet, &mut self.preview, workspace);
        }
        self.sheet(workspace);
        let Some(mut sheet) = self.sheet.take() else { return };
        let view = self.canvas.show(ui, &sheet.look);
        (self.visible, self.pointer) = (view.visible(), view.pointer());
        self.is_steered |= view.moved_by_user();
        let size = view.response.rect.size();
        if self.size.replace(size).is_some_and(|old| old != size) && !self.is_steered {
            self.canvas.follow(sheet.bounds());
        }
        let mut marks = Marks::default();
        marks.lit.extend(workspace.signals.lit[1].iter().filter_map(|place| match place.part {
            Part::Node { branch, node }
                if (Some(place.item), branch) == (sheet.key.item, sheet.key.branch) =>
            {
                Some(node)
            }
            _ => None,
        }));
        if sheet.lock.is_none() {
            problems::mark(&sheet, workspace, &mut marks);
            self.interact(ui, &view, &mut sheet, workspace, &mut marks);
            let net = sheet.scene.net();
            let selection = workspace.selection();
            marks.selected.extend(selection.nodes.iter().filter(|id| net.contains(**id)));
            marks.selected_wires.extend(&selection.wires);
        }
        rule_cards::show(ui, &view, &sheet, workspace);
        view.paint(&sheet.scene, &marks);
        paint_loose_names(&view, &sheet);
        if let Some(gesture) = &self.gesture {
            gesture.paint(&view, &sheet);
        }
        paint_message(ui, &view, &sheet);
        self.entry.take_if(|entry| !entry.show(&view, &sheet, workspace));
        self.sheet = Some(sheet);
    }

    fn interact(
        &mut self,
        ui: &Ui,
        view: &View,
        sheet: &mut Sheet,
        workspace: &mut Workspace,
        marks: &mut Marks,
    ) {
        let response = &view.response;
        if response.drag_started_by(egui::PointerButton::Primary) {
            self.entry = None;
            self.gesture = Gesture::start(view, sheet, workspace);
        }
        if let Some(gesture) = self.gesture.take() {
            match gesture.advance(view, sheet, workspace, marks) {
                gesture::Next::Continue(gesture) => self.gesture = Some(gesture),
                gesture::Next::Choose(from, at) => self.entry = Some(Entry::place(at, Some(from))),
                gesture::Next::Done => {}
            }
            return;
        }
        if let Some(target) = self.target {
            response.context_menu(|ui| {
                self.entry = context_menu::show(ui, target, sheet, workspace).or(self.entry.take());
            });
        }
        if response.dnd_hover_payload::<SymbolDrag>().is_some() {
            return take_drop(view, sheet, workspace, marks);
        }
        let Some(at) = view.pointer().filter(|_| response.hovered()) else { return };
        let hit = view.hit(&sheet.scene);
        marks.hover = hit;
        if response.secondary_clicked() {
            self.target = Some(Target::at(view, sheet, at));
            if !is_picked(hit, workspace.selection()) {
                pick(hit, false, workspace);
            }
            response.context_menu(|_| {});
        } else if sheet.is_left_side(at) {
            workspace.hint(
                "The active pair is drawn for you  ·  Right-click it to match integers or ANY",
            );
            if response.clicked() {
                pick(None, false, workspace);
            }
            if response.double_clicked() {
                workspace.open_tab(super::INSPECTOR);
            }
        } else if response.double_clicked() {
            self.entry = open(hit, at, sheet, workspace);
        } else if response.clicked() {
            pick(hit, ui.input(|input| input.modifiers.shift), workspace);
        } else if self.entry.is_none() {
            if ui.input(|input| input.key_pressed(egui::Key::Escape)) {
                pick(None, false, workspace);
            }
            self.describe(ui, hit, view, sheet, workspace);
        }
    }

    /// Says what is under the pointer, and what can be done with it.
    fn describe(
        &mut self,
        ui: &Ui,
        hit: Option<Hit>,
        view: &View,
        sheet: &Sheet,
        workspace: &mut Workspace,
    ) {
        let net = sheet.scene.net();
        let (cursor, hint) = match hit {
            None => (
                CursorIcon::Default,
                "Double-click: add an agent  ·  Drag: select  ·  Right-drag: pan",
            ),
            _ if gesture::wire_start(hit, sheet, workspace.selection()).is_some() => (
                CursorIcon::Crosshair,
                "Drag to another port to wire it, or to empty canvas to add an agent",
            ),
            Some(Hit::Node(id)) => (
                CursorIcon::Grab,
                match net.label(id) {
                    Label::Use(_) => "Drag: move  ·  Double-click: open this net",
                    Label::Free(_) => "Drag: move  ·  Double-click: rename",
                    _ => "Drag: move  ·  R: rotate  ·  M: mirror  ·  Double-click: edit",
                },
            ),
            Some(Hit::Wire(port)) if net.partner(port.node).is_some() && port.index == 0 => (
                CursorIcon::PointingHand,
                "An active pair  ·  Double-click: its rule  ·  Drag: bend",
            ),
            Some(Hit::Bend(..)) => {
                (CursorIcon::Grab, "Drag: move the bend  ·  Double-click: remove it")
            }
            Some(_) => (CursorIcon::PointingHand, "Click: select the wire  ·  Drag: bend it"),
        };
        ui.set_cursor_icon(cursor);
        workspace.hint(hint);
        let (Some(hit), Some(item)) = (hit, sheet.key.item) else { return };
        let branch = sheet.key.branch;
        let mut lines = problems::messages(sheet, workspace, hit);
        match hit {
            Hit::Node(node) => workspace.light(item.at(Part::Node { branch, node })),
            Hit::Port(port) | Hit::Wire(port) | Hit::Bend(port, _) if workspace.is_checked() => {
                let typing =
                    self.typing.get_or_insert_with(|| workspace.checked().typing(item, branch));
                lines.extend(typing.type_at(port).map(|name| format!("Type: {name}")));
            }
            _ => {}
        }
        if !lines.is_empty() {
            view.response.clone().on_hover_text_at_pointer(lines.join("\n"));
        }
    }
}

/// Takes a symbol that is dragged from the palette.
fn take_drop(view: &View, sheet: &Sheet, workspace: &mut Workspace, marks: &mut Marks) {
    let Some(pointer) = view.response.ctx.pointer_latest_pos() else { return };
    let (at, scene) = (view.to_world(pointer).round(), &sheet.scene);
    if sheet.is_left_side(at) {
        return workspace.hint("Drop it on the right side");
    }
    let is_loose = |port: Port| scene.net().peer(port).is_none();
    marks.target = scene.nearest_port(at, DROP_REACH / view.zoom(), is_loose);
    workspace.hint(match marks.target {
        Some(_) => "Release to place it, wired to this port",
        None => "Release to place it",
    });
    if let Some(symbol) = view.response.dnd_release_payload::<SymbolDrag>() {
        let at = marks.target.map_or(at, |port| scene.port(port).at + scene.port(port).out * 72.0);
        Fragment::agent(symbol.name.clone(), symbol.arity).place(
            sheet,
            workspace,
            at,
            marks.target,
        );
    }
}

fn is_picked(hit: Option<Hit>, selection: &Selection) -> bool {
    match hit {
        Some(Hit::Node(node) | Hit::Port(Port { node, .. })) => selection.nodes.contains(&node),
        Some(Hit::Wire(port) | Hit::Bend(port, _)) => selection.wires.contains(&port),
        None => false,
    }
}

/// Picks what was clicked: alone, or by adding it to the selection or taking it out.
pub fn pick(hit: Option<Hit>, toggle: bool, workspace: &mut Workspace) {
    fn flip<T: Ord>(set: &mut BTreeSet<T>, member: T) {
        if !set.remove(&member) {
            set.insert(member);
        }
    }
    let old = workspace.selection();
    let mut selection = match toggle {
        true => Selection { symbol: None, ..old.clone() },
        false => Selection { item: old.item, branch: old.branch, ..Selection::default() },
    };
    match hit {
        Some(Hit::Node(node) | Hit::Port(Port { node, .. })) => flip(&mut selection.nodes, node),
        Some(Hit::Wire(port) | Hit::Bend(port, _)) => flip(&mut selection.wires, port),
        None => {}
    }
    workspace.select(selection);
}

/// What a double click does. It may need something typed.
pub fn open(
    hit: Option<Hit>,
    at: Point,
    sheet: &Sheet,
    workspace: &mut Workspace,
) -> Option<Entry> {
    let net = sheet.scene.net();
    match hit {
        None => return Some(Entry::place(at.round(), None)),
        Some(Hit::Node(node) | Hit::Port(Port { node, .. })) => match net.label(node) {
            Label::Symbol(name) => inspect_symbol(workspace, name),
            Label::Use(name) => open_net(workspace, name),
            Label::Free(_) | Label::Int(_) | Label::Expr(_) => {
                return Some(Entry::relabel(sheet, node));
            }
            _ => {}
        },
        Some(Hit::Wire(port)) if port.index == 0 => open_pair(sheet, port.node, workspace),
        Some(Hit::Bend(port, index)) => {
            let mut drawing = sheet.drawing();
            drawing.bends.get_mut(&port)?.remove(index);
            drawing.bends.retain(|_, points| !points.is_empty());
            sheet.commit(workspace, "Remove bend", drawing, BTreeSet::new());
        }
        Some(Hit::Wire(_)) => {}
    }
    None
}

pub fn open_net(workspace: &mut Workspace, name: &str) {
    match workspace.document().named_net(name) {
        Some((id, _)) => workspace.show(id),
        None => workspace.notify(format!("{name} is not defined in this document.")),
    }
}

/// Opens the rule of the active pair that an agent is in, or makes it.
pub fn open_pair(sheet: &Sheet, agent: NodeId, workspace: &mut Workspace) {
    let net = sheet.scene.net();
    let Some(partner) = net.partner(agent) else { return };
    let mut pair = [agent, partner];
    pair.sort_by(|a, b| sheet.scene.placement(*a).at.y.total_cmp(&sheet.scene.placement(*b).at.y));
    if let [Some(upper), Some(lower)] = pair.map(|id| head_of(net.label(id))) {
        open_rule(workspace, [upper, lower]);
    }
}

fn paint_loose_names(view: &View, sheet: &Sheet) {
    if view.zoom() < 0.6 {
        return;
    }
    let (font, colour) =
        (mono(12.0 * view.zoom().min(2.0) as f32), colours(&view.response.ctx).weak);
    for (port, name) in &sheet.loose {
        let anchor = sheet.scene.port(*port);
        let at = view.to_screen(anchor.at + anchor.out * 13.0);
        view.painter.text(at, Align2::CENTER_CENTER, name, font.clone(), colour);
    }
}

/// Why the sheet is locked.
fn paint_message(ui: &mut Ui, view: &View, sheet: &Sheet) {
    let Some(reason) = sheet.lock else { return };
    let colours = colours(ui.ctx());
    let area = view.response.rect;
    let width =
        ui.painter().layout_no_wrap(reason.into(), body(13.0), colours.text).size().x + 28.0;
    let rect = ScreenRect::from_center_size(
        area.center_top() + egui::vec2(0.0, 26.0),
        egui::vec2(width, 30.0),
    );
    view.painter.rect(rect, 15, colours.card, (1.0, colours.warning), egui::StrokeKind::Inside);
    ui.place(
        rect,
        egui::Label::new(egui::RichText::new(reason).font(body(13.0))).selectable(false),
    );
}
