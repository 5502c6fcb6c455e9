//! The `grammar!` language.
#![no_main]

use lr_core::diagnostic::conflict::Dialect;
use lr_core::syntax::{self, NoFiles};
use lr_fuzz::pipeline;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (source, mut sources) = pipeline::source(bytes);
    let _ = syntax::find_blocks(source, &sources);
    let (file, faults) = syntax::read_text(source, &mut sources, &mut NoFiles);
    pipeline::build(&file, faults, &sources, Dialect::Native);
});
