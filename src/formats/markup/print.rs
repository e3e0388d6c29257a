//! Writes XML, one element a line.

use std::fmt::{Display, Write};

use crate::document::Span;

/// The characters that XML 1.0 can't hold, even as references. Each dialect spells them its own
/// way before they come here.
pub fn is_forbidden(c: char) -> bool {
    matches!(c, '\0'..='\x08' | '\x0B' | '\x0C' | '\x0E'..='\x1F' | '\u{FFFE}' | '\u{FFFF}')
}

pub struct Printer {
    text: String,
    /// The open elements, each with where it starts.
    open: Vec<(&'static str, usize)>,
    state: State,
    /// The depth from which elements stay on their parent's line.
    inline_from: usize,
}

/// What was written last.
#[derive(PartialEq)]
enum State {
    /// A start tag, but for its `>`.
    Tag,
    Text,
    Element,
}

impl Printer {
    pub fn new() -> Self {
        Self {
            text: r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
            open: Vec::new(),
            state: State::Element,
            inline_from: usize::MAX,
        }
    }

    pub fn open(&mut self, name: &'static str) -> &mut Self {
        self.end_start_tag();
        if self.open.len() < self.inline_from {
            self.new_line();
        }
        self.open.push((name, self.text.len()));
        self.text.push('<');
        self.text.push_str(name);
        self.state = State::Tag;
        self
    }

    /// Keeps all that is inside the element just opened on its line.
    pub fn inline(&mut self) -> &mut Self {
        self.inline_from = self.inline_from.min(self.open.len());
        self
    }

    pub fn attribute(&mut self, name: &str, value: impl Display) -> &mut Self {
        self.text.extend([" ", name, "=\""]);
        self.escaped(value, true);
        self.text.push('"');
        self
    }

    pub fn optional(&mut self, name: &str, value: Option<impl Display>) -> &mut Self {
        match value {
            Some(value) => self.attribute(name, value),
            None => self,
        }
    }

    pub fn text(&mut self, value: impl Display) -> &mut Self {
        self.end_start_tag();
        self.escaped(value, false);
        self.state = State::Text;
        self
    }

    /// An element that holds only text.
    pub fn leaf(&mut self, name: &'static str, value: impl Display) -> &mut Self {
        self.open(name).text(value).close();
        self
    }

    /// Closes the innermost element, and returns where it stands.
    pub fn close(&mut self) -> Span {
        let is_inline = self.open.len() >= self.inline_from;
        if self.open.len() == self.inline_from {
            self.inline_from = usize::MAX;
        }
        let (name, start) = self.open.pop().expect("an element is open");
        if self.state == State::Element && !is_inline {
            self.new_line();
        }
        match std::mem::replace(&mut self.state, State::Element) {
            State::Tag => self.text.push_str("/>"),
            _ => self.text.extend(["</", name, ">"]),
        }
        (start..self.text.len()).into()
    }

    /// Closes whatever is open.
    pub fn finish(mut self) -> String {
        while !self.open.is_empty() {
            self.close();
        }
        self.text + "\n"
    }

    fn end_start_tag(&mut self) {
        if self.state == State::Tag {
            self.text.push('>');
        }
    }

    fn new_line(&mut self) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("  ", self.open.len()));
    }

    fn escaped(&mut self, value: impl Display, in_attribute: bool) {
        let start = self.text.len();
        write!(self.text, "{value}").expect("a string takes any text");
        let escape = |c: char| match c {
            '<' => Some("&lt;"),
            '>' => Some("&gt;"),
            '&' => Some("&amp;"),
            '\r' => Some("&#13;"),
            '"' if in_attribute => Some("&quot;"),
            '\n' if in_attribute => Some("&#10;"),
            '\t' if in_attribute => Some("&#9;"),
            _ => None,
        };
        if self.text[start..].contains(|c| escape(c).is_some()) {
            for c in self.text.split_off(start).chars() {
                match escape(c) {
                    Some(escaped) => self.text.push_str(escaped),
                    None => self.text.push(c),
                }
            }
        }
    }
}
