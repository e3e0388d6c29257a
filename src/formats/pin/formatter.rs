//! `pinlace fmt`: the usual signs, spacing and indents. Names, comments and line breaks stay.

use super::cursor::Cursor;
use super::lexer::{Kind, Token, lex};
use super::parse;
use super::statements::{Element, RuleSyntax, Syntax};
use crate::document::{Document, ItemKind, Span};

/// Text with errors is returned as it is.
pub fn format(text: &str) -> String {
    let (before, _) = parse(text);
    if before.kinds().any(|(_, kind)| matches!(kind, ItemKind::Unparsed { .. })) {
        return text.to_owned();
    }
    let formatted = respace(text);
    // Indents carry meaning, so make sure that none was lost.
    if says_the_same(&before, &parse(&formatted).0) { formatted } else { text.to_owned() }
}

fn says_the_same(a: &Document, b: &Document) -> bool {
    let same = |((_, a), (_, b)): ((_, &ItemKind), (_, &ItemKind))| {
        matches!((a, b), (ItemKind::Comment(_), ItemKind::Comment(_))) || a == b
    };
    a.items().len() == b.items().len() && a.kinds().zip(b.kinds()).all(same)
}

fn respace(text: &str) -> String {
    let mut cursor = Cursor::new(text, lex(text));
    let statements = cursor.statements();
    let tokens = cursor
        .tokens
        .iter()
        .filter(|token| token.kind != Kind::End)
        .map(|token| (token.span, Some(*token)));
    let mut words: Vec<(Span, Option<Token>)> =
        tokens.chain(cursor.comments.iter().map(|span| (*span, None))).collect();
    words.sort_by_key(|(span, _)| span.start);

    let (mut formatted, mut statements) = (String::new(), statements.iter().peekable());
    let mut previous: Option<(Span, Option<Token>)> = None;
    let mut is_guarded = false;
    for (span, token) in words {
        while statements.next_if(|statement| statement.span.end <= span.start).is_some() {
            is_guarded = false;
        }
        if let Some((previous_span, previous_token)) = previous {
            let gap = &text[previous_span.end as usize..span.start as usize];
            let line_ends = gap.matches('\n').count();
            let is_guard = token.is_some_and(|token| token.kind == Kind::Sign("|"));
            if line_ends > 0 {
                let is_inside =
                    statements.peek().is_some_and(|statement| statement.span.start < span.start);
                formatted.push_str(&"\n".repeat(line_ends.min(2)));
                formatted.push_str(match (is_inside, is_guard, is_guarded) {
                    (false, ..) => "",
                    (true, true, _) => "  ",
                    (true, false, true) => "      ",
                    (true, false, false) => "    ",
                });
            } else {
                let in_terms = statements.peek().is_some_and(|statement| {
                    matches!(
                        statement.syntax,
                        Ok(Syntax::Rule(RuleSyntax { template: None, .. })
                            | Syntax::Element(Element::Equation(..)))
                    )
                });
                formatted.push_str(blank_between(previous_token, token, gap, in_terms));
            }
            is_guarded |= is_guard;
        }
        formatted.push_str(match token.map(|token| token.kind) {
            Some(Kind::Sign(sign)) => sign,
            _ => text[span.range()].trim_end(),
        });
        previous = Some((span, token));
    }
    if !formatted.is_empty() {
        formatted.push('\n');
    }
    formatted
}

/// `None` is a comment. Within terms, commas are spaced alike; elsewhere they stay as typed.
fn blank_between(before: Option<Token>, after: Option<Token>, typed: &str, in_terms: bool) -> &str {
    // Comments at the ends of lines are often aligned.
    let (Some(before), Some(after)) = (before, after) else {
        return if typed.is_empty() { " " } else { typed };
    };
    let stands_apart =
        |token: Token| matches!(token.kind, Kind::Sign("~" | "><" | "=>" | "|" | "="));
    let is_apart = match (before.kind, after.kind) {
        (_, Kind::Sign("," | ";" | ")" | "]" | "}")) | (Kind::Sign("(" | "[" | "{"), _) => false,
        (Kind::Sign(";"), _) => true,
        _ if stands_apart(before) || stands_apart(after) => true,
        (Kind::Sign(","), _) if in_terms => !before.in_brackets,
        _ => !typed.is_empty(),
    };
    if is_apart { " " } else { "" }
}
