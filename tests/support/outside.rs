//! Data and tools that are not part of the repository. A test that lacks one is skipped with a
//! notice. For `.ci/run`, `LR_SKIPS` is `fail`, or else names a file in which to list the notices.

use std::fs::File;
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
    let test = std::thread::current();
    let notice = format!(
        "skipped {}: {missing} is missing\n",
        test.name().unwrap_or("a test")
    );
    if let Some(list) = std::env::var_os("LR_SKIPS") {
        assert!(
            list != "fail",
            "{missing} is missing, and no test may be skipped"
        );
        let mut list = File::options().append(true).open(list).unwrap();
        list.write_all(notice.as_bytes()).unwrap();
    }
    // Not `eprint!`, which the harness hides when a test passes.
    let _ = std::io::stderr().write_all(notice.as_bytes());
    None
}
