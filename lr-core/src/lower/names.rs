//! Checks each use of a name, once, also in a rule with parameters that nothing uses.

use super::rules::Rules;
use super::tokens::Tokens;
use super::{Fault, suggestion};
use crate::ast::{AtomKind, File, Name, Rule, RuleOrigin, Term, TermKind};
use crate::grammar::Algorithm;
use crate::lean::Set;

/// The built-in rules, which all take an item and a separator.
pub(super) const SEPARATED: [&str; 3] = ["sep", "sep1", "sep_trailing"];

struct Checker<'a> {
    file: &'a File,
    rules: &'a Rules<'a>,
    tokens: &'a mut Tokens,
    faults: &'a mut Vec<Fault>,
    /// Which definitions some other rule uses.
    used: Vec<bool>,
    reported: Set<&'a str>,
    level_names: Set<&'a str>,
}

pub(super) fn check(file: &File, rules: &Rules<'_>, tokens: &mut Tokens, faults: &mut Vec<Fault>) {
    let used = vec![false; rules.definitions.len()];
    let members = file.precedences.iter().flat_map(|level| &level.members);
    let named = members.filter(|member| member.kind == AtomKind::Name);
    let mut checker = Checker {
        file,
        rules,
        tokens,
        faults,
        used,
        reported: Set::default(),
        level_names: named.map(|member| member.text.as_str()).collect(),
    };
    for rule in &file.rules {
        checker.rule(rule);
    }
    for (definition, used) in rules.definitions.iter().zip(checker.used) {
        let Rule {
            name, allow_unused, ..
        } = definition.rule;
        let excused = *allow_unused || file.incomplete || definition.entry.is_some();
        if !used && !definition.is_plain() && !excused {
            faults.push(Fault::UnusedRule {
                name: name.text.clone(),
                place: name.place,
            });
        }
    }
}

impl<'a> Checker<'a> {
    fn rule(&mut self, rule: &'a Rule) {
        for (index, param) in rule.params.iter().enumerate() {
            if let Some(first) = rule.params[..index]
                .iter()
                .find(|other| other.text == param.text)
            {
                let (name, place) = (param.text.clone(), param.place);
                self.faults.push(Fault::Redefined {
                    what: "parameter",
                    name,
                    place,
                    first: first.place,
                });
            }
        }
        let glr = matches!(self.file.algorithm, Some((Algorithm::Glr, _)));
        for alternative in &rule.alternatives {
            for element in &alternative.elements {
                self.term(&element.term, rule);
            }
            if let Some((_, place)) = alternative.dprec
                && !glr
                && rule.origin == RuleOrigin::Native
            {
                self.faults.push(Fault::DprecWithoutGlr { place });
            }
        }
    }

    fn term(&mut self, term: &'a Term, within: &Rule) {
        match &term.kind {
            TermKind::Atom(atom) if atom.kind != AtomKind::Name => {
                self.tokens.note_use(atom, self.faults);
            }
            TermKind::Atom(atom) => {
                let wanted = match self.arity(&atom.text, within) {
                    None if self.tokens.note_use(atom, self.faults) => Some(0),
                    None if SEPARATED.contains(&atom.text.as_str()) => Some(2),
                    arity => arity,
                };
                self.compare(&atom.text, term, wanted, 0, within);
            }
            TermKind::Apply(Name { text, .. }, arguments) => {
                let wanted = match self.arity(text, within) {
                    None if SEPARATED.contains(&text.as_str()) => Some(2),
                    None if self.tokens.has_name(text) => Some(0),
                    arity => arity,
                };
                self.compare(text, term, wanted, arguments.len(), within);
                arguments
                    .iter()
                    .for_each(|argument| self.term(argument, within));
            }
            TermKind::Group(sequences) => {
                sequences
                    .iter()
                    .flatten()
                    .for_each(|member| self.term(member, within));
            }
            TermKind::Optional(inner)
            | TermKind::ZeroOrMore(inner)
            | TermKind::OneOrMore(inner) => {
                self.term(inner, within);
            }
        }
    }

    /// How many arguments a parameter or rule takes. It notes the rule as used.
    fn arity(&mut self, name: &str, within: &Rule) -> Option<usize> {
        if within.params.iter().any(|param| param.text == name) {
            return Some(0);
        }
        let index = self.rules.find(name)?;
        self.used[index] |= name != within.name.text;
        Some(self.rules.definitions[index].rule.params.len())
    }

    fn compare(
        &mut self,
        name: &'a str,
        term: &Term,
        wanted: Option<usize>,
        given: usize,
        within: &Rule,
    ) {
        let place = term.place;
        match wanted {
            Some(wanted) if wanted == given => {}
            Some(wanted) => {
                self.faults.push(Fault::WrongArguments {
                    name: name.to_owned(),
                    place,
                    wanted,
                    given,
                });
            }
            None if self.file.incomplete || !self.reported.insert(name) => {}
            None if self.level_names.contains(name) => {
                self.faults.push(Fault::LevelAsSymbol {
                    name: name.to_owned(),
                    place,
                });
            }
            None => {
                let params = within.params.iter().map(|param| param.text.as_str());
                let known = params
                    .chain(self.rules.names().map(|name| name as &str))
                    .chain(self.tokens.texts(AtomKind::Name));
                let built_in = SEPARATED.into_iter().filter(|_| given > 0);
                let known = known.chain(built_in.map(|name| name as &str));
                let similar = suggestion(name, known, self.faults);
                let external = self.tokens.external;
                self.faults.push(Fault::Undefined {
                    name: name.to_owned(),
                    place,
                    similar,
                    external,
                });
            }
        }
    }
}
