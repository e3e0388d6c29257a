//! A text cut into the rows that it takes on the screen.

use std::ops::Range;

/// The columns by which a line's later rows are set in.
pub const HANG: usize = 4;

#[derive(Clone, Copy)]
pub struct Row {
    start: u32,
    end: u32,
    /// The number of the line that starts here; 0 on a line's later rows.
    pub line: u32,
}

impl Row {
    /// In bytes, without the line end.
    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }
}

/// There is always at least one.
pub struct Rows {
    rows: Vec<Row>,
    columns: usize,
    lines: u32,
}

impl Default for Rows {
    fn default() -> Self {
        Self::of("", 80)
    }
}

impl Rows {
    pub fn of(text: &str, columns: usize) -> Self {
        let (mut rows, mut start, mut lines) = (Vec::new(), 0, 0);
        for mut rest in text.split('\n') {
            lines += 1;
            let (mut line, mut room) = (lines, columns);
            loop {
                let length = fitting(rest, room.max(1));
                rows.push(Row { start, end: start + length as u32, line });
                (start, rest) = (start + length as u32, &rest[length..]);
                (line, room) = (0, columns.saturating_sub(HANG));
                if rest.is_empty() {
                    break;
                }
            }
            start += 1;
        }
        Self { rows, columns, lines }
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn columns(&self) -> usize {
        self.columns
    }

    pub fn lines(&self) -> u32 {
        self.lines
    }

    /// Past the end, the last.
    pub fn row(&self, index: usize) -> Row {
        self.rows[index.min(self.rows.len() - 1)]
    }

    /// Where a line is cut, the offset belongs to the later row.
    pub fn index_of(&self, offset: usize) -> usize {
        self.rows.partition_point(|row| row.start as usize <= offset) - 1
    }
}

/// How many bytes of a line go on one row: up to the best break that is not too early.
fn fitting(line: &str, columns: usize) -> usize {
    if line.len() <= columns {
        return line.len();
    }
    let Some((most, _)) = line.char_indices().nth(columns) else { return line.len() };
    let after =
        |sign: &str| line[..most].rfind(sign).map(|at| at + sign.len()).filter(|at| *at > most / 3);
    [" => ", ", ", " ", ",", "("].into_iter().find_map(after).unwrap_or(most)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lines_are_cut_at_spaces_then_commas_then_anywhere() {
        let text = "one two three four\n\nf(aaaa,bbbbbbbb)\nααααααααααααββ\n";
        let rows = Rows::of(text, 12);
        let cut: Vec<_> = rows.rows.iter().map(|row| (row.line, &text[row.range()])).collect();
        let expected = [
            (1, "one two "),
            (0, "three "),
            (0, "four"),
            (2, ""),
            (3, "f(aaaa,"),
            (0, "bbbbbbbb"),
            (0, ")"),
            (4, "αααααααααααα"),
            (0, "ββ"),
            (5, ""),
        ];
        assert_eq!(cut, expected);
        assert_eq!([7, 8, 18, 19].map(|offset| rows.index_of(offset)), [0, 1, 2, 3]);
    }
}
