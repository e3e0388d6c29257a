//! Interaction Calculus terms, as ordinary documents.
//!
//! A term becomes the main net, with the calculus's rules for the labels that it uses. Any net
//! over those symbols reads back as a term.

mod collapse;
mod graph;
mod parser;
mod readback;
mod rules;
mod show;
mod symbols;
#[cfg(test)]
mod tests;
mod typed;

pub use collapse::{collapse, collapse_within};
pub use show::{Term, show};
pub use typed::{Typed, as_typed, remarks};

use super::pin::wiring::net_spans;
use super::{Parsed, ReadError, Written, pin};
use crate::document::{Document, Item, ItemKind, NetDefinition, SourceMap, Span, Spans};

pub fn read(text: &str) -> Result<Parsed, ReadError> {
    pin::check_size(text).map_err(|error| error.fatal())?;
    let graph = parser::parse(text)?;
    let signature = graph.signature();
    let (net, nodes) = graph.into_net(&signature);

    let mut map = SourceMap::default();
    let mut items = Vec::new();
    for (comment, span) in typed::comments(text) {
        items.push(Item::from(ItemKind::Comment(comment)));
        map.push_absolute(span, Spans::default());
    }
    items.push(
        ItemKind::Net(NetDefinition { drawing: net.into(), ..NetDefinition::default() }).into(),
    );
    map.push_absolute(Span::from(0..text.len()), net_spans(nodes));
    for item in pin::parse(&rules::text(&signature)).0.items() {
        items.push(Item::clone(item));
        map.push_absolute(Span::default(), Spans::default());
    }
    Ok(Parsed { document: Document::new(items, signature.styles(), None), map, notes: Vec::new() })
}

/// Whether a document has the calculus's rules, in whichever format it was saved.
pub fn is_calculus(document: &Document) -> bool {
    document.rules().any(|(_, rule)| rule.name.as_deref() == Some(rules::APP_LAM))
}

/// The term of the net that runs: as it was typed, unless the net has changed since.
pub fn write(document: &Document) -> Result<Written, String> {
    let net = document.default_net().filter(|_| is_calculus(document));
    let term = net.and_then(|(_, net)| show(&net.drawing.net));
    let term =
        term.ok_or("only the net of an Interaction Calculus term can be written as `.ic`")?;
    let mut dropped = Vec::new();
    if document.nets().count() > 1 {
        dropped.push("the other nets".to_owned());
    }
    if net.is_some_and(|(_, net)| !net.drawing.positions.is_empty()) {
        dropped.push("positions".to_owned());
    }
    let text = as_typed(document).map_or_else(|| remarks(document) + &term.text, |it| it.text);
    Ok(Written { text: text + "\n", dropped })
}
