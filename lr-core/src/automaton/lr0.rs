//! The LR(0) automaton, which every other construction starts from.

use super::items::{COMPLETE, Items};
use super::{Automaton, ItemProduction, Reduction, State, TooLarge, limits};
use crate::bits::{TerminalSet, set_bit};
use crate::grammar::Symbol;
use crate::ids::{StateId, TerminalId};
use crate::lists::Interner;

const UNKNOWN: u32 = u32::MAX;

/// Ends the key of a state that an accepting state shifts the end of input to. No parser enters
/// it, but Bison has it, as its final state, apart from others of its kernel and counts its conflicts.
const FINAL: u32 = u32::MAX;

/// The automaton, with no lookaheads yet.
pub(super) fn build(items: &Items) -> Result<Automaton, TooLarge> {
    let mut builder = Builder::new(items);
    for entry in 0..items.entries {
        builder.kernels.intern(&[2 * entry as u32]);
    }
    let mut states = Vec::new();
    let mut kernel = Vec::new();
    while states.len() < builder.kernels.count() {
        kernel.clear();
        kernel.extend_from_slice(builder.kernels.get(states.len()));
        kernel.pop_if(|last| *last == FINAL);
        states.push(builder.expand(&kernel));
        limits::check(builder.kernels.count(), builder.item_count)?;
    }
    Ok(Automaton { states })
}

struct Builder<'a> {
    items: &'a Items,
    /// The kernel of each state, by the number of the state.
    kernels: Interner,
    /// For each item, the state whose whole kernel it is. This spares most lookups the hashing.
    state_of_lone_item: Box<[u32]>,
    /// The number of items in all states so far.
    item_count: usize,

    // The remaining fields are scratch space for the state that is being expanded.
    /// Its items, as bits.
    closure: Box<[u64]>,
    /// The symbols after its dots, as bits.
    has_symbol: Box<[u64]>,
    /// Those symbols as a list, in the order of first appearance, kernel first.
    symbols: Box<[u32]>,
    symbol_count: usize,
    /// The kernel after each symbol is `advanced[start..end]`, for that symbol's range.
    advanced: Box<[u32]>,
    ranges: Box<[(usize, usize)]>,
    /// The state after each symbol.
    targets: Box<[u32]>,
    /// For each symbol, the last closure that took in its productions, counted from 1.
    expanded_in: Box<[u32]>,
    closures: u32,
    unexpanded: Vec<u32>,
}

impl<'a> Builder<'a> {
    fn new(items: &'a Items) -> Self {
        let (item_count, symbols) = (items.next.len(), items.symbols.len());
        let mut uses = vec![0; symbols];
        for &symbol in items.next.iter().filter(|&&symbol| symbol != COMPLETE) {
            uses[symbol as usize] += 1;
        }
        let mut end = 0;
        let ranges = uses.iter().map(|uses| {
            end += uses;
            (end - uses, end - uses)
        });
        Self {
            items,
            kernels: Interner::default(),
            state_of_lone_item: vec![UNKNOWN; item_count].into(),
            item_count: 0,
            closure: vec![0; item_count.div_ceil(64)].into(),
            has_symbol: vec![0; symbols.div_ceil(64)].into(),
            symbols: vec![0; symbols].into(),
            symbol_count: 0,
            advanced: vec![0; item_count].into(),
            ranges: ranges.collect(),
            targets: vec![0; symbols].into(),
            expanded_in: vec![0; symbols].into(),
            closures: 0,
            unexpanded: Vec::new(),
        }
    }

    fn expand(&mut self, kernel: &[u32]) -> State {
        let mut state = State {
            kernel: Vec::with_capacity(kernel.len()),
            transitions: Vec::new(),
            reductions: Vec::new(),
            accepts: false,
        };
        self.closures += 1;
        for &item in kernel {
            state.kernel.push(self.items.items[item as usize]);
            set_bit(&mut self.closure, item as usize);
            let symbol = self.items.next[item as usize];
            if symbol != COMPLETE {
                self.note(symbol as usize);
                self.close_over(symbol);
            }
        }
        let (mut word, mut end) = (
            kernel[0] as usize / 64,
            kernel[kernel.len() - 1] as usize / 64 + 1,
        );
        if self.symbols[..self.symbol_count]
            .iter()
            .any(|&symbol| self.items.is_nonterminal(symbol))
        {
            (word, end) = (0, self.closure.len());
        }
        while word < end {
            while self.closure[word] != 0 {
                let bits = self.closure[word];
                self.closure[word] = bits & (bits - 1);
                self.advance(word * 64 + bits.trailing_zeros() as usize, &mut state);
            }
            word += 1;
        }
        state.transitions = self.transitions(state.accepts);
        state
    }

    #[inline(always)]
    fn note(&mut self, symbol: usize) {
        let bit = 1 << (symbol % 64);
        if self.has_symbol[symbol / 64] & bit == 0 {
            self.has_symbol[symbol / 64] |= bit;
            self.symbols[self.symbol_count] = symbol as u32;
            self.symbol_count += 1;
        }
    }

    /// Adds to the closure the productions that can begin `symbol`.
    fn close_over(&mut self, symbol: u32) {
        let items = self.items;
        if !items.is_nonterminal(symbol) {
            return;
        }
        let (bounds, beginnings) = items.expansions.flat();
        self.unexpanded.push(symbol);
        while let Some(symbol) = self.unexpanded.pop() {
            if self.expanded_in[symbol as usize] == self.closures {
                continue;
            }
            self.expanded_in[symbol as usize] = self.closures;
            let mut index = bounds[symbol as usize] as usize;
            while index < bounds[symbol as usize + 1] as usize {
                let item = beginnings[index] as usize;
                self.closure[item / 64] |= 1 << (item % 64);
                let next = items.next[item];
                if items.is_nonterminal(next) && self.expanded_in[next as usize] != self.closures {
                    self.unexpanded.push(next);
                }
                index += 1;
            }
        }
    }

    /// Moves the dot of `item` into the next kernel, or notes that it is complete.
    #[inline(always)]
    fn advance(&mut self, item: usize, state: &mut State) {
        self.item_count += 1;
        let symbol = self.items.next[item];
        if symbol != COMPLETE {
            self.note(symbol as usize);
            let end = &mut self.ranges[symbol as usize].1;
            self.advanced[*end] = item as u32 + 1;
            *end += 1;
        } else if let ItemProduction::Written(production) = self.items.items[item].production {
            state.reductions.push(Reduction {
                production,
                lookaheads: TerminalSet::new(0),
            });
        } else {
            state.accepts = true;
        }
    }

    /// Finds or makes the state after each symbol, and leaves the builder ready for the next.
    fn transitions(&mut self, accepts: bool) -> Vec<(Symbol, StateId)> {
        let count = std::mem::take(&mut self.symbol_count);
        let mut index = 0;
        while index < count {
            let symbol = self.symbols[index] as usize;
            let (start, end) = self.ranges[symbol];
            self.ranges[symbol].1 = start;
            let lone = &mut self.state_of_lone_item[self.advanced[start] as usize];
            self.targets[symbol] = if accepts && symbol == TerminalId::END.index() {
                (self.kernels).intern(&[&self.advanced[start..end], &[FINAL]].concat()) as u32
            } else if end - start > 1 {
                self.kernels.intern(&self.advanced[start..end]) as u32
            } else {
                if *lone == UNKNOWN {
                    *lone = self.kernels.intern(&self.advanced[start..end]) as u32;
                }
                *lone
            };
            index += 1;
        }
        let mut transitions = Vec::with_capacity(count);
        let (mut word, mut left) = (0, count);
        while left > 0 {
            let bits = self.has_symbol[word];
            if bits == 0 {
                word += 1;
                continue;
            }
            self.has_symbol[word] = bits & (bits - 1);
            let symbol = word * 64 + bits.trailing_zeros() as usize;
            let target = StateId::new(self.targets[symbol] as usize);
            transitions.push((self.items.symbols[symbol], target));
            left -= 1;
        }
        transitions
    }
}
