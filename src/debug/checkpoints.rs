//! Copies of earlier moments of the present branch, spread evenly and within a budget.

use super::moment::Moment;

const MAX_COUNT: usize = 512;
const MAX_BYTES: usize = 320 << 20;
/// Steps that are quick enough to run again for each step back.
pub const SHORT: u64 = 512;

/// Each is between interactions.
pub struct Checkpoints {
    /// In order of step.
    spread: Vec<Moment>,
    /// One from shortly before the present, so that stepping back stays quick in a long run.
    /// It is outside the budget.
    near: Option<Moment>,
    /// The least number of steps from one to the next.
    interval: u64,
}

impl Checkpoints {
    pub fn new() -> Self {
        Self { spread: Vec::new(), near: None, interval: SHORT }
    }

    /// The latest that is not after a step.
    pub fn before(&self, step: u64) -> Option<&Moment> {
        let spread = self.spread[..self.count_up_to(step)].last();
        let near = self.near.as_ref().filter(|near| near.step() <= step);
        spread.into_iter().chain(near).max_by_key(|moment| moment.step())
    }

    /// Keeps a copy if there is a gap here.
    pub fn offer(&mut self, moment: &Moment) {
        let (step, bytes) = (moment.step(), moment.bytes());
        let index = self.count_up_to(step);
        // Copying must stay cheap beside the steps that lead up to it.
        let interval = self.interval.max(bytes as u64 / 512);
        let gap = index.checked_sub(1).map_or(u64::MAX, |last| step - self.spread[last].step());
        if gap < interval {
            return;
        } else if bytes > MAX_BYTES / 3 {
            // There is no room to spread copies of so large a moment, so one follows the run.
            if self.before(step).is_none_or(|last| step - last.step() >= interval) {
                self.keep_near(moment);
            }
            return;
        }
        self.spread.insert(index, moment.clone());
        while self.spread.len() > MAX_COUNT || self.spread_bytes() > MAX_BYTES {
            self.thin();
        }
    }

    pub fn keep_near(&mut self, moment: &Moment) {
        // The old one goes first, so that there are never two.
        self.near = None;
        self.near = Some(moment.clone());
    }

    /// Drops those at this step and after.
    pub fn forget_from(&mut self, step: u64) {
        self.spread.retain(|moment| moment.step() < step);
        self.near.take_if(|near| near.step() >= step);
        self.interval = self.interval.min(step / MAX_COUNT as u64).max(SHORT);
    }

    #[cfg(feature = "internals")]
    pub fn bytes(&self) -> usize {
        self.spread_bytes() + self.near.as_ref().map_or(0, Moment::bytes)
    }

    fn spread_bytes(&self) -> usize {
        self.spread.iter().map(Moment::bytes).sum()
    }

    fn count_up_to(&self, step: u64) -> usize {
        match self.spread.last() {
            Some(last) if last.step() <= step => self.spread.len(),
            _ => self.spread.partition_point(|moment| moment.step() <= step),
        }
    }

    /// Doubles the interval, and drops those that are now too close to the one before.
    fn thin(&mut self) {
        self.interval *= 2;
        self.spread.dedup_by(|later, earlier| later.step() - earlier.step() < self.interval);
    }
}
