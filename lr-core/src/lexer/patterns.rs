//! Writes each `%pattern` out in the regexes that name it.

use super::{FaultKind, Lexicon, Limit, Pattern};
use crate::byte_literal;
use crate::suggest::closest;

/// `regex`, with each `{NAME}` replaced by that pattern in a group.
pub(super) fn expand(regex: &str, lexicon: &Lexicon) -> Result<String, FaultKind> {
    let mut expanded = String::new();
    expand_into(&mut expanded, regex, lexicon, &mut Vec::new())?;
    Ok(expanded)
}

/// `open` has the patterns that are being written out.
fn expand_into<'a>(
    out: &mut String,
    regex: &str,
    lexicon: &'a Lexicon,
    open: &mut Vec<&'a str>,
) -> Result<(), FaultKind> {
    let mut copied = 0;
    for (at, name) in references(regex) {
        let Some((name, pattern, _)) = lexicon.patterns.iter().find(|it| it.0 == name) else {
            continue;
        };
        if open.contains(&&**name) {
            return Err(FaultKind::RecursivePattern(name.clone()));
        }
        if open.len() == Limit::Nesting.value() {
            return Err(Limit::Nesting.into());
        }
        // White space in the pattern means what it does on its own, whatever the flags around it.
        out.extend([&regex[copied..at], "(?-x:"]);
        open.push(name);
        match pattern {
            Pattern::Literal(text) if lexicon.bytes => {
                out.extend(
                    byte_literal::bytes(text)
                        .iter()
                        .map(|byte| format!(r"\x{byte:02x}")),
                );
            }
            Pattern::Literal(text) => regex_syntax::escape_into(text, out),
            Pattern::Regex(text) => {
                let start = out.len();
                expand_into(out, text, lexicon, open)?;
                // The line break ends a comment of `(?x)`, which would swallow the bracket.
                if text.contains('#') && has_open_comment(&out[start..]) {
                    out.push('\n');
                }
            }
        }
        open.pop();
        out.push(')');
        copied = at + name.len() + 2;
        if out.len() > Limit::Length.value() {
            return Err(Limit::Length.into());
        }
    }
    out.push_str(&regex[copied..]);
    Ok(())
}

/// Whether `regex` ends within a comment.
fn has_open_comment(regex: &str) -> bool {
    let parsed = regex_syntax::ast::parse::Parser::new().parse_with_comments(regex);
    let last = parsed.ok().and_then(|mut parsed| parsed.comments.pop());
    last.is_some_and(|comment| comment.span.end.offset == regex.len() && !regex.ends_with('\n'))
}

/// The fault for a `{NAME}` that is left in `regex` and holds the byte at `offset`.
pub(super) fn undefined_at(regex: &str, offset: usize, lexicon: &Lexicon) -> Option<FaultKind> {
    let (_, name) = references(regex)
        .into_iter()
        .find(|&(at, name)| (at..at + name.len() + 2).contains(&offset))?;
    let similar = closest(name, lexicon.patterns.iter().map(|it| &*it.0)).map(str::to_owned);
    Some(FaultKind::UndefinedPattern {
        name: name.to_owned(),
        similar,
    })
}

/// Each `{NAME}` outside classes and escapes, with where its brace is.
fn references(regex: &str) -> Vec<(usize, &str)> {
    let (bytes, mut found) = (regex.as_bytes(), Vec::new());
    let (mut at, mut classes) = (0, 0_usize);
    while at < bytes.len() {
        match bytes[at..] {
            // These escapes take an argument in braces, as in `\p{Greek}`.
            [b'\\', b'p' | b'P' | b'x' | b'u' | b'U' | b'b', b'{', ..] => at += 2,
            [b'\\', ..] => at += 1,
            // A `]` that comes first in a class does not close it.
            [b'[', b']', ..] => (at, classes) = (at + 1, classes + 1),
            [b'[', b'^', b']', ..] => (at, classes) = (at + 2, classes + 1),
            [b'[', ..] => classes += 1,
            [b']', ..] => classes = classes.saturating_sub(1),
            [b'{', ..] if classes == 0 => {
                let rest = &regex[at + 1..];
                let name = rest
                    .split(|c: char| c != '_' && !c.is_alphanumeric())
                    .next()
                    .unwrap_or_default();
                if name.starts_with(|c: char| !c.is_ascii_digit())
                    && rest[name.len()..].starts_with('}')
                {
                    found.push((at, name));
                }
            }
            _ => {}
        }
        at += 1;
    }
    found
}
