//! What each word of a text is, for an editor to colour.

use rustc_hash::FxHashSet;

use super::Declared;
use super::cursor::Cursor;
use super::lexer::{Kind, lex};
use super::statements::Syntax;
use crate::document::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Highlight {
    Comment,
    Keyword,
    Agent,
    Wire,
    /// An integer, a character, a string or a constant.
    Literal,
    /// `~`, `><`, `=>` and `|`.
    Connective,
    Punctuation,
    Error,
}

/// Every token and comment, in order.
pub fn highlight(text: &str) -> Vec<(Span, Highlight)> {
    let mut cursor = Cursor::new(text, lex(text));
    let mut declared = Declared::default();
    for statement in cursor.statements() {
        if let Ok(Syntax::Declaration(kind, _)) = statement.syntax {
            declared.add_item(&kind);
        }
    }
    let keywords: FxHashSet<u32> = cursor.keywords.iter().map(|span| span.start).collect();
    let mut words: Vec<_> =
        cursor.comments.iter().map(|span| (*span, Highlight::Comment)).collect();
    words.extend(cursor.tokens.array_windows().map(|[token, next]| {
        let word = cursor.spelling(*token);
        let is_applied = next.kind == Kind::Sign("(") && next.span.start == token.span.end;
        let highlight = match token.kind {
            Kind::Identifier if keywords.contains(&token.span.start) || word == "ANY" => {
                Highlight::Keyword
            }
            Kind::Identifier if !is_applied && declared.constants.contains(word) => {
                Highlight::Literal
            }
            Kind::Identifier
                if is_applied
                    || word.starts_with(char::is_uppercase)
                    || declared.symbols.contains(word) =>
            {
                Highlight::Agent
            }
            Kind::Identifier | Kind::QuotedWire => Highlight::Wire,
            Kind::QuotedAgent => Highlight::Agent,
            Kind::Number | Kind::Character | Kind::Text => Highlight::Literal,
            Kind::Builtin(_) => Highlight::Keyword,
            Kind::Sign("~" | "><" | "=>" | "|") => Highlight::Connective,
            Kind::Sign(_) => Highlight::Punctuation,
            Kind::Unterminated | Kind::Stray | Kind::End => Highlight::Error,
        };
        (token.span, highlight)
    }));
    words.sort_by_key(|(span, _)| span.start);
    words
}
