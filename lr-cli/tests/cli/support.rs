//! Runs the binary in a folder of its own.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::sync::atomic::{AtomicUsize, Ordering};

pub const EXPRESSIONS: &str = include_str!("course/expr.bnf");
pub const PREDICTIVE_EXPRESSIONS: &str = include_str!("course/expr-ll.bnf");

/// A scratch folder, which is the working directory of what runs in it.
pub struct Folder(PathBuf);

/// A finished run of `lr`.
#[derive(Debug, PartialEq, Eq)]
pub struct Run {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Folder {
    pub fn new() -> Self {
        static COUNT: AtomicUsize = AtomicUsize::new(0);
        let number = COUNT.fetch_add(1, Ordering::Relaxed);
        let name = format!("cli-{}-{number}", std::process::id());
        let path = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
        fs::create_dir_all(&path).unwrap();
        Self(path)
    }

    /// A new folder with one file in it.
    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Self::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lr"));
        command.args(arguments).current_dir(&self.0);
        command.stdin(Stdio::piped());
        command.stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    pub fn lr(&self, arguments: &[&str]) -> Run {
        self.lr_with_stdin(arguments, "")
    }

    /// A grammar's states, shift/reduce conflicts and reduce/reduce conflicts.
    #[track_caller]
    pub fn counts(&self, name: &str) -> [u64; 3] {
        let json = self.lr(&["check", name, "--brief", "--json"]).json();
        ["states", "shift_reduce", "reduce_reduce"].map(|key| json[key].as_u64().unwrap())
    }

    /// Also checks that `lr` ends with one of its own statuses, and not by a panic or a signal.
    pub fn lr_with_stdin(&self, arguments: &[&str], stdin: impl AsRef<[u8]>) -> Run {
        let mut child = self.command(arguments).spawn().unwrap();
        // It may end without reading.
        let _ = child.stdin.take().unwrap().write_all(stdin.as_ref());
        let run = Run::from(child.wait_with_output().unwrap());
        assert!((0..=2).contains(&run.status), "{arguments:?}: {run:#?}");
        run
    }
}

impl Drop for Folder {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

impl From<Output> for Run {
    fn from(output: Output) -> Self {
        Self {
            status: output.status.code().unwrap_or(-1),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

impl Run {
    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        assert_eq!(self.status, status, "\n{}{}", self.stdout, self.stderr);
        self
    }

    /// Checks that standard output has `text` in it.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no {text:?} in\n{}",
            self.stdout
        );
        self
    }

    /// Checks that standard error has `text` in it.
    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no {text:?} in\n{}",
            self.stderr
        );
        self
    }

    #[track_caller]
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self:#?}"))
    }
}

/// `text` with one space for each run of white space.
pub fn words(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// The words of a grammar in textbook notation, however it is laid out.
pub fn rules(text: &str) -> String {
    let lines = text.lines().filter(|line| !line.starts_with(['%', '#']));
    words(&lines.collect::<Vec<_>>().join("\n").replace('→', "->"))
}

/// `count` copies of `pattern`, in which `$` is the copy's number and `@` that of the next.
pub fn numbered(count: usize, pattern: &str) -> String {
    let copy = |number: usize| {
        let text = pattern.replace('$', &number.to_string());
        text.replace('@', &(number + 1).to_string())
    };
    (0..count).map(copy).collect()
}

pub fn nested(depth: usize, open: &str, inside: &str, close: &str) -> String {
    open.repeat(depth) + inside + &close.repeat(depth)
}
