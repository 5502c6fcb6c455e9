//! No text overflows the stack, whether it is parsed, printed or dropped.

use std::thread;

use lr_runtime::ErrorKind;
use python_example::{Arena, json, parse, tree};

/// Enough to overflow the small stack below by any recursion.
const DEPTH: usize = 10_000;

fn first_error(text: String) -> Option<ErrorKind> {
    let work = move || {
        let arena = Arena::new();
        let module = parse(&arena, &text);
        assert!(json::module(&text, module.body).ends_with("]}"));
        assert_eq!(tree(&text).to_string(), text);
        module.errors.first().map(|error| error.kind())
    };
    thread::Builder::new()
        .stack_size(256 << 10)
        .spawn(work)
        .unwrap()
        .join()
        .unwrap()
}

fn nest(open: &str, middle: &str, close: &str) -> String {
    open.repeat(DEPTH) + middle + &close.repeat(DEPTH)
}

#[test]
fn long_chains_and_deep_nests_parse() {
    for text in [
        nest("", "1", "+1"),
        nest("", "f", "().a"),
        nest("-", "1", ""),
        nest("lambda: ", "1", ""),
        nest("[", "a", "]") + " = b",
        format!("f'{{{}}}'", nest("(", "a", ",)")),
        nest("", "if a: b\n", "elif a: b\n"),
        format!("match a:\n case {}: b", nest("[", "c", "]")),
    ] {
        assert_eq!(first_error(text), None);
    }
}

#[test]
fn nesting_past_the_limit_is_refused() {
    assert_eq!(first_error("(".repeat(200_000)), Some(ErrorKind::TooDeep));
}

#[test]
#[ignore = "prints 200 MB of JSON"]
fn a_chain_of_a_million() {
    assert_eq!(first_error("1+".repeat(1_000_000) + "1"), None);
}
