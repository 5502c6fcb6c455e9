//! Oracles that work straight from the definition of a derivation, and share nothing with lr-core.
//! They ignore precedence, and take inputs of fewer than 64 letters.

use std::collections::HashMap;

use crate::grammars::{RandomGrammar, Symbol};

pub fn recognises(grammar: &RandomGrammar, input: &str) -> bool {
    Chart::new(grammar, input).derives(Symbol::Rule(0), 0, input.len())
}

/// The number of parse trees. `None` if there is no end to them, or they overflow.
pub fn count_parses(grammar: &RandomGrammar, input: &str) -> Option<u128> {
    Chart::new(grammar, input).trees(Symbol::Rule(0), 0, input.len(), &mut HashMap::new())
}

/// Whether some sentence starts with `input`.
pub fn begins_a_sentence(grammar: &RandomGrammar, input: &str) -> bool {
    let chart = Chart::new(grammar, input);
    let productive = grammar.productive();
    let end = 1u64 << input.len();
    // For each rule, as bits, the places from which it derives the rest of the input and maybe more.
    let mut covers: Vec<u64> = productive
        .iter()
        .map(|&yes| if yes { end } else { 0 })
        .collect();
    loop {
        let before = covers.clone();
        for production in &grammar.productions {
            if !production.rules().all(|rule| productive[rule]) {
                continue;
            }
            for start in 0..input.len() {
                let (mut places, mut covered) = (1 << start, false);
                for &symbol in &production.rhs {
                    covered |= matches!(symbol, Symbol::Rule(rule) if covers[rule] & places != 0);
                    places = chart.after(symbol, places);
                    covered |= places & end != 0;
                }
                covers[production.lhs] |= u64::from(covered) << start;
            }
        }
        if covers == before {
            return covers[0] & 1 == 1;
        }
    }
}

struct Chart<'a> {
    grammar: &'a RandomGrammar,
    input: &'a [u8],
    /// For each rule and each place where it starts, as bits, the places where it can end.
    ends: Vec<Vec<u64>>,
}

type Counts = HashMap<(usize, usize, usize), Option<u128>>;

impl<'a> Chart<'a> {
    fn new(grammar: &'a RandomGrammar, input: &'a str) -> Self {
        assert!(input.len() < 64, "places are the bits of a word");
        let mut chart = Self {
            grammar,
            input: input.as_bytes(),
            ends: vec![vec![0; input.len() + 1]; grammar.nonterminals],
        };
        for start in (0..=input.len()).rev() {
            let mut changed = true;
            while std::mem::take(&mut changed) {
                for production in &grammar.productions {
                    let ends = chart.after_all(&production.rhs, start);
                    let known = &mut chart.ends[production.lhs][start];
                    changed |= ends & !*known != 0;
                    *known |= ends;
                }
            }
        }
        chart
    }

    /// Where `symbol` can end if it starts at one of `places`.
    fn after(&self, symbol: Symbol, mut places: u64) -> u64 {
        let mut ends = 0;
        while places != 0 {
            let place = places.trailing_zeros() as usize;
            places &= places - 1;
            match symbol {
                Symbol::Rule(rule) => ends |= self.ends[rule][place],
                Symbol::Letter(letter) if self.input.get(place) == Some(&(letter as u8)) => {
                    ends |= 2 << place
                }
                Symbol::Letter(_) => {}
            }
        }
        ends
    }

    fn after_all(&self, symbols: &[Symbol], start: usize) -> u64 {
        (symbols.iter()).fold(1 << start, |places, &symbol| self.after(symbol, places))
    }

    fn derives(&self, symbol: Symbol, start: usize, end: usize) -> bool {
        self.after(symbol, 1 << start) >> end & 1 == 1
    }

    fn trees(&self, symbol: Symbol, start: usize, end: usize, counts: &mut Counts) -> Option<u128> {
        let derives = self.derives(symbol, start, end);
        let (Symbol::Rule(rule), true) = (symbol, derives) else {
            return Some(derives.into());
        };
        if let Some(&count) = counts.get(&(rule, start, end)) {
            return count;
        }
        // Meeting it again while it is counted means that its trees hold themselves.
        counts.insert((rule, start, end), None);
        let mut total = 0u128;
        for production in self.grammar.productions_of(rule) {
            total = total.checked_add(self.forests(&production.rhs, start, end, counts)?)?;
        }
        counts.insert((rule, start, end), Some(total));
        Some(total)
    }

    fn forests(
        &self,
        symbols: &[Symbol],
        start: usize,
        end: usize,
        counts: &mut Counts,
    ) -> Option<u128> {
        let Some((&first, rest)) = symbols.split_first() else {
            return Some((start == end).into());
        };
        let mut total = 0u128;
        for middle in start..=end {
            if self.derives(first, start, middle) && self.after_all(rest, middle) >> end & 1 == 1 {
                let left = self.trees(first, start, middle, counts)?;
                total = total
                    .checked_add(left.checked_mul(self.forests(rest, middle, end, counts)?)?)?;
            }
        }
        Some(total)
    }
}
