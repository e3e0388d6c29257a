//! Gathers lines into statements, each in Pin or in Gay's notation, and has them carried out.

use std::path::{Path, PathBuf};

use super::session::Session;
use crate::cli::{Failure, output};
use crate::document::{ItemKind, Span};
use crate::formats::inet::{Cursor, Verb};
use crate::formats::pin;

pub struct Lines {
    /// What messages call the source.
    name: String,
    folder: PathBuf,
    /// At a terminal a statement is answered at once, unless it is plainly unfinished. Elsewhere
    /// only the next line tells whether it goes on.
    is_terminal: bool,
    pending: String,
}

type Report<'a> = &'a mut dyn FnMut(Failure);

impl Lines {
    pub fn new(name: String, folder: &Path, is_terminal: bool) -> Self {
        Self { name, folder: folder.to_owned(), is_terminal, pending: String::new() }
    }

    pub fn is_pending(&self) -> bool {
        !self.pending.is_empty()
    }

    pub fn abandon(&mut self) {
        self.pending.clear();
    }

    pub fn push(&mut self, session: &mut Session, line: &str, report: Report) {
        if self.is_pending() && !self.goes_on_with(session, line) {
            self.finish(session, report);
        }
        let is_first = !self.is_pending();
        self.pending += &format!("{line}\n");
        if self.is_whole(line, is_first) {
            self.finish(session, report);
        }
    }

    /// Carries out what has been gathered. A statement that fails changes nothing.
    pub fn finish(&mut self, session: &mut Session, report: Report) {
        let text = std::mem::take(&mut self.pending);
        let span = session.input.append(&self.name, &text);
        let before = session.definitions.clone();
        if let Err(failure) = self.carry_out(session, &text, span) {
            session.definitions = before;
            report(failure);
        }
    }

    fn carry_out(&self, session: &mut Session, text: &str, span: Span) -> Result<(), Failure> {
        match verb(text) {
            _ if code(text).is_empty() => Ok(()),
            _ if code(text) == "help" => output::print(format!("{}\n", super::HELP)),
            // Both notations have these two.
            Some(Verb::Type | Verb::Symbol) if !reads_as_gay(session, text) && is_pin(text) => {
                session.statements(span, &self.folder)
            }
            Some(_) => session.commands(span, &self.folder),
            None if code(text).chars().all(|c| c.is_ascii_lowercase() || c == '_') => {
                let message = format!("there is no command `{}`", code(text));
                Err(session.failure(Some(span), &message, "`help` lists the commands"))
            }
            None => session.statements(span, &self.folder),
        }
    }

    fn is_whole(&self, last: &str, is_first: bool) -> bool {
        let (text, is_typed) = (code(&self.pending), self.is_terminal && is_first);
        match verb(text) {
            _ if text.is_empty() || text == "help" => true,
            Some(Verb::Rule | Verb::Net) => has_end(last),
            Some(Verb::Type | Verb::Symbol) => has_end(last) || (is_typed && !is_gay_list(text)),
            Some(_) => true,
            None => {
                let awaits_guards =
                    text.contains("><") && text.contains("int ") && !text.contains("=>");
                is_typed && !is_open(text) && !awaits_guards && !text.ends_with(['>', ':'])
            }
        }
    }

    fn goes_on_with(&self, session: &Session, line: &str) -> bool {
        let (is_indented, start) = (line.starts_with([' ', '\t']), code(line));
        match verb(&self.pending) {
            _ if start.is_empty() => !self.is_terminal,
            _ if verb(line).is_some() => false,
            Some(Verb::Rule | Verb::Net) => true,
            _ if is_indented || is_open(code(&self.pending)) => true,
            Some(_) => reads_as_gay(session, &format!("{}{line}", self.pending)),
            None => start.starts_with('|') || start.starts_with("where "),
        }
    }
}

/// The command that a text starts with, unless that word is a name in Pin there.
fn verb(text: &str) -> Option<Verb> {
    let mut cursor = Cursor::new(text, 0);
    let verb = Verb::named(cursor.word()?.0)?;
    let is_name = ["~ ", "><", "(", ":"].iter().any(|sign| cursor.rest().starts_with(sign));
    (!is_name).then_some(verb)
}

/// Without the blanks and comments at either end.
fn code(text: &str) -> &str {
    let mut text = Cursor::new(text, 0).rest().trim_end();
    while let Some(at) = text.rfind("//").filter(|at| !text[*at..].contains(['\n', '"', '`'])) {
        text = text[..at].trim_end();
    }
    text
}

fn has_end(line: &str) -> bool {
    code(line).replace("';'", "").contains(';')
}

/// Whether it has a bracket or a list that is not closed.
fn is_open(text: &str) -> bool {
    let quoted = text.replace("'('", "").replace("'['", "");
    let bare: String = quoted.split(['"', '`']).step_by(2).collect();
    text.ends_with(',') || bare.matches(['(', '[']).count() > bare.matches([')', ']']).count()
}

/// Whether more definitions may follow, up to a `;`.
fn is_gay_list(text: &str) -> bool {
    is_open(text) || (text.contains(':') && !text.contains('(')) || !text.contains(' ')
}

fn reads_as_gay(session: &Session, text: &str) -> bool {
    session.definitions.system.clone().next(&mut Cursor::new(text, 0)).is_ok()
}

fn is_pin(text: &str) -> bool {
    let has_errors = |(_, kind)| matches!(kind, &ItemKind::Unparsed { .. });
    !has_end(text) || !pin::parse(text).0.kinds().any(has_errors)
}
