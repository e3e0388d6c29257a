//! Spells the characters that XML can't hold as `_x0007_`, and the `_` of text that merely looks
//! like that as `_x005F_`.

use std::borrow::Cow;

use crate::formats::markup::is_forbidden;

const LENGTH: usize = "_x0000_".len();

/// The character spelled at the start of a text, whatever follows its digits.
fn spelled(text: &str) -> Option<char> {
    let digits = text.strip_prefix("_x")?.get(..4)?;
    let is_hex = digits.bytes().all(|digit| matches!(digit, b'0'..=b'9' | b'A'..=b'F'));
    let c = char::from_u32(u32::from_str_radix(digits, 16).ok()?)?;
    (is_hex && (c == '_' || is_forbidden(c))).then_some(c)
}

pub fn encode(text: &str) -> Cow<'_, str> {
    let must_spell = |(at, c): (usize, char)| is_forbidden(c) || spelled(&text[at..]).is_some();
    if !text.char_indices().any(must_spell) {
        return text.into();
    }
    let spell = |(at, c): (usize, char)| match must_spell((at, c)) {
        true => format!("_x{:04X}_", c as u32),
        false => c.to_string(),
    };
    text.char_indices().map(spell).collect()
}

pub fn decode(text: &str) -> Cow<'_, str> {
    if !text.contains("_x") {
        return text.into();
    }
    let (mut decoded, mut rest) = (String::new(), text);
    while let Some(first) = rest.chars().next() {
        let spelled = spelled(rest).filter(|_| rest[LENGTH - 1..].starts_with('_'));
        decoded.push(spelled.unwrap_or(first));
        rest = &rest[spelled.map_or(first.len_utf8(), |_| LENGTH)..];
    }
    decoded.into()
}
