//! Checks the syntax of Lua 5.4 files, as `luac -p` does, but shows every error.
//!
//! ```text
//! cargo run --release --example lua -- FILE…
//! ```

mod ast;
mod grammar;
mod literals;

use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use grammar::{Lua, MAX_DEPTH};

fn main() -> ExitCode {
    let paths: Vec<_> = env::args_os().skip(1).map(PathBuf::from).collect();
    if paths.is_empty() {
        eprintln!("usage: lua FILE…");
        return ExitCode::from(2);
    }
    let mut code = ExitCode::SUCCESS;
    for path in &paths {
        if let Err(errors) = check(path) {
            eprintln!("{errors}");
            code = ExitCode::FAILURE;
        }
    }
    code
}

fn check(path: &Path) -> Result<(), String> {
    let name = path.display();
    let bytes = fs::read(path).map_err(|error| format!("{name}: {error}"))?;
    // Lua takes any bytes in strings and comments, and only ASCII elsewhere. So it changes no
    // verdict to replace those that are not UTF-8.
    let text = String::from_utf8_lossy(&bytes);
    let errors = Lua::chunk()
        .max_depth(MAX_DEPTH)
        .parse_recovering(&text)
        .errors;
    if errors.is_empty() {
        return Ok(());
    }
    let reports: Vec<_> = errors
        .iter()
        .map(|error| error.report(&name, &text))
        .collect();
    Err(reports.join("\n\n") + "\n")
}
