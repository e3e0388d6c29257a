//! XML as a tree and as text, for every dialect of it.
//!
//! A DOCTYPE is skipped, and no entity but XML's own five is expanded, so reading a file never
//! reads another.

mod parse;
mod print;

pub use print::{Printer, is_forbidden};
use quick_xml::Reader;
use quick_xml::events::Event;

use crate::document::Span;

/// Deeper nesting is refused, so code may recurse over a tree.
pub const MAX_DEPTH: usize = 200;

/// The most elements and attributes that a file may have.
pub const MAX_PARTS: usize = 50_000_000;

/// A parsed file. Its nodes are small and in one list, since there may be millions.
pub struct Tree<'a> {
    text: &'a str,
    /// Values that had escapes. A span past the end of `text` counts on into this.
    unescaped: String,
    /// In document order, the root first.
    nodes: Vec<Node>,
    /// The insides of the comments.
    comments: Vec<Span>,
}

struct Node {
    name: Span,
    value: Span,
    whole: Span,
    /// The index after its last descendant.
    end: u32,
    is_attribute: bool,
}

/// An element or an attribute.
#[derive(Clone, Copy)]
pub struct Part<'t> {
    tree: &'t Tree<'t>,
    index: u32,
}

impl Tree<'_> {
    pub fn root(&self) -> Part<'_> {
        Part { tree: self, index: 0 }
    }

    /// Where each comment starts, and its text.
    pub fn comments(&self) -> impl Iterator<Item = (Span, &str)> {
        self.comments.iter().map(|span| (*span, &self.text[span.range()]))
    }
}

impl<'t> Part<'t> {
    /// Without its prefix.
    pub fn name(self) -> &'t str {
        let name = &self.tree.text[self.node().name.range()];
        name.rsplit_once(':').map_or(name, |(_, local)| local)
    }

    pub fn has_prefix(self) -> bool {
        self.name().len() != self.node().name.len() as usize
    }

    /// An attribute's value, or the text directly inside an element.
    pub fn value(self) -> &'t str {
        let (range, length) = (self.node().value.range(), self.tree.text.len());
        match range.end > length {
            true => &self.tree.unescaped[range.start - length..range.end - length],
            false => &self.tree.text[range],
        }
    }

    /// From the start tag to the end tag.
    pub fn span(self) -> Span {
        self.node().whole
    }

    /// Where to point at it: an attribute, or an element up to the end of its name.
    pub fn head(self) -> Span {
        if self.is_attribute() { self.span() } else { self.span().to(self.node().name) }
    }

    pub fn is_attribute(self) -> bool {
        self.node().is_attribute
    }

    /// Its attributes, then its children. Namespace declarations are left out.
    pub fn parts(self) -> impl Iterator<Item = Self> + Clone {
        let (tree, end) = (self.tree, self.node().end);
        let within = move |index: u32| (index < end).then_some(Self { tree, index });
        std::iter::successors(within(self.index + 1), move |part| within(part.node().end))
    }

    pub fn attributes(self) -> impl Iterator<Item = Self> + Clone {
        self.parts().take_while(|part| part.is_attribute())
    }

    pub fn children(self) -> impl Iterator<Item = Self> + Clone {
        self.parts().skip_while(|part| part.is_attribute())
    }

    /// It and everything inside it, in document order.
    pub fn descendants(self) -> impl Iterator<Item = Self> + Clone {
        (self.index..self.node().end).map(move |index| Self { index, ..self })
    }

    /// Whether the other is this one or inside it.
    pub fn contains(self, other: Self) -> bool {
        (self.index..self.node().end).contains(&other.index)
    }

    fn node(self) -> &'t Node {
        &self.tree.nodes[self.index as usize]
    }
}

impl PartialEq for Part<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.index == other.index
    }
}

/// The root's name without its prefix, found without reading the rest.
pub fn root_name(text: &str) -> Option<String> {
    let mut reader = Reader::from_str(text);
    loop {
        match reader.read_event().ok()? {
            Event::Start(tag) | Event::Empty(tag) => {
                return Some(tag.local_name().into_inner().to_owned());
            }
            Event::Eof => return None,
            _ => {}
        }
    }
}
