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
    /// For a run under GNU time: the seconds in user code and in the kernel, and kilobytes.
    fn usage(&self) -> [f64; 3] {
        let figures = self.stderr.lines().last().unwrap_or_default().split(' ');
        let figures = Vec::from_iter(figures.filter_map(|figure| figure.parse().ok()));
        figures.try_into().expect("GNU time's figures")
    }

    /// The most memory that any one of its processes had.
    pub fn megabytes(&self) -> f64 {
        self.usage()[2] / 1024.0
    }

    pub fn cpu_time(&self) -> String {
        let [user, kernel, _] = self.usage();
        format!("{:.1} s", user + kernel)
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
