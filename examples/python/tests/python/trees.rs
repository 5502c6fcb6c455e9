//! The same verdict and the same tree as CPython.

use std::thread;

use python_example::{Arena, json, parse};

use crate::cpython::{Case, judge};

/// Texts, right and wrong, one to a line. `⏎` is a line feed, `␍` a carriage return, `␉` a tab, `␌` a
/// form feed and `␀` a null character.
pub fn corner_cases() -> Vec<String> {
    let lines = include_str!("corner_cases.txt").lines();
    let control = |character| match character {
        '⏎' => '\n',
        '␍' => '\r',
        '␉' => '\t',
        '␌' => '\u{c}',
        '␀' => '\0',
        other => other,
    };
    lines
        .map(|line| line.chars().map(control).collect())
        .collect()
}

fn difference(Case { name, text, answer }: Case) -> Option<String> {
    let arena = Arena::new();
    let module = parse(&arena, &text);
    let ours = json::module(&text, module.body);
    match (module.errors.first(), answer == "null") {
        (Some(_), true) => None,
        (Some(error), false) => Some(format!("{name:?} is valid, but: {error}")),
        (None, true) => Some(format!("{name:?} is not valid")),
        (None, false) if ours == answer => None,
        (None, false) => {
            let same = ours
                .bytes()
                .zip(answer.bytes())
                .take_while(|(a, b)| a == b)
                .count();
            let near =
                |json: &str| json[same.saturating_sub(100)..json.len().min(same + 60)].to_owned();
            Some(format!(
                "{name:?}\n  ours:    {}\n  CPython: {}",
                near(&ours),
                near(&answer)
            ))
        }
    }
}

fn assert_same(arguments: &str, texts: &[String]) {
    let texts: Vec<_> = texts.iter().map(String::as_str).collect();
    let mut differences = Vec::new();
    judge(arguments, &texts, |case| {
        differences.extend(difference(case))
    });
    assert!(differences.is_empty(), "{}", differences.join("\n"));
}

#[test]
fn corner_cases_however_they_are_saved() {
    let mut texts = Vec::new();
    for case in corner_cases() {
        let windows = format!("\u{feff}{}\r\n", case.replace('\n', "\r\n"));
        texts.extend([case, windows]);
    }
    texts.extend([4300, 4301].map(|digits| "9".repeat(digits)));
    assert_same("trees", &texts);
}

#[test]
fn some_of_the_library() {
    assert_same("library 0 80", &[]);
}

#[test]
#[ignore = "takes a minute"]
fn all_of_the_library() {
    thread::scope(|scope| {
        scope.spawn(|| assert_same("library 0 2", &[]));
        assert_same("library 1 2", &[]);
    });
}
