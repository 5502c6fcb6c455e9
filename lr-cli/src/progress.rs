//! A line on the terminal that says what long work is doing.
//!
//! `indicatif` and the five crates that it needs take 5 s of processor time to build, for this one line.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

/// Work that is done sooner shows nothing.
const PATIENCE: Duration = Duration::from_millis(500);
const CLEAR_LINE: &str = "\r\x1b[K";

/// Runs `work`, which prints nothing itself, and meanwhile shows `doing` and the time so far.
pub fn while_doing<T>(doing: &str, work: impl FnOnce() -> T) -> T {
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    if is_dumb || !io::stderr().is_terminal() {
        return work();
    }
    thread::scope(|scope| {
        // Dropped when the work ends, in any way.
        let (_working, done) = mpsc::channel::<()>();
        scope.spawn(move || {
            let (start, mut has_shown) = (Instant::now(), false);
            while done.recv_timeout(PATIENCE) == Err(RecvTimeoutError::Timeout) {
                let seconds = start.elapsed().as_secs_f32();
                has_shown |= write!(io::stderr(), "{CLEAR_LINE}{doing}… {seconds:.1} s").is_ok();
            }
            if has_shown {
                let _ = write!(io::stderr(), "{CLEAR_LINE}");
            }
        });
        work()
    })
}
