//! The subset construction.

use super::alphabet::Alphabet;
use super::limits::Budget;
use super::nfa::{Nfa, Node};
use super::{Lexicon, Limit, Pattern};
use crate::ids::TerminalId;
use crate::lean::Sort;
use crate::lists::{Interner, Lists};

/// The state from which nothing matches.
pub(super) const DEAD: u32 = 0;

#[derive(Debug)]
pub(super) struct Dfa {
    /// For each mode. No transition leads to one, and it matches no rule.
    pub starts: Vec<u32>,
    /// For each state, the contextual token that alone can come of it, if there is one.
    pub gates: Vec<Option<TerminalId>>,
    classes: usize,
    /// A row for each state, with a target for each class.
    transitions: Vec<u32>,
    /// The rules that each state matches, best first.
    matches: Lists,
}

impl Dfa {
    /// An error has the rule to blame.
    pub(super) fn new(
        lexicon: &Lexicon,
        nfa: &Nfa,
        alphabet: &Alphabet,
        budget: &mut Budget,
    ) -> Result<Self, (usize, Limit)> {
        let mut subsets = Subsets::new(nfa);
        let mut entries = vec![Vec::new(); lexicon.modes.len()];
        for (rule, &start) in lexicon.rules.iter().zip(&nfa.starts) {
            entries[rule.mode.index()].push(start);
        }
        let mut dfa = Self {
            starts: entries.iter().map(|nodes| subsets.start(nodes)).collect(),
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
                    Some(&Node::Accept { rule }) => matched.push(rule),
                    _ => {}
                }
            }
            matched.order_by(|&rule| {
                matches!(lexicon.rules[rule as usize].pattern, Pattern::Regex(_))
            });
            dfa.matches.push(&matched);
            let only = subsets.only_rule(state).map(|rule| &lexicon.rules[rule]);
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
                    .map_err(|limit| (subsets.busiest_rule(state), limit))?;
            }
            moves.iter_mut().for_each(Vec::clear);
            if subsets.states.count() > Limit::States.value() {
                return Err((subsets.busiest_rule(state), Limit::States));
            }
            state += 1;
        }
        Ok(dfa)
    }

    pub(super) fn states(&self) -> usize {
        self.matches.count()
    }

    pub(super) fn row(&self, state: usize) -> &[u32] {
        &self.transitions[state * self.classes..][..self.classes]
    }

    /// The rules that a state matches, best first.
    pub(super) fn matches(&self, state: usize) -> &[u32] {
        self.matches.get(state)
    }

    /// Those that can win: a rule that is not contextual hides the rest.
    pub(super) fn candidates(&self, state: usize, lexicon: &Lexicon) -> &[u32] {
        let matches = self.matches(state);
        let is_sure = |&rule: &u32| !lexicon.rules[rule as usize].contextual;
        match matches.iter().position(is_sure) {
            Some(sure) => &matches[..=sure],
            None => matches,
        }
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

    /// The rule that has all the nodes of a state, unless that is a start state.
    fn only_rule(&self, state: usize) -> Option<usize> {
        let nodes = self.states.get(state);
        let (&first, &last) = (nodes.first()?, nodes.last()?);
        (last != Self::START && self.nfa.rule_of(first) == self.nfa.rule_of(last))
            .then(|| self.nfa.rule_of(first))
    }

    /// The rule with the most nodes in the states from `first` on: the likeliest to have made
    /// them so many.
    fn busiest_rule(&self, first: usize) -> usize {
        const SAMPLE: usize = 10_000;
        let mut counts = vec![0; self.nfa.starts.len()];
        let nodes = (first..self.states.count()).flat_map(|state| self.states.get(state));
        for &node in nodes.filter(|&&node| node != Self::START).take(SAMPLE) {
            counts[self.nfa.rule_of(node)] += 1;
        }
        (0..counts.len())
            .max_by_key(|&rule| counts[rule])
            .unwrap_or(0)
    }
}
