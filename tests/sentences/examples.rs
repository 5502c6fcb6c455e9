//! Our own examples, tested as a user would.

use std::collections::{BTreeSet, HashSet};
use std::mem::discriminant;

use lr_runtime::ErrorKind;

use crate::calc::grammar::{Calc, Variables};
use crate::json::grammar::{Json, Value};

#[test]
fn json_has_every_kind_of_value_at_once() {
    let texts: Vec<_> = Json::value().sentences(1).take(300).collect();
    let parse = |text| Json::value().parse(text).unwrap();
    let values: Vec<_> = texts.iter().map(|text| parse(text)).collect();
    let mut pending: Vec<_> = values[..10].iter().collect();
    let mut kinds = HashSet::new();
    while let Some(value) = pending.pop() {
        kinds.insert(discriminant(value));
        match value {
            Value::Array(items) => pending.extend(items),
            Value::Object(members) => pending.extend(members.iter().map(|(_, value)| value)),
            _ => {}
        }
    }
    assert_eq!(kinds.len(), 6);
    assert!(texts.iter().all(|text| !text.contains(char::is_control)));
    assert!(texts.iter().collect::<BTreeSet<_>>().len() > 150);
}

#[test]
fn a_seed_decides_the_sentences() {
    let first = |seed| Json::value().sentences(seed).take(30).collect::<Vec<_>>();
    assert_eq!(first(1), first(1));
    assert_ne!(first(1), first(2));
}

#[test]
fn the_calculator_finds_no_fault_of_syntax() {
    let variables = &mut Variables::new();
    let texts: Vec<_> = Calc::statements(variables).sentences(3).take(300).collect();
    for text in &texts {
        for error in Calc::statements(variables).parse_recovering(text).errors {
            assert_eq!(error.kind(), ErrorKind::Action, "{text}: {error}");
        }
    }
    let words: BTreeSet<_> = texts[..20].iter().flat_map(|it| it.split(' ')).collect();
    for word in ["+", "-", "*", "/", "**", "(", "=", ";", "print"] {
        assert!(words.contains(word), "no {word} in {words:?}");
    }
}
