//! Random sentences of a grammar, as `(terminal, value)` pairs.

use harness::random::Random;
use lr_core::grammar::{Grammar, Production, Symbol};
use lr_core::ids::ProductionId;

/// From this depth on, a rule takes the alternative that ends soonest.
const FREE_DEPTH: usize = 24;
/// And so it does once the sentence is this long.
const FREE_LENGTH: usize = 50;

pub struct Sentences<'a> {
    grammar: &'a Grammar,
    productions: Vec<Vec<ProductionId>>,
    /// For each nonterminal, the height of its lowest tree.
    heights: Vec<usize>,
    random: Random,
}

impl<'a> Sentences<'a> {
    pub fn new(grammar: &'a Grammar, seed: u64) -> Self {
        let heights = vec![usize::MAX; grammar.nonterminals.len()];
        let productions = grammar.productions_by_lhs();
        let mut sentences = Self {
            grammar,
            productions,
            heights,
            random: Random::new(seed),
        };
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for production in &grammar.productions {
                let height = sentences.height(production);
                let known = &mut sentences.heights[production.lhs.index()];
                changed |= height < *known;
                *known = height.min(*known);
            }
        }
        sentences
    }

    fn height(&self, production: &Production) -> usize {
        let heights = production.rhs.iter().map(|symbol| match symbol {
            Symbol::Terminal(_) => 0,
            Symbol::Nonterminal(id) => self.heights[id.index()],
        });
        heights.max().unwrap_or(0).saturating_add(1)
    }
}

impl Iterator for Sentences<'_> {
    type Item = Vec<(u32, u32)>;

    fn next(&mut self) -> Option<Self::Item> {
        let mut tokens = Vec::new();
        let mut pending = vec![(Symbol::Nonterminal(self.grammar.starts[0]), 0)];
        while let Some((symbol, depth)) = pending.pop() {
            match symbol {
                Symbol::Terminal(id) => tokens.push((id.index() as u32, self.random.bits() as u32)),
                Symbol::Nonterminal(id) => {
                    let choices = &self.productions[id.index()];
                    let chosen = if depth < FREE_DEPTH && tokens.len() < FREE_LENGTH {
                        self.random.pick(choices)
                    } else {
                        choices
                            .iter()
                            .min_by_key(|&&id| self.height(self.grammar.production(id)))?
                    };
                    let symbols = self.grammar.production(*chosen).rhs.iter().rev();
                    pending.extend(symbols.map(|&symbol| (symbol, depth + 1)));
                }
            }
        }
        Some(tokens)
    }
}
