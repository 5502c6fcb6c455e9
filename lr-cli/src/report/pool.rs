//! Sets of numbers, written once each however many states and rules have them.

use std::collections::HashMap;
use std::io::{self, Write};

use lr_core::bits::TerminalSet;

/// The distinct sets of tokens on the page.
#[derive(Default)]
pub struct SetPool {
    numbers: HashMap<TerminalSet, usize>,
    /// Each as [`runs`].
    sets: Vec<Vec<usize>>,
}

impl SetPool {
    pub fn number(&mut self, set: &TerminalSet) -> usize {
        if let Some(&number) = self.numbers.get(set) {
            return number;
        }
        self.numbers.insert(set.clone(), self.sets.len());
        self.sets.push(runs(set.iter().map(|id| id.index())));
        self.sets.len() - 1
    }

    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        Ok(serde_json::to_writer(out, &self.sets)?)
    }
}

/// Ascending numbers as the start and length of each run: 3 4 5 9 is `[3, 3, 9, 1]`. Lists of
/// keywords, and the states that shift them, are mostly runs.
pub fn runs(numbers: impl IntoIterator<Item = usize>) -> Vec<usize> {
    let mut runs = Vec::new();
    for number in numbers {
        match &mut runs[..] {
            [.., start, length] if *start + *length == number => *length += 1,
            _ => runs.extend([number, 1]),
        }
    }
    runs
}
