//! Fewer crossings, by sifting: each column in turn tries every place in the left-to-right order.

use super::columns::{BOTTOM, Column, End, Link, TOP, row_count};

pub struct Order<'a> {
    columns: &'a [Column],
    /// The columns from left to right.
    pub sequence: Vec<usize>,
    /// Indexed by column: where it is in `sequence`.
    place: Vec<usize>,
}

impl<'a> Order<'a> {
    /// The order in which the columns stand, except that pinned ones keep the order of `pinned`.
    pub fn new(columns: &'a [Column], pinned: &[usize]) -> Self {
        let mut sequence: Vec<_> = (0..columns.len()).collect();
        sequence.sort_by(|a, b| columns[*a].x.total_cmp(&columns[*b].x));
        for row in pinned.chunk_by(|a, b| columns[*a].top == columns[*b].top) {
            let places = sequence.iter_mut().filter(|index| row.contains(index));
            places.zip(row).for_each(|(place, index)| *place = *index);
        }
        let mut place = vec![0; columns.len()];
        sequence.iter().enumerate().for_each(|(at, index)| place[*index] = at);
        Self { columns, sequence, place }
    }

    /// Returns the number of crossings that are left.
    pub fn untangle(&mut self) -> i32 {
        let mut crossings = self.crossings();
        for _ in 0..6 {
            let before = crossings;
            for index in 0..self.columns.len() {
                if crossings > 0 {
                    crossings += self.sift(index);
                }
            }
            if crossings == before {
                break;
            }
        }
        crossings
    }

    fn crossings(&self) -> i32 {
        let mut gaps = vec![Vec::new(); row_count(self.columns) + 1];
        for (index, column) in self.columns.iter().enumerate() {
            for gap in column.top..=column.end() {
                let once =
                    self.links(index, gap).filter(|link| link.near.column <= link.far.column);
                gaps[gap as usize].extend(once);
            }
        }
        let within = |links: &Vec<Link>| -> usize {
            let earlier = |(at, a)| links[..at].iter().filter(|b| self.cross(a, b)).count();
            links.iter().enumerate().map(earlier).sum()
        };
        gaps.iter().map(within).sum::<usize>() as i32
    }

    /// Moves a column to its best place, and returns the change in crossings.
    fn sift(&mut self, index: usize) -> i32 {
        let home = self.place[index];
        let mut best = (0, home);
        for rightwards in [false, true] {
            let mut change = 0;
            while let Some(other) = self.beside(index, rightwards) {
                let (a, b) = (&self.columns[index], &self.columns[other]);
                let (first, end) = (a.top.max(b.top), a.end().min(b.end()));
                if first >= end {
                    self.swap(index, other);
                    continue;
                } else if a.pinned && b.pinned {
                    break;
                }
                change -= self.between(index, other, first) + self.between(index, other, end);
                self.swap(index, other);
                change += self.between(index, other, first) + self.between(index, other, end);
                if change < best.0 {
                    best = (change, self.place[index]);
                }
            }
            self.move_to(index, home);
        }
        self.move_to(index, best.1);
        best.0
    }

    fn beside(&self, index: usize, right: bool) -> Option<usize> {
        let place = self.place[index].checked_add_signed(if right { 1 } else { -1 })?;
        self.sequence.get(place).copied()
    }

    fn move_to(&mut self, index: usize, place: usize) {
        while self.place[index] != place
            && let Some(other) = self.beside(index, self.place[index] < place)
        {
            self.swap(index, other);
        }
    }

    fn swap(&mut self, a: usize, b: usize) {
        self.sequence.swap(self.place[a], self.place[b]);
        self.place.swap(a, b);
    }

    /// The crossings in one gap between the links of two columns.
    fn between(&self, a: usize, b: usize, gap: i32) -> i32 {
        let mut count = 0;
        for first in self.links(a, gap) {
            // Two links that both join these columns would otherwise count twice.
            let is_new = |second: &Link| {
                first.far.column != b || second.far.column != a || first.near.slot < second.far.slot
            };
            count +=
                self.links(b, gap).filter(|link| is_new(link) && self.cross(&first, link)).count();
        }
        count as i32
    }

    /// A column that runs through a gap counts there as a link to itself.
    fn links(&self, index: usize, gap: i32) -> impl Iterator<Item = Link> {
        let column = &self.columns[index];
        let end = |side| End { column: index, side, slot: 0.0 };
        let (links, through) = match gap {
            _ if gap == column.top => (&column.links[TOP][..], None),
            _ if gap == column.end() => (&column.links[BOTTOM][..], None),
            _ => (&[][..], Some(Link { near: end(TOP), far: end(BOTTOM) })),
        };
        links.iter().copied().chain(through)
    }

    /// Links are chords of the ring round their gap, and cross if their ends alternate on it.
    fn cross(&self, a: &Link, b: &Link) -> bool {
        let round = |end: End| {
            let along = (self.place[end.column] + 1) as f64 * 1e6 + end.slot;
            if end.side == TOP { -along } else { along }
        };
        let (from, to) = (round(a.near), round(a.far));
        let inside = |end| (round(end) - from) * (round(end) - to) < 0.0;
        inside(b.near) != inside(b.far)
    }
}
