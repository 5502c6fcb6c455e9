//! The conditions of macros, as `const` parameters.
//!
//! LALRPOP passes a literal to a macro, which compares it with strings. Here each comparison that a
//! parameter is put to, in its macro or further on, becomes a `const` parameter, and is made where
//! the literal is passed. The parameter itself stays only if it also serves as a symbol.
//!
//! ```text
//! Atom<Goal> = { "x" if Goal != "bare" };   ──►   Atom<const GOAL_IS_BARE> = %if !GOAL_IS_BARE "x";
//! Start = Atom<"all">;                            Start = Atom<false>;
//! ```

use std::collections::{BTreeSet, HashMap};

use lr_core::ast::{AtomKind, Limit};
use lr_core::diagnostic::Diagnostic;
use regex::Regex;

use crate::lalrpop::code::{snake_case, snake_case_or};
use crate::lalrpop::fixpoint::until_stable;
use crate::lalrpop::tree::{Atom, Grammar, Param, Rule, Symbol, SymbolKind, Test};
use crate::spelling::{UsedNames, numbered};

/// What a parameter is used for.
#[derive(Clone, Default, PartialEq)]
struct Role {
    is_symbol: bool,
    tests: BTreeSet<Test>,
}

/// The role of each parameter of each macro.
type Roles = HashMap<String, Vec<Role>>;

struct Converter<'a> {
    roles: Roles,
    /// The `const` parameter for each test of a parameter with some name.
    flags: HashMap<(String, Test), String>,
    regexes: HashMap<String, Regex>,
    names: &'a mut UsedNames,
    diagnostics: &'a mut Vec<Diagnostic>,
}

pub fn use_const_params(
    grammar: &mut Grammar,
    names: &mut UsedNames,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let mut roles = Roles::new();
    for rule in &grammar.rules {
        roles
            .entry(rule.name.clone())
            .or_insert_with(|| vec![Role::default(); rule.params.len()]);
    }
    until_stable(&grammar.rules, |rule| find_roles(rule, &mut roles));
    let mut converter = Converter {
        roles,
        flags: HashMap::new(),
        regexes: HashMap::new(),
        names,
        diagnostics,
    };
    grammar
        .rules
        .iter()
        .for_each(|rule| converter.check_conditions(rule));
    grammar
        .rules
        .iter_mut()
        .for_each(|rule| converter.convert(rule));
}

fn find_roles(rule: &Rule, roles: &mut Roles) -> bool {
    let mut own = roles[&rule.name].clone();
    if own.is_empty() || own.len() != rule.params.len() {
        return false;
    }
    rule.params_in_type()
        .for_each(|index| own[index].is_symbol = true);
    for alternative in &rule.alternatives {
        if let Some(condition) = &alternative.condition
            && let Some(index) = rule.param_index(&condition.param)
        {
            own[index].tests.insert(condition.test.clone());
        }
        alternative
            .symbols
            .iter()
            .for_each(|symbol| note_roles(symbol, rule, roles, &mut own));
    }
    // One test too many is enough for the error, and keeps the work small.
    for role in &mut own {
        role.tests = std::mem::take(&mut role.tests)
            .into_iter()
            .take(Limit::Parameters.most() + 1)
            .collect();
    }
    roles.insert(rule.name.clone(), own.clone()) != Some(own)
}

/// Adds what `symbol` does with the parameters of `rule` to their `own` roles.
fn note_roles(symbol: &Symbol, rule: &Rule, roles: &Roles, own: &mut [Role]) {
    if let Some(index) = rule.param_of(symbol) {
        own[index].is_symbol = true;
    }
    let callee = symbol.as_call().and_then(|(name, _)| roles.get(name));
    for (position, child) in symbol.children().iter().enumerate() {
        match (callee.and_then(|it| it.get(position)), rule.param_of(child)) {
            (Some(role), Some(index)) => {
                own[index].is_symbol |= role.is_symbol;
                own[index].tests.extend(role.tests.iter().cloned());
            }
            _ => note_roles(child, rule, roles, own),
        }
    }
}

impl Converter<'_> {
    fn check_conditions(&mut self, rule: &Rule) {
        for condition in rule
            .alternatives
            .iter()
            .filter_map(|it| it.condition.as_ref())
        {
            let error = |headline: String| Diagnostic::error(condition.place, headline);
            if rule.param_index(&condition.param).is_none() {
                self.diagnostics.push(error(format!(
                    "`{}` is not a parameter of this rule",
                    condition.param
                )));
            }
            if let Test::Matches(pattern) = &condition.test {
                match Regex::new(pattern) {
                    Ok(regex) => drop(self.regexes.insert(pattern.clone(), regex)),
                    Err(reason) => self
                        .diagnostics
                        .push(error("invalid regex".to_owned()).note(reason.to_string())),
                }
            }
        }
    }

    fn convert(&mut self, rule: &mut Rule) {
        let params = std::mem::take(&mut rule.params);
        for condition in rule
            .alternatives
            .iter_mut()
            .filter_map(|it| it.condition.as_mut())
        {
            condition.param = self.flag(&condition.param, &condition.test);
        }
        rule.visit_mut(&mut |symbol| self.convert_arguments(symbol, &params));
        for (param, role) in params.into_iter().zip(self.roles[&rule.name].clone()) {
            let flags: Vec<_> = role
                .tests
                .iter()
                .map(|test| self.flag(&param.name, test))
                .collect();
            rule.params.extend(role.is_symbol.then_some(param));
            rule.params.extend(flags.into_iter().map(|name| Param {
                name,
                is_const: true,
            }));
        }
    }

    fn convert_arguments(&mut self, symbol: &mut Symbol, params: &[Param]) {
        let Some((name, arguments)) = symbol.as_call() else {
            return;
        };
        let is_param = |name: &str| params.iter().any(|param| param.name == name);
        let Some(roles) = self.roles.get(name).filter(|_| !is_param(name)).cloned() else {
            return;
        };
        if roles.len() != arguments.len() {
            let (name, wanted, given) = (name.to_owned(), roles.len(), arguments.len());
            let fault = lr_core::lower::Fault::WrongArguments {
                name,
                place: symbol.place,
                wanted,
                given,
            };
            return self.diagnostics.push(fault.into());
        }
        let mut converted = Vec::new();
        for (argument, role) in arguments.iter().zip(roles) {
            converted.extend(role.is_symbol.then(|| argument.clone()));
            for test in &role.tests {
                let value = match &argument.kind {
                    SymbolKind::Atom(Atom {
                        kind: AtomKind::Literal,
                        text,
                    }) => self.passes(text, test).to_string(),
                    SymbolKind::Atom(Atom {
                        kind: AtomKind::Name,
                        text,
                    }) if is_param(text) => self.flag(text, test),
                    _ => {
                        let headline = format!(
                            "a condition in `{name}` tests this argument, so it must be a literal"
                        );
                        return self
                            .diagnostics
                            .push(Diagnostic::error(argument.place, headline));
                    }
                };
                converted.push(Symbol::new(SymbolKind::Constant(value), argument.place));
            }
        }
        symbol.kind = SymbolKind::call(name.to_owned(), converted);
    }

    fn passes(&self, literal: &str, test: &Test) -> bool {
        match test {
            Test::Equals(text) => literal == text,
            Test::Matches(pattern) => self
                .regexes
                .get(pattern)
                .is_some_and(|it| it.is_match(literal)),
        }
    }

    fn flag(&mut self, param: &str, test: &Test) -> String {
        let flag = self
            .flags
            .entry((param.to_owned(), test.clone()))
            .or_insert_with(|| {
                let (verb, text) = match test {
                    Test::Equals(text) => ("is", text),
                    Test::Matches(pattern) => ("matches", pattern),
                };
                let name = format!(
                    "{}_{verb}_{}",
                    snake_case_or(param, "param"),
                    snake_case(text)
                );
                self.names
                    .one(&name.trim_end_matches('_').to_uppercase(), numbered)
            });
        flag.clone()
    }
}
