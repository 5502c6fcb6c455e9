//! The examples of one file, each of which shows one feature.

use crate::run;

#[track_caller]
fn printed(example: &str, arguments: &[&str]) -> String {
    let run = run(example, arguments, b"");
    assert_eq!((run.status, &*run.stderr), (0, ""));
    run.stdout
}

#[track_caller]
fn assert_refuses(example: &str, text: &str, message: &str) {
    let run = run(example, &[text], b"");
    assert!(run.status == 1 && run.stderr.contains(message), "{run:?}");
}

#[test]
fn arena() {
    assert_eq!(printed("arena", &[]), "(+ (f x (g 1 2)) y)\n");
    assert_eq!(printed("arena", &["(f()) + 1 + a"]), "(+ (f) 1 a)\n");
    assert_refuses("arena", "f(1,", "expected `(`, name or number");
    assert_refuses("arena", "1 ? 2", "UnknownCharacter");
    assert_refuses("arena", &"9".repeat(20), "NumberTooLarge");
    assert_refuses("arena", &"f(".repeat(5_000), "max_depth");
}

#[test]
fn interpolation() {
    let greeting = r#""Hello, ${upper("dear ${name}") + "!"}""#;
    assert_eq!(
        printed("interpolation", &[greeting, "name=world"]),
        "Hello, DEAR WORLD!\n"
    );
    assert_eq!(
        printed("interpolation", &[r#"" $ \${x}\n""#]),
        " $ ${x}\n\n"
    );
    assert_refuses("interpolation", r#""a ${x}""#, "column 6: `x` has no value");
    assert_refuses("interpolation", r#""a ${"b""#, "expected `+` or `}`");
    assert_eq!(run("interpolation", &[], b"").status, 2);
}

#[test]
fn c_declarations() {
    let meanings = printed("c_declarations", &["a * b; a * b + c;"]);
    let lines: Vec<_> = meanings.lines().collect();
    assert!(
        lines[0].ends_with("declare b as pointer to a"),
        "{meanings}"
    );
    assert!(lines[1].ends_with("evaluate ((a * b) + c)"), "{meanings}");
    assert_refuses("c_declarations", "a * ;", "column 5");
}

#[test]
fn highlight() {
    let steps = printed("highlight", &[]);
    for part in ["‹function width›", "missing `)`", "‹error /* print"] {
        assert!(steps.contains(part), "{steps}");
    }
}

#[test]
#[cfg(unix)]
fn an_argument_that_is_not_unicode_is_a_syntax_error() {
    use std::{ffi::OsStr, os::unix::ffi::OsStrExt};

    for example in ["arena", "calc", "c_declarations", "interpolation"] {
        let run = crate::run_with_raw_arguments(example, &[OsStr::from_bytes(b"\xff")], b"");
        assert_eq!(run.status, 1, "{example}: {run:?}");
    }
}
