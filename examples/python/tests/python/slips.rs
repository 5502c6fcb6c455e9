//! Recovery from files that lack one token.

use python_example::ast::{Block, StmtKind as S};
use python_example::{Arena, parse};
use serde_json::Value;

use crate::cpython::judge;

/// Adds the names of the functions in `block`, at any depth.
fn functions<'a>(block: Block<'a>, names: &mut Vec<&'a str>) {
    for statement in block {
        let blocks = match statement.kind {
            S::FunctionDef(it) => {
                names.push(it.name);
                vec![it.body]
            }
            S::ClassDef(it) => vec![it.body],
            S::For(it) => vec![it.body, it.orelse],
            S::If { body, orelse, .. } | S::While { body, orelse, .. } => vec![body, orelse],
            S::With { body, .. } => vec![body],
            S::Match { cases, .. } => cases.iter().map(|case| case.body).collect(),
            S::Try(it) => {
                let handlers = it.handlers.iter().map(|handler| handler.body);
                handlers.chain([it.body, it.orelse, it.finally]).collect()
            }
            _ => continue,
        };
        for block in blocks {
            functions(block, names);
        }
    }
}

/// With `--nocapture` it lists the slips that cost a function or gave several errors.
fn assert_recovers(count: usize, errors_per_slip: f64, share_lost: f64) {
    let (mut broken, mut errors, mut wanted, mut lost) = (0, 0, 0, 0);
    let judged = judge(&format!("slips 1 {count}"), &[], |case| {
        let answer: Value = serde_json::from_str(&case.answer).unwrap();
        let arena = Arena::new();
        let module = parse(&arena, &case.text);
        assert_eq!(
            answer["is_valid"],
            module.errors.is_empty(),
            "{}",
            case.name
        );
        if module.errors.is_empty() {
            return;
        }
        let mut kept = Vec::new();
        functions(module.body, &mut kept);
        let mut missing = 0;
        for name in answer["functions"].as_array().unwrap() {
            wanted += 1;
            match kept.iter().position(|kept| name == kept) {
                Some(index) => _ = kept.swap_remove(index),
                None => missing += 1,
            }
        }
        if missing > 0 || module.errors.len() > 1 {
            println!(
                "{}: {} errors, {missing} functions lost",
                case.name,
                module.errors.len()
            );
        }
        (broken, errors, lost) = (broken + 1, errors + module.errors.len(), lost + missing);
    });
    if judged.is_some() {
        let summary =
            format!("{broken} broken files: {errors} errors, {lost} of {wanted} functions lost");
        println!("{summary}");
        assert!(
            errors as f64 <= f64::from(broken) * errors_per_slip
                && f64::from(lost) <= f64::from(wanted) * share_lost,
            "{summary}"
        );
    }
}

#[test]
fn a_few_hundred_slips() {
    // In so small a sample, one bad case moves both figures far.
    assert_recovers(200, 1.3, 0.005);
}

#[test]
#[ignore = "takes half a minute"]
fn a_few_thousand_slips() {
    assert_recovers(4000, 1.15, 0.001);
}
