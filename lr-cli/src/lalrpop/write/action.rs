//! The bindings and the action of an alternative: `<>`, `=>?`, `@L` and `@R`, and default values.

use lr_core::ast::AtomKind;

use super::Writer;
use crate::lalrpop::analysis::UNIT;
use crate::lalrpop::code::{self, Use};
use crate::lalrpop::tree::{
    Action, Alternative, Rule, Selection, Side, Symbol, SymbolKind, selected,
};
use crate::spelling::{UsedNames, is_keyword, numbered};

/// An action with more locations than this binds them all by `let`.
const MAX_INLINED_LOCATIONS: usize = 4;

pub(super) struct TranslatedAction {
    /// The pattern that each symbol is bound to.
    pub(super) bindings: Vec<Option<String>>,
    /// What stands between the braces.
    pub(super) body: Option<String>,
}

/// The patterns of an alternative's symbols, of which some are made up.
pub(super) struct Bindings<'a> {
    pub(super) symbols: &'a [Symbol],
    patterns: Vec<Option<String>>,
    names: UsedNames,
}

impl Bindings<'_> {
    /// Binds the symbol at this position, and gives the expression for its value.
    fn bind(&mut self, at: usize) -> String {
        let symbol = &self.symbols[at];
        let pattern = self.patterns[at].get_or_insert_with(|| match &symbol.selection {
            Selection::Named(pattern) => pattern.clone(),
            _ => self.names.one(
                &Some(variable_for(symbol))
                    .filter(|it| !is_keyword(it))
                    .unwrap_or_else(|| "value".to_owned()),
                numbered,
            ),
        });
        pattern
            .replace("(mut ", "(")
            .replace(" mut ", " ")
            .trim_start_matches("mut ")
            .to_owned()
    }

    /// Binds the symbol at this position, and gives the expression for its span.
    pub(super) fn span(&mut self, at: usize) -> String {
        let value = self.bind(at);
        format!(
            "span!({})",
            value
                .split(['(', ')', ',', ' '])
                .find(|it| !it.is_empty())
                .unwrap_or_default()
        )
    }
}

impl Writer<'_> {
    pub(super) fn translate_action(
        &mut self,
        alternative: &Alternative,
        rule: &Rule,
        ty: &str,
    ) -> TranslatedAction {
        let (symbols, action) = (&alternative.symbols[..], alternative.action.as_ref());
        let patterns = symbols.iter().filter_map(|it| match &it.selection {
            Selection::Named(pattern) => Some(&**pattern),
            _ => None,
        });
        let params = self.interface.params.iter().map(|(name, _)| &**name);
        let taken = patterns
            .chain(params)
            .chain(action.map(|it| &*it.code))
            .flat_map(code::words);
        let mut bindings = Bindings {
            symbols,
            patterns: vec![None; symbols.len()],
            names: UsedNames::new(taken),
        };

        let uses = self.analysis.uses(rule, alternative);
        let mut used = selected(symbols);
        let has_same_default = used.len() == 1 && self.analysis.has_same_default(symbols, rule);
        used.retain(|&at| uses[at] != Use::None);
        if action.is_none() && (ty == UNIT || has_same_default) {
            return TranslatedAction {
                bindings: bindings.patterns,
                body: None,
            };
        }
        let values: Vec<_> = used.iter().map(|&at| bindings.bind(at)).collect();
        let mut body = match action {
            Some(action) => self.statements(action, symbols, &values, rule, ty),
            None => code::tuple(&values),
        };
        used.retain(|&at| symbols[at].is_location());
        let is_plain = used.is_empty() && action.is_none_or(|it| !it.is_fallible);
        let is_implied = if ty == UNIT {
            matches!(body.trim(), "" | UNIT) && values.is_empty()
        } else {
            matches!(&values[..], [only] if only == body.trim() && !only.starts_with('('))
        };
        if is_plain && is_implied {
            if has_same_default {
                bindings.patterns.fill(None);
            }
            return TranslatedAction {
                bindings: bindings.patterns,
                body: None,
            };
        }
        let (mut locations, is_few) = (Vec::new(), used.len() <= MAX_INLINED_LOCATIONS);
        for at in used {
            let (variable, value) = (
                bindings.patterns[at].take().unwrap_or_default(),
                self.location(at, &mut bindings, rule),
            );
            let is_short = value.len() <= "span!(name).start".len();
            match (is_short && is_few)
                .then(|| code::inline_argument(&body, &variable, &value))
                .flatten()
            {
                Some(shorter) => body = shorter,
                None if body.trim() == variable => body = value,
                None => locations.push(format!("let {variable} = {value};\n")),
            }
        }
        let separator = if locations.is_empty() { "" } else { "\n" };
        let body = if locations.is_empty() {
            body
        } else {
            locations.concat() + body.trim_start()
        };
        TranslatedAction {
            bindings: bindings.patterns,
            body: Some(format!("{separator}{body}")),
        }
    }

    /// The user's code, with `values` in place of `<>`.
    fn statements(
        &self,
        action: &Action,
        symbols: &[Symbol],
        values: &[String],
        rule: &Rule,
        ty: &str,
    ) -> String {
        let is_anonymous = !symbols
            .iter()
            .any(|it| matches!(it.selection, Selection::Named(_)));
        let mut text =
            if is_anonymous && values.len() > 1 && action.variables.placeholders == values.len() {
                let values = values.iter().map(String::as_str).chain([""]);
                action
                    .code
                    .split("<>")
                    .zip(values)
                    .flat_map(|(code, value)| [code, value])
                    .collect()
            } else {
                action.code.replace("<>", &values.join(", "))
            };
        for name in &self.interface.hidden_macros {
            text = code::rename_macro(&text, name, &format!("own_{name}"));
        }
        if action.is_fallible && !self.interface.wraps_errors {
            text = code::unwrap_user_errors(&text);
        }
        let statements = code::without_braces(&text);
        if action.is_fallible {
            code::unwrap_result(statements)
        } else if code::may_leave_early(statements) {
            // The type of a macro's parameter has no name in an action.
            let is_nameable = !rule
                .params
                .iter()
                .any(|param| code::mentions(ty, &param.name));
            let output = if is_nameable {
                format!("-> {ty} ")
            } else {
                String::new()
            };
            format!("(|| {output}{{ {statements} }})()")
        } else {
            statements.to_owned()
        }
    }
}

/// A name for the value of a symbol that has none.
fn variable_for(symbol: &Symbol) -> String {
    match &symbol.kind {
        SymbolKind::Atom(atom) if atom.kind == AtomKind::Regex => "text".to_owned(),
        SymbolKind::Atom(atom) => last_word(&atom.text, "token"),
        SymbolKind::Apply(name, _) => last_word(name, "value"),
        SymbolKind::Repeat(item, '?') => variable_for(item),
        SymbolKind::Repeat(item, _) => variable_for(item) + "_list",
        SymbolKind::Group(members) => match selected(members)[..] {
            [only] => variable_for(&members[only]),
            _ => "group".to_owned(),
        },
        SymbolKind::Location(Side::Left, _) => "start".to_owned(),
        SymbolKind::Location(Side::Right, _) => "end".to_owned(),
        SymbolKind::Error | SymbolKind::Constant(_) => "value".to_owned(),
    }
}

/// `definition` for `EnumDefinition`.
fn last_word(name: &str, fallback: &str) -> String {
    let name = code::snake_case(name);
    code::snake_case_or(name.rsplit('_').next().unwrap_or_default(), fallback)
}
