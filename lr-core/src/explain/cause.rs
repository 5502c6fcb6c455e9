//! From a group of conflicts and their examples to the reason for them, and the fixes to try.

use super::example::Derivation;
use super::fix::{Edit, Fix, Trials};
use super::group::GroupKind;
use super::operators::Operators;
use super::{ConflictPair, Overlap, RivalAction};
use crate::analysis::Recursion;
use crate::grammar::{Algorithm, Grammar, NonterminalKind, Symbol};
use crate::ids::{NonterminalId, ProductionId};

#[derive(Clone, Debug)]
pub struct Cause {
    /// Indices into the explanation's conflicts. The first has the best example.
    pub conflicts: Vec<usize>,
    pub reason: Reason,
    /// The two rules that look alike, if the conflicts come from such a pair.
    pub overlap: Option<Overlap>,
    /// The tables were built again with it, and had none of these conflicts.
    pub fix: Option<Fix>,
    /// Neither `%expect`, `%expect_rr` nor `glr` allows for it.
    pub is_error: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// `lr0` or `slr` reduces before a token that cannot follow there.
    WeakAlgorithm,
    /// LALR has one state for two places, each of which alone has no conflict.
    MergedStates,
    /// An operator meets itself, and nothing says how that groups.
    Associativity,
    /// Nothing says which of two operators binds tighter.
    Precedence,
    /// In a grammar with a rule for each level of precedence, this production ends in an operand
    /// of a looser level.
    LooseOperand(ProductionId),
    /// An optional ending fits an inner and an outer construct, as `else` does.
    Dangling,
    /// The rule derives itself.
    Cycle(NonterminalId),
    /// Two alternatives match the same tokens, in the same place.
    SameText,
    /// The example has two parses, for none of the reasons above.
    Ambiguous,
    /// Only a later token tells which action is right.
    Lookahead,
    /// No input with two parses turned up, but there may be one.
    Unknown,
}

/// `is_exhausted`: the search for two parses came to its end.
pub(super) fn reason(
    grammar: &Grammar,
    operators: &Operators,
    kind: GroupKind,
    pair: &ConflictPair,
    is_exhausted: bool,
) -> Reason {
    let example = pair.example.as_ref();
    let parses = (example.filter(|_| pair.is_ambiguous())).and_then(|example| example.both());
    let parses = match (kind, parses) {
        (GroupKind::WeakAlgorithm, _) => return Reason::WeakAlgorithm,
        (GroupKind::Merging { .. }, _) => return Reason::MergedStates,
        (_, Some(parses)) => parses,
        _ if is_exhausted && example.is_some_and(|it| it.shares_prefix()) => {
            return Reason::Lookahead;
        }
        _ => return Reason::Unknown,
    };
    if let Some(rule) = parses
        .into_iter()
        .find_map(|derivation| cycle(derivation).or_else(|| list_of_nothing(grammar, derivation)))
    {
        return Reason::Cycle(rule);
    }
    if kind == GroupKind::Operators && operators.has_own_operator(pair) {
        return match operators.operator_after(pair) {
            _ if operators.has_loose_operand(pair.reduce) => Reason::LooseOperand(pair.reduce),
            Some(after) if after == pair.reduce => Reason::Associativity,
            _ => Reason::Precedence,
        };
    }
    if kind == GroupKind::Operators {
        // With a rule for each level, conflicts arise also where one level becomes the next.
        let mut used = parses
            .iter()
            .flat_map(|derivation| &derivation.nodes)
            .filter_map(|node| node.production);
        if let Some(loose) = used.find(|&id| operators.has_loose_operand(id)) {
            return Reason::LooseOperand(loose);
        }
    }
    let span = |derivation: &Derivation| {
        let node = derivation.written(grammar, derivation.decided()?)?;
        Some(derivation.nodes[node].span.clone())
    };
    if dangles(grammar, pair, parses[0]) == Some(true) {
        Reason::Dangling
    } else if span(parses[0]) == span(parses[1]) {
        Reason::SameText
    } else {
        Reason::Ambiguous
    }
}

/// Whether the token that an inner construct could take goes, once that is reduced, to the same
/// part of an outer one.
fn dangles(grammar: &Grammar, pair: &ConflictPair, reduced: &Derivation) -> Option<bool> {
    let RivalAction::Shift(id) = pair.rival else {
        return None;
    };
    let (short, long) = (grammar.production(pair.reduce), grammar.production(id));
    let holder = reduced.nodes[reduced.token()?].parent?;
    let goes_on = long.lhs == short.lhs && long.rhs.starts_with(&short.rhs) && long.rhs.len() > 1;
    let is_outer = |node: usize| {
        let node = &reduced.nodes[node];
        node.production == Some(pair.reduce) && node.span.start < reduced.point
    };
    Some(
        reduced.nodes[holder].production == Some(id)
            && (goes_on || reduced.ancestors(holder).any(is_outer)),
    )
}

/// A list with an empty element at the point of decision.
fn list_of_nothing(grammar: &Grammar, derivation: &Derivation) -> Option<NonterminalId> {
    let above = derivation
        .ancestors(derivation.decided()?)
        .map(|node| &derivation.nodes[node]);
    above
        .take_while(|node| node.span.is_empty())
        .find_map(|node| match node.symbol {
            Symbol::Nonterminal(id)
                if grammar.nonterminal(id).kind == NonterminalKind::Repetition =>
            {
                let is_cyclic = Recursion::find(grammar)?.is_cyclic(id);
                is_cyclic.then_some(id)
            }
            _ => None,
        })
}

/// A rule that stands in the tree above itself, over the same tokens.
fn cycle(derivation: &Derivation) -> Option<NonterminalId> {
    derivation
        .nodes
        .iter()
        .enumerate()
        .find_map(|(index, node)| {
            let above = derivation
                .ancestors(index)
                .skip(1)
                .map(|up| &derivation.nodes[up]);
            let mut same_span = above.take_while(|above| above.span == node.span);
            match node.symbol {
                Symbol::Nonterminal(id) if same_span.any(|up| up.symbol == node.symbol) => Some(id),
                _ => None,
            }
        })
}

/// The first fix that works, and the reason, which a fix may make plainer.
pub(super) fn find_fix(
    trials: &mut Trials,
    operators: &Operators,
    kind: GroupKind,
    reason: Reason,
    pairs: &[&ConflictPair],
) -> (Reason, Option<Fix>) {
    let grammar = operators.grammar;
    let algorithm = |algorithm| Some(Fix::of(Edit::Algorithm(algorithm)));
    let fix = match reason {
        Reason::WeakAlgorithm => algorithm(Algorithm::Lalr),
        Reason::MergedStates => algorithm(Algorithm::Ielr).filter(|_| {
            kind == GroupKind::Merging { is_proven: true } && grammar.algorithm != Algorithm::Glr
        }),
        Reason::Associativity | Reason::Precedence | Reason::LooseOperand(_) => {
            let is_flat = pairs.iter().all(|pair| operators.has_own_operator(pair));
            let declared = is_flat
                .then(|| trials.precedence(operators, pairs))
                .flatten();
            let layered = || match reason {
                Reason::LooseOperand(production) => trials.layer(operators, production, pairs),
                _ => None,
            };
            declared.or_else(layered).or_else(|| trials.shift(pairs))
        }
        Reason::Dangling | Reason::SameText | Reason::Ambiguous => trials.shift(pairs),
        Reason::Lookahead => trials.inline(pairs),
        Reason::Unknown => match trials.inline(pairs) {
            Some(fix) => return (Reason::Lookahead, Some(fix)),
            None => trials.shift(pairs),
        },
        Reason::Cycle(_) => None,
    };
    (reason, fix)
}
