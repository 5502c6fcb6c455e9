//! `#[precedence]` and `#[assoc]`, as one rule for each level.
//!
//! LALRPOP defines the two attributes by this rewriting. `%left` would be shorter, but is not the
//! same: it belongs to a token, in the whole grammar, and these belong to an alternative.
//!
//! ```text
//! E = { #[precedence(level="0")] N,               E  = E "+" E0 | E0;
//!       #[precedence(level="1")]            ──►   E0 = N;
//!       #[assoc(side="left")] E "+" E }
//! ```

use std::collections::BTreeMap;

use lr_core::diagnostic::Diagnostic;
use lr_core::source::Place;

use crate::lalrpop::tree::{Alternative, Associativity, Grammar, Rule, Symbol, SymbolKind};
use crate::spelling::{UsedNames, numbered};

pub fn expand_levels(
    grammar: &mut Grammar,
    names: &mut UsedNames,
    diagnostics: &mut Vec<Diagnostic>,
) {
    for rule in std::mem::take(&mut grammar.rules) {
        let marked = rule
            .alternatives
            .iter()
            .find(|it| it.level.is_some() || it.associativity.is_some());
        match marked {
            None => grammar.rules.push(rule),
            Some(marked) if rule.alternatives[0].level.is_none() => {
                let headline = "the first alternative of this rule has no `#[precedence]`";
                diagnostics.push(
                    Diagnostic::error(rule.alternatives[0].place, headline)
                        .related(marked.place, "but this one relies on levels"),
                );
            }
            Some(_) => grammar
                .rules
                .extend(expand(rule, names, diagnostics).into_iter().rev()),
        }
    }
}

/// A rule for each level, the tightest first. The loosest keeps the rule's name.
fn expand(mut rule: Rule, names: &mut UsedNames, diagnostics: &mut Vec<Diagnostic>) -> Vec<Rule> {
    let mut levels: BTreeMap<u32, Vec<Alternative>> = BTreeMap::new();
    let (mut level, mut associativity) = (0, Associativity::All);
    for mut alternative in std::mem::take(&mut rule.alternatives) {
        if let Some(new) = alternative.level {
            (level, associativity) = (new, Associativity::All);
        }
        associativity = *alternative.associativity.get_or_insert(associativity);
        levels.entry(level).or_default().push(alternative);
    }
    let (mut rules, count) = (Vec::<Rule>::new(), levels.len());
    for (level, mut alternatives) in levels {
        let mut this = if rules.len() + 1 == count {
            rule.clone()
        } else {
            let name = names.one(&format!("{}{level}", rule.name), numbered);
            Rule {
                cfgs: rule.cfgs.clone(),
                is_inline: rule.is_inline,
                params: rule.params.clone(),
                ty: rule.ty.clone(),
                ..Rule::new(name, Vec::new(), rule.place)
            }
        };
        let tighter = rules.last();
        for alternative in &mut alternatives {
            if tighter.is_none() && alternative.associativity != Some(Associativity::All) {
                let error =
                    Diagnostic::error(alternative.place, "the lowest level cannot have `#[assoc]`");
                diagnostics
                    .push(error.note("its operands would have to be of a lower level still"));
            }
            redirect(
                alternative,
                &rule.name,
                &this.name,
                &tighter.unwrap_or(&this).name,
            );
        }
        alternatives
            .extend(tighter.map(|it| Alternative::new(vec![use_of(it, rule.place)], rule.place)));
        this.alternatives = alternatives;
        rules.push(this);
    }
    rules
}

/// Makes each use of the rule `name` in an alternative a use of `this` level or the `tighter` one.
fn redirect(alternative: &mut Alternative, name: &str, this: &str, tighter: &str) {
    let is_use = |symbol: &Symbol| symbol.as_call().is_some_and(|(it, _)| it == name);
    let (mut count, mut seen) = (0, 0);
    alternative
        .symbols
        .iter()
        .for_each(|it| it.visit(&mut |symbol| count += usize::from(is_use(symbol))));
    let mut rename = |symbol: &mut Symbol| {
        if !is_use(symbol) {
            return;
        }
        seen += 1;
        let is_this = match alternative.associativity {
            Some(Associativity::Left) => seen == 1,
            Some(Associativity::Right) => seen == count,
            Some(Associativity::None) => false,
            Some(Associativity::All) | None => true,
        };
        if let Some(text) = symbol.name_mut() {
            *text = if is_this { this } else { tighter }.to_owned();
        }
    };
    alternative
        .symbols
        .iter_mut()
        .for_each(|it| it.visit_mut(&mut rename));
}

/// A use of `rule` that passes its own parameters on.
fn use_of(rule: &Rule, place: Place) -> Symbol {
    let arguments = rule
        .params
        .iter()
        .map(|it| Symbol::name(&it.name, place))
        .collect();
    Symbol::new(SymbolKind::call(rule.name.clone(), arguments), place)
}
