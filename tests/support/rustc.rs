//! Compiles a crate that a test has written, against the lr-runtime that the test was built with.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

/// Checks `lib.rs` in `folder`, which stands for the manifest's. It writes `lib.d` there: the list
/// of files by which Cargo decides to rebuild.
pub fn check(folder: &Path) -> Output {
    rustc(
        folder,
        &["lib.rs", "--crate-type=lib", "--emit=metadata,dep-info"],
    )
}

/// Builds the program `main` from `main.rs` in `folder`.
pub fn build_program(folder: &Path) -> Output {
    rustc(folder, &["main.rs"])
}

fn rustc(folder: &Path, arguments: &[&str]) -> Output {
    let dependencies = std::env::current_exe().unwrap().with_file_name("");
    let runtime = newest_dependency("liblr_runtime-", ".rlib");
    Command::new(Path::new(env!("CARGO")).with_file_name("rustc"))
        .args(arguments)
        .args(["--edition=2024", "--error-format=short", "-L"])
        .arg(dependencies)
        .arg(format!("--extern=lr_runtime={}", runtime.display()))
        .env("CARGO_MANIFEST_DIR", folder)
        .current_dir(folder)
        .output()
        .unwrap()
}

/// A library that Cargo has built for this test.
pub fn newest_dependency(prefix: &str, suffix: &str) -> PathBuf {
    let is_wanted = |path: &PathBuf| {
        let name = path.file_name().unwrap().to_string_lossy();
        name.starts_with(prefix) && name.ends_with(suffix)
    };
    fs::read_dir(std::env::current_exe().unwrap().with_file_name(""))
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(is_wanted)
        .max_by_key(|path| path.metadata().unwrap().modified().unwrap())
        .unwrap()
}
