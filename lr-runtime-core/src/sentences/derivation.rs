//! Derivations from the rules alone, after Purdom, "A sentence generator for testing parsers".

use alloc::collections::{BTreeSet, BinaryHeap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Random;
use crate::tables::{Language, Nonterminal, Production, Symbol, Terminal};

/// No larger tree is tried.
pub(super) const MOST_NODES: usize = 1_000_000;
/// The size of a production that derives no sentence.
const UNPRODUCTIVE: usize = usize::MAX;

/// A production, and a position in its right side.
type Use = (Production, usize);

#[derive(Clone, Copy)]
pub(super) enum Goal<'a> {
    Anything,
    /// Use this production, and on the way others that are not yet covered.
    Cover(Production, &'a [bool]),
    /// Use this production, within up to so many productions that are picked at random.
    Reach(Production, usize),
}

pub(super) struct Rules {
    language: Language,
    start: Nonterminal,
    /// For each production, the nodes of its smallest tree.
    sizes: Vec<usize>,
    /// For each nonterminal, the productions that derive a sentence, the smallest first.
    choices: Vec<Vec<Production>>,
    /// For each nonterminal, where a sentence can use it, the nearest to the start first.
    uses: Vec<Vec<Use>>,
}

impl Rules {
    /// `alphabet` is sorted.
    pub fn new(language: &Language, entry: usize, alphabet: &[Terminal]) -> Self {
        let tables = &language.tables;
        let mut rules = Self {
            language: *language,
            start: language.symbols.start_symbol(entry),
            sizes: vec![UNPRODUCTIVE; tables.production_count()],
            choices: vec![Vec::new(); tables.nonterminal_count()],
            uses: vec![Vec::new(); tables.nonterminal_count()],
        };
        rules.find_sizes(alphabet);
        rules.find_uses();
        rules
    }

    /// The nonterminals of a right side, each with its position.
    fn parts(&self, production: Production) -> impl Iterator<Item = (usize, Nonterminal)> + '_ {
        let symbols = self.language.symbols.right_side(production).enumerate();
        symbols.filter_map(|(position, symbol)| match symbol {
            Symbol::Nonterminal(rule) => Some((position, rule)),
            Symbol::Terminal(_) => None,
        })
    }

    /// Finds the smallest tree of each production, by Knuth's generalisation of Dijkstra's algorithm.
    fn find_sizes(&mut self, alphabet: &[Terminal]) {
        let Language { tables, symbols } = self.language;
        let mut users = vec![Vec::new(); self.choices.len()];
        // For each production, its parts that have no size yet, and the size of the rest.
        let mut sums = Vec::new();
        let mut ready = BinaryHeap::new();
        for production in (0..self.sizes.len()).map(Production::new) {
            let (mut missing, mut size) = (0, 1);
            for symbol in symbols.right_side(production) {
                match symbol {
                    Symbol::Terminal(it) if alphabet.binary_search(&it).is_ok() => size += 1,
                    Symbol::Terminal(_) => missing += 1,
                    Symbol::Nonterminal(rule) => {
                        users[rule.index()].push(production);
                        missing += 1;
                    }
                }
            }
            sums.push((missing, size));
            ready.extend((missing == 0).then_some(Reverse((size, production))));
        }
        while let Some(Reverse((size, production))) = ready.pop().filter(|it| it.0.0 <= MOST_NODES)
        {
            let rule = tables.left_side(production).index();
            self.sizes[production.index()] = size;
            self.choices[rule].push(production);
            for user in core::mem::take(&mut users[rule]) {
                let (missing, sum) = &mut sums[user.index()];
                (*missing, *sum) = (*missing - 1, size.saturating_add(*sum));
                ready.extend((*missing == 0).then_some(Reverse((*sum, user))));
            }
        }
    }

    fn find_uses(&mut self) {
        let mut uses = core::mem::take(&mut self.uses);
        let mut pending = VecDeque::from([self.start]);
        while let Some(rule) = pending.pop_front() {
            for &production in &self.choices[rule.index()] {
                for (position, part) in self.parts(production) {
                    if part != self.start && uses[part.index()].is_empty() {
                        pending.push_back(part);
                    }
                    uses[part.index()].push((production, position));
                }
            }
        }
        self.uses = uses;
    }

    /// Whether some derivation of a sentence uses `production`.
    pub fn is_usable(&self, production: Production) -> bool {
        let rule = self.language.tables.left_side(production);
        let is_reached = rule == self.start || !self.uses[rule.index()].is_empty();
        is_reached && self.sizes[production.index()] != UNPRODUCTIVE
    }

    /// The tokens of a tree with about `spare` nodes more than `goal` needs.
    pub fn derive(&self, goal: Goal, spare: usize, random: &mut Random) -> Option<Vec<Terminal>> {
        let mut path = match goal {
            Goal::Anything => Vec::new(),
            Goal::Cover(target, _) => self.path_up(target, 0, random),
            Goal::Reach(target, detours) => self.path_up(target, detours, random),
        };
        let (mut tokens, mut planned) = (Vec::new(), BTreeSet::new());
        planned.extend(path.iter().map(|&(production, _)| production));
        // Each symbol with its spare nodes, and whether the path goes through it.
        let mut pending = vec![(Symbol::Nonterminal(self.start), spare, true)];
        for _ in 0..=MOST_NODES {
            let (rule, mut spare, is_on_path) = match pending.pop() {
                None => return Some(tokens),
                Some((Symbol::Nonterminal(rule), spare, is_on_path)) => (rule, spare, is_on_path),
                Some((Symbol::Terminal(terminal), ..)) => {
                    tokens.push(terminal);
                    continue;
                }
            };
            let (production, onward) = match path.pop_if(|_| is_on_path) {
                Some(step) => step,
                None => {
                    let smallest = *self.choices[rule.index()].first()?;
                    let extra = |it: Production| self.size(it) - self.size(smallest);
                    let choices = self.choices[rule.index()].iter().copied();
                    let mut fitting = choices.take_while(|&it| extra(it) <= spare);
                    let chosen = match goal {
                        Goal::Cover(_, covered) => {
                            fitting.find(|&it| !covered[it.index()] && planned.insert(it))
                        }
                        // Only a production with parts can spend what is spare.
                        _ => random.weighted(fitting, |it| {
                            1 + self.parts(it).count().min(2) * (spare / 8).min(4)
                        }),
                    };
                    let chosen = chosen.unwrap_or(smallest);
                    spare -= extra(chosen);
                    (chosen, usize::MAX)
                }
            };
            let mut sharers = self.parts(production).count();
            let symbols = self.language.symbols.right_side(production);
            for (position, symbol) in symbols.enumerate().rev() {
                let mut share = 0;
                if let Symbol::Nonterminal(_) = symbol {
                    share = match sharers {
                        1 => spare,
                        _ => random.below(2 * spare / sharers + 1),
                    };
                    (spare, sharers) = (spare - share, sharers - 1);
                }
                pending.push((symbol, share, position == onward));
            }
        }
        None
    }

    fn size(&self, production: Production) -> usize {
        self.sizes[production.index()]
    }

    /// `target`, and then each use that holds the one before it, up to the start.
    fn path_up(&self, target: Production, most_detours: usize, random: &mut Random) -> Vec<Use> {
        let mut path = vec![(target, usize::MAX)];
        let mut rule = self.language.tables.left_side(target);
        let detours = random.below(most_detours + 1);
        loop {
            let uses = &self.uses[rule.index()];
            let step = match uses.first() {
                Some(_) if path.len() <= detours => *random.pick(uses),
                Some(&nearest) if rule != self.start => nearest,
                _ => return path,
            };
            path.push(step);
            rule = self.language.tables.left_side(step.0);
        }
    }
}
