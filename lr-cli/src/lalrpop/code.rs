//! The Rust in a LALRPOP grammar: what it mentions, and how its actions must change.

use std::collections::HashMap;
use std::ops::Range;

use lr_core::syntax::Lexeme;

use super::tokens::{Tokens, is_in_word};

/// How an action uses the names that may be its variables.
#[derive(Clone, Default)]
pub struct Variables {
    uses: HashMap<String, Use>,
    /// How often `<>` stands in it. As in LALRPOP, that counts inside strings too.
    pub placeholders: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Use {
    None,
    /// Only in calls such as `.is_some()` and `.len()`, which do not look at the items.
    Shape,
    Value,
}

impl Variables {
    pub fn of(code: &str) -> Self {
        let (tokens, mut uses) = (Tokens::of_code(code), HashMap::new());
        let mut note = |name: &str, how: Use| {
            let known = uses.entry(name.to_owned()).or_insert(how);
            *known = how.max(*known);
        };
        for at in 0..tokens.len() {
            let text = tokens.text(at);
            if is_variable(&tokens, at) {
                let is_shape = tokens.text(at + 1) == "."
                    && matches!(
                        tokens.text(at + 2),
                        "is_some" | "is_none" | "is_empty" | "len"
                    );
                note(text, if is_shape { Use::Shape } else { Use::Value });
            } else if tokens.kind(at) == Some(Lexeme::Literal) {
                // A format string names variables between braces.
                let fields = text.split('{').skip(1).filter_map(|it| it.split_once('}'));
                fields
                    .flat_map(|(field, _)| words(field))
                    .for_each(|name| note(name, Use::Value));
            }
        }
        let placeholders = code.matches("<>").count();
        Self { uses, placeholders }
    }

    pub fn use_of(&self, name: &str) -> Use {
        self.uses.get(name).copied().unwrap_or(Use::None)
    }
}

/// Whether the token is a name, but not that of a field, a method, a macro or a lifetime.
fn is_variable(tokens: &Tokens, at: usize) -> bool {
    let is_member = tokens.before(at, 1) == "." && tokens.before(at, 2) != ".";
    let is_macro = tokens.text(at + 1) == "!" && tokens.kind(at + 2) == Some(Lexeme::Open);
    let is_label = tokens.text(at + 1) == ":";
    tokens.is_name(at) && !is_member && !is_macro && !is_label && tokens.before(at, 1) != "'"
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it| !is_in_word(it))
        .filter(|word| !word.is_empty())
}

/// Whether `code` has this name outside its comments and strings.
pub fn mentions(code: &str, name: &str) -> bool {
    code.contains(name) && {
        let tokens = Tokens::of_code(code);
        (0..tokens.len()).any(|at| tokens.text(at) == name)
    }
}

/// `a` for one item, `(a, b)` for two, `()` for none.
pub fn tuple(items: &[String]) -> String {
    match items {
        [only] => only.clone(),
        _ => format!("({})", items.join(", ")),
    }
}

/// `code` with new text for some of its bytes. The ranges are in order, and do not overlap.
fn splice(code: &str, edits: impl IntoIterator<Item = (Range<usize>, String)>) -> String {
    let (mut result, mut done) = (String::new(), 0);
    for (range, text) in edits {
        result += &code[done..range.start];
        result += &text;
        done = range.end;
    }
    result + &code[done..]
}

/// Replaces names in a type, but not those that follow `::` or `'`.
pub fn replace_names<'a>(ty: &str, replacement: impl Fn(&str) -> Option<&'a str>) -> String {
    let tokens = Tokens::of_code(ty);
    let names = (0..tokens.len()).filter(|&at| !matches!(tokens.before(at, 1), ":" | "'"));
    splice(
        ty,
        names.filter_map(|at| Some((tokens.bytes(at), replacement(tokens.text(at))?.to_owned()))),
    )
}

/// Renames the calls of a macro.
pub fn rename_macro(code: &str, from: &str, to: &str) -> String {
    let tokens = Tokens::of_code(code);
    let is_call = |&at: &usize| {
        tokens.text(at) == from
            && tokens.text(at + 1) == "!"
            && tokens.kind(at + 2) == Some(Lexeme::Open)
            && (tokens.before(at, 2), tokens.before(at, 1)) != (":", ":")
    };
    splice(
        code,
        (0..tokens.len())
            .filter(is_call)
            .map(|at| (tokens.bytes(at), to.to_owned())),
    )
}

/// Puts `value` in place of a variable, if the code has it just once, as an argument of a call.
pub fn inline_argument(code: &str, variable: &str, value: &str) -> Option<String> {
    if words(code).filter(|&word| word == variable).count() != 1 {
        return None;
    }
    let tokens = Tokens::of_code(code);
    let at = (0..tokens.len()).find(|&at| tokens.text(at) == variable)?;
    let opener = (0..at).rfind(|&it| tokens.after(it) > at)?;
    let is_argument = tokens.text(opener) == "("
        && matches!(tokens.before(at, 1), "(" | ",")
        && matches!(tokens.text(at + 1), ")" | ",");
    is_argument.then(|| splice(code, [(tokens.bytes(at), value.to_owned())]))
}

/// The statements of `code` if it is one block, else `code` itself.
pub fn without_braces(code: &str) -> &str {
    let tokens = Tokens::of_code(code);
    if tokens.text(0) == "{" && tokens.after(0) == tokens.len() {
        &code[1..code.len() - 1]
    } else {
        code
    }
}

/// Whether `code` has a `return` or a `?`. In a `grammar!` action, those would end the whole parse.
pub fn may_leave_early(code: &str) -> bool {
    mentions(code, "return") || mentions(code, "?")
}

/// Changes the statements of a `=>?` action, whose value is a `Result`, to give the value in it.
pub fn unwrap_result(code: &str) -> String {
    let tokens = Tokens::of_code(code);
    let (start, end) = (last_expression(&tokens), tokens.len());
    let expression = tokens.slice(start..end);
    let is_call_of = |name| {
        tokens.text(start) == name
            && tokens.text(start + 1) == "("
            && tokens.after(start + 1) == end
    };
    let replacement = if start == end || tokens.text(start) == "return" {
        return code.to_owned();
    } else if is_call_of("Ok") {
        let value_end = end - 1 - usize::from(tokens.before(end, 2) == ",");
        let (open, close) = (tokens.bytes(start + 1), tokens.bytes(value_end));
        code[open.end..close.start].to_owned()
    } else if has_known_error_type(&tokens, start) {
        format!("{expression}?")
    } else {
        // Unlike `?`, this tells rustc the type that an `.into()` or a `.collect()` must give.
        format!("return {expression}")
    };
    splice(code, [(tokens.extent(start..end), replacement)])
}

/// The index at which the final expression of some statements starts.
fn last_expression(tokens: &Tokens) -> usize {
    let (mut start, mut at) = (0, 0);
    while at < tokens.len() {
        let next = tokens.after(at);
        let starts_statement =
            tokens.is_name(next) && !matches!(tokens.text(next), "else" | "as" | "in");
        if tokens.text(at) == ";" || tokens.text(at) == "{" && starts_statement {
            start = next;
        }
        at = next;
    }
    start
}

/// Whether the expression from `start` on is a chain of calls, whose last one makes the error itself.
fn has_known_error_type(tokens: &Tokens, start: usize) -> bool {
    let end = tokens.len();
    let arguments = (start..end)
        .find(|&at| tokens.after(at) == end)
        .unwrap_or(start);
    matches!(
        tokens.before(arguments, 1),
        "map_err" | "ok_or" | "ok_or_else"
    ) && !matches!(tokens.text(start), "if" | "match" | "loop" | "unsafe" | "{")
        && !(arguments..end).any(|at| matches!(tokens.text(at), "into" | "from"))
}

/// Turns each `ParseError::User { error: e }` that a `=>?` action fails with into `e`.
pub fn unwrap_user_errors(code: &str) -> String {
    let tokens = Tokens::of_code(code);
    let (mut edits, mut done) = (Vec::new(), 0);
    for at in 0..tokens.len() {
        let is_user =
            (tokens.text(at), tokens.text(at + 1), tokens.text(at + 2)) == ("User", "{", "error");
        if at < done || !is_user {
            continue;
        }
        let (start, end) = (start_of_path(&tokens, at), tokens.after(at + 1));
        let is_failure = matches!(
            (tokens.before(start, 2), tokens.before(start, 1)),
            ("Err" | "ok_or", "(") | (_, "|") | ("|", "{") | ("=", ">")
        );
        if is_failure {
            let first = if tokens.text(at + 3) == ":" {
                at + 4
            } else {
                at + 2
            };
            let last = end - 1 - usize::from(tokens.before(end, 2) == ",");
            edits.push((
                tokens.extent(start..end),
                tokens.slice(first..last).to_owned(),
            ));
            done = end;
        }
    }
    splice(code, edits)
}

/// Whether `code` has a `ParseError` other than the `error` field of an `ErrorRecovery`. If
/// `is_imported` is false, only `lalrpop_util::ParseError` is LALRPOP's.
pub fn makes_parse_error(code: &str, is_imported: bool) -> bool {
    let tokens = Tokens::of_code(code);
    (0..tokens.len())
        .filter(|&at| tokens.text(at) == "ParseError")
        .any(|at| {
            let start = start_of_path(&tokens, at);
            let is_field = (tokens.before(start, 2), tokens.before(start, 1)) == ("error", ":");
            !is_field && (is_imported || tokens.before(at, 3) == "lalrpop_util")
        })
}

/// The index of the first token of the path that ends with the name at `at`.
fn start_of_path(tokens: &Tokens, mut at: usize) -> usize {
    while at >= 2 && tokens.has_operator(at - 2, "::") {
        at -= 2;
        if at == 0 || !tokens.is_name(at - 1) {
            break;
        }
        at -= 1;
    }
    at
}

/// `sol_identifier` for `SolIdentifier`, and `no_withitems` for `no-withitems`.
pub fn snake_case(text: &str) -> String {
    let (mut name, mut previous) = (String::new(), '_');
    for character in text.chars() {
        let starts_word = !previous.is_ascii_alphanumeric()
            || previous.is_lowercase() && character.is_uppercase();
        if character.is_ascii_alphanumeric() {
            name.extend((starts_word && !name.is_empty()).then_some('_'));
            name.push(character.to_ascii_lowercase());
        }
        previous = character;
    }
    name
}

/// [`snake_case`] if that is an identifier, else `fallback`.
pub fn snake_case_or(text: &str, fallback: &str) -> String {
    Some(snake_case(text))
        .filter(|it| it.starts_with(char::is_alphabetic))
        .unwrap_or_else(|| fallback.to_owned())
}
