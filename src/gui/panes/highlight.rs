//! The colours of the text panes.

use egui::Color32;

use crate::document::Span;
use crate::formats::pin::{self, Highlight};
use crate::gui::theme::Colours;

pub fn pin(text: &str, colours: &Colours) -> Vec<(Span, Color32)> {
    let colour = |kind| match kind {
        Highlight::Comment | Highlight::Punctuation => colours.weak,
        Highlight::Keyword => colours.keyword,
        Highlight::Agent => colours.accent,
        Highlight::Wire => colours.text,
        Highlight::Literal => colours.good,
        Highlight::Connective => colours.warning,
        Highlight::Error => colours.error,
    };
    pin::highlight(text).into_iter().map(|(span, kind)| (span, colour(kind))).collect()
}

/// Element names, attribute names and values, a line at a time.
pub fn xml(text: &str, colours: &Colours) -> Vec<(Span, Color32)> {
    let mut spans = Vec::new();
    let (mut at, mut in_tag) = (0, false);
    while let Some(first) = text[at..].chars().next() {
        let rest = &text[at + first.len_utf8()..];
        let until = |ends: &[char]| rest.find(ends).unwrap_or(rest.len());
        let (more, colour) = match first {
            '<' => (until(&[' ', '>', '\n']), colours.accent),
            '>' | '/' | '?' if in_tag => (0, colours.accent),
            '"' if in_tag => (rest.find('"').map_or(rest.len(), |end| end + 1), colours.good),
            _ if in_tag => (until(&['"', '>', '/', '?']), colours.weak),
            _ => (until(&['<']), colours.text),
        };
        in_tag = first == '<' || (in_tag && first != '>');
        let end = at + first.len_utf8() + more;
        spans.push(((at..end).into(), colour));
        at = end;
    }
    spans
}

/// For listings of IAM code, LL0 and C: comments, numbers, and the first word of a line.
pub fn code(text: &str, colours: &Colours) -> Vec<(Span, Color32)> {
    let mut spans = Vec::new();
    let mut start = 0;
    for line in text.split_inclusive('\n') {
        let comment = ["//", "/*"].iter().filter_map(|sign| line.find(sign)).min();
        let (mut at, mut is_first) = (start, true);
        let is_break = |letter: char| !letter.is_alphanumeric() && letter != '_';
        for piece in line[..comment.unwrap_or(line.len())].split_inclusive(is_break) {
            let word = piece.trim_end_matches(is_break);
            if word.starts_with(|letter: char| letter.is_ascii_digit()) {
                spans.push(((at..at + word.len()).into(), colours.warning));
            } else if !word.is_empty() && std::mem::take(&mut is_first) {
                spans.push(((at..at + word.len()).into(), colours.accent));
            }
            at += piece.len();
        }
        spans.extend(comment.map(|at| ((start + at..start + line.len()).into(), colours.weak)));
        start += line.len();
    }
    spans
}
