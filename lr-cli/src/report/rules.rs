//! The rules as they were written, as railroad diagrams.

use std::collections::{BTreeMap, HashMap, HashSet};
use std::io::{self, Write};

use lr_core::ast::{Atom, AtomKind, File, Rule, RuleOrigin, Term, TermKind};
use lr_core::grammar::raw_string;

use super::railroad::Diagram;
use super::{Report, text};
use crate::show::names::written_number;

pub(super) struct Rules<'a> {
    /// The definitions of each name, of which yacc and textbooks may have several.
    groups: Vec<Vec<&'a Rule>>,
    numbers: HashMap<&'a str, usize>,
    mid_rule_actions: HashSet<&'a str>,
}

impl<'a> Rules<'a> {
    pub(super) fn new(file: &'a File) -> Self {
        let mut rules = Self {
            groups: Vec::new(),
            numbers: HashMap::new(),
            mid_rule_actions: HashSet::new(),
        };
        for rule in &file.rules {
            if rule.origin == RuleOrigin::MidRuleAction {
                rules.mid_rule_actions.insert(&rule.name.text);
                continue;
            }
            let number = *rules.numbers.entry(&rule.name.text).or_insert_with(|| {
                rules.groups.push(Vec::new());
                rules.groups.len() - 1
            });
            rules.groups[number].push(rule);
        }
        rules
    }

    /// The id of the element that holds a rule's diagram.
    pub(super) fn id(&self, name: &str) -> Option<String> {
        self.numbers.get(name).map(|it| format!("rule-{it}"))
    }

    fn atom(&self, Atom { kind, text, .. }: &Atom, within: &Rule) -> Diagram {
        match (kind, self.id(text)) {
            (AtomKind::Regex, _) => Diagram::token(&raw_string(text)),
            (AtomKind::Literal, _) if text.contains(char::is_whitespace) => {
                Diagram::token(&format!("'{text}'"))
            }
            (AtomKind::Literal, _) => Diagram::token(text),
            _ if within.param_index(text).is_some() => Diagram::rule(text, None),
            _ if self.mid_rule_actions.contains(&**text) => Diagram::default(),
            (_, Some(id)) => Diagram::rule(text, Some(&id)),
            (_, None) => Diagram::token(text),
        }
    }

    /// The readers limit how deep terms nest.
    fn term(&self, term: &Term, within: &Rule) -> Diagram {
        let (draw, nothing) = (|term| self.term(term, within), Diagram::default());
        match &term.kind {
            TermKind::Atom(atom) => self.atom(atom, within),
            TermKind::Group(branches) => {
                let branches = branches.iter();
                Diagram::choice(
                    branches
                        .map(|it| Diagram::sequence(it.iter().map(draw)))
                        .collect(),
                )
            }
            TermKind::Optional(term) => draw(term).optional(),
            TermKind::ZeroOrMore(term) => draw(term).repeated(&nothing).optional(),
            TermKind::OneOrMore(term) => draw(term).repeated(&nothing),
            TermKind::Apply(name, arguments) => match (self.id(&name.text), &arguments[..]) {
                (None, [item, separator]) => {
                    let separator = draw(separator);
                    let list = draw(item).repeated(&separator);
                    match &*name.text {
                        "sep1" => list,
                        "sep" => list.optional(),
                        _ => Diagram::sequence([list, separator.optional()]).optional(),
                    }
                }
                (id, _) => Diagram::rule(&written(term), id.as_deref()),
            },
        }
    }
}

fn written(term: &Term) -> String {
    let joined =
        |terms: &[Term], between| terms.iter().map(written).collect::<Vec<_>>().join(between);
    match &term.kind {
        TermKind::Atom(atom) => match atom.kind {
            AtomKind::Name => atom.text.clone(),
            AtomKind::Literal => format!("{:?}", atom.text),
            AtomKind::Regex => raw_string(&atom.text),
        },
        TermKind::Apply(name, arguments) => format!("{}<{}>", name.text, joined(arguments, ", ")),
        TermKind::Group(branches) => {
            let branches: Vec<_> = branches.iter().map(|it| joined(it, " ")).collect();
            format!("({})", branches.join(" | "))
        }
        TermKind::Optional(term) => written(term) + "?",
        TermKind::ZeroOrMore(term) => written(term) + "*",
        TermKind::OneOrMore(term) => written(term) + "+",
    }
}

pub fn write_diagrams(report: &Report, out: &mut dyn Write) -> io::Result<()> {
    let rules = Rules::new(&report.loaded.file);
    let (names, grammar) = (report.names, report.names.grammar);
    // By the place of each alternative: its first production, whose number is `3` or `3.1`.
    let mut first_productions = BTreeMap::new();
    for id in grammar
        .production_ids()
        .filter(|&id| written_number(grammar, id).is_some())
    {
        first_productions
            .entry(grammar.alternative_of(id).place)
            .or_insert(id);
    }
    for group in &rules.groups {
        let rule = group[0];
        let alternatives = group.iter().flat_map(|it| &it.alternatives);
        let branches = alternatives.map(|alternative| {
            let number = first_productions.get(&alternative.place).map(|&id| {
                let number = names.number(id).split('.').next().unwrap_or_default();
                Diagram::number(number, &format!("production-{}", id.index()))
            });
            let terms = alternative
                .elements
                .iter()
                .map(|it| rules.term(&it.term, rule));
            Diagram::sequence(number.into_iter().chain(terms))
        });
        let mut name = rule.name.text.clone();
        if !rule.params.is_empty() {
            let params: Vec<_> = rule.params.iter().map(|it| &*it.name.text).collect();
            name += &format!("<{}>", params.join(", "));
        }
        writeln!(
            out,
            "<figure class=\"card\" id=\"{}\"><figcaption>{}</figcaption>{}</figure>",
            rules.id(&rule.name.text).unwrap_or_default(),
            text(&name),
            Diagram::choice(branches.collect()).finish(&name),
        )?;
    }
    Ok(())
}
