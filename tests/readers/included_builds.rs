//! What rustc and Cargo make of `%include`.

use std::fs;
use std::path::{Path, PathBuf};

use lr_tests::rustc;

const CRATE: &str = r#"lr_runtime::grammar! {
    pub parser P;
    %include "outer.lr";
}"#;

/// The folder of a crate that includes `outer.lr`, which includes `inner`, and rustc's messages.
fn build(name: &str, inner: &str) -> (PathBuf, String) {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("include-{name}"));
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("lib.rs"), CRATE).unwrap();
    fs::write(folder.join("outer.lr"), format!("%include {name:?};")).unwrap();
    fs::write(folder.join(name), inner).unwrap();
    let messages = String::from_utf8(rustc::check(&folder).stderr).unwrap();
    (folder, messages)
}

#[test]
fn an_edit_to_any_included_file_rebuilds_the_crate() {
    let (folder, messages) = build("sound.y", "%%\ns : 'a'");
    assert_eq!(messages, "");
    let watched = fs::read_to_string(folder.join("lib.d")).unwrap();
    assert!(
        watched.contains("outer.lr") && watched.contains("sound.y"),
        "{watched}"
    );
}

#[test]
fn a_fault_in_the_grammar_names_file_line_and_column() {
    let (_, messages) = build("fault.lr", "\npub s = \"é\" missing;");
    assert!(
        messages.starts_with("lib.rs:3:14: error: fault.lr:2:13: "),
        "{messages}"
    );
}

#[test]
fn a_fault_in_an_action_is_shown_at_the_include() {
    let (_, messages) = build("action.lr", r#"pub s: u8 = a:"a" { a };"#);
    assert!(
        messages.starts_with("lib.rs:3:14: error[E0308]"),
        "{messages}"
    );
}
