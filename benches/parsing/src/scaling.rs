//! How time and memory grow with the input, where the values take no room.

use std::fs;
use std::hint::black_box;

use harness::{Race, Table};

lr_runtime::grammar! {
    parser Sum;
    %skip " ";
    pub sum: u64 = a:sum "+" b:term { a + b } | term;
    term: u64 = digits:r"[0-9]+" { digits.parse()? } | "(" sum ")";
}

/// The most memory that this process has had, in kB.
fn peak() -> usize {
    let status = fs::read_to_string("/proc/self/status").expect("Linux");
    let line = status.lines().find_map(|line| line.strip_prefix("VmHWM:"));
    line.and_then(|line| line.trim_end_matches("kB").trim().parse().ok())
        .expect("VmHWM")
}

/// It must run before anything else has raised the peak.
pub fn run() {
    let term = "(1 + (20 + 300)) + ";
    let mut long = String::with_capacity(term.len() * 1_000_001);
    (0..1_000_000).for_each(|_| long.push_str(term));
    long.push('0');
    let short = &long[term.len() * 900_000..];
    let parse = |text| Sum::sum().parse(black_box(text)).expect("a sum");
    parse(short);
    let before = peak();
    parse(&long);
    let more_memory = peak() - before;
    let results = Race::new()
        .enter("short", || parse(short), |sum| sum * 10)
        .enter("long", || parse(&long), |&sum| sum)
        .run();
    Table::new("Ten times the text: 19 MB of sums, beside 1.9 MB").row([
        (
            "times the time",
            format!("{:.1}", results.0[1].1 / results.0[0].1),
        ),
        ("more memory", format!("{more_memory} kB")),
    ]);
}
