//! Terminals in quotes.

use super::signs::{BAR_LOOK_ALIKES, PRIME_LOOK_ALIKES, PRIMES, is_invisible, nearby};

/// Whose rules for quotes apply.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quoting {
    /// A quote with no partner, or with a space after it, is a terminal itself.
    Bnf,
    /// Any text may be quoted, also in backticks.
    Ebnf,
    /// Only `"` quotes, and there are no escapes.
    Abnf,
}

impl Quoting {
    /// The length and value of the quoted terminal that `text` starts with. `text` is one line.
    pub fn quoted(self, text: &str) -> Option<(usize, String)> {
        let open = text.chars().next()?;
        let body = &text[open.len_utf8()..];
        // Word processors often curl a quote the wrong way, as in `‘(‘`.
        let (closers, body): (&[char], _) = match open {
            '"' => (&['"'], body),
            '“' | '”' | '„' => (&['”', '“'], nearby(body)),
            _ if self == Self::Abnf => return None,
            '\'' => (&['\''], body),
            '‘' | '’' => (&['’', '‘'], nearby(body)),
            '`' if self == Self::Ebnf => (&['`'], body),
            _ => return None,
        };
        let found = |end: usize, value: String| {
            let close = body[end..].chars().next()?;
            Some((open.len_utf8() + end + close.len_utf8(), value))
        };
        if self == Self::Abnf || open == '`' {
            let end = body.find(closers)?;
            return found(end, body[..end].to_owned());
        }
        let first = body.chars().next()?;
        let after_first = &body[first.len_utf8()..];
        if closers.contains(&first) && !after_first.starts_with(closers) {
            return found(0, String::new());
        }
        let mut end = first.len_utf8() + after_first.find(closers)?;
        if self == Self::Bnf && end > 1 && first.is_whitespace() {
            return None;
        }
        // `'\''` and `'''` are both a quote, and `'\'` is a backslash.
        if &body[..end] == "\\" {
            let close = body[end..].chars().next()?;
            if body[end + close.len_utf8()..].starts_with(close) {
                return found(end + close.len_utf8(), close.to_string());
            }
        }
        if self == Self::Bnf {
            return found(end, unescape(&body[..end]));
        }
        // An escaped quote within a longer text, as in `"say \"hi\""`.
        while open.is_ascii()
            && body[..end].ends_with('\\')
            && !body[..end].ends_with("\\\\")
            && body[end + 1..].starts_with(|it: char| it == open || it.is_alphanumeric())
            && let Some(more) = body[end + 1..].find(open)
        {
            end += 1 + more;
        }
        let value = body[..end].replace(&format!("\\{open}"), &open.to_string());
        found(end, unescape(&value.replace("\\r", "\r")))
    }
}

/// Whether a terminal would be taken for something else if it were written without quotes.
pub fn needs_quotes(terminal: &str) -> bool {
    let is_special = |c: char| {
        c.is_whitespace()
            || c.is_control()
            || is_invisible(c)
            || "|\"‘“”„″".contains(c)
            || PRIMES.contains(&c)
            || BAR_LOOK_ALIKES.contains(&c)
            || PRIME_LOOK_ALIKES.contains(&c) && terminal.len() > c.len_utf8()
    };
    let starts_name = |sigil| {
        terminal
            .strip_prefix(sigil)
            .is_some_and(|it| it.starts_with(char::is_alphabetic))
    };
    terminal.contains(is_special)
        || starts_name('%')
        || starts_name('<')
        || terminal.contains("/*")
        || terminal.contains("(*")
        || terminal.len() > 1 && terminal.ends_with(';')
}

/// Works out `\n`, `\t`, `\\` and `\u{…}`. Any other backslash is itself.
fn unescape(mut rest: &str) -> String {
    let mut value = String::new();
    while let Some((plain, escape)) = rest.split_once('\\') {
        let code = || {
            let (digits, after) = escape.strip_prefix("u{")?.split_once('}')?;
            Some((
                char::from_u32(u32::from_str_radix(digits, 16).ok()?)?,
                after,
            ))
        };
        let (character, after) = match escape.as_bytes().first() {
            Some(b'n') => ('\n', &escape[1..]),
            Some(b't') => ('\t', &escape[1..]),
            Some(b'\\') => ('\\', &escape[1..]),
            _ => code().unwrap_or(('\\', escape)),
        };
        value.push_str(plain);
        value.push(character);
        rest = after;
    }
    value + rest
}

/// Puts a terminal in quotes, so that it reads back whatever it holds.
pub fn quote(name: &str) -> String {
    let quote = if name.contains('\'') { '"' } else { '\'' };
    let mut written = String::from(quote);
    for (at, character) in name.char_indices() {
        let is_odd_space = character.is_whitespace() && (at == 0 || character != ' ');
        match character {
            '\n' => written.push_str("\\n"),
            '\t' => written.push_str("\\t"),
            '\\' => written.push_str("\\\\"),
            ' ' if name == " " => written.push(' '),
            _ if character == quote || character.is_control() || is_odd_space => {
                written.extend(character.escape_unicode());
            }
            _ => written.push(character),
        }
    }
    written.push(quote);
    written
}
