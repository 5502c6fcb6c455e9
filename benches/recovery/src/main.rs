//! lr's repair beside lrpar's CPCT+, with one Lua grammar, on generated slips in Debian's Lua files
//! (the packages lua-penlight, luarocks, lua-check and lua-ldoc). Then the trees that the Lua example
//! makes of the same files.
//!
//! ```text
//! cargo run --release -p recovery -- [SLIPS OF EACH KIND] [SEED] [--without-lrpar] [--messages]
//! ```
//!
//! `--messages` shows what the example says of each slip of one token, and measures nothing.

mod corpus;
mod example;
mod lua;
mod outcome;
mod peer;
mod slips;

use std::process::ExitCode;
use std::time::Duration;

use corpus::File;
use cpu_time::ThreadTime;
use harness::random::Random;
use lua::Lua;
use outcome::Outcome;
use peer::Lrpar;
use slips::{Broken, Slip};

#[derive(Default)]
struct Tally {
    errors: usize,
    repaired: usize,
    restored: usize,
    times: Vec<Duration>,
}

impl Tally {
    fn add(&mut self, broken: &Broken<'_>, parse: impl FnOnce() -> Outcome) {
        let start = ThreadTime::now();
        let outcome = parse();
        self.times.push(start.elapsed());
        self.errors += outcome.0.len();
        self.repaired += usize::from(outcome.is_repaired());
        self.restored += usize::from(outcome.restores(broken));
    }

    fn print(mut self, slip: Slip, parser: &str) {
        self.times.sort();
        let files = self.times.len();
        let milliseconds = |time: Duration| time.as_secs_f64() * 1e3;
        println!(
            "| {} | {parser} | {} | {} | {:.3} | {:.2} | {:.1} |",
            slip.name(),
            percent(self.repaired, files),
            percent(self.restored, files),
            self.errors as f64 / files as f64,
            milliseconds(self.times.iter().sum()) / files as f64,
            milliseconds(self.times[files - 1]),
        );
    }
}

fn percent(part: usize, whole: usize) -> String {
    format!("{:.1}%", part as f64 * 100.0 / whole as f64)
}

fn main() -> ExitCode {
    let (flags, numbers): (Vec<_>, Vec<_>) =
        (std::env::args().skip(1)).partition(|it| it == "--without-lrpar" || it == "--messages");
    let numbers: Result<Vec<usize>, _> = numbers.iter().map(|it| it.parse()).collect();
    let (count, seed) = match numbers.as_deref() {
        Ok([]) => (1_000, 1),
        Ok(&[count]) if count > 0 => (count, 1),
        Ok(&[count, seed]) if count > 0 => (count, seed),
        _ => {
            eprintln!("usage: recovery [SLIPS OF EACH KIND] [SEED] [--without-lrpar] [--messages]");
            return ExitCode::from(2);
        }
    };
    let has_flag = |flag: &str| flags.iter().any(|it| it == flag);
    let (files, mut random) = (corpus::read(), Random::new(seed as u64));
    let mut slips = |slip: Slip| {
        (0..count)
            .map(|_| slip.in_one_of(&files, &mut random))
            .collect()
    };
    if has_flag("--messages") {
        let broken: Vec<_> = slips(Slip::One);
        broken.iter().for_each(show_messages);
        return ExitCode::SUCCESS;
    }
    let all = Slip::ALL.map(|slip| (slip, slips(slip)));
    println!(
        "{count} generated slips of each kind in {} Lua files, seed {seed}. Times are CPU time. \
         lr's includes lexing; lrpar is given tokens.\n",
        files.len()
    );
    compare_repairs(
        &all,
        (!has_flag("--without-lrpar")).then(Lrpar::new).as_ref(),
    );
    println!(
        "\n| The Lua example | A tree | With every statement clear of the slip | And those next to it |"
    );
    println!("|---|--:|--:|--:|");
    for (slip, broken) in &all {
        judge_trees(slip.name(), broken);
    }
    let truncations = truncations(&files, count, &mut random);
    judge_trees("cut off at any byte", &truncations);
    ExitCode::SUCCESS
}

fn compare_repairs(all: &[(Slip, Vec<Broken<'_>>)], lrpar: Option<&Lrpar>) {
    println!(
        "| Slip | Parser | Repaired | Original tokens | Errors a file | Mean, ms | Worst, ms |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|");
    for (slip, files) in all {
        let (mut ours, mut theirs) = (Tally::default(), Tally::default());
        for broken in files {
            ours.add(broken, || {
                Outcome::of(&Lua::chunk().parse_recovering(&broken.text).errors)
            });
            if let Some(lrpar) = lrpar {
                let tokens = lrpar.tokens(&broken.text);
                theirs.add(broken, || lrpar.parse(&tokens));
            }
        }
        ours.print(*slip, "lr");
        if lrpar.is_some() {
            theirs.print(*slip, "lrpar");
        }
    }
}

fn truncations<'a>(files: &'a [File], count: usize, random: &mut Random) -> Vec<Broken<'a>> {
    let cut = |_| {
        let file = random.pick(files);
        Broken::truncated(
            file,
            file.text.floor_char_boundary(random.below(file.text.len())),
        )
    };
    (0..count).map(cut).collect()
}

fn judge_trees(name: &str, files: &[Broken<'_>]) {
    let (mut trees, mut keep_all, mut keep_distant) = (0, 0, 0);
    for broken in files {
        if let Some(lost) = example::lost_statements(broken) {
            trees += 1;
            keep_all += usize::from(lost.is_empty());
            keep_distant += usize::from(lost.iter().all(|span| broken.borders(span)));
        }
    }
    let shares = [trees, keep_distant, keep_all].map(|count| percent(count, files.len()));
    println!("| {name} | {} |", shares.join(" | "));
}

fn show_messages(broken: &Broken<'_>) {
    let line = broken.text[..broken.place()].matches('\n').count();
    let line_of = |text: &str| text.lines().nth(line).unwrap_or_default().trim().to_owned();
    let loses = example::lost_statements(broken)
        .is_none_or(|lost| !lost.iter().all(|span| broken.borders(span)));
    println!(
        "line {}{}",
        line + 1,
        if loses {
            ", which loses a statement"
        } else {
            ""
        }
    );
    println!(
        "  - {}\n  + {}",
        line_of(&broken.file.text),
        line_of(&broken.text)
    );
    for error in example::Lua::chunk().parse_recovering(&broken.text).errors {
        let hint = error.hint().map(|hint| format!(" ({hint})"));
        println!("  {error}{}", hint.unwrap_or_default());
    }
}
