//! Checks that files are JSON. It shows every error in one that is not, and exits with 1.
//!
//! ```text
//! cargo run --release --example json -- FILE…
//! ```

mod grammar;
mod unescape;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use grammar::Json;

/// Dropping a `Value` recurses, so nesting must stay well within the thread's stack.
const MAX_DEPTH: usize = 4_000;

fn main() -> ExitCode {
    let paths: Vec<_> = std::env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: json FILE…");
        return ExitCode::from(2);
    }
    let mut status = ExitCode::SUCCESS;
    for path in &paths {
        match check(path) {
            Ok(()) => println!("{}: ok", path.display()),
            Err(errors) => {
                eprintln!("{errors}");
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

fn check(path: &Path) -> Result<(), String> {
    let name = path.display();
    let bytes = std::fs::read(path).map_err(|error| format!("{name}: {error}"))?;
    let text = str::from_utf8(&bytes).map_err(|error| {
        let byte = error.valid_up_to();
        format!("{name}: byte {byte}: JSON must be UTF-8, and this is not")
    })?;
    let errors = Json::value()
        .max_depth(MAX_DEPTH)
        .parse_recovering(text)
        .errors;
    for error in &errors {
        eprintln!("{}\n", error.report(&name, text));
    }
    match errors.len() {
        0 => Ok(()),
        1 => Err(format!("{name}: 1 error")),
        count => Err(format!("{name}: {count} errors")),
    }
}
