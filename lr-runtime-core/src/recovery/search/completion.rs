//! The shortest way to finish a parse whose input has ended, in time linear in the stack's depth.
//!
//! A search through tokens would take time exponential in the length of the answer. This one goes
//! through the rules instead. To finish an open production costs the shortest text for the rest of
//! its symbols, and leaves its nonterminal lower on the stack. So the answer is a shortest path:
//!
//! ```text
//! "while" "(" expr "+"   ─ NUM ─►   "while" "(" expr   ─ ")" "{" "}" ─►   statement   ─►   program
//! ```

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter;

use super::costs::insertion_cost;
use super::{Cursor, Recognizer, Searcher};
use crate::recovery::PlanStep;
use crate::tables::{Goto, Interner, Language, Production, Symbol, Terminal};

/// What each token costs besides its [`insertion_cost`], so that fewer tokens always win.
const TOKEN_COST: u64 = 1 << 10;
/// How many tokens may be inserted for each symbol on the stack. Only a grammar whose shortest
/// sentences are huge needs more.
const MOST_TOKENS_PER_SYMBOL: u64 = 64;
const IMPOSSIBLE: u64 = u64::MAX;

/// A production, and how many of its symbols are on the stack.
type Item = (Production, usize);

/// The steps after which `config` accepts. Only empty tokens lie between `at` and the end of input.
/// `None` if precedence forbids the text that the rules allow.
pub(super) fn search<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    mut config: R::Config,
    mut at: Cursor,
) -> Option<Vec<PlanStep>> {
    let mut stack = searcher.recognizer.first_stack(config);
    stack.reverse();
    let mut steps = Vec::new();
    for terminal in Rules::new(searcher.language).completion(&stack)? {
        // Once a bracket is closed, the lexer may supply the last line break and the dedents.
        let (next, after) = searcher.read(config, at);
        if next == terminal {
            at = after;
            steps.push(PlanStep::Keep(at));
        } else {
            at = searcher.ahead.after_inserting(at, terminal);
            steps.push(PlanStep::Insert(terminal, at));
        }
        config = searcher.recognizer.step(config, terminal).shifted()?;
    }
    loop {
        match searcher.read(config, at) {
            (Terminal::END, _) => break,
            (_, after) => at = after,
        }
        steps.push(PlanStep::Delete(at));
    }
    // The tokens kept after the last edit are left to the parser.
    while steps.pop_if(|it| matches!(it, PlanStep::Keep(_))).is_some() {}
    (searcher.recognizer.takes(config, Terminal::END)).then_some(steps)
}

struct Rules<'a> {
    language: &'a Language,
    /// For each symbol, the cost of its shortest text, and for a nonterminal the production of that.
    shortest: Vec<(u64, Production)>,
    /// For each symbol, the items that have just read it.
    items: Vec<Vec<Item>>,
}

impl<'a> Rules<'a> {
    fn new(language: &'a Language) -> Self {
        let Language { tables, symbols } = language;
        let count = tables.invalid().index() + tables.nonterminal_count();
        let mut rules = Self {
            language,
            shortest: vec![(IMPOSSIBLE, Production::new(0)); count],
            items: vec![Vec::new(); count],
        };
        for terminal in tables.terminals() {
            if Some(terminal) != symbols.error_terminal() {
                let cost = TOKEN_COST + insertion_cost(language, terminal) as u64;
                rules.shortest[terminal.index()].0 = cost;
            }
        }
        let productions = (0..tables.production_count()).map(Production::new);
        for production in productions.clone() {
            for (position, symbol) in symbols.right_side(production).enumerate() {
                rules.items[symbols.code(symbol)].push((production, position + 1));
            }
        }
        let mut pending: Vec<_> = productions.collect();
        while let Some(production) = pending.pop() {
            let rule = symbols.code(Symbol::Nonterminal(tables.left_side(production)));
            let cost = rules.cost_of_rest((production, 0));
            if cost < rules.shortest[rule].0 {
                rules.shortest[rule] = (cost, production);
                pending.extend(rules.items[rule].iter().map(|item| item.0));
            }
        }
        rules
    }

    fn cost_of_rest(&self, (production, read): Item) -> u64 {
        let symbols = &self.language.symbols;
        let rest = symbols.right_side(production).skip(read);
        rest.fold(0, |sum, it| {
            sum.saturating_add(self.shortest[symbols.code(it)].0)
        })
    }

    /// The tokens that finish `stack`, by Dijkstra's search. Each node is a symbol on top of a
    /// prefix of the stack.
    fn completion(&self, stack: &[Goto]) -> Option<Vec<Terminal>> {
        let (language, symbols) = (self.language, &self.language.symbols);
        let Goto::State(start) = stack[0] else {
            return None;
        };
        let goal = Symbol::Nonterminal(symbols.start_symbol(start.index()));
        let most = TOKEN_COST * MOST_TOKENS_PER_SYMBOL * stack.len() as u64;
        let height = stack.len() - 1;
        if height == 0 {
            let (cost, production) = self.shortest[symbols.code(goal)];
            return (cost <= most).then(|| self.text_of(iter::once((production, 0))));
        }
        let mut nodes = Interner::new();
        nodes.intern((height, symbols.code(language.symbol_before(stack[height]))));
        // For each node, its cost so far, and the node and item that lead to it.
        let mut paths = vec![(0, None)];
        let mut pending = BinaryHeap::from([Reverse((0, 0))]);
        let last = loop {
            let Reverse((cost, node)) = pending.pop()?;
            let (height, symbol) = nodes.key(node);
            if (height, symbol) == (1, symbols.code(goal)) {
                break node;
            }
            if cost > paths[node].0 {
                continue;
            }
            for &item in &self.items[symbol] {
                let Some(next) = self.after_finishing(item, &stack[..height]) else {
                    continue;
                };
                let cost = self.cost_of_rest(item).saturating_add(cost);
                let (next, is_new) = nodes.intern(next);
                paths.extend(is_new.then_some((IMPOSSIBLE, None)));
                if cost < paths[next].0 && cost <= most {
                    paths[next] = (cost, Some((node, item)));
                    pending.push(Reverse((cost, next)));
                }
            }
        };
        let path = iter::successors(paths[last].1, |&(node, _)| paths[node].1);
        Some(self.text_of(path.map(|(_, item)| item)))
    }

    /// The node that `item` leads to, if it is open when its last symbol lies on `below`.
    fn after_finishing(&self, (production, read): Item, below: &[Goto]) -> Option<(usize, usize)> {
        let (language, rule) = (self.language, self.language.tables.left_side(production));
        let Goto::State(exposed) = below[below.len().checked_sub(read)?] else {
            return None;
        };
        let height = below.len() + 1 - read;
        let on_stack = below[height..].iter().map(|&it| language.symbol_before(it));
        let is_open = on_stack.eq(language.symbols.right_side(production).take(read - 1))
            && language.tables.has_goto(exposed, rule);
        is_open.then(|| (height, language.symbols.code(Symbol::Nonterminal(rule))))
    }

    /// The shortest text for the rest of each item. They are given last first.
    fn text_of(&self, items: impl Iterator<Item = Item>) -> Vec<Terminal> {
        let symbols = &self.language.symbols;
        let rest = |(production, read)| symbols.right_side(production).skip(read).rev();
        let (mut pending, mut text) = (Vec::from_iter(items.flat_map(rest)), Vec::new());
        while let Some(symbol) = pending.pop() {
            match (symbol, self.shortest[symbols.code(symbol)]) {
                (Symbol::Terminal(terminal), _) => text.push(terminal),
                (_, (0, _)) => {}
                (_, (_, production)) => pending.extend(rest((production, 0))),
            }
        }
        text
    }
}
