//! Errors, warnings and notes on standard error, each with its line of source.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::ops::Range;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::document::Span;
use crate::formats::line_and_column;

/// The most characters of a line that are shown before a place, and that are marked.
const CONTEXT: usize = 44;

/// The characters shown of a message, which may quote a name of any length.
const LONGEST_MESSAGE: usize = 400;

/// A place in a file.
#[derive(Clone, Copy)]
pub struct Location<'a> {
    pub file: &'a str,
    pub text: &'a str,
    pub span: Span,
}

pub struct Message {
    group: Group<'static>,
}

impl Message {
    pub fn error(message: &str) -> Self {
        Self::new(Level::ERROR, message)
    }

    pub fn warning(message: &str) -> Self {
        Self::new(Level::WARNING, message)
    }

    pub fn note(message: &str) -> Self {
        Self::new(Level::NOTE, message)
    }

    fn new(level: Level<'static>, message: &str) -> Self {
        Self { group: Group::with_title(level.primary_title(shortened(message))) }
    }

    pub fn at(self, location: Location) -> Self {
        self.showing(location, AnnotationKind::Primary, None)
    }

    /// Another place that takes part.
    pub fn also(self, location: Location, label: &str) -> Self {
        self.showing(location, AnnotationKind::Context, Some(shortened(label)))
    }

    pub fn help(self, help: &str) -> Self {
        let help = (!help.is_empty()).then(|| Level::HELP.message(shortened(help)));
        Self { group: self.group.elements(help) }
    }

    pub fn print(self) {
        let is_wanted = std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty());
        let in_colour = is_wanted && io::stderr().is_terminal();
        say(self.render(if in_colour { Renderer::styled() } else { Renderer::plain() }));
    }

    fn render(self, renderer: Renderer) -> String {
        let text = renderer.term_width(4 * CONTEXT).render(&[self.group]);
        // A snippet gets a heading even without a path, and here its origin is the heading.
        let is_empty_heading = |line: &str| {
            let rest = line.split_once("::: ").filter(|(margin, _)| !margin.contains('|'));
            rest.is_some_and(|(_, path)| matches!(path, "" | "\x1B[0m"))
        };
        let lines: Vec<_> = text.lines().filter(|line| !is_empty_heading(line)).collect();
        lines.join("\n") + if lines.len() > 3 { "\n" } else { "" }
    }

    fn showing(self, location: Location, kind: AnnotationKind, label: Option<String>) -> Self {
        let (line, column) = line_and_column(location.text, location.span.start as usize);
        let (source, marked) = excerpt(location.text, location.span);
        // The excerpt may not start its line, so the column is given apart from it.
        let origin = Origin::path(location.file.to_owned()).line(line).char_column(column);
        let snippet = Snippet::source(source).line_start(line);
        let snippet = snippet.annotation(kind.span(marked).label(label));
        Self { group: self.group.element(origin).element(snippet) }
    }
}

/// A line on standard error. If that is closed, there is nobody to tell.
pub fn say(line: impl Display) {
    _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// The part of a line around a place, and where the place is in it.
fn excerpt(text: &str, span: Span) -> (String, Range<usize>) {
    let start = text.floor_char_boundary(span.start as usize);
    let end = text.floor_char_boundary(span.end as usize).max(start);
    let in_line = |c: &char| *c != '\n';
    let mut before: Vec<_> =
        text[..start].chars().rev().take_while(in_line).take(CONTEXT + 1).collect();
    if let Some(first) = before.get_mut(CONTEXT) {
        *first = '…';
    }
    let mut source: String = before.into_iter().rev().collect();
    let marked: usize =
        text[start..end].chars().take_while(in_line).take(CONTEXT).map(char::len_utf8).sum();
    let marked_range = source.len()..source.len() + marked;
    source.push_str(&text[start..start + marked]);
    let room = 3 * CONTEXT + 1 - source.chars().count();
    let mut after = text[start + marked..].chars().take_while(in_line);
    source.extend(after.by_ref().take(room));
    source.extend(after.next().map(|_| '…'));
    (source, marked_range)
}

/// Without its middle if it is long, and with nothing that would steer a terminal.
fn shortened(message: &str) -> String {
    let harmless = |c: char| if c.is_control() { char::REPLACEMENT_CHARACTER } else { c };
    let mut characters: Vec<_> = message.chars().map(harmless).collect();
    if characters.len() > LONGEST_MESSAGE {
        characters.splice(LONGEST_MESSAGE / 2..characters.len() - LONGEST_MESSAGE / 2, ['…']);
    }
    characters.into_iter().collect()
}
