//! Asks CPython, through `judge.py`.

use std::io::{BufRead, BufReader};
use std::process::{Command, Stdio};

use lr_tests::outside;

pub struct Case {
    pub name: String,
    pub text: String,
    /// JSON.
    pub answer: String,
}

fn python() -> Option<Command> {
    let version = Command::new("python3").arg("--version").output();
    let is_right = version.is_ok_and(|it| it.stdout.starts_with(b"Python 3.11."));
    outside::tool(if is_right { "python3" } else { "python3.11" })
}

/// Runs `judge.py` and hands each of its cases to `check`. `None` if there is no Python 3.11.
pub fn judge(arguments: &str, input: &[&str], mut check: impl FnMut(Case)) -> Option<()> {
    let mut child = python()?
        .args([
            "-B",
            concat!(env!("CARGO_MANIFEST_DIR"), "/tests/python/judge.py"),
        ])
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    serde_json::to_writer(child.stdin.take().unwrap(), input).unwrap();
    let mut count = 0;
    for line in BufReader::new(child.stdout.take().unwrap()).lines() {
        let line = line.unwrap();
        let mut fields = line.splitn(3, '\t');
        let mut string = || serde_json::from_str(fields.next().unwrap()).unwrap();
        let (name, text) = (string(), string());
        let answer = fields.next().unwrap().to_owned();
        check(Case { name, text, answer });
        count += 1;
    }
    assert!(child.wait().unwrap().success() && count > 0);
    Some(())
}
