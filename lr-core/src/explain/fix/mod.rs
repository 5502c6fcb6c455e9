//! Changes to a grammar that remove conflicts.

mod custom;
mod effect;
mod inline;
mod precedence;
mod trials;

pub use effect::Effect;
pub(super) use trials::Trials;

use crate::grammar::{Algorithm, Associativity, Grammar, Level, Symbol};
use crate::ids::{AlternativeId, NonterminalId, TerminalId};

/// Edits to make together.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Fix {
    pub edits: Vec<Edit>,
    pub effect: Effect,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Edit {
    Algorithm(Algorithm),
    /// Put `%shift` on the alternative.
    Shift(AlternativeId),
    /// Put `#[inline]` on the rule.
    Inline(NonterminalId),
    /// End the alternative in this rule, in place of its last symbol.
    Operand(AlternativeId, NonterminalId),
    /// Move the alternative to this rule.
    Move(AlternativeId, NonterminalId),
    /// All the precedence declarations, and a `%prec` for each of these alternatives.
    Precedence(Vec<Line>, Vec<(AlternativeId, String)>),
}

/// A precedence declaration.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Line {
    pub associativity: Associativity,
    pub members: Vec<Member>,
    /// The declaration that it replaces.
    pub was: Option<Level>,
    pub is_changed: bool,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Member {
    pub spelling: String,
    pub terminal: Option<TerminalId>,
}

impl Fix {
    pub(super) fn of(edit: Edit) -> Self {
        Self::all(vec![edit])
    }

    fn all(edits: Vec<Edit>) -> Self {
        Self {
            edits,
            effect: Effect::default(),
        }
    }

    /// What the grammar would be lowered to. `None` if that is too large.
    fn applied_to(&self, grammar: &Grammar) -> Option<Grammar> {
        let mut grammar = grammar.clone();
        for edit in &self.edits {
            match *edit {
                Edit::Algorithm(algorithm) => grammar.algorithm = algorithm,
                Edit::Shift(alternative) => {
                    for index in productions_of(&grammar, alternative) {
                        grammar.productions[index].yields_to_shift = true;
                    }
                }
                Edit::Inline(rule) => inline::apply(&mut grammar, rule)?,
                Edit::Operand(alternative, rule) => {
                    for index in productions_of(&grammar, alternative) {
                        *grammar.productions[index].rhs.last_mut()? = Symbol::Nonterminal(rule);
                    }
                }
                Edit::Move(alternative, rule) => {
                    for index in productions_of(&grammar, alternative) {
                        grammar.productions[index].lhs = rule;
                    }
                }
                Edit::Precedence(ref lines, ref marks) => {
                    precedence::apply(&mut grammar, lines, marks);
                }
            }
        }
        Some(grammar)
    }
}

/// The productions that `%shift` or `%prec` on an alternative acts on.
fn productions_of(grammar: &Grammar, alternative: AlternativeId) -> Vec<usize> {
    let is_own = |&index: &usize| {
        let production = &grammar.productions[index];
        production.alternative == alternative
            && !grammar.nonterminal(production.lhs).kind.is_made_up()
    };
    (0..grammar.productions.len()).filter(is_own).collect()
}
