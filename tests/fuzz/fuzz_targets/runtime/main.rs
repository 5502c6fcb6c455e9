//! Parsing, recovery, trees and edits.
//!
//! An input is a byte that picks the grammar, a byte of options, the text, and then edits. Each
//! edit is the byte 0xff, a byte for its start, a byte for its length, and the replacement.
#![no_main]

mod grammars;
#[allow(dead_code)]
#[path = "../../../../examples/json"]
mod json {
    pub mod grammar;
    mod unescape;
}
#[allow(dead_code)]
#[path = "../../../../examples/lua"]
mod lua {
    mod ast;
    pub mod grammar;
    mod literals;
}
#[allow(dead_code)]
#[path = "../../../trees/support.rs"]
mod trees;

use lr_runtime::__private::TreeConfig;
use lr_runtime::{ErrorKind, ParseError, Recovery};

const EVERY_RECOVERY: [Recovery; 4] = [
    Recovery::ErrorRules,
    Recovery::Repair,
    Recovery::Panic,
    Recovery::ErrorRulesOrRepair,
];

struct Input<'a> {
    max_depth: usize,
    /// Small chunks make a short text meet what a long one does.
    chunk_weight: usize,
    recovery: Recovery,
    text: String,
    edits: Vec<&'a [u8]>,
}

/// A macro, because the bounds on `Parser`'s methods are not public.
macro_rules! exercise {
    ($parser:expr, $input:expr) => {{
        let (input, text) = ($input, $input.text.as_str());
        let parser = $parser.max_depth(input.max_depth).max_steps(20_000);
        let parsed = parser.parse(text);
        let _ = parser.expected_after(text);
        if let Ok(forest) = parser.forest(text) {
            assert_ne!(forest.count(), Some(0));
            forest
                .trees()
                .take(2)
                .for_each(|tree| assert_eq!(tree.to_string(), text));
        }
        if let Ok((_, rest)) = parser.parse_prefix(text) {
            assert!(text.ends_with(rest));
        }
        for token in parser.tokens(text) {
            match token {
                Ok((_, span)) => assert!(text.get(span).is_some()),
                Err(error) => show(&error, text),
            }
        }
        let parser = parser.recovery(input.recovery);
        let recovered = parser.parse_recovering(text);
        recovered.errors.iter().for_each(|error| show(error, text));
        match &parsed {
            Ok(value) => {
                assert_eq!(recovered.errors, []);
                assert_eq!(
                    format!("{:?}", recovered.value),
                    format!("{:?}", Some(value))
                );
            }
            Err(error) => {
                show(error, text);
                // Recovery reduces on no wrong token, so it may stay below a limit.
                assert!(!recovered.errors.is_empty() || is_limit(error), "{error}");
            }
        }
        edit(TreeConfig::of(&parser), input);
    }};
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let [grammar, options, rest @ ..] = bytes else {
        return;
    };
    let mut parts = rest.split(|&byte| byte == 0xff);
    let input = &Input {
        max_depth: [200, 200, 12, 3][usize::from(options & 3)],
        chunk_weight: [4, 16, 64, TreeConfig::CHUNK_WEIGHT][usize::from(options >> 2 & 3)],
        recovery: EVERY_RECOVERY[usize::from(options >> 4 & 3)],
        text: String::from_utf8_lossy(parts.next().unwrap_or_default()).into_owned(),
        edits: parts.take(4).collect(),
    };
    match grammar % 8 {
        0 => exercise!(lua::grammar::Lua::chunk(), input),
        1 => exercise!(json::grammar::Json::value(), input),
        2 => exercise!(grammars::Modes::file(), input),
        3 => exercise!(grammars::Errors::file(), input),
        4 => exercise!(grammars::Splits::file(), input),
        5 => exercise!(grammars::Layout::file(), input),
        6 => exercise!(grammars::LayoutGlr::file(), input),
        _ => binary(rest, input),
    }
});

/// Under `%bytes` there are no trees, and the whole input is the text.
fn binary(bytes: &[u8], input: &Input) {
    let parser = grammars::Binary::file().recovery(input.recovery);
    let (parsed, recovered) = (parser.parse(bytes), parser.parse_recovering(bytes));
    let place = |error: &ParseError| (error.kind(), error.span());
    assert_eq!(
        parsed.as_ref().err().map(place),
        recovered.errors.first().map(place)
    );
    for error in &recovered.errors {
        assert!(bytes.get(error.span()).is_some(), "{error}");
    }
}

fn is_limit(error: &ParseError) -> bool {
    matches!(error.kind(), ErrorKind::TooDeep | ErrorKind::TooComplex)
}

fn show(error: &ParseError, text: &str) {
    assert!(text.get(error.span()).is_some(), "{error:?}");
    assert!(!error.to_string().contains('\n'), "{error}");
}

/// The tree has the text, and after each edit is what a fresh one is.
fn edit(config: TreeConfig, input: &Input) {
    let chunked = TreeConfig {
        chunk_weight: input.chunk_weight,
        ..config
    };
    let mut text = input.text.clone();
    let mut tree = chunked.tree(&text);
    assert_eq!(tree.to_string(), text);
    for (_, node) in trees::postorder(&tree) {
        assert_eq!(node.text(), &text[node.span()]);
    }
    for edit in &input.edits {
        let [start, length, replacement @ ..] = edit else {
            continue;
        };
        let start = text.floor_char_boundary(usize::from(*start) * text.len().max(254) / 254);
        let range = start..text.floor_char_boundary(start + usize::from(length % 32));
        let replacement = String::from_utf8_lossy(replacement);
        text.replace_range(range.clone(), &replacement);
        tree.edit(range, &replacement);
        trees::assert_same(&tree, &config.tree(&text));
    }
}
