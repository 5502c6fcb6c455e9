//! The head of a rule: a label if it has one, a name, and the sign after the name.

use std::ops::Range;

use crate::textbook::signs::{
    ARROWS, PRIME_LOOK_ALIKES, PRIMES, bracketed, is_invisible, is_letter, prefix_length,
};

/// What parts the left side of a rule from the right. A file keeps to one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Sign {
    /// Any of [`ARROWS`].
    Arrow,
    Other(&'static str),
}

impl Sign {
    pub const EQUALS: Self = Self::Other("=");
    pub const COLON: Self = Self::Other(":");
    /// Each comes before its own prefixes.
    pub const ALL: [Self; 8] = [
        Self::Arrow,
        Self::Other(":="),
        Self::Other("::"),
        Self::Other("=>"),
        Self::Other("⇒"),
        Self::Other("≔"),
        Self::EQUALS,
        Self::COLON,
    ];

    pub fn spelling(self) -> &'static str {
        match self {
            Self::Arrow => "->",
            Self::Other(text) => text,
        }
    }

    /// The length of this sign, if `text` starts with it and not with a longer one.
    pub fn length_at(self, text: &str) -> Option<usize> {
        let length = |sign| match sign {
            Self::Arrow => ARROWS
                .into_iter()
                .find(|it| text.starts_with(it))
                .map(str::len),
            // ABNF's sign for more alternatives.
            Self::EQUALS if text.starts_with("=/") => Some(2),
            Self::Other(sign) => text.starts_with(sign).then_some(sign.len()),
        };
        let own = length(self)?;
        let mut longer = Self::ALL.into_iter().take_while(|&it| it != self);
        longer.all(|it| length(it).is_none()).then_some(own)
    }

    /// If a trimmed line starts with a head, where its name is. All before the name is the label.
    pub fn head(self, line: &str) -> Option<Range<usize>> {
        [label_length(line), 0].into_iter().find_map(|start| {
            let rest = &line[start..];
            let name = match self {
                Self::Arrow => {
                    Some(&rest[..first_arrow(rest)?]).filter(|it| is_left_side(it.trim_end()))?
                }
                Self::Other(_) => &rest[..self.name_length(rest)?],
            };
            let sign = start + name.len() + prefix_length(&rest[name.len()..], char::is_whitespace);
            self.length_at(&line[sign..])?;
            Some(start..start + name.trim_end().len())
        })
    }

    /// The length of the plain name that `text` starts with. Only ISO's EBNF, which has `=`, lets a
    /// name have spaces without angle brackets.
    pub fn name_length(self, text: &str) -> Option<usize> {
        let is_part = |c: char| {
            is_letter(c)
                || is_invisible(c)
                || c == '-'
                || PRIMES.contains(&c)
                || PRIME_LOOK_ALIKES.contains(&c)
                || c == ' ' && self == Self::EQUALS
        };
        let starts_name = text.starts_with(|c: char| c.is_alphabetic() || c == '_');
        let plain = starts_name.then(|| prefix_length(text, is_part));
        bracketed(text).map(str::len).or(plain)
    }
}

/// The offset of the first arrow.
pub fn first_arrow(line: &str) -> Option<usize> {
    let mut offsets = line
        .char_indices()
        .filter(|(_, it)| !it.is_ascii_alphanumeric());
    let found = offsets.find(|&(at, _)| Sign::Arrow.length_at(&line[at..]).is_some());
    found.map(|(at, _)| at)
}

/// Whether `name` may stand before an arrow.
pub fn is_left_side(name: &str) -> bool {
    let is_word = !name.contains(|c: char| c.is_whitespace() || c.is_control() || c == '|');
    let is_name = is_word && !name.is_empty() && !name.starts_with(['#', '%', '"', '\'', '′', '’']);
    (is_name || bracketed(name) == Some(name)) && first_arrow(name).is_none()
}

/// The length of the number or bullet that a line starts with, and of the space after it: `1.`,
/// `(2)`, `[4a]`, `R3:`, `5 ` or `•`.
pub fn label_length(line: &str) -> usize {
    let numbered = || {
        let inside = line.strip_prefix(['(', '[']).unwrap_or(line);
        let number = inside.strip_prefix(['R', 'r', 'P', 'p']).unwrap_or(inside);
        if !number.starts_with(|c: char| c.is_ascii_digit()) {
            return None;
        }
        let rest = number.trim_start_matches(|c: char| c.is_ascii_digit() || c == '.');
        let has_dot = number[..number.len() - rest.len()].ends_with('.');
        let mut unlettered = rest
            .strip_prefix(|c: char| c.is_ascii_lowercase())
            .into_iter()
            .chain([rest]);
        let closed = unlettered.find_map(|it| it.strip_prefix([')', ']']));
        let colon = rest
            .strip_prefix(':')
            .filter(|it| !it.starts_with([':', '=']));
        // Without a bracket, `R1` is a label only before `:`, for it may well be a name.
        let is_plain =
            line.len() == number.len() && (has_dot || rest.starts_with(char::is_whitespace));
        closed.or(colon).or(is_plain.then_some(rest))
    };
    let bullet = line.strip_prefix(['•', '◦', '▪', '●', '·', '-', '*']);
    let rest = numbered().or(bullet.filter(|it| it.starts_with(char::is_whitespace)));
    rest.map_or(0, |rest| line.len() - rest.trim_start().len())
}
