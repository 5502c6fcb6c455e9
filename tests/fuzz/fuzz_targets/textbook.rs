//! Textbook notation. Its reader and writer are part of lr-cli, which has no library.
#![no_main]

#[allow(dead_code)]
#[path = "../../../lr-cli/src/convert"]
mod convert {
    pub mod spelling;
}
#[allow(dead_code)]
#[path = "../../../lr-cli/src/textbook/mod.rs"]
mod textbook;

use lr_core::diagnostic::conflict::Dialect;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let (source, sources) = lr_fuzz::source(bytes);
    let read = textbook::read(source, &sources);
    let built = lr_fuzz::build(&read.file, read.diagnostics, &sources, Dialect::Textbook);
    if let Some(grammar) = built {
        textbook::write(&grammar);
    }
});
