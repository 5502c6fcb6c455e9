//! Runs a command and measures it.

use std::process::Command;
use std::time::Instant;

pub struct Run {
    pub seconds: f64,
    pub succeeded: bool,
    pub stdout: String,
    pub stderr: String,
}

pub fn run(
    program: &str,
    arguments: &[&str],
    prepare: impl FnOnce(&mut Command) -> &mut Command,
) -> Run {
    let mut command = Command::new(program);
    prepare(command.args(arguments));
    let start = Instant::now();
    let output = (command.output()).unwrap_or_else(|error| panic!("{program}: {error}"));
    let seconds = start.elapsed().as_secs_f64();
    let stderr = String::from_utf8_lossy(&output.stderr).into_owned();
    let stdout = String::from_utf8_lossy(&output.stdout).into_owned();
    Run {
        seconds,
        succeeded: output.status.success(),
        stdout,
        stderr,
    }
}

/// The quickest of seven runs, or of as many as start within a minute.
pub fn best(mut work: impl FnMut(usize) -> Run) -> Run {
    let start = Instant::now();
    let runs = (0..7)
        .take_while(|&round| round == 0 || start.elapsed().as_secs() < 60)
        .map(&mut work);
    runs.min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .expect("one run at least")
}

impl Run {
    /// For a run under GNU time: the most memory that any one of its processes had.
    pub fn megabytes(&self) -> f64 {
        let kilobytes = self.stderr.lines().last().map(str::parse::<f64>);
        kilobytes.and_then(Result::ok).expect("GNU time's figure") / 1024.0
    }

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
