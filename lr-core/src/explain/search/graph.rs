//! The table as the searches see it: edges both ways, and what each symbol costs.

use super::Move;
use super::queue::Queue;
use crate::actions::ActionTable;
use crate::analysis::Sets;
use crate::automaton::{Closures, Item, ItemProduction, State};
use crate::bits::TerminalSet;
use crate::grammar::{Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId, StateId, TerminalId};
use crate::lean::Sort;
use crate::lists::{Interner, Lists};

/// What a token adds to the cost of an example.
pub(super) const TOKEN: u32 = 8;
/// What an empty production adds, so that no search goes round in circles for free.
pub(super) const EMPTY: u32 = 1;
/// No example is as long as this.
pub(super) const TOO_COSTLY: u32 = 2_000 * TOKEN;

pub(super) struct Graph<'a> {
    pub grammar: &'a Grammar,
    pub table: &'a ActionTable,
    pub states: Box<[StateInfo]>,
    pub predecessors: Lists,
    /// For each nonterminal, its useful productions and their costs, cheapest first.
    pub expansions: Box<[Vec<(u32, ProductionId)>]>,
    pub lookaheads: Lookaheads,
    pub sets: Sets,
    /// For each nonterminal, the least cost of what follows it in any sentence.
    pub follow_costs: Box<[u32]>,
    costs: Box<[u32]>,
}

pub(super) struct StateInfo {
    /// The cost of the cheapest way here from a start.
    pub distance: u32,
    /// The terminals that the state shifts or accepts.
    pub shifts: SetId,
    pub reductions: Box<[(ProductionId, SetId)]>,
    pub completions: Box<[Completion]>,
    /// How far down the stack its longest kernel item reaches.
    pub reach: u32,
    /// The symbol that leads here. A start has none.
    pub accessing_symbol: Option<Symbol>,
}

/// A kernel item, with the cost of the symbols after its dot.
#[derive(Clone, Copy)]
pub(super) struct Completion {
    pub dot: u32,
    /// The item's left side, or `None` for `S' → S`.
    pub lhs: Option<NonterminalId>,
    pub cost: u32,
}

impl<'a> Graph<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a ActionTable) -> Self {
        let mut graph = Self {
            grammar,
            table,
            states: Box::default(),
            predecessors: Lists::default(),
            expansions: Box::default(),
            lookaheads: Lookaheads::new(grammar),
            sets: Sets::new(grammar),
            follow_costs: Box::default(),
            costs: cheapest_derivations(grammar),
        };
        let closures = Closures::new(grammar);
        let expansions = |lhs| {
            let priced = |&id: &ProductionId| match grammar.production(id).rhs.as_slice() {
                [] => (EMPTY, id),
                rhs => (graph.cost_of(rhs), id),
            };
            let mut list: Vec<_> = closures.productions(lhs).iter().map(priced).collect();
            list.order();
            list
        };
        graph.expansions = grammar.nonterminal_ids().map(expansions).collect();
        graph.states = (table.automaton.state_ids().map(|id| graph.info(id))).collect();
        graph.follow_costs = graph.cheapest_follow_costs();
        graph.link();
        graph
    }

    #[inline(always)]
    pub fn state(&self, id: StateId) -> &'a State {
        &self.table.automaton.states.as_slice()[id.index()]
    }

    #[inline(always)]
    pub fn cost(&self, symbol: Symbol) -> u32 {
        match symbol {
            Symbol::Terminal(_) => TOKEN,
            Symbol::Nonterminal(id) => self.costs[id.index()],
        }
    }

    pub fn cost_of(&self, symbols: &[Symbol]) -> u32 {
        let add = |sum: u32, &symbol| (sum + self.cost(symbol)).min(TOO_COSTLY);
        symbols.iter().fold(0, add)
    }

    /// [`State::successor`], which is too slow unoptimised.
    pub fn successor(&self, state: StateId, symbol: Symbol) -> Option<StateId> {
        let transitions = self.state(state).transitions.as_slice();
        let wanted = code(symbol);
        let (mut low, mut high) = (0, transitions.len());
        while low < high {
            let middle = (low + high) / 2;
            let found = code(transitions[middle].0);
            if found == wanted {
                return Some(transitions[middle].1);
            } else if found < wanted {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        None
    }

    /// Whether the table reduces by `production` in `state` when `next` comes next.
    pub fn reduces(&self, state: StateId, production: ProductionId, next: TerminalId) -> bool {
        (self.states[state.index()].reductions.iter())
            .any(|&(id, set)| id == production && self.lookaheads.get(set).contains(next))
    }

    /// Makes the moves of one parser, which a search found, on its stack.
    pub fn run(&self, stack: &mut Vec<StateId>, moves: &[Move], side: usize) {
        for &step in moves.iter().filter(|step| step.is_made_by(side)) {
            let symbol = match step {
                Move::Shift(symbol) => symbol,
                Move::Reduce(_, production) => {
                    let production = self.grammar.production(production);
                    stack.truncate(stack.len() - production.rhs.len());
                    Symbol::Nonterminal(production.lhs)
                }
            };
            let next = self.successor(stack[stack.len() - 1], symbol);
            stack.push(next.expect("a search makes only moves that the table has"));
        }
    }

    fn info(&mut self, id: StateId) -> StateInfo {
        let state = self.state(id);
        let mut shifts = TerminalSet::new(self.grammar.terminals.len());
        if state.accepts {
            shifts.insert(TerminalId::END);
        }
        for &(symbol, _) in state.shifts() {
            if let Symbol::Terminal(terminal) = symbol {
                shifts.insert(terminal);
            }
        }
        let reductions = state.reductions.iter().map(|reduction| {
            let mut lookaheads = reduction.lookaheads.clone();
            for &terminal in &self.table.forbidden[id.index()] {
                lookaheads.remove(terminal);
            }
            (reduction.production, self.lookaheads.add(lookaheads))
        });
        StateInfo {
            distance: TOO_COSTLY,
            reductions: reductions.collect(),
            shifts: self.lookaheads.add(shifts),
            completions: state
                .kernel
                .iter()
                .map(|&item| self.completion(item))
                .collect(),
            reach: state.kernel.iter().map(|item| item.dot).max().unwrap_or(0),
            accessing_symbol: None,
        }
    }

    fn completion(&self, item: Item) -> Completion {
        let (lhs, cost) = match item.production {
            ItemProduction::Start(_) => (None, self.cost_of(item.next(self.grammar).as_slice())),
            ItemProduction::Written(id) => {
                let production = self.grammar.production(id);
                let rest = &production.rhs[item.dot as usize..];
                (Some(production.lhs), self.cost_of(rest))
            }
        };
        let dot = item.dot;
        Completion { dot, lhs, cost }
    }

    fn cheapest_follow_costs(&self) -> Box<[u32]> {
        let mut follow_costs = vec![TOO_COSTLY; self.expansions.len()];
        let mut queue = Queue::new();
        (self.grammar.starts.iter()).for_each(|&start| queue.push(0, start));
        while let Some((follow_cost, lhs)) = queue.pop() {
            if follow_cost >= follow_costs[lhs.index()] {
                continue;
            }
            follow_costs[lhs.index()] = follow_cost;
            for &(_, production) in &self.expansions[lhs.index()] {
                let mut after = follow_cost;
                for &symbol in self.grammar.production(production).rhs.iter().rev() {
                    if let Symbol::Nonterminal(id) = symbol {
                        queue.push(after, id);
                    }
                    after = TOO_COSTLY.min(after + self.cost(symbol));
                }
            }
        }
        follow_costs.into()
    }

    /// Finds the predecessors and the distances, by Dijkstra's algorithm.
    fn link(&mut self) {
        let mut edges = Vec::new();
        let mut queue = Queue::new();
        for start in 0..self.grammar.starts.len() {
            self.states[start].distance = 0;
            queue.push(0, StateId::new(start));
        }
        while let Some((distance, from)) = queue.pop() {
            if distance > self.states[from.index()].distance {
                continue;
            }
            for &(symbol, to) in &self.state(from).transitions {
                edges.push((to.index() as u32, from.index() as u32));
                let further = distance + self.cost(symbol);
                let info = &mut self.states[to.index()];
                info.accessing_symbol = Some(symbol);
                if further < info.distance {
                    info.distance = further;
                    queue.push(further, to);
                }
            }
        }
        self.predecessors = Lists::grouped(self.states.len(), &edges);
    }
}

const NONTERMINAL: u32 = 1 << 30;

/// A symbol as a number, in the order of symbols.
#[inline(always)]
pub(super) fn code(symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Terminal(id) => id.index() as u32,
        Symbol::Nonterminal(id) => id.index() as u32 | NONTERMINAL,
    }
}

#[inline(always)]
pub(super) fn symbol(code: u32) -> Symbol {
    match code & NONTERMINAL {
        0 => Symbol::Terminal(TerminalId::new(code as usize)),
        _ => Symbol::Nonterminal(NonterminalId::new((code ^ NONTERMINAL) as usize)),
    }
}

/// Knuth's generalisation of Dijkstra's algorithm to grammars.
fn cheapest_derivations(grammar: &Grammar) -> Box<[u32]> {
    let mut queue = Queue::new();
    let mut uses = Vec::new();
    // For each production, the cost so far, and how many of its nonterminals it still waits for.
    let mut sums = Vec::new();
    for (index, production) in grammar.productions.iter().enumerate() {
        let (mut cost, mut waiting) = (0, 0);
        for symbol in &production.rhs {
            match symbol {
                Symbol::Terminal(_) => cost = TOO_COSTLY.min(cost + TOKEN),
                Symbol::Nonterminal(id) => {
                    uses.push((id.index() as u32, index as u32));
                    waiting += 1;
                }
            }
        }
        if waiting == 0 {
            queue.push(cost.max(EMPTY), production.lhs);
        }
        sums.push((cost, waiting));
    }
    let uses = Lists::grouped(grammar.nonterminals.len(), &uses);
    let mut costs = vec![TOO_COSTLY; grammar.nonterminals.len()];
    while let Some((cost, nonterminal)) = queue.pop() {
        if cost >= costs[nonterminal.index()] {
            continue;
        }
        costs[nonterminal.index()] = cost;
        for &user in uses.get(nonterminal.index()) {
            let (sum, waiting) = &mut sums[user as usize];
            (*sum, *waiting) = (TOO_COSTLY.min(*sum + cost), *waiting - 1);
            if *waiting == 0 {
                queue.push(*sum, grammar.productions[user as usize].lhs);
            }
        }
    }
    costs.into()
}

/// A set of terminals in [`Lookaheads`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct SetId(pub u32);

/// Numbers sets of terminals, and remembers their intersections.
#[derive(Default)]
pub(super) struct Lookaheads {
    numbers: Interner,
    sets: Vec<TerminalSet>,
    pairs: Interner,
    intersections: Vec<SetId>,
    terminals: usize,
}

impl Lookaheads {
    const NONE: SetId = SetId(0);
    pub const ANY: SetId = SetId(1);

    fn new(grammar: &Grammar) -> Self {
        let mut lookaheads = Self {
            terminals: grammar.terminals.len(),
            ..Self::default()
        };
        let mut set = TerminalSet::new(grammar.terminals.len());
        lookaheads.add(set.clone());
        grammar.terminal_ids().for_each(|id| set.insert(id));
        lookaheads.add(set);
        lookaheads
    }

    pub fn add(&mut self, set: TerminalSet) -> SetId {
        let halves = (set.words().iter()).flat_map(|&word| [word as u32, (word >> 32) as u32]);
        let number = self.numbers.intern(&halves.collect::<Vec<_>>());
        if number == self.sets.len() {
            self.sets.push(set);
        }
        SetId(number as u32)
    }

    pub fn only(&mut self, terminal: TerminalId) -> SetId {
        let mut set = TerminalSet::new(self.terminals);
        set.insert(terminal);
        self.add(set)
    }

    #[inline(always)]
    pub fn get(&self, id: SetId) -> &TerminalSet {
        &self.sets.as_slice()[id.0 as usize]
    }

    /// `None` if it is empty.
    pub fn intersection(&mut self, left: SetId, right: SetId) -> Option<SetId> {
        let number = self.pairs.intern(&[left.0, right.0]);
        if number == self.intersections.len() {
            let both = self.add(self.get(left).intersection(self.get(right)));
            self.intersections.push(both);
        }
        let both = self.intersections.as_slice()[number];
        if both.0 == Self::NONE.0 {
            None
        } else {
            Some(both)
        }
    }
}
