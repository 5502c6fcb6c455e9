//! Two rules that can match the same text in the same place, until a later token tells which was
//! meant. The target of an assignment and an expression are the usual pair:
//!
//! ```text
//! stmt = target "=" expr | expr        ( a • , b ) = c        ( a • , b )
//! ```
//!
//! They conflict in each form that they share, and all of those conflicts have this one cause.

use super::example::{Derivation, Example};
use crate::grammar::{Grammar, Symbol};
use crate::ids::NonterminalId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Overlap {
    /// The rule that has both.
    pub parent: NonterminalId,
    /// The one that seems to match less, such as `target`.
    pub narrow: NonterminalId,
    pub wide: NonterminalId,
}

impl Overlap {
    /// The outermost rules in which the two derivations of an example differ.
    pub(super) fn of(grammar: &Grammar, example: &Example) -> Option<Self> {
        let both = example
            .both()
            .filter(|_| example.shares_prefix() && !example.is_ambiguous())?;
        let (ours, theirs) = (spine(grammar, both[0])?, spine(grammar, both[1])?);
        let depth = ours.iter().zip(&theirs).position(|(a, b)| a != b)?;
        let (parent, _) = ours[depth.checked_sub(1)?];
        let ((first, start), (second, other_start)) = (ours[depth], theirs[depth]);
        let [narrow, wide] = by_width(grammar, first, second);
        (start == other_start).then_some(Self {
            parent,
            narrow,
            wide,
        })
    }

    /// Whether both are one cause: `target` against `expr`, and `targets` against `expr`.
    pub(super) fn is_like(&self, other: &Self) -> bool {
        let shared = usize::from(self.parent == other.parent)
            + usize::from(self.narrow == other.narrow)
            + usize::from(self.wide == other.wide);
        shared >= 2
    }
}

/// The user's rules from the root down to the decision, each with the index of its first token.
fn spine(grammar: &Grammar, derivation: &Derivation) -> Option<Vec<(NonterminalId, usize)>> {
    let mut rules = Vec::new();
    for node in derivation.ancestors(derivation.decided()?) {
        let node = &derivation.nodes[node];
        if let Symbol::Nonterminal(id) = node.symbol
            && !grammar.nonterminal(id).kind.is_made_up()
        {
            rules.push((id, node.span.start));
        }
    }
    rules.reverse();
    Some(rules)
}

/// The narrower rule first. A target can hold an expression, as in `a[i]`, and seldom the reverse;
/// where that does not decide, the wider is the one that can begin with more productions.
fn by_width(grammar: &Grammar, a: NonterminalId, b: NonterminalId) -> [NonterminalId; 2] {
    let by_lhs = grammar.productions_by_lhs();
    // Which rules `from` reaches through the first `length` symbols of each production.
    let reached = |from: NonterminalId, length: usize| {
        let (mut seen, mut pending) = (vec![false; by_lhs.len()], vec![from]);
        while let Some(rule) = pending.pop() {
            if std::mem::replace(&mut seen[rule.index()], true) {
                continue;
            }
            for &id in &by_lhs[rule.index()] {
                for symbol in grammar.production(id).rhs.iter().take(length) {
                    if let &Symbol::Nonterminal(next) = symbol {
                        pending.push(next);
                    }
                }
            }
        }
        seen
    };
    let width = |rule: NonterminalId, other: NonterminalId| {
        let corners = reached(rule, 1).into_iter().zip(&by_lhs);
        let beginnings: usize = corners.map(|(is, all)| usize::from(is) * all.len()).sum();
        (!reached(rule, usize::MAX)[other.index()], beginnings)
    };
    if width(a, b) <= width(b, a) {
        [a, b]
    } else {
        [b, a]
    }
}
