//! A calculator. It evaluates its arguments, or else the lines of standard input.
//!
//! ```text
//! cargo run --example calc -- "x = 2 + 3 * 4; print x ** 2"
//! ```

mod grammar;
mod number;

use std::process::ExitCode;

use grammar::{Calc, Variables};

fn main() -> ExitCode {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let text = if arguments.is_empty() {
        std::io::read_to_string(std::io::stdin()).unwrap_or_default()
    } else {
        arguments.join("\n")
    };
    let mut variables = Variables::new();
    for line in text.lines() {
        match Calc::statements(&mut variables).parse(line) {
            Ok(printed) => printed.iter().for_each(|value| println!("{value}")),
            Err(error) => {
                eprintln!("error: {error}");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
