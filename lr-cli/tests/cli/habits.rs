//! What every command does alike.

use crate::support::Folder;

#[test]
fn a_call_that_cannot_be_used_exits_with_2() {
    Folder::new().lr(&["nonsense"]).exits(2).says("nonsense");
    Folder::new().lr(&[]).exits(2).says("Examples:");
}

#[test]
fn the_output_can_replace_a_file() {
    let folder = Folder::with("out", "old");
    let printed = folder.lr(&["completions", "bash"]).prints("--output");
    folder.lr(&["completions", "bash", "-o", "out"]).exits(0);
    assert_eq!(folder.read("out"), printed.stdout);
}
