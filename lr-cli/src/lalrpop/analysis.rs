//! What the translation must know of each symbol: whether its value is used, its type, whether
//! `grammar!` would pass that value on unasked, and whether it may match nothing.

use std::collections::{HashMap, HashSet};

use lr_core::ast::AtomKind;
use lr_core::diagnostic::Diagnostic;

use super::code::{self, Use};
use super::fixpoint::until_stable;
use super::tree::{Alternative, Atom, Grammar, Rule, Selection, Symbol, SymbolKind, selected};

/// The longest type that is inferred. Each rule can double the length.
const MAX_TYPE_BYTES: usize = 4096;

pub const UNIT: &str = "()";

/// A rule's name, and the position of one of its parameters.
type ParamKey<'a> = (&'a str, usize);

pub struct Analysis<'a> {
    grammar: &'a Grammar,
    /// The first definition of each rule.
    rules: HashMap<&'a str, &'a Rule>,
    /// The rules and tokens whose value something uses.
    used: HashSet<Atom>,
    used_params: HashSet<ParamKey<'a>>,
    /// The type of each token of the user's lexer that has one.
    token_types: HashMap<&'a Atom, String>,
    /// The type of each rule, in terms of its parameters.
    rule_types: HashMap<&'a str, String>,
    param_counts: HashMap<ParamKey<'a>, Counts>,
    nullable_rules: HashSet<&'a str>,
    nullable_params: HashSet<ParamKey<'a>>,
}

/// Whether a symbol counts for the value of a `grammar!` group, or of an alternative with no action.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counts {
    Always,
    Never,
    /// It depends on the arguments of the macro.
    Sometimes,
}

impl<'a> Analysis<'a> {
    pub fn new(grammar: &'a Grammar) -> Self {
        let mut analysis = Self {
            grammar,
            rules: grammar
                .rules
                .iter()
                .rev()
                .map(|rule| (&*rule.name, rule))
                .collect(),
            used: HashSet::new(),
            used_params: HashSet::new(),
            token_types: HashMap::new(),
            rule_types: HashMap::new(),
            param_counts: HashMap::new(),
            nullable_rules: HashSet::new(),
            nullable_params: HashSet::new(),
        };
        until_stable(&grammar.rules, |rule| analysis.find_used_values(rule));
        analysis.type_tokens();
        until_stable(&grammar.rules, |rule| analysis.infer_type(rule));
        until_stable(&grammar.rules, |rule| analysis.describe_arguments(rule));
        analysis
    }

    /// An error for each rule whose value is used, and whose type is still unknown.
    pub fn untyped_rules(&self) -> impl Iterator<Item = Diagnostic> {
        let untyped = self
            .grammar
            .rules
            .iter()
            .filter(|rule| self.type_of_rule(rule).is_none());
        untyped.map(|rule| {
            Diagnostic::error(rule.place, format!("cannot infer the type of `{}`", rule.name))
                .note(format!("that takes an alternative with no action, which does not lead back to the rule, and whose type is at most {MAX_TYPE_BYTES} bytes long"))
                .help(format!("declare it, as in `{}: Type = …`", rule.name))
        })
    }

    pub fn is_used(&self, atom: &Atom) -> bool {
        self.used.contains(atom)
    }

    pub fn is_param_used(&self, rule: &str, index: usize) -> bool {
        self.used_params.contains(&(rule, index))
    }

    /// How the value of each symbol of an alternative is used.
    pub fn uses(&self, rule: &Rule, alternative: &Alternative) -> Vec<Use> {
        let symbols = &alternative.symbols;
        let mut uses = vec![Use::None; symbols.len()];
        let is_unit = rule.ty.as_ref().is_some_and(|ty| ty.text == UNIT);
        for at in selected(symbols) {
            uses[at] = match (&alternative.action, &symbols[at].selection) {
                (None, _) if !is_unit && self.has_value(rule) => Use::Value,
                (Some(action), _) if action.variables.placeholders > 0 => Use::Value,
                (Some(action), Selection::Named(pattern)) => {
                    let names = code::words(pattern).filter(|&word| word != "mut");
                    match names.map(|name| action.variables.use_of(name)).max() {
                        Some(Use::Shape) if !matches!(symbols[at].kind, SymbolKind::Repeat(..)) => {
                            Use::Value
                        }
                        most => most.unwrap_or(Use::None),
                    }
                }
                _ => Use::None,
            };
        }
        uses
    }

    /// A rule with no type and no action, whose value nothing uses, can be of type `()`.
    fn has_value(&self, rule: &Rule) -> bool {
        rule.ty.is_some() || self.is_used(&Atom::name(&rule.name))
    }

    fn find_used_values(&mut self, rule: &'a Rule) -> bool {
        let known = self.used.len() + self.used_params.len();
        if rule.visibility.is_some() || rule.alternatives.iter().any(|it| it.action.is_some()) {
            self.used.insert(Atom::name(&rule.name));
        }
        self.used_params
            .extend(rule.params_in_type().map(|index| (&*rule.name, index)));
        for alternative in &rule.alternatives {
            let uses = alternative.symbols.iter().zip(self.uses(rule, alternative));
            uses.filter(|(_, it)| *it == Use::Value)
                .for_each(|(symbol, _)| self.mark_used(symbol, rule));
        }
        for (param, argument) in arguments_in(rule) {
            if self.used_params.contains(&param) {
                self.mark_used(argument, rule);
            }
        }
        self.used.len() + self.used_params.len() > known
    }

    fn mark_used(&mut self, symbol: &Symbol, within: &'a Rule) {
        if let Some(index) = within.param_of(symbol) {
            self.used_params.insert((&within.name, index));
            return;
        }
        match &symbol.kind {
            SymbolKind::Atom(atom) => drop(self.used.insert(atom.clone())),
            SymbolKind::Apply(name, _) => drop(self.used.insert(Atom::name(name))),
            SymbolKind::Group(members) => selected(members)
                .into_iter()
                .for_each(|at| self.mark_used(&members[at], within)),
            SymbolKind::Repeat(item, _) => self.mark_used(item, within),
            SymbolKind::Location(..) | SymbolKind::Error | SymbolKind::Constant(_) => {}
        }
    }

    /// In LALRPOP, a token with no `<Type>` in its pattern has itself as its value. Here it has a
    /// value only if that is used.
    fn type_tokens(&mut self) {
        let Some(external) = &self.grammar.external else {
            return;
        };
        for token in &external.tokens {
            let types: Vec<_> = token.fields.iter().map(|(_, ty)| ty.clone()).collect();
            if !types.is_empty() {
                self.token_types.insert(&token.atom, code::tuple(&types));
            } else if self.is_used(&token.atom) {
                self.token_types
                    .insert(&token.atom, external.token_type.clone());
            }
        }
    }

    fn infer_type(&mut self, rule: &'a Rule) -> bool {
        let is_new = !self.rule_types.contains_key(&*rule.name);
        let ty = is_new.then(|| self.type_of_rule(rule)).flatten();
        ty.map(|ty| self.rule_types.insert(&rule.name, ty))
            .is_some()
    }

    /// The declared type, else that of the first alternative that has no action and a known type.
    pub fn type_of_rule(&self, rule: &Rule) -> Option<String> {
        if let Some(ty) = &rule.ty {
            return Some(ty.text.clone());
        }
        if !self.has_value(rule) || rule.alternatives.is_empty() {
            return Some(UNIT.to_owned());
        }
        let mut plain = rule.alternatives.iter().filter(|it| it.action.is_none());
        plain.find_map(|it| self.type_of_sequence(&it.symbols, rule))
    }

    fn type_of_sequence(&self, symbols: &[Symbol], within: &Rule) -> Option<String> {
        let types = selected(symbols)
            .into_iter()
            .map(|at| self.type_of(&symbols[at], within));
        Some(code::tuple(&types.collect::<Option<Vec<_>>>()?))
            .filter(|ty| ty.len() <= MAX_TYPE_BYTES)
    }

    fn type_of(&self, symbol: &Symbol, within: &Rule) -> Option<String> {
        if let Some(index) = within.param_of(symbol) {
            return Some(within.params[index].name.clone());
        }
        if let Some((name, arguments)) = symbol.as_call()
            && let Some(callee) = self.rules.get(name)
        {
            let ty = self.rule_types.get(name)?;
            let mut types = HashMap::new();
            for (param, argument) in callee.params.iter().zip(arguments) {
                if code::mentions(ty, &param.name) {
                    types.insert(&*param.name, self.type_of(argument, within)?);
                }
            }
            let ty = code::replace_names(ty, |name| types.get(name).map(String::as_str));
            return Some(ty).filter(|ty| ty.len() <= MAX_TYPE_BYTES);
        }
        Some(match &symbol.kind {
            SymbolKind::Atom(_) if self.grammar.external.is_none() => "&'input str".to_owned(),
            SymbolKind::Atom(atom) => self.token_types.get(atom).map_or(UNIT, |ty| ty).to_owned(),
            SymbolKind::Group(members) => self.type_of_sequence(members, within)?,
            SymbolKind::Repeat(item, '?') => format!("Option<{}>", self.type_of(item, within)?),
            SymbolKind::Repeat(item, _) => format!("Vec<{}>", self.type_of(item, within)?),
            SymbolKind::Location(_, Some(rule)) => rule.ty.clone(),
            SymbolKind::Location(_, None) => self.grammar.location().to_owned(),
            // Lowering reports an unknown macro.
            SymbolKind::Apply(..) | SymbolKind::Error | SymbolKind::Constant(_) => UNIT.to_owned(),
        })
    }

    /// Notes whether `rule` may match nothing, and what holds for the arguments that it passes.
    fn describe_arguments(&mut self, rule: &'a Rule) -> bool {
        let is_empty = |it: &Alternative| {
            it.symbols
                .iter()
                .all(|symbol| self.is_nullable(symbol, rule))
        };
        let mut learnt =
            rule.alternatives.iter().any(is_empty) && self.nullable_rules.insert(&rule.name);
        for (param, argument) in arguments_in(rule) {
            learnt |= self.is_nullable(argument, rule) && self.nullable_params.insert(param);
            let Some(counts) = self.counts(argument, rule) else {
                continue;
            };
            let known = self.param_counts.get(&param).copied();
            let joined = if known.is_none_or(|it| it == counts) {
                counts
            } else {
                Counts::Sometimes
            };
            learnt |= self.param_counts.insert(param, joined) != Some(joined);
        }
        learnt
    }

    /// Whether the symbol may match no token, in some instance of the rule that it stands `within`.
    pub fn is_nullable(&self, symbol: &Symbol, within: &Rule) -> bool {
        match (within.param_of(symbol), symbol.as_call(), &symbol.kind) {
            (Some(index), ..) => self.nullable_params.contains(&(&*within.name, index)),
            (_, Some((name, _)), _) => self.nullable_rules.contains(name),
            (.., SymbolKind::Repeat(_, '*' | '?') | SymbolKind::Location(..)) => true,
            (.., SymbolKind::Repeat(..) | SymbolKind::Group(_)) => symbol
                .children()
                .iter()
                .all(|it| self.is_nullable(it, within)),
            _ => false,
        }
    }

    /// Whether the symbol is a rule that is not inline, and that may match no token.
    pub fn is_nullable_rule(&self, symbol: &Symbol) -> bool {
        let name = symbol.as_call().map(|(name, _)| name);
        name.is_some_and(|name| self.nullable_rules.contains(name) && !self.rules[name].is_inline)
    }

    /// `None` if that depends on a parameter for which no argument has been seen.
    fn counts(&self, symbol: &Symbol, within: &Rule) -> Option<Counts> {
        let when = |counts| {
            Some(if counts {
                Counts::Always
            } else {
                Counts::Never
            })
        };
        if let Some(index) = within.param_of(symbol) {
            return self.param_counts.get(&(&*within.name, index)).copied();
        }
        let is_rule = symbol
            .as_call()
            .is_some_and(|(name, _)| self.rules.contains_key(name));
        match &symbol.kind {
            SymbolKind::Atom(atom) if !is_rule && self.grammar.external.is_none() => {
                when(atom.kind != AtomKind::Literal)
            }
            SymbolKind::Atom(_) | SymbolKind::Apply(..) => match self.type_of(symbol, within) {
                Some(ty) if within.param_index(&ty).is_none() => when(ty != UNIT),
                _ => Some(Counts::Sometimes),
            },
            SymbolKind::Group(_) | SymbolKind::Repeat(..) => {
                let all = symbol
                    .children()
                    .iter()
                    .map(|it| self.counts(it, within))
                    .collect::<Option<Vec<_>>>()?;
                let strongest = [Counts::Always, Counts::Sometimes]
                    .into_iter()
                    .find(|it| all.contains(it));
                strongest.or(Some(Counts::Never))
            }
            SymbolKind::Error => when(true),
            SymbolKind::Location(..) | SymbolKind::Constant(_) => when(false),
        }
    }

    /// Whether `grammar!`, with no binding to guide it, takes the same symbols for the value of a
    /// sequence as LALRPOP does.
    pub fn has_same_default(&self, symbols: &[Symbol], within: &Rule) -> bool {
        let chosen = selected(symbols);
        let stands_alone = symbols.iter().filter(|it| !it.is_location()).count() == 1;
        symbols
            .iter()
            .enumerate()
            .all(|(at, symbol)| match chosen.binary_search(&at).is_ok() {
                is_chosen if symbol.is_location() => !is_chosen,
                true => stands_alone || self.counts(symbol, within) == Some(Counts::Always),
                false => !stands_alone && self.counts(symbol, within) == Some(Counts::Never),
            })
    }
}

/// Each argument that `rule` passes to a macro, with the parameter that gets it.
pub fn arguments_in(rule: &Rule) -> Vec<(ParamKey<'_>, &Symbol)> {
    let mut found = Vec::new();
    rule.visit(&mut |symbol| {
        if let SymbolKind::Apply(name, arguments) = &symbol.kind {
            found.extend(
                arguments
                    .iter()
                    .enumerate()
                    .map(|(index, it)| ((&**name, index), it)),
            );
        }
    });
    found
}
