//! The signs of the notation, in all the spellings that books and word processors give them.

/// The last two are the arrows of Word's Symbol and Wingdings fonts.
pub const ARROWS: [&str; 20] = [
    "::=",
    "-->",
    "->",
    "→",
    "⟶",
    "➝",
    "⇾",
    "∷=",
    "⩴",
    "–>",
    "—>",
    "−>",
    "➔",
    "➞",
    "⭢",
    "🡪",
    "\\rightarrow",
    "\\to ",
    "\u{f0ae}",
    "\u{f0e0}",
];

/// Word processors turn `'` into the other two.
pub const PRIMES: [char; 3] = ['\'', '′', '’'];

/// Typed for a prime where a keyboard has none.
pub const PRIME_LOOK_ALIKES: [char; 5] = ['`', '´', 'ʹ', 'ʼ', '‘'];

pub const BAR_LOOK_ALIKES: [char; 8] = ['∣', '│', '｜', 'ǀ', '¦', '⏐', '┃', '❘'];

pub const ELLIPSES: [&str; 4] = ["...", "..", "…", "⋯"];

/// Each stands for the empty string wherever it is written, except that `λ` must stand alone.
pub const EMPTY: [&str; 5] = ["ε", "ϵ", "λ", "epsilon", "%empty"];

/// Terminals of several signs. Each comes before its own prefixes.
pub const OPERATORS: [&str; 20] = [
    "...", "::=", "..", "::", ":=", "==", "!=", "<=", ">=", "->", "=>", "&&", "**", "++", "--",
    "<<", ">>", "+=", "-=", "*=",
];

/// Characters of no width, which text copied from a web page or a PDF brings along.
pub fn is_invisible(character: char) -> bool {
    matches!(
        character,
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{202a}'..='\u{202e}' | '\u{2060}'..='\u{2069}' | '\u{feff}'
    )
}

pub fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

/// Whether a terminal is all punctuation, as `+` and `:=` are.
pub fn is_punctuation(text: &str) -> bool {
    !text.is_empty() && !text.contains(|it: char| is_letter(it) || it.is_whitespace())
}

/// The `<name>` that `text` starts with, with any primes after it.
pub fn bracketed(text: &str) -> Option<&str> {
    let inside = text.strip_prefix('<')?;
    let is_part = |c: char| c.is_alphanumeric() || " _-.".contains(c) || PRIMES.contains(&c);
    let rest = inside.trim_start_matches(is_part).strip_prefix('>')?;
    let rest = rest.trim_start_matches(PRIMES);
    (inside.starts_with(char::is_alphabetic)).then(|| &text[..text.len() - rest.len()])
}

/// The start of the first line of `text`. Searching only there for a closing sign keeps reading
/// linear, however many signs are never closed.
pub fn nearby(text: &str) -> &str {
    const MOST_BYTES: usize = 256;
    let end = (0..=text.len().min(MOST_BYTES)).rfind(|&at| text.is_char_boundary(at));
    let start = &text[..end.unwrap_or(0)];
    start.find('\n').map_or(start, |at| &start[..at])
}

/// The length of the characters at the start of `text` for which `holds` is true.
pub fn prefix_length(text: &str, holds: impl Fn(char) -> bool) -> usize {
    text.len() - text.trim_start_matches(holds).len()
}

pub fn first_character_length(text: &str) -> usize {
    text.chars().next().map_or(0, char::len_utf8)
}
