//! lr's repair beside lrpar's CPCT+, with one Lua grammar, on generated slips in Debian's Lua files
//! (the packages lua-penlight, luarocks, lua-check and lua-ldoc).
//!
//! ```text
//! cargo run --release -p recovery -- [SLIPS OF EACH KIND] [SEED]
//! ```

mod corpus;
mod lua;
mod peer;
mod slips;

use std::process::ExitCode;
use std::time::{Duration, Instant};

use harness::random::Random;
use lua::Lua;
use peer::Lrpar;
use slips::Slip;

/// What a parser made of one file.
struct Outcome {
    errors: usize,
    /// Whether it found a repair for every error.
    is_repaired: bool,
}

#[derive(Default)]
struct Tally {
    errors: usize,
    repaired: usize,
    times: Vec<Duration>,
}

impl Tally {
    fn add(&mut self, parse: impl FnOnce() -> Outcome) {
        let start = Instant::now();
        let outcome = parse();
        self.times.push(start.elapsed());
        self.errors += outcome.errors;
        self.repaired += usize::from(outcome.is_repaired);
    }

    fn print(mut self, slip: Slip, parser: &str) {
        self.times.sort();
        let files = self.times.len();
        let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
        println!(
            "| {} | {parser} | {files} | {:.2}% | {} | {:.3} | {:.3} | {:.1} |",
            slip.name(),
            self.repaired as f64 * 100.0 / files as f64,
            self.errors,
            milliseconds(self.times.iter().sum()) / files as f64,
            milliseconds(self.times[files / 2]),
            milliseconds(self.times[files - 1]),
        );
    }
}

fn main() -> ExitCode {
    let numbers: Result<Vec<usize>, _> = std::env::args()
        .skip(1)
        .map(|argument| argument.parse())
        .collect();
    let (count, seed) = match numbers.as_deref() {
        Ok([]) => (1_000, 1),
        Ok(&[count]) if count > 0 => (count, 1),
        Ok(&[count, seed]) if count > 0 => (count, seed),
        _ => {
            eprintln!("usage: recovery [SLIPS OF EACH KIND] [SEED]");
            return ExitCode::from(2);
        }
    };
    let files = corpus::read();
    let lrpar = Lrpar::new();
    println!(
        "Generated slips in {} Lua files, seed {seed}. lr's time includes lexing; lrpar is given tokens.\n",
        files.len()
    );
    println!(
        "| Slip | Parser | Files | Repaired | Errors reported | Mean, ms | Median, ms | Worst, ms |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    let mut random = Random::new(seed as u64);
    for slip in Slip::ALL {
        let (mut ours, mut theirs) = (Tally::default(), Tally::default());
        for _ in 0..count {
            let text = slip.in_one_of(&files, &mut random);
            ours.add(|| {
                let errors = Lua::chunk().parse_recovering(&text).errors;
                Outcome {
                    errors: errors.len(),
                    is_repaired: errors.iter().all(|error| error.repair().is_some()),
                }
            });
            let tokens = lrpar.tokens(&text);
            theirs.add(|| lrpar.parse(&tokens));
        }
        ours.print(slip, "lr");
        theirs.print(slip, "lrpar");
    }
    ExitCode::SUCCESS
}
