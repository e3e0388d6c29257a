//! Last touches to columns that have their places.

use super::columns::{BOTTOM, Column, Link, TOP, row_count};

/// The most rows that a wire may pass without bends.
const LONGEST_DIRECT: usize = 3;

/// Mirrors an agent that faces down if the two wires that come down to it would cross otherwise.
pub fn untwist(columns: &mut [Column]) {
    for index in 0..columns.len() {
        let [left, right] = columns[index].links[TOP][..] else { continue };
        let from = |link: Link| (columns[link.far.column].x, link.far.slot);
        let is_twisted = !left.is_arch() && !right.is_arch() && from(left) > from(right);
        if is_twisted && left.near.slot == -0.5 && right.near.slot == 0.5 {
            columns[index].reversed = true;
            for link in [left, right] {
                let above = columns[link.far.column].links[BOTTOM].iter_mut();
                above
                    .filter(|other| other.near == link.far)
                    .for_each(|other| other.far.slot = -link.near.slot);
            }
            columns[index].links[TOP] =
                vec![Link { far: right.far, ..left }, Link { far: left.far, ..right }];
        }
    }
}

/// A wire needs no bends if its own curve stays as clear of the nodes as its lane does.
pub fn drop_needless_lanes(columns: &mut [Column]) {
    if columns.iter().all(|column| column.wire.is_none()) {
        return;
    }
    let mut rows = vec![Vec::new(); row_count(columns)];
    for column in columns.iter().filter(|column| column.wire.is_none()) {
        column.rows().for_each(|(row, half)| rows[row].push((column.x - half, column.x + half)));
    }
    rows.iter_mut().for_each(|row| row.sort_by(|a, b| a.0.total_cmp(&b.0)));
    for index in 0..columns.len() {
        let lane = &columns[index];
        let ([above], [below]) = (&lane.links[TOP][..], &lane.links[BOTTOM][..]) else { continue };
        if lane.wire.is_none()
            || lane.widths.len() > LONGEST_DIRECT
            || above.is_arch()
            || below.is_arch()
        {
            continue;
        }
        // A wire swings out from a port that is off the middle.
        let [from, to] = [above, below]
            .map(|link| columns[link.far.column].x + 56.0 * link.far.slot.clamp(-0.8, 0.8));
        let is_clear = |(passed, (row, _)): (usize, (usize, f64))| {
            let share = (passed + 1) as f64 / (lane.widths.len() + 1) as f64;
            let [a, b] = [share - 0.2, share + 0.2].map(|share| from + (to - from) * share);
            let (left, right) = (a.min(b).min(lane.x), a.max(b).max(lane.x));
            let next = rows[row].partition_point(|node: &(f64, f64)| node.1 <= left);
            rows[row].get(next).is_none_or(|node| node.0 >= right)
        };
        if lane.rows().enumerate().all(is_clear) {
            columns[index].wire = None;
        }
    }
}
