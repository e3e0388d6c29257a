//! Pin text to tokens.

use crate::document::Span;
use crate::net::Builtin;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Identifier,
    /// `` `I*` ``
    QuotedAgent,
    /// `` $`Node 1` ``
    QuotedWire,
    Number,
    Character,
    Text,
    /// `@read_char`; `None` if there is none of that name.
    Builtin(Option<Builtin>),
    /// A sign, in its ASCII spelling.
    Sign(&'static str),
    /// A quote or a comment that never ends.
    Unterminated,
    /// A character that Pin has no use for.
    Stray,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
    /// The first on its line, outside any brackets.
    pub starts_line: bool,
    /// The width of the blanks at the start of its line.
    pub indent: u16,
    /// An opening bracket that nothing closes.
    pub unclosed: bool,
    /// Between two matching brackets, or the second of them.
    pub in_brackets: bool,
}

pub struct Lexed {
    /// The last is [`Kind::End`].
    pub tokens: Vec<Token>,
    pub comments: Vec<Span>,
}

/// Other spellings, and the signs of several characters.
const LONG_SIGNS: [(&str, &str); 19] = [
    ("><", "><"),
    (">>", "><"),
    ("⋈", "><"),
    ("∼", "~"),
    ("=>", "=>"),
    ("=⇒", "=>"),
    ("⇒", "=>"),
    ("==", "=="),
    ("!=", "!="),
    ("<=", "<="),
    (">=", ">="),
    ("≠", "!="),
    ("≤", "<="),
    ("≥", ">="),
    ("<<", "<<"),
    ("&&", "&&"),
    ("||", "||"),
    ("−", "-"),
    ("∗", "*"),
];
const SHORT_SIGNS: &str = "(),~;:[]{}|+-*/%<>=!";
const TAB_WIDTH: u16 = 8;

pub fn starts_identifier(c: char) -> bool {
    c == '_' || unicode_ident::is_xid_start(c)
}

pub fn continues_identifier(c: char) -> bool {
    c == '\'' || c.is_alphanumeric() || unicode_ident::is_xid_continue(c)
}

pub fn lex(text: &str) -> Lexed {
    let (mut tokens, mut comments) = (Vec::new(), Vec::new());
    let (mut offset, mut starts_line, mut in_margin, mut indent) = (0, true, true, 0_u16);
    while let Some(first) = text[offset..].chars().next() {
        let rest = &text[offset..];
        if first.is_whitespace() || first == '\u{feff}' {
            match first {
                '\n' | '\r' => (starts_line, in_margin, indent) = (true, true, 0),
                '\t' if in_margin => indent = indent.saturating_add(TAB_WIDTH - indent % TAB_WIDTH),
                _ if in_margin && first != '\u{feff}' => indent = indent.saturating_add(1),
                _ => {}
            }
            offset += first.len_utf8();
            continue;
        }
        in_margin = false;
        if let Some(length) = comment_length(rest) {
            if rest[..length].contains('\n') {
                (starts_line, indent) = (true, 0);
            }
            comments.push(Span::from(offset..offset + length));
            offset += length;
            continue;
        }
        let (kind, length) = token_at(rest, first);
        let span = Span::from(offset..offset + length);
        tokens.push(Token { kind, span, starts_line, indent, unclosed: false, in_brackets: false });
        (offset, starts_line) = (offset + length, false);
    }
    let span = Span::from(offset..offset);
    tokens.push(Token {
        kind: Kind::End,
        span,
        starts_line: true,
        indent: 0,
        unclosed: false,
        in_brackets: false,
    });
    match_brackets(&mut tokens);
    Lexed { tokens, comments }
}

/// The length of the whole comment that `rest` starts with.
pub fn comment_length(rest: &str) -> Option<usize> {
    if rest.starts_with("//") {
        Some(line_length(rest))
    } else {
        Some(rest.strip_prefix("/*")?.find("*/")? + 4)
    }
}

fn line_length(rest: &str) -> usize {
    rest.find(['\n', '\r']).unwrap_or(rest.len())
}

fn token_at(rest: &str, first: char) -> (Kind, usize) {
    let run = |from: usize, goes_on: fn(char) -> bool| {
        rest[from..].find(|c| !goes_on(c)).map_or(rest.len(), |length| from + length)
    };
    match first {
        '`' => quoted(rest, 0, Kind::QuotedAgent),
        '$' if rest.starts_with("$`") => quoted(rest, 1, Kind::QuotedWire),
        '"' => quoted(rest, 0, Kind::Text),
        '\'' => quoted(rest, 0, Kind::Character),
        '@' => {
            let length = run(1, continues_identifier);
            (
                Kind::Builtin(
                    Builtin::ALL.into_iter().find(|builtin| builtin.name() == &rest[1..length]),
                ),
                length,
            )
        }
        '0'..='9' => (Kind::Number, run(0, |c| c.is_ascii_digit())),
        '/' if rest.starts_with("/*") => (Kind::Unterminated, rest.trim_end().len()),
        _ if starts_identifier(first) => (Kind::Identifier, run(0, continues_identifier)),
        _ => match (
            LONG_SIGNS.iter().find(|(typed, _)| rest.starts_with(typed)),
            SHORT_SIGNS.find(first),
        ) {
            (Some((typed, sign)), _) => (Kind::Sign(sign), typed.len()),
            (None, Some(index)) => (Kind::Sign(&SHORT_SIGNS[index..=index]), 1),
            (None, None) => (Kind::Stray, first.len_utf8()),
        },
    }
}

/// A token that runs from the quote at `open` to the next one on its line.
fn quoted(rest: &str, open: usize, kind: Kind) -> (Kind, usize) {
    let bytes = rest.as_bytes();
    let mut escaped = false;
    for (index, &byte) in bytes.iter().enumerate().skip(open + 1) {
        match byte {
            b'\n' | b'\r' => break,
            _ if byte == bytes[open] && !escaped => return (kind, index + 1),
            _ => escaped = byte == b'\\' && !escaped,
        }
    }
    (Kind::Unterminated, line_length(rest))
}

/// Finds the brackets that are never closed, so that one doesn't swallow the rest of the file,
/// and hides the line ends within the others.
fn match_brackets(tokens: &mut [Token]) {
    let mut open = Vec::new();
    for index in 0..tokens.len() {
        match tokens[index].kind {
            Kind::Sign("(" | "[" | "{") => open.push(index),
            Kind::Sign(")" | "]" | "}") => _ = open.pop(),
            // These never stand within brackets.
            Kind::Sign("~" | "><" | "=>" | ";") | Kind::End => {
                open.drain(..).for_each(|index| tokens[index].unclosed = true);
            }
            _ => {}
        }
    }
    let mut depth = 0_usize;
    for token in tokens {
        token.in_brackets = depth > 0;
        token.starts_line &= depth == 0;
        match token.kind {
            Kind::Sign("(" | "[" | "{") if !token.unclosed => depth += 1,
            Kind::Sign(")" | "]" | "}") => depth = depth.saturating_sub(1),
            _ => {}
        }
    }
}
