//! The kinds of EBNF.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lr_fuzz::command::convert("input.ebnf", bytes));
