//! The limit on a text in any of the notations, which also bounds its number of agents.
//!
//! A byte of text can stand for two agents, so the limit on a file's size is not enough.

use super::cursor::{Parse, error};
use crate::document::Span;
use crate::formats::grouped;

const MAX_WORDS: usize = 50_000_000;

/// It takes no memory, so readers call it first.
pub fn check_size(text: &str) -> Parse<()> {
    let Some(offset) = offset_past(text, MAX_WORDS) else { return Ok(()) };
    let message = format!("this text has more than {} words and signs", grouped(MAX_WORDS as u64));
    Err(error(Span::from(offset..offset), message, "let rules build a net this large"))
}

/// From a `"` to the end of its line, each byte may be a `Cons` and an integer.
fn offset_past(text: &str, most: usize) -> Option<usize> {
    let (mut count, mut in_word, mut in_string) = (0, false, false);
    text.bytes().position(|byte| {
        let is_letter = byte.is_ascii_alphanumeric() || !byte.is_ascii();
        in_string = byte == b'"' || (in_string && byte != b'\n');
        let goes_on = is_letter && in_word && byte < 0xc0;
        let starts = !(byte.is_ascii_whitespace() || goes_on);
        count += if in_string { 2 } else { usize::from(starts) };
        in_word = is_letter;
        count > most
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn words_signs_and_the_bytes_of_strings_are_counted() {
        for (text, count) in [("result ~ Succ(Zero)\n", 6), ("r ~ \"abc\"\nxyz", 13), ("∼∼∼", 3)]
        {
            assert_eq!(offset_past(text, count), None, "{text}");
            assert!(offset_past(text, count - 1).is_some(), "{text}");
        }
    }
}
