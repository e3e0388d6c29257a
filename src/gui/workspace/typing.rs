//! Typed text on its way into the document.

use std::sync::Arc;

use super::{Workspace, patience};
use crate::document::{History, SourceMap, Span};
use crate::files::Imports;
use crate::formats::pin;
use crate::gui::job::Derived;

/// The text as last typed. It stands for the document's text until something else changes that.
#[derive(Default)]
pub struct Typing {
    text: Arc<str>,
    cursor: Span,
    /// Counts the versions of `text`.
    version: u64,
    /// Whether the document has yet to follow.
    pending: bool,
    /// The history with that version typed into it.
    parsed: Derived<u64, Option<History>>,
}

impl Workspace {
    /// The document as Pin.
    pub fn text(&self) -> &Arc<str> {
        self.typing.as_ref().map_or(&self.analysis().text, |typing| &typing.text)
    }

    /// Whether [`Self::text`] is up to date, and so may be edited.
    pub fn is_text_current(&self) -> bool {
        self.typing.is_some() || self.is_checked()
    }

    /// The places in [`Self::text`], unless they are still being worked out.
    pub fn source_map(&self) -> Option<&SourceMap> {
        (self.is_checked() && !self.is_parsing()).then(|| &self.analysis().map)
    }

    /// Replaces the text. The document follows at once or, if it is big, shortly.
    pub fn retype(&mut self, text: Arc<str>, cursor: Span) {
        let typing = self.typing.get_or_insert_default();
        (typing.text, typing.cursor, typing.pending) = (text, cursor, true);
        typing.version += 1;
        self.catch_up();
    }

    pub fn is_parsing(&self) -> bool {
        self.typing.as_ref().is_some_and(|typing| typing.pending)
    }

    /// Waits until the document has all that was typed.
    pub fn finish_typing(&mut self) {
        while self.is_parsing() {
            if let Some(typing) = &mut self.typing {
                typing.parsed.finish();
            }
            self.parse();
        }
    }

    pub(super) fn parse(&mut self) {
        let Some(typing) = self.typing.as_mut().filter(|typing| typing.pending) else { return };
        typing.parsed.refresh(&self.ctx, typing.version, || {
            let (text, path) = (typing.text.clone(), self.path.clone());
            let (mut history, cursor) = (self.history.clone(), typing.cursor);
            let now = self.ctx.input(|input| input.time);
            let parse = move || {
                let (document, _) = pin::parse(&text);
                let parsed = match Imports::beside(path.as_deref()).declared(&document) {
                    declared if declared.is_empty() => document,
                    declared => pin::parse_with(&text, &declared).0,
                };
                history.retype(parsed, Some(cursor), now);
                Some(history)
            };
            (patience(self.history.document()), parse)
        });
        // Every other change waits for the typing, so the history has not moved on meanwhile.
        if typing.parsed.is_for(&typing.version)
            && let Some(history) = typing.parsed.value()
        {
            typing.pending = false;
            self.history.clone_from(history);
            self.ctx.request_repaint();
        }
    }
}
