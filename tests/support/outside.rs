//! Data and tools that are not part of the repository. A test that lacks one is skipped with a
//! notice, unless `CI` is set: then it fails.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::Command;

/// A file or folder under `../shared`.
pub fn shared(relative: &str) -> Option<PathBuf> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    existing(root.join("../shared").join(relative))
}

/// A file or folder that a system package installs.
pub fn existing(path: impl Into<PathBuf>) -> Option<PathBuf> {
    let path = path.into();
    if path.exists() {
        Some(path)
    } else {
        skip(&path.display().to_string())
    }
}

/// A program on the `PATH`, ready for its arguments.
pub fn tool(name: &str) -> Option<Command> {
    let path = std::env::var_os("PATH").unwrap_or_default();
    if std::env::split_paths(&path).any(|folder| folder.join(name).is_file()) {
        Some(Command::new(name))
    } else {
        skip(name)
    }
}

fn skip<T>(missing: &str) -> Option<T> {
    assert!(std::env::var_os("CI").is_none(), "CI needs {missing}");
    // Not `eprintln!`, which the harness hides when a test passes.
    let _ = writeln!(std::io::stderr(), "skipped: {missing} is missing");
    None
}
