//! Checks each use of a name, once, also in a rule with parameters that nothing uses.

use super::rules::Rules;
use super::tokens::Tokens;
use super::{Fault, suggestion};
use crate::ast::{AtomKind, Element, File, Name, Rule, RuleOrigin, RuleParam, Term, TermKind};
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
    /// The undefined names that have been reported.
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
    let outside = Rule::outside();
    for term in file.hints.iter().flat_map(|hint| hint.terms()) {
        checker.term(term, &outside);
    }
    for (definition, used) in rules.definitions.iter().zip(checker.used) {
        let Rule {
            name, allow_unused, ..
        } = definition.rule;
        let may_be_unused = *allow_unused || file.incomplete || definition.entry.is_some();
        if !used && !definition.is_plain() && !may_be_unused {
            faults.push(Fault::UnusedRule {
                name: name.text.clone(),
                place: name.place,
            });
        }
    }
}

impl<'a> Checker<'a> {
    fn rule(&mut self, rule: &'a Rule) {
        for (index, RuleParam { name, .. }) in rule.params.iter().enumerate() {
            if let Some(first) = rule.param_index(&name.text).filter(|&first| first < index) {
                self.faults.push(Fault::Redefined {
                    what: "parameter",
                    name: name.text.clone(),
                    place: name.place,
                    first: rule.params[first].name.place,
                });
            }
        }
        let glr = matches!(self.file.algorithm, Some((Algorithm::Glr, _)));
        for alternative in &rule.alternatives {
            for condition in &alternative.conditions {
                self.condition(&condition.param, rule);
            }
            for element in &alternative.elements {
                self.term(&element.term, rule);
                self.suggest_swapped_binding(element);
            }
            if let Some(Name { text, place }) = alternative.kind.clone() {
                if rule.inline.is_some() {
                    self.faults.push(Fault::KindInInlineRule { place });
                } else if matches!(&*text, "" | "error") || self.tokens.has_name(&text) {
                    self.faults.push(Fault::KindIsTaken { name: text, place });
                }
            }
            if let Some((_, place)) = alternative.dprec
                && !glr
                && rule.origin == RuleOrigin::Native
            {
                self.faults.push(Fault::DprecWithoutGlr { place });
            }
        }
    }

    /// In `expr:x`, where `x` has just been found undefined, `x:expr` was meant.
    fn suggest_swapped_binding(&mut self, element: &Element) {
        if let Some(Fault::Undefined {
            name,
            place,
            similar,
            ..
        }) = self.faults.last_mut()
            && *place == element.term.place
            && let Some(symbol) = element.binding.as_ref().map(|it| it.tokens.to_string())
            && (self.rules.find(&symbol).is_some() || self.tokens.has_name(&symbol))
            && similar.is_none()
        {
            *similar = Some(format!("{name}:{symbol}"));
        }
    }

    fn condition(&mut self, Name { text, place }: &Name, within: &Rule) {
        if !is_const_param(text, within) {
            let constants = within.params.iter().filter(|param| param.is_const);
            let names = constants.map(|param| param.name.text.as_str());
            self.faults.push(Fault::ConditionNotConst {
                name: text.clone(),
                place: *place,
                similar: suggestion(text, names, self.faults),
            });
        }
    }

    /// Checks the argument for `param`, which is `None` if the rule is built in or unknown.
    fn argument(&mut self, argument: &'a Term, param: Option<&RuleParam>, within: &Rule) {
        let is_constant = argument
            .as_name()
            .is_some_and(|name| matches!(name, "true" | "false") || is_const_param(name, within));
        match param {
            Some(param) if param.is_const && !is_constant => {
                self.faults.push(Fault::ArgumentNotConst {
                    param: param.name.text.clone(),
                    place: argument.place,
                });
            }
            Some(param) if param.is_const => {}
            _ => self.term(argument, within),
        }
    }

    /// Whether `name`, where a symbol must stand, is a constant. `true` and `false` are not
    /// reserved, so they are constants only if nothing else has that name.
    fn is_misplaced_constant(&self, name: &str, within: &Rule) -> bool {
        is_const_param(name, within)
            || matches!(name, "true" | "false")
                && within.param_index(name).is_none()
                && self.rules.find(name).is_none()
                && !self.tokens.has_name(name)
                && !self.file.incomplete
    }

    fn term(&mut self, term: &'a Term, within: &Rule) {
        match &term.kind {
            TermKind::Atom(atom) if atom.kind != AtomKind::Name => {
                self.tokens.note_use(atom, self.faults);
            }
            TermKind::Atom(atom) if self.is_misplaced_constant(&atom.text, within) => {
                self.faults.push(Fault::ConstAsSymbol {
                    name: atom.text.clone(),
                    place: atom.place,
                });
            }
            TermKind::Atom(atom) => {
                let wanted = match self.arity(&atom.text, within) {
                    None if self.tokens.note_use(atom, self.faults) => Some(0),
                    None if SEPARATED.contains(&atom.text.as_str()) => Some(2),
                    arity => arity,
                };
                self.check_arity(&atom.text, term, wanted, 0, within);
            }
            TermKind::Apply(Name { text, .. }, arguments) => {
                let wanted = match self.arity(text, within) {
                    None if SEPARATED.contains(&text.as_str()) => Some(2),
                    None if self.tokens.has_name(text) => Some(0),
                    arity => arity,
                };
                self.check_arity(text, term, wanted, arguments.len(), within);
                let callee = self.rules.find(text);
                let params = callee.map_or(&[][..], |it| &self.rules.definitions[it].rule.params);
                for (index, argument) in arguments.iter().enumerate() {
                    self.argument(argument, params.get(index), within);
                }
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

    /// How many arguments a parameter or rule takes. This also marks the rule as used.
    fn arity(&mut self, name: &str, within: &Rule) -> Option<usize> {
        if within.param_index(name).is_some() {
            return Some(0);
        }
        let index = self.rules.find(name)?;
        self.used[index] |= name != within.name.text;
        Some(self.rules.definitions[index].rule.params.len())
    }

    fn check_arity(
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
                let params = within.params.iter().map(|param| param.name.text.as_str());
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

fn is_const_param(name: &str, rule: &Rule) -> bool {
    rule.param_index(name)
        .is_some_and(|index| rule.params[index].is_const)
}
