//! Rules with their right sides parsed, in whichever dialect they were written.

use super::charset::CharSet;
use super::text::Text;
use super::words::Word;

pub struct Rule<'a> {
    /// The number or bullet before it, or nothing.
    pub label: &'a str,
    pub name: Word<'a>,
    pub alternatives: Vec<Alternative<'a>>,
}

pub struct Alternative<'a> {
    pub parts: Vec<Expr<'a>>,
    /// The words from its first `%prec`, `%shift` or `%dprec` on.
    pub modifiers: Vec<Word<'a>>,
    /// Its parts, or if it has none, the sign before it.
    pub written: Text<'a>,
}

/// Plain BNF has only symbols. The parser of EBNF limits how deep the others nest.
pub enum Expr<'a> {
    Symbol(Word<'a>),
    /// Any one character of a set.
    Class(CharSet, Text<'a>),
    /// Alternatives in brackets.
    Group(Vec<Vec<Expr<'a>>>, Text<'a>),
    Repeat(Box<Expr<'a>>, Count, Text<'a>),
    /// `a - b`: what the first matches and the second does not.
    Except(Box<[Expr<'a>; 2]>, Text<'a>),
}

/// How often something is repeated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Count {
    pub least: usize,
    pub most: Option<usize>,
}

impl Count {
    pub const OPTIONAL: Self = Self::new(0, Some(1));
    pub const ZERO_OR_MORE: Self = Self::new(0, None);
    pub const ONE_OR_MORE: Self = Self::new(1, None);

    pub const fn new(least: usize, most: Option<usize>) -> Self {
        Self { least, most }
    }

    /// Reads `3`, or two bounds with `separator` between them, of which either may be left out.
    pub fn parse(text: &str, separator: char) -> Option<Self> {
        let (least, most) = text.split_once(separator).unwrap_or((text, text));
        let bound = |digits: &str| match digits {
            "" => Some(None),
            _ => digits.parse().ok().map(Some),
        };
        let count = Self::new(bound(least)?.unwrap_or(0), bound(most)?);
        (!text.is_empty() && count.most.is_none_or(|most| most >= count.least)).then_some(count)
    }
}

impl<'a> Expr<'a> {
    pub fn written(&self) -> Text<'a> {
        match self {
            Self::Symbol(word) => word.written,
            Self::Class(_, text)
            | Self::Group(_, text)
            | Self::Repeat(_, _, text)
            | Self::Except(_, text) => *text,
        }
    }

    /// Calls `visit` on this expression, and then on all those within it.
    pub fn walk<'e>(&'e self, visit: &mut impl FnMut(&'e Self)) {
        visit(self);
        match self {
            Self::Symbol(_) | Self::Class(..) => {}
            Self::Group(sequences, _) => sequences.iter().flatten().for_each(|it| it.walk(visit)),
            Self::Repeat(inner, ..) => inner.walk(visit),
            Self::Except(both, _) => both.iter().for_each(|it| it.walk(visit)),
        }
    }
}

/// Every expression of the rules, in the order written.
pub fn expressions<'r, 'a>(rules: &'r [Rule<'a>]) -> Vec<&'r Expr<'a>> {
    let mut all = Vec::new();
    let alternatives = rules.iter().flat_map(|rule| &rule.alternatives);
    for part in alternatives.flat_map(|it| &it.parts) {
        part.walk(&mut |expr| all.push(expr));
    }
    all
}

/// Every symbol on a right side, in the order written.
pub fn symbols<'r, 'a>(rules: &'r [Rule<'a>]) -> impl Iterator<Item = &'r Word<'a>> {
    expressions(rules)
        .into_iter()
        .filter_map(|expr| match expr {
            Expr::Symbol(word) => Some(word),
            _ => None,
        })
}

pub fn is_modifier(word: &Word) -> bool {
    matches!(word.written.text, "%prec" | "%shift" | "%dprec")
}
