//! The common slips are one error each, which says what CPython says.

use python_example::{Arena, parse};

/// Each text, and parts of its snippet.
const SLIPS: &[(&str, &[&str])] = &[
    ("if a\n  b\n", &["missing `:`", "f:1:5"]),
    ("def f(a)\n  b\n", &["missing `:`", "f:1:9"]),
    ("match a\n  case b: c\n", &["missing `:`"]),
    ("if a = 1:\n  b\n", &["write `==`", "f:1:6"]),
    ("while a.b = 1:\n  c\n", &["write `==`"]),
    ("a = (1,\n  2\nb = 3\n", &["`(` on line 1", "not closed"]),
    ("a = [1,\n", &["missing `]`", "not closed"]),
    ("a = [1 2]\n", &["missing `,`"]),
    ("print \"a\"\n", &["did you mean `print(...)`?"]),
    ("a\n  b\n", &["unexpected indent", "f:2:3"]),
    ("if a:\nb\n", &["an indented block must follow"]),
    ("if a:\n    b\n  c\n", &["matches that of no block"]),
    (
        "a, f() = 1\n",
        &["cannot assign to a function call", "f:1:4"],
    ),
    ("for 1 in a: b\n", &["cannot assign to a literal"]),
    ("del a + b\n", &["cannot delete an expression"]),
    ("a = b if c\n", &["needs an `else`"]),
    ("a = \"b\n", &["unterminated"]),
    ("f(a=1, b)\n", &["follows a keyword argument", "f:1:8"]),
    ("def f(a=1, b): c\n", &["without a default", "f:1:12"]),
    ("a = f'{b c}'\n", &["f-string: invalid syntax", "f:1:10"]),
    ("a = 'b\\x4'\n", &["needs 2 hexadecimal digits", "f:1:7"]),
    ("a = 017\n", &["write `0o`"]),
];

#[test]
fn each_slip_is_named() {
    for (text, parts) in SLIPS {
        let errors = parse(&Arena::new(), text).errors;
        assert_eq!(errors.len(), 1, "{text:?}: {errors:?}");
        let report = errors[0].report("f", text);
        assert!(parts.iter().all(|part| report.contains(part)), "{report}");
    }
}

#[test]
fn a_missing_colon_gets_no_other_hint() {
    for text in [
        "if a\n  b\n",
        "if a: b\nelse\n  c\n",
        "try\n  a\nexcept: b\n",
    ] {
        assert_eq!(parse(&Arena::new(), text).errors[0].hint(), None, "{text}");
    }
}
