//! A calculator. It evaluates its arguments, or else the lines of standard input, and asks for more
//! when a line is incomplete.
//!
//! ```text
//! cargo run --example calc -- "x = 2 + 3 * 4; print x ** 2"
//! cargo run --example calc
//! ```

mod grammar;
mod number;

use std::io::{self, IsTerminal};
use std::process::ExitCode;

use grammar::{Calc, Variables};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let mut calculator = Calculator::default();
    let is_interactive = arguments.is_empty() && io::stdin().is_terminal();
    if arguments.is_empty() {
        read_lines(&mut calculator, is_interactive);
    }
    for argument in arguments {
        argument
            .to_string_lossy()
            .lines()
            .for_each(|line| calculator.take(line));
    }
    calculator.evaluate();
    ExitCode::from(u8::from(calculator.has_failed && !is_interactive))
}

fn read_lines(calculator: &mut Calculator, is_interactive: bool) {
    let mut lines = io::stdin().lines();
    loop {
        if is_interactive {
            eprint!(
                "{} ",
                if calculator.pending.is_empty() {
                    ">"
                } else {
                    "…"
                }
            );
        }
        match lines.next() {
            Some(Ok(line)) => calculator.take(&line),
            Some(Err(error)) => return calculator.fail(error),
            None => return,
        }
    }
}

#[derive(Default)]
struct Calculator {
    variables: Variables,
    /// The lines of a statement that is not yet complete.
    pending: String,
    has_failed: bool,
}

impl Calculator {
    fn take(&mut self, line: &str) {
        self.pending.extend([line, "\n"]);
        // `parse` and `is_incomplete` would tell too, but only after the assignments on the line had run.
        let next = Calc::statements(&mut self.variables).expected_after(&self.pending);
        let wants_more = next.is_ok_and(|next| !next.contains(&"end of input"));
        if !wants_more {
            self.evaluate();
        }
    }

    fn evaluate(&mut self) {
        let text = std::mem::take(&mut self.pending);
        match Calc::statements(&mut self.variables).parse(&text) {
            Ok(printed) => printed.iter().for_each(|value| println!("{value}")),
            Err(error) => self.fail(error),
        }
    }

    fn fail(&mut self, error: impl std::error::Error) {
        eprintln!("error: {error}");
        self.has_failed = true;
    }
}
