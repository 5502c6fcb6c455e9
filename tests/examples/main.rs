//! The example programs, run as a user runs them, and the manual.

mod calc;
mod json;
mod layers;
mod manual;
mod small;

use std::ffi::OsStr;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::Once;

#[derive(Debug, PartialEq)]
struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

/// Runs an example to its end. Death by a signal, as on a stack overflow, fails the test.
fn run(example: &str, arguments: &[&str], input: &[u8]) -> Run {
    run_with_raw_arguments(example, arguments, input)
}

fn run_with_raw_arguments(example: &str, arguments: &[impl AsRef<OsStr>], input: &[u8]) -> Run {
    let mut child = Command::new(folder_of_examples().join(example))
        .args(arguments)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input).unwrap();
    let output = child.wait_with_output().unwrap();
    Run {
        status: output.status.code().expect("no signal ends it"),
        stdout: String::from_utf8(output.stdout).unwrap(),
        stderr: String::from_utf8(output.stderr).unwrap(),
    }
}

/// Builds them first: `cargo test --test examples` would leave them missing or stale.
fn folder_of_examples() -> std::path::PathBuf {
    static BUILD: Once = Once::new();
    let target = Path::new(env!("CARGO_TARGET_TMPDIR")).parent().unwrap();
    BUILD.call_once(|| {
        let status = Command::new(env!("CARGO"))
            .args(["build", "--quiet", "--examples"])
            .arg("--target-dir")
            .arg(target)
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .status();
        assert!(status.unwrap().success());
    });
    target.join("debug/examples")
}
