//! The rules of a file by name, and its alternatives by number.

use super::Fault;
use crate::ast::{self, Atom, AtomKind, File, RuleOrigin, Term, TermKind};
use crate::grammar;
use crate::ids::AlternativeId;
use crate::lean::Map;

pub(super) struct Rules<'a> {
    pub(super) definitions: Vec<Definition<'a>>,
    by_name: Map<&'a str, usize>,
    file: &'a File,
}

/// A rule with all its alternatives, which other notations may give in several places.
pub(super) struct Definition<'a> {
    pub(super) rule: &'a ast::Rule,
    /// The index in the file of the part that is `pub`, if one is.
    pub(super) entry: Option<usize>,
    pub(super) alternatives: Vec<NumberedAlternative<'a>>,
}

/// An alternative, with the number that messages and trees give it.
#[derive(Clone, Copy)]
pub(super) struct NumberedAlternative<'a> {
    pub(super) syntax: &'a ast::Alternative,
    /// An action in the middle of an alternative has no number of its own: it has that of the
    /// next alternative, until the one that uses it is known.
    pub(super) id: AlternativeId,
    /// The alternative's position in the file, mid-rule actions included.
    pub(super) order: usize,
}

impl<'a> Rules<'a> {
    pub(super) fn gather(file: &'a File, faults: &mut Vec<Fault>) -> Self {
        let mut rules = Self {
            definitions: Vec::new(),
            by_name: Map::default(),
            file,
        };
        let (mut numbered, mut order) = (0, 0);
        for (position, rule) in file.rules.iter().enumerate() {
            let index = *rules
                .by_name
                .get_or_insert(&rule.name.text, || rules.definitions.len());
            if index == rules.definitions.len() {
                rules.definitions.push(Definition {
                    rule,
                    entry: None,
                    alternatives: Vec::new(),
                });
            }
            let definition = &mut rules.definitions[index];
            let first = definition.rule;
            let reopens = rule.origin != RuleOrigin::Native && first.origin != RuleOrigin::Native;
            if !std::ptr::eq(first, rule) && !reopens {
                let (name, place) = (rule.name.text.clone(), rule.name.place);
                faults.push(Fault::Redefined {
                    what: "rule",
                    name,
                    place,
                    first: first.name.place,
                });
            }
            if rule.visibility.is_some() {
                definition.entry.get_or_insert(position);
            }
            for syntax in &rule.alternatives {
                definition.alternatives.push(NumberedAlternative {
                    syntax,
                    id: AlternativeId::new(numbered),
                    order,
                });
                numbered += usize::from(rule.origin != RuleOrigin::MidRuleAction);
                order += 1;
            }
        }
        rules.check_entry_points(faults);
        rules
    }

    fn check_entry_points(&self, faults: &mut Vec<Fault>) {
        let entries = || {
            self.definitions
                .iter()
                .filter(|definition| definition.entry.is_some())
        };
        if entries().next().is_none() && !self.file.incomplete {
            let first_rule = self
                .file
                .rules
                .first()
                .map(|r| (r.name.text.clone(), r.name.place));
            faults.push(Fault::NoEntryPoint { first_rule });
        }
        for Definition { rule, .. } in entries().filter(|entry| !entry.is_plain()) {
            let (name, place) = (rule.name.text.clone(), rule.name.place);
            faults.push(Fault::InvalidEntryPoint {
                name,
                place,
                inline: rule.params.is_empty(),
            });
        }
    }

    /// The index of the definition with this name.
    pub(super) fn find(&self, name: &str) -> Option<usize> {
        self.by_name.get(name).copied()
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &'a str> + '_ {
        self.by_name.keys().copied()
    }

    pub(super) fn describe_alternatives(&self) -> Vec<grammar::Alternative> {
        let is_mid_rule = |term: &Term| match &term.kind {
            TermKind::Atom(Atom {
                kind: AtomKind::Name,
                text,
                ..
            }) => self.find(text).is_some_and(|index| {
                self.definitions[index].rule.origin == RuleOrigin::MidRuleAction
            }),
            _ => false,
        };
        let mut described = Vec::new();
        for rule in self
            .file
            .rules
            .iter()
            .filter(|rule| rule.origin != RuleOrigin::MidRuleAction)
        {
            for alternative in &rule.alternatives {
                let terms = alternative.elements.iter().map(|element| &element.term);
                let foreign = rule.origin == RuleOrigin::Foreign;
                let mut text = String::new();
                write_sequence(
                    &mut text,
                    terms.filter(|term| !(foreign && is_mid_rule(term))),
                );
                described.push(grammar::Alternative {
                    rule: rule.name.text.clone(),
                    text,
                    place: alternative.place,
                    prec: alternative.prec.as_ref().map(Atom::spelling),
                });
            }
        }
        described
    }
}

impl NumberedAlternative<'_> {
    /// The alternative's `%dprec`, or 0.
    pub(super) fn dprec(&self) -> u32 {
        self.syntax.dprec.map_or(0, |(dprec, _)| dprec)
    }
}

impl Definition<'_> {
    /// Whether the rule is one nonterminal: not `#[inline]`, and without parameters.
    pub(super) fn is_plain(&self) -> bool {
        self.rule.inline.is_none() && self.rule.params.is_empty()
    }
}

fn write_sequence<'a>(text: &mut String, terms: impl Iterator<Item = &'a Term>) {
    let start = text.len();
    for term in terms {
        if text.len() > start {
            text.push(' ');
        }
        write_term(text, term);
    }
    if text.len() == start {
        text.push_str("%empty");
    }
}

fn write_term(text: &mut String, term: &Term) {
    let (inner, suffix) = match &term.kind {
        TermKind::Atom(atom) => return text.push_str(&atom.spelling()),
        TermKind::Apply(name, arguments) => {
            text.push_str(&name.text);
            for (index, argument) in arguments.iter().enumerate() {
                text.push_str(if index == 0 { "<" } else { ", " });
                write_term(text, argument);
            }
            return text.push('>');
        }
        TermKind::Group(sequences) => {
            for (index, sequence) in sequences.iter().enumerate() {
                text.push_str(if index == 0 { "(" } else { " | " });
                write_sequence(text, sequence.iter());
            }
            return text.push(')');
        }
        TermKind::Optional(inner) => (inner, '?'),
        TermKind::ZeroOrMore(inner) => (inner, '*'),
        TermKind::OneOrMore(inner) => (inner, '+'),
    };
    write_term(text, inner);
    text.push(suffix);
}
