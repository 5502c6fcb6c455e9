//! Literals that lack the `r` which would make them regexes.

use super::Fault;
use crate::lexer::{Lexicon, Pattern};

pub(super) fn meant_as_regexes(lexicon: &Lexicon) -> impl Iterator<Item = Fault> {
    lexicon.rules.iter().filter_map(|rule| match &rule.pattern {
        Pattern::Literal(text) if looks_like_regex(text) => Some(Fault::LiteralLikeRegex {
            text: text.clone(),
            place: rule.place,
        }),
        _ => None,
    })
}

/// Whether `text` has a character class with a range, such as `[a-z]`, or a repeated class. Hardly
/// any language has such a token.
pub fn looks_like_regex(text: &str) -> bool {
    let class = text
        .split_once('[')
        .and_then(|(_, rest)| rest.rsplit_once(']'));
    let has_class = class.is_some_and(|(inside, after)| {
        let is_range = |three: &[u8]| {
            three[1] == b'-' && three[0].is_ascii_alphanumeric() && three[2].is_ascii_alphanumeric()
        };
        inside.as_bytes().windows(3).any(is_range)
            || !inside.is_empty() && matches!(after, "+" | "*")
    });
    let repeats_escape = |three: &[u8]| matches!(three, [b'\\', b'd' | b's' | b'w', b'+' | b'*']);
    has_class || text.as_bytes().windows(3).any(repeats_escape)
}
