//! For your own code in the built-in lexer: ready callbacks, and what a `%hook` works with.
//!
//! A callback runs after its pattern has matched. It gets the matched text and the rest, and says
//! how many more bytes belong to the token, or `None` if the token never ends.

pub use super::scan::{Scan, TokenKind};
pub use super::text::Text;

/// Reads to the `close` that balances the opening just matched, as in comments that nest.
///
/// ```
/// let comment = lr_runtime::lex::nested("/*", "*/");
/// assert_eq!(comment("/*", " a /* b */ */ c"), Some(13));
/// assert_eq!(comment("/*", " a /* b */"), None);
/// ```
pub fn nested<'a>(open: &'a str, close: &'a str) -> impl Fn(&str, &str) -> Option<usize> + 'a {
    move |_, rest| length_of_nested(open.as_bytes(), close.as_bytes(), rest.as_bytes())
}

/// Reads up to and including the first `close`.
///
/// ```
/// let comment = lr_runtime::lex::until("-->");
/// assert_eq!(comment("<!--", " a --> b -->"), Some(6));
/// assert_eq!(comment("<!--", " a"), None);
/// ```
pub fn until(close: &str) -> impl Fn(&str, &str) -> Option<usize> + '_ {
    move |_, rest| Some(rest.find(close)? + close.len())
}

/// The same callbacks for a grammar with `%bytes`, in which this module is in scope as `lex`.
pub mod bytes {
    /// As [`lex::nested`](super::nested).
    ///
    /// ```
    /// assert_eq!(lr_runtime::lex::bytes::nested(b"(", b")")(b"(", b"(a))b"), Some(4));
    /// ```
    pub fn nested(
        open: impl AsRef<[u8]>,
        close: impl AsRef<[u8]>,
    ) -> impl Fn(&[u8], &[u8]) -> Option<usize> {
        move |_, rest| super::length_of_nested(open.as_ref(), close.as_ref(), rest)
    }

    /// As [`lex::until`](super::until).
    ///
    /// ```
    /// assert_eq!(lr_runtime::lex::bytes::until(b"\0")(b"s", b"ab\0c"), Some(3));
    /// ```
    pub fn until(close: impl AsRef<[u8]>) -> impl Fn(&[u8], &[u8]) -> Option<usize> {
        move |_, rest| super::length_until(close.as_ref(), rest)
    }
}

fn length_of_nested(open: &[u8], close: &[u8], rest: &[u8]) -> Option<usize> {
    let (mut unread, mut depth) = (rest, 1_usize);
    while depth > 0 {
        if let Some(after) = unread.strip_prefix(close) {
            depth -= 1;
            unread = after;
        } else if !open.is_empty() && unread.starts_with(open) {
            depth += 1;
            unread = &unread[open.len()..];
        } else {
            unread = unread.get(1..)?;
        }
    }
    Some(rest.len() - unread.len())
}

pub(super) fn length_until(close: &[u8], rest: &[u8]) -> Option<usize> {
    length_of_nested(&[], close, rest)
}
