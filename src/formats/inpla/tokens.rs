//! Pin's tokens, adjusted to what Inpla means by the same text.

use crate::formats::pin::lexer::{Kind, Lexed, Token, lex};
use crate::net::Builtin;

pub fn tokens(text: &str) -> Lexed {
    let Lexed { tokens: typed, comments } = lex(text);
    let spelling = |token: &Token| &text[token.span.range()];
    let (mut tokens, mut rest) = (Vec::<Token>::new(), &typed[..]);
    // The open brackets, as indices into `tokens`.
    let mut open = Vec::new();
    while let [first, after @ ..] = rest {
        // Only `;` ends a statement.
        let mut token = Token { starts_line: first.kind == Kind::End, ..*first };
        rest = after;
        let last = tokens.last().copied();
        let follows_value = last.is_some_and(|last| {
            matches!(last.kind, Kind::Identifier | Kind::Number | Kind::Sign(")" | "]"))
        });
        let extends_name = last
            .is_some_and(|last| last.kind == Kind::Identifier && last.span.end == token.span.start);
        match (token.kind, after) {
            // `(*L)` and `(*R)` ask for a reuse that the engine works out by itself.
            (Kind::Sign("("), [star, side, close, after @ ..])
                if [spelling(star), spelling(close)] == ["*", ")"]
                    && matches!(spelling(side), "L" | "R") =>
            {
                rest = after;
                continue;
            }
            // A name may have dots in it.
            (Kind::Stray | Kind::Identifier | Kind::Number, _)
                if extends_name && (token.kind != Kind::Stray || spelling(&token) == ".") =>
            {
                tokens.last_mut().into_iter().for_each(|last| last.span.end = token.span.end);
                continue;
            }
            // `%f` is an agent of that name.
            (Kind::Sign("%"), [name, after @ ..])
                if !follows_value
                    && name.kind == Kind::Identifier
                    && name.span.start == token.span.end =>
            {
                (token.kind, token.span, rest) =
                    (Kind::Identifier, token.span.to(name.span), after);
            }
            (Kind::Identifier, _) if spelling(&token) == "rand" => {
                token.kind = Kind::Builtin(Some(Builtin::Random))
            }
            (Kind::Sign("(" | "["), _) if !token.unclosed => open.push(tokens.len()),
            // `[x|xs]` is `(x:xs)`.
            (Kind::Sign("|"), _)
                if let Some(&bracket) = open.last()
                    && tokens[bracket].kind == Kind::Sign("[") =>
            {
                (tokens[bracket].kind, token.kind) = (Kind::Sign("("), Kind::Sign(":"));
            }
            (Kind::Sign(")" | "]"), _) => {
                let opening = open.pop().map(|bracket| &tokens[bracket]);
                if opening.is_some_and(|it| it.kind == Kind::Sign("(") && spelling(it) == "[") {
                    token.kind = Kind::Sign(")");
                }
            }
            _ => {}
        }
        tokens.push(token);
    }
    Lexed { tokens, comments }
}
