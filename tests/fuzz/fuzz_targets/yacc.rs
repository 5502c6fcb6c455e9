//! Yacc and Bison files.
#![no_main]

use lr_core::diagnostic::conflict::Dialect;
use lr_fuzz::pipeline;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (source, sources) = pipeline::source(bytes);
    let (file, faults) = lr_core::yacc::read(source, &sources);
    pipeline::build(&file, faults, &sources, Dialect::Yacc);
});
