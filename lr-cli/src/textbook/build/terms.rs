//! Small constructors of terms.

use lr_core::ast::{self, Element, Term, TermKind};
use lr_core::source::Place;

pub fn alternative(terms: Vec<Term>, place: Place) -> ast::Alternative {
    let elements = terms.into_iter().map(|term| Element {
        binding: None,
        term,
    });
    ast::Alternative::new(elements.collect(), place)
}

/// The terms for a choice among sequences, of which some may be empty.
pub fn choice(mut sequences: Vec<Vec<Term>>, place: Place) -> Vec<Term> {
    let is_optional = sequences.iter().any(Vec::is_empty);
    sequences.retain(|it| !it.is_empty());
    let terms = match sequences.len() {
        0 => return Vec::new(),
        1 => sequences.remove(0),
        _ => vec![Term {
            kind: TermKind::Group(sequences),
            place,
        }],
    };
    match is_optional {
        true => vec![Term {
            kind: TermKind::Optional(Box::new(single(terms, place))),
            place,
        }],
        false => terms,
    }
}

/// A sequence as one term.
pub fn single(mut terms: Vec<Term>, place: Place) -> Term {
    match terms.len() {
        1 => terms.remove(0),
        _ => Term {
            kind: TermKind::Group(vec![terms]),
            place,
        },
    }
}

/// How many symbols a term has.
pub fn size(term: &Term) -> usize {
    match &term.kind {
        TermKind::Group(sequences) => sequences.iter().flatten().map(size).sum(),
        TermKind::Optional(inner) | TermKind::ZeroOrMore(inner) | TermKind::OneOrMore(inner) => {
            size(inner)
        }
        _ => 1,
    }
}
