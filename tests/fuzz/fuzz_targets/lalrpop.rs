//! LALRPOP's grammars.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lr_fuzz::command::convert("input.lalrpop", bytes));
