//! The calculator.

use crate::{Run, run};

fn calc(text: &str) -> Run {
    run("calc", &[text], b"")
}

#[test]
fn statements_print_their_values() {
    for (text, printed) in [
        ("x = 2 + 3 * 4; print x ** 2", "196\n"),
        (
            "1 - 2 - 3; 2 ** 3 ** 2; -2 ** 2; (1 + 2) * 3;",
            "-4\n512\n-4\n9\n",
        ),
        ("6 / 3; 7 / 2; 2 ** -1; .5 + 1e1", "2\n3.5\n0.5\n10.5\n"),
        ("9223372036854775807 + 1", "9.223372036854776e18\n"),
        ("größe = 1; printer = größe + 1; printer", "2\n"),
        ("", ""),
    ] {
        let run = calc(text);
        assert_eq!(
            (run.status, &*run.stdout, &*run.stderr),
            (0, printed, ""),
            "{text}"
        );
    }
}

#[test]
fn an_error_has_its_place_and_status_1() {
    for (text, message) in [
        ("1 + 4 / 0", "line 1, column 5: division by zero"),
        ("2 * y", "line 1, column 5: `y` has no value"),
        ("10 ** 400", "line 1, column 1: the result is too large"),
        (
            "(-1) ** .5",
            "line 1, column 1: the result is not a real number",
        ),
        (
            "1 + * 2",
            "line 1, column 5: expected `(`, `-`, name or number, found `*`",
        ),
        (
            "1 +",
            "line 1, column 4: expected `(`, `-`, name or number, found end of input",
        ),
    ] {
        let run = calc(text);
        assert_eq!(run.stderr, format!("error: {message}\n"));
        assert_eq!((run.status, &*run.stdout), (1, ""), "{text}");
    }
}

#[test]
fn an_incomplete_line_of_standard_input_goes_on_and_runs_once() {
    let run = run("calc", &[], b"x = 1\r\nx = x + 1; (x +\n\n3) * 2\nx");
    assert_eq!((run.status, &*run.stdout, &*run.stderr), (0, "10\n2\n", ""));
}

#[test]
fn the_lines_after_an_error_still_run() {
    let run = run("calc", &[], b"x = 4\n1 $ 2\nx\n");
    assert_eq!((run.status, &*run.stdout), (1, "4\n"));
    assert!(run.stderr.ends_with("found `$`\n"), "{}", run.stderr);
}

#[test]
fn input_that_is_not_text_is_an_error() {
    let run = run("calc", &[], b"1\n\xff\n");
    assert_eq!((run.status, &*run.stdout), (1, "1\n"));
    assert!(run.stderr.contains("UTF-8"), "{}", run.stderr);
}
