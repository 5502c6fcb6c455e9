//! The same grammar gives lossless trees that follow edits.

use lr_tests::random::Random;
use python_example::{Arena, parse, tree};

use crate::trees::corner_cases;

const PIECES: [&str; 14] = [
    "",
    "",
    "\n",
    "    ",
    ":",
    "(",
    ")",
    "\"\"\"",
    "'",
    "#",
    "\\\n",
    "match ",
    "if a:\n  ",
    "x",
];

#[test]
fn a_tree_has_the_errors_that_no_action_finds() {
    for text in corner_cases() {
        let arena = Arena::new();
        let mut errors = parse(&arena, &text).errors;
        errors.retain(|error| error.action_error().is_none());
        let tree = tree(&text);
        let ours: Vec<_> = tree.errors().iter().map(ToString::to_string).collect();
        assert_eq!(
            ours,
            errors.iter().map(ToString::to_string).collect::<Vec<_>>(),
            "{text:?}"
        );
        assert_eq!(tree.to_string(), text);
    }
}

#[test]
fn an_edited_tree_is_a_fresh_one() {
    let original = include_str!("judge.py");
    let (mut random, mut edited) = (Random::new(1), tree(original));
    for _ in 0..100 {
        let start = random.below(original.len() - 8);
        let (old, new) = (
            &original[start..start + random.below(8)],
            PIECES[random.below(PIECES.len())],
        );
        for (from, to) in [(old, new), (new, old)] {
            edited.edit(start..start + from.len(), to);
            let fresh = tree(&edited.to_string());
            let edit = format!("{from:?} to {to:?} at {start}");
            assert_eq!(edited.errors(), fresh.errors(), "{edit}");
            assert!(edited.sexp() == fresh.sexp(), "{edit}");
        }
    }
    assert_eq!(
        (edited.to_string().as_str(), edited.errors()),
        (original, &[][..])
    );
}

#[test]
fn an_edit_lines_later_makes_match_a_keyword() {
    let mut text = format!("match (\n{})", "  a,\n".repeat(1000));
    let mut edited = tree(&text);
    assert!(!edited.sexp().contains("match_stmt"));
    let rest = ":\n  case _: pass\n";
    edited.edit(text.len()..text.len(), rest);
    text += rest;
    assert_eq!(edited.errors(), []);
    assert!(edited.sexp().contains("match_stmt") && edited.sexp() == tree(&text).sexp());
}
