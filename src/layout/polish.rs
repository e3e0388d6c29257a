//! Last touches to columns that have their places.

use super::columns::{BOTTOM, Column, Link, TOP, row_count};
use super::pack::pack;
use super::untangle::Order;

/// The most rows that a wire may pass without bends.
const LONGEST_DIRECT: usize = 3;

/// Mirrors an agent that faces down if the two wires that come down to it would cross otherwise.
pub fn untwist(columns: &mut [Column]) {
    for index in 0..columns.len() {
        let [left, right] = columns[index].links[TOP][..] else { continue };
        let from = |link: Link| (columns[link.far.column].x, link.far.slot);
        if can_mirror(&columns[index])
            && !left.is_arch()
            && !right.is_arch()
            && from(left) > from(right)
        {
            mirror(columns, index);
        }
    }
}

/// Mirrors agents that face down wherever that leaves fewer than `crossings`: each alone, and each
/// two that a wire joins. `sequence` is the order of the columns, before and after.
pub fn try_mirrors(columns: &mut Vec<Column>, sequence: &mut Vec<usize>, mut crossings: i32) {
    let mut changes = Vec::new();
    for index in (0..columns.len()).filter(|index| can_mirror(&columns[*index])) {
        changes.push(vec![index]);
        for link in &columns[index].links[TOP] {
            let next = &columns[link.far.column];
            let beyond = next.wire.and_then(|_| next.links[1 - link.far.side].first());
            let other = beyond.unwrap_or(link).far;
            if other.side == TOP && other.column < index && can_mirror(&columns[other.column]) {
                changes.push(vec![other.column, index]);
            }
        }
    }
    changes.sort_by_key(Vec::len);
    for change in changes {
        if crossings == 0 {
            break;
        }
        let mut trial = columns.clone();
        change.into_iter().for_each(|index| mirror(&mut trial, index));
        pack(&mut trial);
        let mut order = Order::new(&trial, &[]);
        let left = order.untangle();
        if left < crossings {
            (*sequence, crossings) = (order.sequence, left);
            *columns = trial;
        }
    }
}

/// Only two ports are swapped, since a reader can still follow that. An agent under a free port is
/// left alone, so that the result stays in the open and on the same side from step to step.
fn can_mirror(column: &Column) -> bool {
    !column.feeds_tab
        && matches!(column.links[TOP][..], [left, right] if left.near.slot == -0.5 && right.near.slot == 0.5)
}

fn mirror(columns: &mut [Column], index: usize) {
    columns[index].reversed ^= true;
    columns[index].links[TOP].reverse();
    for at in 0..2 {
        let link = &mut columns[index].links[TOP][at];
        link.near.slot = -link.near.slot;
        let Link { near, far } = *link;
        let others = columns[far.column].links[far.side].iter_mut();
        others.filter(|other| other.near == far).for_each(|other| other.far = near);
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
