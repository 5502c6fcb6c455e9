//! Groups whose value `grammar!` would make otherwise, as inline rules.
//!
//! `(<A> ",")` stays a group, since a literal does not count for a value. `(<A> B)` becomes
//! `terminated<A, B>`. Such a rule serves every group of its shape, whatever the symbols are.

use std::collections::{HashMap, HashSet};

use lr_core::source::Place;

use crate::lalrpop::analysis::Analysis;
use crate::lalrpop::code::Use;
use crate::lalrpop::tree::{
    Action, Alternative, Grammar, Param, Rule, Selection, Side, Symbol, SymbolKind, selected,
};
use crate::spelling::{UsedNames, numbered};

/// A letter for each member of a group: `s` for a symbol, `l` for `@L` and `r` for `@R`. It is a
/// capital if the member is part of the value.
type Shape = String;

/// The groups to replace.
#[derive(Default)]
struct Findings {
    places: HashSet<Place>,
    /// The shapes of those that are inside a repetition or an argument. All such groups of these
    /// shapes are replaced: if only one of two equal ones were, `(A B)+` would have two rules, and they would conflict.
    nested_shapes: HashSet<Shape>,
}

struct Replacer<'a> {
    rule_names: HashMap<Shape, String>,
    new_rules: Vec<Rule>,
    names: &'a mut UsedNames,
}

pub fn replace_groups(grammar: &mut Grammar, names: &mut UsedNames) {
    drop_empty_groups(grammar);
    let mut replacer = Replacer {
        rule_names: HashMap::new(),
        new_rules: Vec::new(),
        names,
    };
    let mut findings = Findings::default();
    // A new rule may use a token's value, which then counts in other groups.
    loop {
        let analysis = Analysis::new(grammar);
        for rule in &grammar.rules {
            for alternative in &rule.alternatives {
                for (symbol, usage) in alternative
                    .symbols
                    .iter()
                    .zip(analysis.uses(rule, alternative))
                {
                    findings.search(symbol, usage == Use::Value, false, rule, &analysis);
                }
            }
        }
        if findings.places.is_empty() {
            return;
        }
        let alternatives = grammar
            .rules
            .iter_mut()
            .flat_map(|rule| &mut rule.alternatives);
        alternatives
            .flat_map(|it| &mut it.symbols)
            .for_each(|symbol| replacer.replace(symbol, false, &findings));
        grammar.rules.append(&mut replacer.new_rules);
        findings.places.clear();
    }
}

/// Drops the `()` of `() => value`, and makes a group of a location in `@L?` or `Macro<@L>`.
fn drop_empty_groups(grammar: &mut Grammar) {
    for rule in &mut grammar.rules {
        for alternative in &mut rule.alternatives {
            let is_lone_unit = matches!(&alternative.symbols[..], [Symbol { kind: SymbolKind::Group(members), .. }] if members.is_empty());
            let is_read = |it: &Action| it.variables.placeholders > 0;
            if is_lone_unit
                && alternative.symbols[0].selection == Selection::None
                && !alternative.action.as_ref().is_some_and(is_read)
            {
                alternative.symbols.clear();
            }
        }
        rule.visit_mut(&mut |symbol| {
            if !matches!(symbol.kind, SymbolKind::Group(_)) {
                for child in symbol
                    .children_mut()
                    .iter_mut()
                    .filter(|it| it.is_location())
                {
                    child.kind = SymbolKind::Group(vec![child.clone()]);
                }
            }
        });
    }
}

impl Findings {
    fn search(
        &mut self,
        symbol: &Symbol,
        is_used: bool,
        is_nested: bool,
        within: &Rule,
        analysis: &Analysis,
    ) {
        match &symbol.kind {
            SymbolKind::Group(members) => {
                if members.iter().all(Symbol::is_location)
                    || is_used && !analysis.has_same_default(members, within)
                {
                    self.places.insert(symbol.place);
                    self.nested_shapes.extend(is_nested.then(|| shape(members)));
                }
                let chosen = selected(members);
                for (at, member) in members.iter().enumerate() {
                    self.search(
                        member,
                        is_used && chosen.binary_search(&at).is_ok(),
                        is_nested,
                        within,
                        analysis,
                    );
                }
            }
            SymbolKind::Repeat(item, operator) => self.search(
                item,
                is_used,
                is_nested || *operator != '?',
                within,
                analysis,
            ),
            SymbolKind::Apply(name, arguments) => {
                for (index, argument) in arguments.iter().enumerate() {
                    self.search(
                        argument,
                        analysis.is_param_used(name, index),
                        true,
                        within,
                        analysis,
                    );
                }
            }
            _ => {}
        }
    }
}

impl Replacer<'_> {
    fn replace(&mut self, symbol: &mut Symbol, is_nested: bool, findings: &Findings) {
        let nests = is_nested
            || matches!(
                symbol.kind,
                SymbolKind::Apply(..) | SymbolKind::Repeat(_, '*' | '+')
            );
        symbol
            .children_mut()
            .iter_mut()
            .for_each(|child| self.replace(child, nests, findings));
        let SymbolKind::Group(members) = &mut symbol.kind else {
            return;
        };
        let shape = shape(members);
        if findings.places.contains(&symbol.place)
            || is_nested && findings.nested_shapes.contains(&shape)
        {
            let arguments = members.drain(..).filter(|it| !it.is_location()).collect();
            symbol.kind = SymbolKind::call(self.rule_for(shape, symbol.place), arguments);
        }
    }

    fn rule_for(&mut self, shape: Shape, place: Place) -> String {
        let name = self.rule_names.entry(shape).or_insert_with_key(|shape| {
            let name = self.names.one(rule_name(shape), numbered);
            self.new_rules
                .push(rule_of_shape(name.clone(), shape, place));
            name
        });
        name.clone()
    }
}

fn shape(members: &[Symbol]) -> Shape {
    let chosen = selected(members);
    let letter = |(at, member): (usize, &Symbol)| {
        let letter = match member.kind {
            SymbolKind::Location(Side::Left, _) => 'l',
            SymbolKind::Location(Side::Right, _) => 'r',
            _ => 's',
        };
        if chosen.binary_search(&at).is_ok() {
            letter.to_ascii_uppercase()
        } else {
            letter
        }
    };
    members.iter().enumerate().map(letter).collect()
}

/// The names that parser combinators have for these shapes.
fn rule_name(shape: &str) -> &'static str {
    match shape {
        "" => "nothing",
        "L" | "R" => "position",
        "Ss" => "terminated",
        "sS" => "preceded",
        "sSs" => "delimited",
        "SS" => "pair",
        "SsS" => "separated_pair",
        "LSR" => "spanned",
        _ => "group",
    }
}

fn rule_of_shape(name: String, shape: &str, place: Place) -> Rule {
    let (mut params, mut symbols) = (Vec::new(), Vec::new());
    for letter in shape.chars() {
        let mut symbol = match letter.to_ascii_lowercase() {
            'l' => Symbol::new(SymbolKind::Location(Side::Left, None), place),
            'r' => Symbol::new(SymbolKind::Location(Side::Right, None), place),
            _ => {
                let name = format!("S{}", params.len() + 1);
                params.push(Param {
                    name: name.clone(),
                    is_const: false,
                });
                Symbol::name(name, place)
            }
        };
        if letter.is_uppercase() {
            symbol.selection = Selection::Anonymous;
        }
        symbols.push(symbol);
    }
    Rule {
        is_inline: true,
        params,
        ..Rule::new(name, vec![Alternative::new(symbols, place)], place)
    }
}
