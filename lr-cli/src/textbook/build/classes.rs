//! The classes and exceptions of a grammar, as choices among disjoint terminals.

use std::collections::HashMap;

use lr_core::ast::Limit;

use crate::budget::{Budget, Exhausted};
use crate::textbook::charset::{CharSet, Partition};
use crate::textbook::fault::{FaultKind, Findings};
use crate::textbook::rule::{Alternative, Expr, Rule, expressions};

#[derive(Default)]
pub struct Classes {
    /// The set of each exception, by the offsets at which its text starts and ends.
    exceptions: HashMap<(usize, usize), CharSet>,
    partition: Partition,
    /// All the characters that some class matches.
    pub matched: CharSet,
}

impl Classes {
    /// `terminals` are the grammar's terminals of one character, with which a class may overlap.
    pub fn new(
        rules: &[Rule],
        terminals: impl Iterator<Item = char>,
        budget: &mut Budget,
        findings: &mut Findings,
    ) -> Result<Self, Exhausted> {
        let mut definitions: HashMap<&str, Vec<&Alternative>> = HashMap::new();
        for rule in rules {
            definitions
                .entry(&rule.name.name)
                .or_default()
                .extend(&rule.alternatives);
        }
        let (mut sets, mut exceptions) = (Vec::new(), HashMap::new());
        let mut classes = expressions(rules);
        classes.retain(|it| matches!(it, Expr::Class(..) | Expr::Except(..)));
        for expr in classes {
            let (set, written) = (as_set(expr, &definitions, 0, budget), expr.written());
            // `as_set` also gives up when the budget runs out.
            budget.spend(0)?;
            match set {
                None => findings.fault(FaultKind::Exception, written.place()),
                Some(set) if set.is_empty() => {
                    findings.fault(FaultKind::EmptyClass, written.place())
                }
                Some(set) => {
                    if matches!(expr, Expr::Except(..)) {
                        exceptions.insert((written.start, written.end()), set.clone());
                    }
                    sets.push(set);
                }
            }
        }
        if sets.is_empty() {
            return Ok(Self::default());
        }
        let matched = CharSet::union(&sets);
        sets.extend(terminals.map(CharSet::single));
        Ok(Self {
            exceptions,
            partition: Partition::new(sets, budget)?,
            matched,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.matched.is_empty()
    }

    /// The disjoint sets that make up a class or an exception.
    pub fn blocks<'s>(&'s self, expr: &'s Expr) -> impl Iterator<Item = &'s CharSet> {
        let set = match expr {
            Expr::Class(set, _) => Some(set),
            _ => self
                .exceptions
                .get(&(expr.written().start, expr.written().end())),
        };
        set.into_iter().flat_map(|set| self.partition.blocks(set))
    }
}

/// The characters that an expression matches, if all that it matches is single characters.
fn as_set(
    expr: &Expr,
    definitions: &HashMap<&str, Vec<&Alternative>>,
    depth: usize,
    budget: &mut Budget,
) -> Option<CharSet> {
    if depth > Limit::Terms.most() || budget.spend(1).is_err() {
        return None;
    }
    let mut inner = |parts: &[Expr]| match parts {
        [only] => as_set(only, definitions, depth + 1, budget),
        _ => None,
    };
    let members: Option<Vec<_>> = match expr {
        Expr::Class(set, _) => return Some(set.clone()),
        Expr::Except(both, _) => return Some(inner(&both[..1])?.without(&inner(&both[1..])?)),
        Expr::Repeat(..) => return None,
        Expr::Symbol(word) if word.is_quoted => return word.character().map(CharSet::single),
        Expr::Symbol(word) => definitions
            .get(&*word.name)?
            .iter()
            .map(|it| inner(&it.parts))
            .collect(),
        Expr::Group(sequences, _) => sequences.iter().map(|it| inner(it)).collect(),
    };
    Some(CharSet::union(&members?))
}
