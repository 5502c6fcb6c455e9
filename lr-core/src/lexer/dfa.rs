//! The subset construction.

use super::Limit;
use super::alphabet::Alphabet;
use super::contexts::Contexts;
use super::limits::Budget;
use super::matchers::{Matchers, Role};
use super::nfa::{Nfa, Node};
use crate::ids::TerminalId;
use crate::lean::Sort;
use crate::lists::{Interner, Lists};

/// The state from which nothing matches.
pub(super) const DEAD: u32 = 0;

#[derive(Debug)]
pub(super) struct Dfa {
    /// For each context. No transition leads to one, and it matches nothing.
    pub starts: Vec<u32>,
    /// Where each test of a condition starts.
    pub tests: Vec<u32>,
    /// For each state, the contextual token that alone can come of it, if there is one.
    pub gates: Vec<Option<TerminalId>>,
    classes: usize,
    /// A row for each state, with a target for each class.
    transitions: Vec<u32>,
    /// The matchers that each state accepts, best first.
    matches: Lists,
}

impl Dfa {
    /// An error has the matcher to blame.
    pub(super) fn new(
        matchers: &Matchers,
        contexts: &Contexts,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, (usize, Limit)> {
        let nfa = &matchers.nfa;
        let mut subsets = Subsets::new(nfa);
        let entries = |of: &Vec<usize>| -> Vec<_> { of.iter().map(|&it| nfa.starts[it]).collect() };
        let mut dfa = Self {
            starts: (contexts.matchers.iter())
                .map(|it| subsets.start(&entries(it)))
                .collect(),
            tests: (matchers.tests.iter())
                .map(|it| subsets.closure(&entries(it), &mut 0))
                .collect(),
            gates: Vec::new(),
            classes: alphabet.count,
            transitions: Vec::new(),
            matches: Lists::default(),
        };

        let mut moves = vec![Vec::new(); alphabet.count];
        let mut state = 0;
        while state < subsets.states.count() {
            let mut matched = Vec::new();
            let mut steps = alphabet.count * 4;
            for &node in subsets.states.get(state) {
                match nfa.nodes.get(node as usize) {
                    Some(&Node::Read { set, next }) => {
                        let classes = alphabet.of_set.get(set as usize);
                        steps += classes.len();
                        for &class in classes {
                            moves[class as usize].push(next);
                        }
                    }
                    Some(&Node::Accept { matcher }) => matched.push(matcher),
                    _ => {}
                }
            }
            matched.order_by(|&matcher| matchers.rank(matcher as usize));
            // A line break of `%indent` is one, whichever plain `%skip` matches it too.
            if matched
                .last()
                .is_some_and(|&last| matchers.all[last as usize].role == Role::LineBreak)
            {
                matched.retain(|&matcher| {
                    let rule = matchers.rule(matcher as usize);
                    rule.is_none_or(|rule| {
                        rule.terminal.is_some()
                            || rule.mode_change.is_some()
                            || rule.callback.is_some()
                    })
                });
            }
            dfa.matches.push(&matched);
            let only = subsets.only_matcher(state).and_then(|it| matchers.rule(it));
            dfa.gates.push(
                only.filter(|rule| rule.contextual)
                    .and_then(|rule| rule.terminal),
            );

            let mut target = DEAD;
            for class in 0..moves.len() {
                if moves[class].is_empty() {
                    target = DEAD;
                } else if class == 0 || moves[class] != moves[class - 1] {
                    target = subsets.closure(&moves[class], &mut steps);
                }
                dfa.transitions.push(target);
                budget
                    .spend(std::mem::take(&mut steps))
                    .map_err(|limit| (subsets.busiest_matcher(state), limit))?;
            }
            moves.iter_mut().for_each(Vec::clear);
            if subsets.states.count() > Limit::States.value() {
                return Err((subsets.busiest_matcher(state), Limit::States));
            }
            state += 1;
        }
        dfa.promote_narrower(matchers);
        Ok(dfa)
    }

    /// A token with a condition, such as `r">(?=>)"`, is of no use behind one that matches all that
    /// it does. It moves to just before that one, whichever is declared first.
    fn promote_narrower(&mut self, matchers: &Matchers) {
        let is_conditional = |matcher: &u32| {
            let matcher = &matchers.all[*matcher as usize];
            matcher.role == Role::Lexeme
                && (matcher.at_line_start || !matcher.conditions.is_empty())
        };
        for narrow in (0..matchers.all.len() as u32).filter(is_conditional) {
            // The matchers that beat it in every state that accepts it.
            let mut wider: Option<Vec<u32>> = None;
            for state in 0..self.states() {
                let matches = self.matches(state);
                if let Some(rank) = matches.iter().position(|&it| it == narrow) {
                    let wider = wider.get_or_insert_with(|| matches[..rank].to_vec());
                    wider.retain(|it| matches[..rank].contains(it) && !is_conditional(it));
                }
            }
            let Some(&wide) = wider.as_ref().and_then(|wider| wider.first()) else {
                continue;
            };
            let mut promoted = Lists::default();
            for state in 0..self.states() {
                let mut matches = self.matches(state).to_vec();
                let rank = |matcher| matches.iter().position(|&it| it == matcher);
                if let (Some(to), Some(from)) = (rank(wide), rank(narrow)) {
                    matches[to..=from].rotate_right(1);
                }
                promoted.push(&matches);
            }
            self.matches = promoted;
        }
    }

    pub(super) fn states(&self) -> usize {
        self.matches.count()
    }

    pub(super) fn row(&self, state: usize) -> &[u32] {
        &self.transitions[state * self.classes..][..self.classes]
    }

    /// The matchers that a state accepts, best first.
    pub(super) fn matches(&self, state: usize) -> &[u32] {
        self.matches.get(state)
    }

    /// Those that can win. A sure one hides the rest, but for contextual tokens: one of them wins
    /// where the parser can take it and cannot take the sure token.
    pub(super) fn candidates(&self, state: usize, matchers: &Matchers) -> Vec<u32> {
        let matches = self.matches(state);
        let Some(sure) = matches.iter().position(|&it| matchers.is_sure(it as usize)) else {
            return matches.to_vec();
        };
        let is_token = matchers
            .rule(matches[sure] as usize)
            .is_some_and(|rule| rule.terminal.is_some());
        let contextual = matches[sure + 1..]
            .iter()
            .filter(|&&it| is_token && matchers.is_contextual(it as usize));
        matches[..=sure].iter().chain(contextual).copied().collect()
    }
}

/// Numbers the sets of nodes. A set holds no forks, and is sorted.
struct Subsets<'a> {
    nfa: &'a Nfa,
    states: Interner,
    /// For each node, the last search that met it.
    met: Vec<u32>,
    search: u32,
    pending: Vec<u32>,
    found: Vec<u32>,
}

impl<'a> Subsets<'a> {
    /// Ends the set of a start state, and so keeps it apart from all others.
    const START: u32 = u32::MAX;

    fn new(nfa: &'a Nfa) -> Self {
        let mut states = Interner::default();
        states.intern(&[]);
        Self {
            nfa,
            states,
            met: vec![0; nfa.nodes.len()],
            search: 0,
            pending: Vec::new(),
            found: Vec::new(),
        }
    }

    fn start(&mut self, nodes: &[u32]) -> u32 {
        self.follow_forks(nodes);
        // An empty match does not count.
        let nodes = &self.nfa.nodes;
        self.found
            .retain(|&node| !matches!(nodes[node as usize], Node::Accept { .. }));
        self.found.push(Self::START);
        self.states.intern(&self.found) as u32
    }

    fn closure(&mut self, nodes: &[u32], steps: &mut usize) -> u32 {
        *steps += self.follow_forks(nodes) * 8;
        self.states.intern(&self.found) as u32
    }

    /// Sets `found`, and tells how many nodes it looked at.
    fn follow_forks(&mut self, from: &[u32]) -> usize {
        let (nodes, met) = (self.nfa.nodes.as_slice(), self.met.as_mut_slice());
        let mut looked_at = 0;
        self.search += 1;
        self.found.clear();
        self.pending.extend_from_slice(from);
        while let Some(node) = self.pending.pop() {
            looked_at += 1;
            if met[node as usize] != self.search {
                met[node as usize] = self.search;
                if let Node::Fork(first, second) = nodes[node as usize] {
                    self.pending.push(first);
                    self.pending.push(second);
                } else {
                    self.found.push(node);
                }
            }
        }
        self.found.sort_unstable();
        looked_at
    }

    /// The matcher that has all the nodes of a state, unless that is a start state.
    fn only_matcher(&self, state: usize) -> Option<usize> {
        let nodes = self.states.get(state);
        let (&first, &last) = (nodes.first()?, nodes.last()?);
        (last != Self::START && self.nfa.matcher_of(first) == self.nfa.matcher_of(last))
            .then(|| self.nfa.matcher_of(first))
    }

    /// The matcher with the most nodes in the states from `first` on: the likeliest to have made
    /// them so many.
    fn busiest_matcher(&self, first: usize) -> usize {
        const SAMPLE: usize = 10_000;
        let mut counts = vec![0; self.nfa.starts.len()];
        let nodes = (first..self.states.count()).flat_map(|state| self.states.get(state));
        for &node in nodes.filter(|&&node| node != Self::START).take(SAMPLE) {
            counts[self.nfa.matcher_of(node)] += 1;
        }
        (0..counts.len())
            .max_by_key(|&matcher| counts[matcher])
            .unwrap_or(0)
    }
}
