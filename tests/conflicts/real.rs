//! The grammars of real languages.

use lr_core::explain::{ConflictPair, Effort};
use lr_tests::outside;

use crate::support::Explained;

/// Every conflict has an example that the table bears out, and `ambiguous` have two parses.
fn check(name: &str, conflicts: usize, ambiguous: usize) {
    let Some(path) = outside::shared(&format!("grammars/{name}")) else {
        return;
    };
    let text = std::fs::read_to_string(path).unwrap();
    let explained = Explained::new(&text);
    explained.check_readings();
    let all = &explained.explanation.conflicts;
    let has_a_reading = |pair: &&ConflictPair| {
        pair.example
            .as_ref()
            .is_some_and(|it| it.derivations.iter().any(Option::is_some))
    };
    assert_eq!(
        (all.len(), all.iter().filter(has_a_reading).count()),
        (conflicts, conflicts)
    );
    assert!(all.iter().filter(|pair| pair.is_ambiguous()).count() >= ambiguous);

    let compiled = Explained::with(&text, Effort::Compile).explanation;
    assert_eq!(
        compiled.causes.len() + compiled.further_causes,
        explained.explanation.causes.len()
    );
    assert!(
        compiled
            .causes
            .iter()
            .all(|cause| compiled.conflicts[cause.conflicts[0]].example.is_some())
    );
}

#[test]
fn lua() {
    check("lua.y", 2, 2);
}

#[test]
fn php() {
    check("php.y", 2, 2);
}

#[test]
fn ruby() {
    check("ruby.y", 16, 16);
}

#[test]
fn awk() {
    check("awk.y", 129, 116);
}
