//! Keeps the net, or else the action, in the part of the canvas that the cards leave free.

use kurbo::Rect;

use crate::gui::canvas::Canvas;

/// A net that would have to be smaller than this to fit is followed at close range.
const LEGIBLE: f64 = 0.42;
const CLOSE_RANGE: f64 = 0.75;
/// The camera makes a move that isn't needed only if it shows the net this much larger.
const WORTH_IT: f64 = 1.2;
/// The canvas's own margins, in all.
const MARGINS: f32 = 56.0;

/// What there is to look at.
#[derive(Clone, Copy, PartialEq)]
pub struct Sight {
    pub whole: Rect,
    /// Where the action is, if it goes slowly enough to be watched.
    pub action: Option<Rect>,
    pub is_moving: bool,
    /// On the screen: beside the cards, and above them.
    pub rooms: [egui::Rect; 2],
}

#[derive(Default)]
pub struct Camera {
    pub canvas: Canvas,
    /// Whether the user has panned or zoomed since the last fit.
    is_by_hand: bool,
    must_fit: bool,
    room: usize,
    last: Option<Sight>,
    /// Something that the user has asked to see.
    wanted: Option<Rect>,
}

impl Camera {
    pub fn frame_again(&mut self) {
        (self.must_fit, self.is_by_hand) = (true, false);
    }

    /// The canvas, for a move of the user's own.
    pub fn by_hand(&mut self) -> &mut Canvas {
        self.is_by_hand = true;
        &mut self.canvas
    }

    pub fn reveal(&mut self, world: Rect) {
        self.wanted = Some(world.inflate(80.0, 80.0));
    }

    pub fn aim(&mut self, sight: Sight, follows: bool) {
        let last = self.last.replace(sight);
        if last.is_none() {
            self.canvas.fit_now(sight.whole);
        }
        let zooms = sight.rooms.map(|room| {
            let size = (room.size() - egui::Vec2::splat(MARGINS)).max(egui::Vec2::ZERO);
            (f64::from(size.x) / sight.whole.width()).min(f64::from(size.y) / sight.whole.height())
        });
        let gain = zooms[1 - self.room].min(1.0) / zooms[self.room].min(1.0);
        if gain > if self.must_fit { 1.0 } else { WORTH_IT } && !sight.is_moving {
            self.room = 1 - self.room;
        }
        let (room, fitting) = (sight.rooms[self.room], zooms[self.room].min(1.0));
        let has_changed = last.is_some_and(|last| Sight { rooms: sight.rooms, ..last } != sight);

        if let Some(wanted) = self.wanted.take() {
            self.close_in(wanted, room);
        } else if std::mem::take(&mut self.must_fit) {
            self.canvas.fit_within(sight.whole, room);
        } else if follows && last != Some(sight) {
            let is_cramped =
                fitting > self.canvas.zoom() * if fitting < 1.0 { WORTH_IT } else { 1.02 };
            // Steps may follow one another with no rest in which to move closer.
            let is_lost = fitting > self.canvas.zoom() * WORTH_IT.powi(3);
            match sight.action.filter(|_| has_changed) {
                Some(action) if self.is_by_hand => self.canvas.follow_within(action, room),
                Some(action) if fitting < LEGIBLE => self.close_in(action, room),
                None if self.is_by_hand || (fitting < LEGIBLE && sight.action.is_some()) => {}
                _ if is_lost || (!sight.is_moving && (is_cramped || sight.action.is_none())) => {
                    self.canvas.fit_within(sight.whole, room);
                }
                _ => self.canvas.follow_within(sight.whole, room),
            }
        }
    }

    fn close_in(&mut self, world: Rect, room: egui::Rect) {
        if self.canvas.zoom() < LEGIBLE {
            let size = room.size() - egui::Vec2::splat(MARGINS);
            let size = kurbo::Size::new(size.x.into(), size.y.into()) / CLOSE_RANGE;
            self.canvas.fit_within(Rect::from_center_size(world.center(), size).union(world), room);
        } else {
            self.canvas.follow_within(world, room);
        }
    }
}
