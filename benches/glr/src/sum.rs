//! Every parse of `n+n+…+n` by `e = e "+" e | "n"`, found and counted.

use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use harness::{Race, Table};

const OPERANDS: [usize; 5] = [8, 12, 50, 100, 200];

/// This variable makes the program run only the peer, so that it can be stopped at a limit.
pub const PEER_OPERANDS: &str = "PEER_OPERANDS";
const PEER_SECONDS: u64 = 20;
const PEER_GIGABYTES: u64 = 2;

lr_runtime::grammar! {
    parser Sum;
    %algorithm glr;
    pub e = e "+" e | "n";
}

mod peer {
    rusty_lr::lr1! {
        %glr;
        %tokentype char;
        %start E;
        E: E '+' E | 'n';
    }

    pub fn count(text: &str) -> usize {
        let mut context = EContext::with_default_userdata();
        for token in text.chars() {
            assert!(context.feed(token).is_ok());
        }
        context.accept_all().map_or(0, Iterator::count)
    }
}

fn sum(operands: usize) -> String {
    vec!["n"; operands].join("+")
}

fn count(text: &str) -> Option<u128> {
    Sum::e().forest(text).expect("a sum").count()
}

fn milliseconds<T>(work: impl FnMut() -> T) -> f64 {
    Race::new().enter("lr", work, |_| ()).run().0[0].1 * 1e3
}

pub fn run() {
    let mut table = Table::new("Counting the parses of an ambiguous sum, ms");
    let mut previous: Option<(usize, f64)> = None;
    for operands in OPERANDS {
        let text = sum(operands);
        let time = milliseconds(|| count(&text));
        let growth = previous.replace((operands, time)).map(|(fewer, before)| {
            format!("{:.2}", (time / before).log(operands as f64 / fewer as f64))
        });
        let parses = count(&text).map_or("over 2¹²⁸".into(), |count| count.to_string());
        let peer = time_peer(operands, &parses);
        table.row([
            ("operands", operands.to_string()),
            ("parses", parses),
            ("lr", format!("{time:.3}")),
            (
                "growth, as a power of the length",
                growth.unwrap_or_default(),
            ),
            ("rusty_lr", peer),
        ]);
    }
}

/// Prints the peer's count and its time.
pub fn run_peer(operands: usize) {
    let text = sum(operands);
    println!(
        "{} {:.3}",
        peer::count(&text),
        milliseconds(|| peer::count(&text))
    );
}

fn time_peer(operands: usize, parses: &str) -> String {
    let limits = format!("ulimit -c 0 && ulimit -v {}", PEER_GIGABYTES << 20);
    let mut child = Command::new("sh")
        .args(["-c", &format!("{limits} && exec \"$@\""), "sh"])
        .arg(std::env::current_exe().expect("this program's path"))
        .env(PEER_OPERANDS, operands.to_string())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .expect("a shell");
    let began = Instant::now();
    while child.try_wait().expect("the peer's status").is_none() {
        if began.elapsed() > Duration::from_secs(PEER_SECONDS) {
            _ = child.kill().and_then(|()| child.wait());
            return format!("over {PEER_SECONDS} s");
        }
        std::thread::sleep(Duration::from_millis(100));
    }
    let output = child.wait_with_output().expect("the peer's output");
    let [printed, complaint] =
        [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes));
    if complaint.contains("memory allocation") {
        return format!("over {PEER_GIGABYTES} GB");
    }
    let (count, time) =
        (printed.trim().split_once(' ')).unwrap_or_else(|| panic!("the peer failed: {complaint}"));
    assert_eq!(count, parses, "the counts of {operands} operands");
    time.into()
}
