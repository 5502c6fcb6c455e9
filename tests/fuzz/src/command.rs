//! Runs the `lr` command in this process, on files in a folder of its own.

use std::path::PathBuf;
use std::process::ExitCode;
use std::{env, fs};

fn path(name: &str) -> PathBuf {
    let folder = env::temp_dir().join(format!("lr-fuzz-{}", std::process::id()));
    fs::create_dir_all(&folder).unwrap();
    folder.join(name)
}

/// What `lr` prints for a file with this name and these bytes, unless it refuses the file.
pub fn lr(arguments: &[&str], name: &str, bytes: &[u8]) -> Option<Vec<u8>> {
    let (input, output) = (path(name), path("output"));
    fs::write(&input, bytes).unwrap();
    let words = ["lr"].iter().chain(arguments).map(Into::into);
    let files = [input.into(), "-o".into(), output.clone().into()];
    let status = lr_cli::run(words.chain(files));
    (status != ExitCode::from(2)).then(|| fs::read(output).unwrap())
}

/// Converts a grammar to each notation. What `lr` has written, it must read.
pub fn convert(name: &str, bytes: &[u8]) {
    let Some(bnf) = lr(&["convert", "--to=bnf"], name, bytes) else {
        return;
    };
    let written = [
        ("again.bnf", Some(bnf)),
        ("again.y", lr(&["convert", "--to=yacc"], name, bytes)),
        ("again.rs", lr(&["convert", "--to=rust"], name, bytes)),
    ];
    for (name, text) in written {
        let Some(text) = text else { continue };
        assert!(
            lr(&["convert", "--to=bnf"], name, &text).is_some(),
            "{name} is refused:\n{}",
            String::from_utf8_lossy(&text)
        );
    }
}
