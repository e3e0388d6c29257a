//! The text that a term was typed as, kept in its document as comments.
//!
//! A net has no names, so without this a saved term would come back in other letters. As comments,
//! the text survives XML, Pin and undo. It counts only while it still reads as the net that runs.

use crate::document::{Document, ItemKind, Span};
use crate::formats::Parsed;
use crate::net::NodeId;

/// Marks a comment that is a line of the term.
const MARK: &str = "//|";

/// A comment for each line, and where the line is.
pub(super) fn comments(text: &str) -> impl Iterator<Item = (String, Span)> {
    text.trim_end().split('\n').scan(0, |start, line| {
        let span = Span::from(*start..*start + line.len());
        *start += line.len() + 1;
        let comment = if line.starts_with("//") && !line.starts_with(MARK) {
            line.to_owned()
        } else {
            format!("{MARK} {line}")
        };
        Some((comment.trim_end().to_owned(), span))
    })
}

pub struct Typed {
    pub text: String,
    pub parsed: Parsed,
    /// Indexed by the nodes of the parsed net: that node in the document.
    pub nodes: Vec<Option<NodeId>>,
}

/// The text that was read, if the net that runs is still its net.
pub fn as_typed(document: &Document) -> Option<Typed> {
    let lines = leading_comments(document).map(|comment| match comment.strip_prefix(MARK) {
        Some(line) => line.strip_prefix(' ').unwrap_or(line),
        None => comment,
    });
    let text = lines.collect::<Vec<_>>().join("\n");
    let parsed = super::read(&text).ok()?;
    let net = &document.default_net()?.1.drawing.net;
    let nodes = parsed.document.main_net()?.1.drawing.net.isomorphism(net)?;
    Some(Typed { text, parsed, nodes })
}

/// The lines of comment that stood with the term, each with its line end.
pub fn remarks(document: &Document) -> String {
    let remarks = leading_comments(document).filter(|comment| !comment.starts_with(MARK));
    remarks.flat_map(|comment| [comment, "\n"]).collect()
}

fn leading_comments(document: &Document) -> impl Iterator<Item = &str> {
    document.kinds().map_while(|(_, kind)| match kind {
        ItemKind::Comment(comment) if comment.starts_with("//") => Some(comment.as_str()),
        _ => None,
    })
}
