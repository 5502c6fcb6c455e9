//! All that the automaton can do on any input, as facts and the inferences between them.
//!
//! It is a graph-structured stack for every input at once. A node is a state with the lookahead
//! that it was entered with, so precedence counts exactly, and the chart is finite.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::vec;
use alloc::vec::Vec;

use super::Random;
use super::derivation::MOST_NODES;
use crate::tables::{Action, Goto, Interner, Production, State, Tables, Terminal};

type Node = (State, Terminal);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    /// The parser can get from the first node to having the second just above it.
    Above(Node, Node),
    /// From the node, the parser can come back to it on the way down a handle, with `left` more
    /// states to pop. Without a production, it accepts.
    Pops {
        node: Node,
        production: Option<Production>,
        left: usize,
        lookahead: Terminal,
    },
}

/// One way to derive a fact. The input that it stands for is `token`, or else the inputs of its
/// premises, one after the other.
#[derive(Clone, Copy)]
struct Inference {
    conclusion: usize,
    token: Option<Terminal>,
    premises: [Option<usize>; 2],
}

pub(super) struct Chart {
    inferences: Vec<Inference>,
    /// For each fact, the inferences of it, of which the first rests on earlier facts only.
    proofs: Vec<Vec<usize>>,
    /// For each fact that a sentence uses, an inference that has it as a premise, and which premise
    /// it is. An acceptance has none.
    consumers: BTreeMap<usize, Option<(usize, usize)>>,
    /// For each production, a fact of a sentence that reduces by it.
    reductions: BTreeMap<Production, usize>,
    is_complete: bool,
}

struct Builder<'a> {
    tables: &'a Tables,
    lookaheads: Vec<Terminal>,
    facts: Interner<Fact>,
    inferences: Vec<Inference>,
    proofs: Vec<Vec<usize>>,
    /// For each node, the facts that lead to it and those that pop it.
    nodes: BTreeMap<Node, [Vec<usize>; 2]>,
    steps: usize,
}

impl Chart {
    /// For the inputs that are made of `alphabet`, or those of them that `most_steps` can find.
    pub fn new(tables: &Tables, entry: usize, alphabet: &[Terminal], most_steps: usize) -> Self {
        let mut builder = Builder {
            tables,
            lookaheads: [&[Terminal::END], alphabet].concat(),
            facts: Interner::new(),
            inferences: Vec::new(),
            proofs: Vec::new(),
            nodes: BTreeMap::new(),
            steps: 0,
        };
        for lookahead in builder.lookaheads.clone() {
            builder.enter((State::new(entry), lookahead));
        }
        let (mut done, mut accepted) = (0, VecDeque::new());
        while done < builder.proofs.len() && builder.steps < most_steps {
            accepted.extend(builder.follow(done).then_some(done));
            done += 1;
        }
        let mut chart = Self {
            is_complete: done == builder.proofs.len(),
            inferences: builder.inferences,
            proofs: builder.proofs,
            consumers: accepted.iter().map(|&fact| (fact, None)).collect(),
            reductions: BTreeMap::new(),
        };
        chart.find_consumers(accepted, &builder.facts);
        chart
    }

    fn find_consumers(&mut self, mut pending: VecDeque<usize>, facts: &Interner<Fact>) {
        while let Some(fact) = pending.pop_front() {
            if let Fact::Pops {
                production: Some(production),
                ..
            } = facts.key(fact)
            {
                self.reductions.entry(production).or_insert(fact);
            }
            for &inference in &self.proofs[fact] {
                let premises = self.inferences[inference].premises;
                for (side, premise) in premises.into_iter().flatten().enumerate() {
                    self.consumers.entry(premise).or_insert_with(|| {
                        pending.push_back(premise);
                        Some((inference, side))
                    });
                }
            }
        }
    }

    /// Whether the chart was finished within its steps.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    pub fn steps(&self) -> usize {
        self.inferences.len()
    }

    /// A sentence whose parse reduces by `production`.
    pub fn through(&self, production: Production) -> Option<Vec<Terminal>> {
        self.sentence(self.proofs[*self.reductions.get(&production)?][0])
    }

    pub fn any(&self, random: &mut Random) -> Option<Vec<Terminal>> {
        let from = random.below(self.proofs.len().max(1));
        let (&fact, _) = self.consumers.range(from..).next()?;
        self.sentence(*random.pick(&self.proofs[fact]))
    }

    /// A sentence that uses `inference`.
    fn sentence(&self, inference: usize) -> Option<Vec<Terminal>> {
        let first_proof = |fact: usize| self.proofs[fact][0];
        let mut pending = VecDeque::from([inference]);
        let mut fact = self.inferences[inference].conclusion;
        while let Some((consumer, side)) = self.consumers[&fact] {
            match (side, self.inferences[consumer].premises) {
                (0, [_, Some(after)]) => pending.push_back(first_proof(after)),
                (1, [Some(before), _]) => pending.push_front(first_proof(before)),
                _ => {}
            }
            fact = self.inferences[consumer].conclusion;
        }
        let mut tokens = Vec::new();
        for _ in 0..MOST_NODES {
            let Some(next) = pending.pop_front() else {
                return Some(tokens);
            };
            tokens.extend(self.inferences[next].token);
            for premise in self.inferences[next].premises.into_iter().flatten().rev() {
                pending.push_front(first_proof(premise));
            }
        }
        None
    }
}

impl Builder<'_> {
    fn infer(&mut self, fact: Fact, token: Option<Terminal>, premises: [Option<usize>; 2]) {
        self.steps += 1;
        if let Fact::Above(_, (state, lookahead)) = fact
            && self.tables.action(state, lookahead) == Action::Error
        {
            return;
        }
        let conclusion = self.facts.intern(fact).0;
        if conclusion == self.proofs.len() {
            self.proofs.push(Vec::new());
        }
        self.proofs[conclusion].push(self.inferences.len());
        self.inferences.push(Inference {
            conclusion,
            token,
            premises,
        });
    }

    /// Takes the actions of a node, if it is new.
    fn enter(&mut self, node @ (state, token): Node) {
        if self.nodes.contains_key(&node) {
            return;
        }
        self.nodes.insert(node, Default::default());
        let actions = match self.tables.action(state, token) {
            Action::Split(split) => self.tables.choices(split).collect(),
            action => vec![action],
        };
        for action in actions {
            let (production, left) = match action {
                Action::Shift(target) => {
                    self.shift(node, Goto::State(target));
                    continue;
                }
                Action::ShiftReduce(production) => {
                    self.shift(node, Goto::Reduce(production));
                    continue;
                }
                Action::Reduce(production) => (Some(production), self.tables.length(production)),
                Action::Accept => (None, 1),
                Action::Error | Action::Split(_) => continue,
            };
            self.infer(pops(node, production, left, token), None, [None; 2]);
        }
    }

    fn shift(&mut self, node: Node, target: Goto) {
        for index in 0..self.lookaheads.len() {
            let fact = self.pushed(node, target, self.lookaheads[index]);
            self.infer(fact, Some(node.1), [None; 2]);
        }
    }

    /// The fact that follows when a symbol that leads to `target` is pushed on `node`.
    fn pushed(&self, node: Node, target: Goto, lookahead: Terminal) -> Fact {
        match target {
            Goto::State(state) => Fact::Above(node, (state, lookahead)),
            Goto::Reduce(it) => pops(node, Some(it), self.tables.length(it) - 1, lookahead),
        }
    }

    /// Draws all that follows from a fact and the earlier ones. True if it is an acceptance.
    fn follow(&mut self, fact: usize) -> bool {
        match self.facts.key(fact) {
            Fact::Above(_, node) => {
                self.enter(node);
                for pop in self.note(node, 0, fact) {
                    self.descend(fact, pop);
                }
            }
            Fact::Pops {
                node, left: 1.., ..
            } => {
                for above in self.note(node, 1, fact) {
                    self.descend(above, fact);
                }
            }
            Fact::Pops {
                node,
                production: Some(production),
                lookahead,
                ..
            } => {
                let target = self.tables.goto(node.0, self.tables.left_side(production));
                let pushed = self.pushed(node, target, lookahead);
                self.infer(pushed, None, [Some(fact), None]);
            }
            Fact::Pops { .. } => return true,
        }
        false
    }

    /// Adds a fact to one of a node's lists, and gives the other.
    fn note(&mut self, node: Node, list: usize, fact: usize) -> Vec<usize> {
        let lists = self.nodes.entry(node).or_default();
        lists[list].push(fact);
        lists[1 - list].clone()
    }

    fn descend(&mut self, above: usize, pop: usize) {
        if let Fact::Above(below, _) = self.facts.key(above)
            && let Fact::Pops {
                production,
                left,
                lookahead,
                ..
            } = self.facts.key(pop)
        {
            let fact = pops(below, production, left - 1, lookahead);
            self.infer(fact, None, [Some(above), Some(pop)]);
        }
    }
}

fn pops(node: Node, production: Option<Production>, left: usize, lookahead: Terminal) -> Fact {
    Fact::Pops {
        node,
        production,
        left,
        lookahead,
    }
}
