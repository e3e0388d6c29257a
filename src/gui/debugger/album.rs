//! The pictures that have been shown, so that going back shows each as it was.

use rustc_hash::FxHashMap;

use super::picture::Picture;
use crate::debug::BranchId;

/// The nodes that are kept in all: about 100 MB.
const MAX_NODES: usize = 600_000;
/// What a picture costs however small it is, in nodes.
const OVERHEAD: usize = 8;

/// The oldest branch that has a step, and the step.
pub type Page = (BranchId, u64);

#[derive(Default)]
pub struct Album {
    /// Each with the time at which it was last shown.
    pages: FxHashMap<Page, (Picture, u64)>,
    clock: u64,
    nodes: usize,
}

impl Album {
    pub fn get(&self, page: Page) -> Option<&Picture> {
        Some(&self.pages.get(&page)?.0)
    }

    /// When it is full, the half that was shown longest ago goes. The start always stays.
    pub fn keep(&mut self, page: Page, picture: &Picture) {
        self.clock += 1;
        self.nodes += weight(picture);
        if let Some((old, _)) = self.pages.insert(page, (picture.clone(), self.clock)) {
            self.nodes -= weight(&old);
        }
        if self.nodes > MAX_NODES {
            let mut times: Vec<_> = self.pages.values().map(|(_, time)| *time).collect();
            let middle = times.len() / 2;
            let median = *times.select_nth_unstable(middle).1;
            self.retain(|(_, step), time| step == 0 || time >= median);
        }
    }

    pub fn forget_after(&mut self, step: u64) {
        self.retain(|page, _| page.1 <= step);
    }

    fn retain(&mut self, keeps: impl Fn(Page, u64) -> bool) {
        self.pages.retain(|page, (_, time)| keeps(*page, *time));
        self.nodes = self.pages.values().map(|(picture, _)| weight(picture)).sum();
    }
}

fn weight(picture: &Picture) -> usize {
    picture.net().id_bound() + OVERHEAD
}
