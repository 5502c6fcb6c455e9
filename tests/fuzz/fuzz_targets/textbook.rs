//! Textbook notation, and whatever else `lr` takes a file without an extension for.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| lr_fuzz::command::convert("input", bytes));
