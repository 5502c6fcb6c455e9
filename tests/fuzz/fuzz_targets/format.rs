//! `lr fmt`, on a Rust file or a bare grammar.
#![no_main]

use lr_fuzz::command::lr;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let is_rust = bytes.windows(8).any(|word| word == b"grammar!");
    let name = if is_rust { "input.rs" } else { "input.lr" };
    let Some(once) = lr(&["fmt"], name, bytes) else {
        return;
    };
    let text = String::from_utf8_lossy;
    let twice = lr(&["fmt"], name, &once).unwrap_or_else(|| panic!("refused:\n{}", text(&once)));
    assert_eq!(text(&once), text(&twice));
    let rules = |bytes| lr(&["convert", "--to=bnf"], name, bytes).map(String::from_utf8);
    assert_eq!(rules(bytes), rules(&once));
});
