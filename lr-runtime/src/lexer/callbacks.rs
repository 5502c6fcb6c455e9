//! Callbacks for tokens that no regex can match.
//!
//! A callback runs after its pattern has matched. It gets the matched text and the rest, and says
//! how many more bytes belong to the token, or `None` if the token never ends.

/// Reads to the `close` that balances the opening just matched, as in comments that nest.
///
/// ```
/// let comment = lr_runtime::lex::nested("/*", "*/");
/// assert_eq!(comment("/*", " a /* b */ */ c"), Some(13));
/// assert_eq!(comment("/*", " a /* b */"), None);
/// ```
pub fn nested<'a>(open: &'a str, close: &'a str) -> impl Fn(&str, &str) -> Option<usize> + 'a {
    move |_, rest| {
        let (open, close) = (open.as_bytes(), close.as_bytes());
        let mut unread = rest.as_bytes();
        let mut depth = 1_usize;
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
