//! The way from one picture to the next.
//!
//! The run never waits for it. If steps come faster than it shows them, it hurries.

use std::collections::VecDeque;

use kurbo::Rect;

use super::present::{Applied, Present};
use crate::iam::Phase;
use crate::scene::{Look, Marks, Scene, Transition};

/// A larger picture changes at once.
const MAX_NODES: usize = 4000;
/// Over more steps than this, too little survives for motion to explain any but a small picture.
const LEAP: u64 = 100;
const MAX_LEAPING: usize = 60;
/// With more legs than this to go, the oldest are skipped.
const MAX_BEHIND: usize = 3;

pub struct Leg {
    /// From the earlier moment to the later.
    transition: Transition,
    is_backwards: bool,
    pub marks: Marks,
    /// The rule, if the leg is one interaction.
    pub rule: Option<Applied>,
    /// The places on the timeline that it goes from and to.
    times: [f64; 2],
    seconds: f32,
}

impl Leg {
    /// `None` if nothing moves. `chosen` is the rule of a pair that the user picked.
    pub fn new(from: &Present, to: &Present, chosen: Option<Applied>, look: &Look) -> Option<Self> {
        let sizes = [from, to].map(|it| it.picture.net().len());
        let is_leap = from.position.step.abs_diff(to.position.step) > LEAP;
        let most = if is_leap { MAX_LEAPING } else { MAX_NODES };
        if from.picture.drawing == to.picture.drawing || sizes[0].max(sizes[1]) > most {
            return None;
        }
        let is_backwards = to.position < from.position;
        let (earlier, later) = if is_backwards { (to, from) } else { (from, to) };
        let before = Scene::new(&later.picture.aligned(&earlier.picture), look);
        let steps = later.position.step - earlier.position.step;
        let mut marks = Marks { next: None, ..later.marks.clone() };
        if later.machine.phase() == Phase::InRule {
            marks.next = later.marks.next;
        } else {
            marks.notes.clear();
        }
        let own = || earlier.redex.clone().map(|(_, rule)| rule);
        let loses_agents = later.machine.heap().agents() < earlier.machine.heap().agents();
        Some(Self {
            transition: Transition::new(&before, &later.scene),
            is_backwards,
            marks,
            rule: chosen.or_else(own).filter(|_| steps == 1),
            times: [from.time(), to.time()],
            seconds: if steps == 0 && !loses_agents { 0.35 } else { 0.9 },
        })
    }

    pub fn focus(&self) -> Rect {
        self.transition.focus()
    }
}

#[derive(Default)]
pub struct Animation {
    legs: VecDeque<Leg>,
    /// Of the first leg, from 0 to 1.
    progress: f64,
}

impl Animation {
    /// While playing, a leg must fit between two steps: it takes `most` seconds at most.
    pub fn extend(&mut self, legs: Vec<Leg>, most: f32) {
        self.legs.extend(legs.into_iter().map(|leg| Leg { seconds: leg.seconds.min(most), ..leg }));
        while self.legs.len() > MAX_BEHIND {
            self.next_leg();
        }
    }

    pub fn advance(&mut self, seconds: f32) {
        let Some(leg) = self.legs.front() else { return };
        let haste = self.legs.len().pow(2) as f32;
        self.progress += f64::from(seconds * haste / leg.seconds);
        if self.progress >= 1.0 {
            self.next_leg();
        }
    }

    fn next_leg(&mut self) {
        self.legs.pop_front();
        self.progress = 0.0;
    }

    pub fn leg(&self) -> Option<&Leg> {
        self.legs.front()
    }

    pub fn scene(&self) -> Option<Scene> {
        let leg = self.leg()?;
        Some(leg.transition.at(if leg.is_backwards { 1.0 - self.progress } else { self.progress }))
    }

    /// The place on the timeline.
    pub fn time(&self) -> Option<f64> {
        let [from, to] = self.leg()?.times;
        Some(from + (to - from) * self.progress)
    }
}
