//! Evaluates random expressions whose tokens are ready, so that only the parser is timed.

mod contenders;

use std::hint::black_box;

use harness::random::Random;
use harness::{Race, Table};

/// Laid out as C's `struct { int kind; uint64_t value; }`, for Bison.
#[derive(Clone, Copy, Debug)]
#[repr(C, i32)]
pub enum Token {
    Number(i64),
    Plus,
    Minus,
    Times,
    Open,
    Close,
}

/// An expression of `length` tokens, which is odd.
fn generate(length: usize, random: &mut Random) -> Vec<Token> {
    let (mut tokens, mut open) = (Vec::new(), 0);
    loop {
        while tokens.len() + open + 3 <= length && random.one_in(6) {
            tokens.push(Token::Open);
            open += 1;
        }
        tokens.push(Token::Number(random.below(1000) as i64));
        while open > 0 && (tokens.len() + open == length || random.one_in(4)) {
            tokens.push(Token::Close);
            open -= 1;
        }
        if tokens.len() == length {
            return tokens;
        }
        tokens.push(*random.pick(&[Token::Plus, Token::Minus, Token::Times]));
    }
}

pub fn run() {
    let mut table = Table::new("An expression of ready tokens, millions of tokens a second");
    for (length, repeats) in [(1_000_001, 1), (25, 10_000)] {
        if !harness::wanted(&format!("expression-{length}")) {
            continue;
        }
        let tokens = &generate(length, &mut Random::new(1));
        let repeated = |parse: fn(&[Token]) -> i64| {
            move || (0..repeats).fold(0, |sum: i64, _| sum.wrapping_add(parse(black_box(tokens))))
        };
        let race = contenders::ALL
            .iter()
            .fold(Race::new(), |race, &(name, parse)| {
                race.enter(name, repeated(parse), |&value| value)
            });
        let results = race.run();
        let lead = (
            "lr ÷ fastest generator",
            results.lead_over(crate::is_generator),
        );
        let rates = results.names().zip(results.rates(length * repeats));
        table.row(
            [("tokens", length.to_string())]
                .into_iter()
                .chain(rates)
                .chain([lead]),
        );
    }
}
