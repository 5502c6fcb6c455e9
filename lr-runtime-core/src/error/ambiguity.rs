//! The error for text with two parses.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt::{self, Display, Formatter};

use super::{Cause, ParseError};
use crate::tables::{Language, Production, Symbol};
use crate::token::Span;

/// How many characters a message keeps at each end of a long phrase. Two readings may differ in
/// where it starts, or in where it ends.
const KEPT_AT_EACH_END: usize = 12;

/// A part of the input that one rule reads in two ways.
#[derive(Clone, Debug)]
pub(crate) struct Ambiguity {
    pub(crate) span: Span,
    pub(crate) readings: [Reading; 2],
}

#[derive(Clone, Debug)]
pub(crate) struct Reading {
    pub(crate) production: Production,
    /// The span of each of its symbols.
    pub(crate) spans: Vec<Span>,
}

/// Two readings of one rule, each as its symbols with what they cover: `e[1+2] + e[3]`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct TwoReadings {
    rule: &'static str,
    readings: [String; 2],
}

impl Display for TwoReadings {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let [one, other] = &self.readings;
        let rule = self.rule;
        if one == other {
            return write!(f, "ambiguous `{rule}`: two alternatives read it as `{one}`");
        }
        write!(
            f,
            "ambiguous `{rule}`: it reads as `{one}` and as `{other}`"
        )
    }
}

impl<E> ParseError<E> {
    pub(crate) fn ambiguous(language: &Language, found: &Ambiguity, text: Option<&str>) -> Self {
        let rule = language.tables.left_side(found.readings[0].production);
        let readings = TwoReadings {
            rule: language.symbols.name(Symbol::Nonterminal(rule)),
            readings: (found.readings.each_ref()).map(|reading| written(language, reading, text)),
        };
        Self::new(Cause::Ambiguous(readings), found.span)
    }
}

fn written(language: &Language, reading: &Reading, text: Option<&str>) -> String {
    if reading.spans.is_empty() {
        return "%empty".into();
    }
    let symbols = language.symbols.right_side(reading.production);
    let parts = symbols.zip(&reading.spans).map(|(symbol, &span)| {
        let name = language.symbols.name(symbol);
        let Span { start, end } = span;
        match (symbol, text.and_then(|text| text.get(start..end))) {
            (Symbol::Terminal(_), None | Some("")) => name.into(),
            (Symbol::Terminal(_), Some(token)) => shortened(token),
            (Symbol::Nonterminal(_), Some(phrase)) => format!("{name}[{}]", shortened(phrase)),
            (Symbol::Nonterminal(_), None) => format!("{name}[{start}..{end}]"),
        }
    });
    parts.collect::<Vec<_>>().join(" ")
}

fn shortened(phrase: &str) -> String {
    let mut bounds = phrase.char_indices().map(|(index, _)| index);
    let head = bounds.nth(KEPT_AT_EACH_END);
    match head.zip(bounds.nth_back(KEPT_AT_EACH_END - 1)) {
        Some((head, tail)) => format!("{}…{}", &phrase[..head], &phrase[tail..]),
        None => phrase.into(),
    }
}
