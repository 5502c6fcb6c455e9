//! A grammar in the middle of being rewritten.

use std::collections::{HashMap, HashSet};

use lr_core::analysis::Usefulness;
use lr_core::grammar::{Alternative, Grammar, Nonterminal, NonterminalKind, Production, Symbol};
use lr_core::ids::{AlternativeId, NonterminalId};

use super::useless::keep_only;
use crate::analysis::nonterminals_in;

/// Past this many primes, new names are numbered.
const MOST_PRIMES: usize = 3;

pub type Rhs = Vec<Symbol>;

pub struct Draft<'g> {
    original: &'g Grammar,
    nonterminals: Vec<Nonterminal>,
    /// The alternatives of each nonterminal.
    pub rules: Vec<Vec<Rhs>>,
    /// For each nonterminal, the original one that it was split from, else itself.
    roots: Vec<NonterminalId>,
    /// How many nonterminals have been split from each original one.
    split_counts: HashMap<NonterminalId, usize>,
    taken: HashSet<String>,
}

impl<'g> Draft<'g> {
    pub fn new(original: &'g Grammar) -> Self {
        let mut rules = vec![Vec::new(); original.nonterminals.len()];
        for production in &original.productions {
            rules[production.lhs.index()].push(production.rhs.clone());
        }
        let terminals = original.terminals.iter().map(|it| it.name.clone());
        let nonterminals = original.nonterminals.iter().map(|it| it.name.clone());
        Self {
            original,
            nonterminals: original.nonterminals.clone(),
            rules,
            roots: original.nonterminal_ids().collect(),
            split_counts: HashMap::new(),
            taken: terminals.chain(nonterminals).collect(),
        }
    }

    /// A new nonterminal with no alternatives yet, named after `parent`.
    pub fn split_from(&mut self, parent: NonterminalId) -> NonterminalId {
        let root = self.roots[parent.index()];
        let original = self.original.nonterminal(root);
        let count = self.split_counts.entry(root).or_default();
        let name = loop {
            *count += 1;
            let name = derived_name(&original.name, *count);
            if self.taken.insert(name.clone()) {
                break name;
            }
        };
        self.nonterminals.push(Nonterminal {
            name,
            kind: NonterminalKind::Rule,
            ..original.clone()
        });
        self.roots.push(root);
        self.rules.push(Vec::new());
        NonterminalId::new(self.rules.len() - 1)
    }

    /// The rewritten grammar. Each new rule follows the one it was split from. Rules that became
    /// unreachable are dropped, and so is precedence, which applied to the old alternatives.
    pub fn finish(self) -> Grammar {
        let mut grammar = Grammar {
            nonterminals: self.nonterminals,
            productions: Vec::new(),
            alternatives: Vec::new(),
            levels: Vec::new(),
            expect: None,
            expect_rr: None,
            ..self.original.clone()
        };
        for terminal in &mut grammar.terminals {
            terminal.level = None;
        }
        let mut order: Vec<_> = grammar.nonterminal_ids().collect();
        order.sort_by_key(|id| self.roots[id.index()]);
        for lhs in order {
            for rhs in &self.rules[lhs.index()] {
                add_production(&mut grammar, lhs, rhs.clone());
            }
        }

        // What was useless before is the user's to remove, so it stays, with all that it uses.
        let before = Usefulness::new(self.original);
        let mut kept = vec![false; self.rules.len()];
        let mut found = grammar.starts.clone();
        let originals = self.original.nonterminal_ids();
        found.extend(originals.filter(|&id| !before.nonterminal_is_useful(id)));
        while let Some(id) = found.pop() {
            if !std::mem::replace(&mut kept[id.index()], true) {
                let uses = self.rules[id.index()].iter();
                found.extend(uses.flat_map(|rhs| nonterminals_in(rhs)).map(|it| it.1));
            }
        }
        keep_only(&grammar, |id| kept[grammar.production(id).lhs.index()])
    }
}

/// `A'`, `A''`, `A'''`, `A_4`, inside the angle brackets if the name is in some.
fn derived_name(name: &str, count: usize) -> String {
    let suffix = match count {
        ..=MOST_PRIMES => "'".repeat(count),
        _ => format!("_{count}"),
    };
    match name.strip_suffix('>').filter(|_| name.starts_with('<')) {
        Some(inside) => format!("{inside}{suffix}>"),
        None => format!("{name}{suffix}"),
    }
}

fn add_production(grammar: &mut Grammar, lhs: NonterminalId, rhs: Rhs) {
    let spellings: Vec<_> = rhs.iter().map(|&it| grammar.spelling(it)).collect();
    grammar.productions.push(Production {
        lhs,
        rhs,
        level: None,
        yields_to_shift: false,
        dprec: 0,
        alternative: AlternativeId::new(grammar.alternatives.len()),
        node: Default::default(),
    });
    grammar.alternatives.push(Alternative {
        rule: grammar.nonterminal(lhs).name.clone(),
        text: spellings.join(" "),
        place: grammar.nonterminal(lhs).place,
        prec: None,
    });
}

/// Keeps the first of equal alternatives.
pub fn without_repeats(mut alternatives: Vec<Rhs>) -> Vec<Rhs> {
    let mut seen = HashSet::new();
    alternatives.retain(|rhs| seen.insert(rhs.clone()));
    alternatives
}
