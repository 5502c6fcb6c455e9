//! The Rust that the random grammars call.

use std::ops::Range;

use lr_runtime::lex::Scan;

/// The kind and span of each alternative that has an action, children first.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trace(pub Vec<(&'static str, Range<usize>)>);

/// Whether alternatives of this `#[kind]` have an action.
pub fn has_action(kind: &str) -> bool {
    kind.starts_with("Action") || kind.starts_with("Fallible")
}

/// What a fallible action calls.
pub fn judge(span: Range<usize>) -> Result<(), &'static str> {
    if span.len() == 3 {
        Err("three")
    } else {
        Ok(())
    }
}

pub fn is_type(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// `~` and a digit take that many bytes, and every second `~0` is skipped.
pub fn hook(is_even: &mut bool, scan: &mut Scan) {
    match scan.text().strip_prefix('~') {
        Some("0") => {
            *is_even = !*is_even;
            if !*is_even {
                scan.skip();
            }
        }
        Some(digit) if scan.take(digit.parse().unwrap()).is_none() => scan.fail("cut short"),
        _ => {}
    }
}
