//! How far making one tree raises the resident memory of a new process. Only Linux tells.

use std::io::Write;
use std::process::{Command, Stdio};
use std::{env, fs, io};

use crate::works::{NAMES, Work};

const FLAG: &str = "--peak-memory";

/// In bytes. lr's includes its copy of the text; tree-sitter keeps none.
pub fn peak(work: &Work, contender: &str) -> Option<usize> {
    let mut command = Command::new(env::current_exe().ok()?);
    command.args([FLAG, work.name, contender]);
    let mut child = command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .ok()?;
    child.stdin.take()?.write_all(work.text.as_bytes()).ok()?;
    let output = child.wait_with_output().ok()?;
    String::from_utf8(output.stdout).ok()?.trim().parse().ok()
}

/// If this is such a process, it reads the text and prints the answer.
pub fn serve() -> bool {
    let arguments: Vec<_> = env::args().skip(1).collect();
    let [flag, name, contender] = &arguments[..] else {
        return false;
    };
    let Some(name) = NAMES
        .into_iter()
        .find(|known| flag == FLAG && known == name)
    else {
        return false;
    };
    let work = Work::with(name, io::read_to_string(io::stdin()).unwrap());
    let before = status("VmRSS:");
    match contender.as_str() {
        "lr" => drop((work.tree)(&work.text)),
        _ => drop(work.peer().parse(&work.text, None)),
    }
    if let (Some(before), Some(peak)) = (before, status("VmHWM:")) {
        println!("{}", peak - before);
    }
    true
}

fn status(field: &str) -> Option<usize> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let line = status.lines().find_map(|line| line.strip_prefix(field))?;
    Some(1024 * line.split_whitespace().next()?.parse::<usize>().ok()?)
}
