//! Checks that files are JSON. It exits with 1 if one is not.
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
            Err(message) => {
                eprintln!("{}: {message}", path.display());
                status = ExitCode::FAILURE;
            }
        }
    }
    status
}

fn check(path: &Path) -> Result<(), String> {
    let bytes = std::fs::read(path).map_err(|error| error.to_string())?;
    let text = str::from_utf8(&bytes).map_err(|error| {
        format!(
            "byte {}: JSON must be UTF-8, and this is not",
            error.valid_up_to()
        )
    })?;
    Json::value()
        .max_depth(MAX_DEPTH)
        .parse(text)
        .map(drop)
        .map_err(|error| error.to_string())
}
