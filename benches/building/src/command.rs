//! Runs a command and measures it.

use std::process::Command;
use std::time::Instant;

pub struct Run {
    pub seconds: f64,
    /// The most memory that any one of its processes had.
    pub megabytes: f64,
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

/// Needs GNU time, for the memory.
pub fn run(
    program: &str,
    arguments: &[&str],
    prepare: impl FnOnce(&mut Command) -> &mut Command,
) -> Run {
    let mut command = Command::new("time");
    prepare(command.args(["--format", "%M", program]).args(arguments));
    let start = Instant::now();
    let output = command.output().expect("GNU time is installed");
    let seconds = start.elapsed().as_secs_f64();
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    let kilobytes: f64 = stderr
        .lines()
        .last()
        .and_then(|line| line.parse().ok())
        .expect("GNU time's figure");
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    Run {
        seconds,
        megabytes: kilobytes / 1024.0,
        succeeded: output.status.success(),
        stdout,
        stderr,
    }
}

/// The quickest of five runs, or of as many as start within three seconds.
pub fn best(mut work: impl FnMut(usize) -> Run) -> Run {
    let start = Instant::now();
    let runs = (0..5)
        .take_while(|&round| round == 0 || start.elapsed().as_secs() < 3)
        .map(&mut work);
    runs.min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .expect("one run at least")
}

impl Run {
    pub fn time(&self) -> String {
        format!(
            "{:.*} s",
            if self.seconds < 0.1 { 3 } else { 2 },
            self.seconds
        )
    }

    pub fn times_as_fast_as(&self, other: &Self) -> String {
        format!("{:.1}", other.seconds / self.seconds)
    }
}
