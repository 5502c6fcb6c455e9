//! What the doctests of the manual cannot see.

use std::fs;
use std::path::Path;

/// Paths from the root of the repository.
fn pages() -> Vec<String> {
    let names = fs::read_dir(root().join("docs")).unwrap();
    let names = names.map(|entry| format!("docs/{}", entry.unwrap().file_name().display()));
    names
        .chain(["README.md".to_owned()])
        .filter(|page| page.ends_with(".md"))
        .collect()
}

fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

#[test]
fn every_page_runs_as_a_doctest() {
    let registered = include_str!("../support/manual.rs");
    let mut missing = pages();
    missing.retain(|page| !registered.contains(&format!("\"../../{page}\"")));
    assert!(
        missing.is_empty(),
        "add {missing:?} to tests/support/manual.rs"
    );
}
