//! The JSON checker, and the values of its grammar.

#[path = "../../examples/json/grammar.rs"]
mod grammar;
#[path = "../../examples/json/unescape.rs"]
mod unescape;

use std::borrow::Cow;
use std::fs;
use std::path::Path;

use lr_tests::outside;

use crate::{Run, run};
use grammar::{Json, Value};

fn check_file(path: &Path) -> Run {
    run("json", &[path.to_str().unwrap()], b"")
}

fn check(name: &str, text: &str) -> Run {
    let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::write(&path, text).unwrap();
    check_file(&path)
}

#[test]
fn values_keep_their_order_and_borrow_what_they_can() {
    let items = vec![Value::Number(-150.0), Value::Bool(true), Value::Null];
    let members = vec![
        ("b".into(), Value::Array(items)),
        ("a".into(), Value::Object(vec![])),
    ];
    let value = Json::value().parse(r#"{"b": [-1.5e2, true, null], "a": {}}"#);
    assert_eq!(value, Ok(Value::Object(members)));
    let plain = Json::value().parse(r#""é""#);
    assert!(matches!(plain, Ok(Value::String(Cow::Borrowed("é")))));
}

#[test]
fn strings_are_unescaped() {
    for (written, meant) in [
        (r#""\"\\\/\b\f\n\r\t""#, "\"\\/\u{8}\u{c}\n\r\t"),
        (r#""a\u00e9\u0000é""#, "aé\0é"),
        (r#""\uD834\udd1e!""#, "𝄞!"),
        (r#""\ud834x\udd1e""#, "\u{fffd}x\u{fffd}"),
        (r#""\ud834\u0041\n""#, "\u{fffd}A\n"),
        (r#""\\u0041""#, "\\u0041"),
    ] {
        assert_eq!(
            Json::value().parse(written),
            Ok(Value::String(meant.into()))
        );
    }
}

#[test]
fn every_error_is_shown() {
    let run = check(
        "slips.json",
        "{\n\"a\": [1, 2],\n\"b\" 3,\n\"c\": [4, 5, 6}\n",
    );
    assert_eq!(run.status, 1);
    for part in [
        "missing `:`",
        "slips.json:3:5",
        "slips.json:4:14",
        "2 errors",
    ] {
        assert!(run.stderr.contains(part), "{}", run.stderr);
    }
}

#[test]
fn a_million_brackets_are_refused_closed_or_not() {
    let open = "[".repeat(1_000_000);
    for text in [open.clone() + &"]".repeat(1_000_000), open] {
        let run = check("deep.json", &text);
        assert_eq!(run.status, 1);
        assert!(run.stderr.contains("nested too deeply") && run.stderr.len() < 2_000);
    }
    let deep = "[".repeat(3_900) + &"]".repeat(3_900);
    assert_eq!(check("deep.json", &deep).status, 0);
}

#[test]
fn real_documents_are_accepted() {
    for name in ["twitter", "citm_catalog", "canada"] {
        if let Some(path) = outside::shared(&format!("json/{name}.json")) {
            assert_eq!(check_file(&path).status, 0, "{name}");
        }
    }
}

#[test]
fn the_conformance_suite_gets_its_verdicts() {
    let Some(suite) = outside::shared("json/suite") else {
        return;
    };
    let paths: Vec<_> = (fs::read_dir(suite).unwrap())
        .map(|entry| entry.unwrap().path())
        .collect();
    let run_on = |prefix, count| {
        let chosen: Vec<_> = (paths.iter())
            .filter(|path| {
                path.file_name()
                    .unwrap()
                    .to_string_lossy()
                    .starts_with(prefix)
            })
            .map(|path| path.to_str().unwrap())
            .collect();
        assert_eq!(chosen.len(), count);
        run("json", &chosen, b"")
    };
    let right = run_on("y_", 95);
    assert_eq!(
        (right.status, right.stdout.lines().count(), &*right.stderr),
        (0, 95, "")
    );
    let wrong = run_on("n_", 188);
    assert_eq!((wrong.status, &*wrong.stdout), (1, ""));
    assert_eq!(wrong.stderr.matches("must be UTF-8").count(), 12);
}
