//! Yacc and Bison files.
#![no_main]

use lr_core::diagnostic::conflict::Dialect;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (source, sources) = lr_fuzz::source(bytes);
    let (file, faults) = lr_core::yacc::read(source, &sources);
    lr_fuzz::build(&file, faults, &sources, Dialect::Yacc);
});
