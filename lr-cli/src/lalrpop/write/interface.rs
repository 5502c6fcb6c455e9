//! What the converted parser takes and gives, and how to tell its callers so.

use super::Settings;
use crate::lalrpop::analysis::Analysis;
use crate::lalrpop::code::{self, Use};
use crate::lalrpop::rewrite::Rewritten;
use crate::lalrpop::tree::{Action, Grammar, Selection, Symbol};
use crate::spelling::{UsedNames, numbered};

/// The macros that `grammar!` defines inside an action, where they would hide the user's.
const ACTION_MACROS: [&str; 3] = ["span", "fail_at", "report_at"];

/// The types through which an action may share state with the lexer.
const SHARED_STATE: [&str; 4] = ["Cell", "RefCell", "Mutex", "Rc"];

const INTEGERS: [&str; 9] = [
    "u8", "u16", "u32", "u64", "i8", "i16", "i32", "i64", "isize",
];

pub(super) struct Interface {
    pub(super) parser: String,
    /// The user's params, and then those that the translation adds.
    pub(super) params: Vec<(String, String)>,
    pub(super) locations: Locations,
    /// The type for `%error`, if an action or the lexer can fail.
    pub(super) error_type: Option<String>,
    /// The type of the errors of the user's lexer, if `%extern` can declare it.
    pub(super) lexer_error_type: Option<String>,
    /// Whether `error_type` is LALRPOP's `ParseError`, because an action fails with more than `User` errors.
    pub(super) wraps_errors: bool,
    /// Whether the module needs stand-ins for the types of lalrpop-util.
    pub(super) has_util_types: bool,
    /// Whether it uses `Token`, which LALRPOP imports unasked for its own lexer.
    pub(super) imports_token: bool,
    /// The user's macros that have the name of one of [`ACTION_MACROS`].
    pub(super) hidden_macros: Vec<&'static str>,
    recovers: bool,
}

/// How a span, which is a range of `usize`, stands for LALRPOP's `Location`s.
pub(super) enum Locations {
    Offsets,
    /// By a cast to this type.
    Integers(String),
    /// As indices into a table of the tokens' locations, which is the param with this name.
    Table(String),
}

impl Interface {
    pub(super) fn new(
        grammar: &Grammar,
        rewritten: &Rewritten,
        analysis: &Analysis,
        settings: &Settings,
    ) -> Self {
        let header = &grammar.header;
        let mut util_imports = grammar
            .imports
            .iter()
            .filter(|it| code::mentions(&it.text, "lalrpop_util"));
        let is_imported =
            util_imports.any(|it| it.text.contains("ParseError") || it.text.contains('*'));
        let mut fallible = grammar.actions().filter(|it| it.is_fallible).peekable();
        let can_fail = fallible.peek().is_some();
        let wraps_errors = fallible
            .any(|it| code::makes_parse_error(&code::unwrap_user_errors(&it.code), is_imported));

        let rust = remaining_rust(grammar, analysis);
        let mentions = |name: &str| rust.iter().any(|it| code::mentions(it, name));
        let imports = |name: &str| {
            grammar
                .imports
                .iter()
                .any(|it| code::mentions(&it.text, name))
        };
        let is_util_name =
            |name: &str| !matches!(name, "use" | "as" | "self" | "lalrpop_util") && mentions(name);
        let mut util_imports = grammar
            .imports
            .iter()
            .filter(|it| code::mentions(&it.text, "lalrpop_util"));
        let has_util_types = wraps_errors
            || mentions("lalrpop_util")
            || is_imported && (mentions("ParseError") || mentions("ErrorRecovery"))
            || util_imports.any(|it| code::words(&it.text).any(is_util_name));

        let mut params = header.params.clone();
        if grammar.external.is_none() && uses_input(grammar) {
            params.push(("input".to_owned(), "&'input str".to_owned()));
        }
        let locations = match grammar.location() {
            ty if grammar.external.is_none() || ty == "usize" => Locations::Offsets,
            ty if INTEGERS.contains(&ty) => Locations::Integers(ty.to_owned()),
            ty => {
                let patterns = grammar.actions().flat_map(|it| code::words(&it.code));
                let name = UsedNames::new(patterns.chain(params.iter().map(|(name, _)| &**name)))
                    .one("locations", numbered);
                params.push((name.clone(), format!("&LocationTable<{ty}>")));
                Locations::Table(name)
            }
        };
        // A generic error type could be any type, also the one that stands for a lexer that cannot fail.
        let is_generic = |ty: &String| {
            code::words(ty).any(|word| {
                word.starts_with(char::is_uppercase) && code::mentions(&header.generics, word)
            })
        };
        let lexer_error_type =
            (grammar.error_type.clone()).filter(|ty| grammar.external.is_some() && !is_generic(ty));
        let mut parser = settings
            .parser
            .clone()
            .unwrap_or_else(|| "Grammar".to_owned());
        while mentions(&parser) || imports(&parser) {
            parser += "Parser";
        }
        let is_called = |name: &&str| {
            grammar.actions().any(|it| {
                it.code.contains(*name) && code::rename_macro(&it.code, name, "") != it.code
            })
        };
        Self {
            parser,
            params,
            locations,
            error_type: (can_fail || lexer_error_type.is_some()).then(|| {
                if wraps_errors {
                    grammar.util_type("ParseError")
                } else {
                    grammar.error().to_owned()
                }
            }),
            lexer_error_type,
            wraps_errors,
            has_util_types,
            imports_token: has_util_types
                && grammar.external.is_none()
                && !imports("Token")
                && header
                    .params
                    .iter()
                    .any(|(_, ty)| code::mentions(ty, "Token")),
            hidden_macros: ACTION_MACROS.into_iter().filter(is_called).collect(),
            recovers: rewritten.recovers,
        }
    }

    /// How the code that calls the parser changes.
    pub(super) fn instructions(&self, grammar: &Grammar) -> Vec<String> {
        let is_external = grammar.external.is_some();
        let input = if is_external { "tokens" } else { "input" };
        let method = format!(
            "parse{}{}",
            if is_external { "_tokens" } else { "" },
            if self.recovers { "_recovering" } else { "" }
        );
        let names = |params: &[(String, String)]| {
            params
                .iter()
                .map(|(name, _)| name.clone())
                .collect::<Vec<_>>()
        };
        let (mut old, mut new) = (names(&grammar.header.params), names(&self.params));
        old.push(input.to_owned());

        let mut lines = vec![
            "Cargo.toml   Depend on lr-runtime, in place of lalrpop and lalrpop-util, and stop running".to_owned(),
            "             LALRPOP in build.rs. Declare this file with `mod`, in place of `lalrpop_mod!`.".to_owned(),
        ];
        let mut add = |topic: &str, text: &str| {
            let topics = [topic].into_iter().chain(std::iter::repeat(""));
            lines.extend(
                topics
                    .zip(text.lines())
                    .map(|(topic, line)| format!("{topic:13}{line}")),
            );
        };
        match &self.locations {
            _ if !is_external => {}
            Locations::Offsets if grammar.location_type.is_none() => add(
                "Tokens",
                "Pass each as a bare token, or as `Result<(usize, Token, usize), E>`.",
            ),
            Locations::Offsets => add(
                "Tokens",
                "`Result<(usize, Token, usize), E>` is taken as before. In place of a bare\ntriple, pass `(token, start..end)`.",
            ),
            Locations::Integers(_) => add(
                "Tokens",
                "Pass each as `Result<(usize, Token, usize), E>`: cast its locations.",
            ),
            Locations::Table(name) => {
                new.last_mut()
                    .into_iter()
                    .for_each(|last| last.insert(0, '&'));
                add(
                    "Tokens",
                    &format!(
                        "Spans are indices into a table of your locations:\n    let {name} = LocationTable::new();\n    let tokens = tokens.map(|token| token.map(|token| {name}.record(token)));\nThe location of an error is `{name}.at(error.span().start)`."
                    ),
                );
            }
        }
        for rule in grammar
            .rules
            .iter()
            .filter(|rule| rule.visibility.is_some())
        {
            add(
                "Replace",
                &format!("{}Parser::new().parse({})", rule.name, old.join(", ")),
            );
            add(
                "by",
                &format!(
                    "{}::{}({}).{method}({input})",
                    self.parser,
                    rule.name,
                    new.join(", ")
                ),
            );
        }
        add(
            "Errors",
            "An error is an `lr_runtime::ParseError`: see its `kind()`, `span()` and `expected()`.",
        );
        let can_fail = grammar.actions().any(|it| it.is_fallible);
        if can_fail {
            add("", "That of a `=>?` action is in `into_action_error()`.");
        }
        if can_fail && !self.wraps_errors {
            add(
                "",
                &format!(
                    "What such an action calls must fail with `{}`, or with what\nconverts to it, and no longer with LALRPOP's `ParseError`.",
                    grammar.error()
                ),
            );
        }
        if self.lexer_error_type.is_some() {
            add("", "That of your lexer is in `into_lexer_error()`.");
        } else if is_external && grammar.error_type.is_some() {
            add("", "An `Err` from your lexer is an `InvalidToken`.");
        }
        let is_shared =
            |(_, ty): &(String, String)| SHARED_STATE.iter().any(|it| code::mentions(ty, it));
        if is_external && self.params.iter().any(is_shared) {
            add(
                "Lexer state",
                "If actions steer the lexer, check when they run. LALRPOP always reads the\nnext token first; lr need not, where that token cannot change what it does.",
            );
        }
        if self.recovers {
            add(
                "Recovery",
                "The result has a `value`, which is an `Option`, and all the `errors`.",
            );
        }
        if self.has_util_types {
            add(
                "Types",
                "Import LALRPOP's types from the module `lalrpop_util` in this file.",
            );
        }
        lines
    }
}

/// The types and the actions that the module will have.
fn remaining_rust(grammar: &Grammar, analysis: &Analysis) -> Vec<String> {
    let header = &grammar.header;
    let mut rust = vec![
        header.generics.clone(),
        header.where_clause.clone(),
        grammar.error().to_owned(),
        grammar.location().to_owned(),
    ];
    rust.extend(header.params.iter().map(|(_, ty)| ty.clone()));
    if let Some(external) = &grammar.external {
        rust.push(external.token_type.clone());
        rust.extend(
            external
                .tokens
                .iter()
                .flat_map(|it| &it.fields)
                .map(|(_, ty)| ty.clone()),
        );
    }
    rust.extend(
        grammar
            .rules
            .iter()
            .filter_map(|rule| analysis.type_of_rule(rule)),
    );
    rust.extend(grammar.actions().map(|it| {
        if it.is_fallible {
            code::unwrap_user_errors(&it.code)
        } else {
            it.code.clone()
        }
    }));
    rust
}

/// With its own lexer, LALRPOP lets every action see the text as `input`.
fn uses_input(grammar: &Grammar) -> bool {
    let mut alternatives = grammar.rules.iter().flat_map(|rule| &rule.alternatives);
    alternatives.any(|alternative| {
        let is_bound = |symbol: &Symbol| matches!(&symbol.selection, Selection::Named(pattern) if code::mentions(pattern, "input"));
        let is_free = |it: &Action| it.variables.use_of("input") != Use::None && !it.code.contains("let input") && !it.code.contains("|input|");
        alternative.action.as_ref().is_some_and(is_free) && !alternative.symbols.iter().any(is_bound)
    })
}
