//! Faults in the way a grammar is written.

use super::{Diagnostic, mistakes};
use crate::ast::Limit;
use crate::grammar::Algorithm;
use crate::source::Place;
use crate::suggest::closest;
use crate::syntax::{ATTRIBUTES, DIRECTIVES, Fault, FaultKind, ForeignSyntax, MODIFIERS, Mistake};
use crate::yacc;

impl From<Fault> for Diagnostic {
    fn from(Fault { kind, place }: Fault) -> Self {
        let error = |headline: &str| Diagnostic::error(place, headline);
        match kind {
            FaultKind::Expected { what, found } => expected(place, what, found.as_deref()),
            FaultKind::Missing { punctuation, after } => {
                error(&format!("missing `{punctuation}` after {after}"))
            }
            FaultKind::Unterminated(what) => error(&format!("this {what} never ends")),
            FaultKind::UnclosedBracket(bracket) => {
                error(&format!("this `{bracket}` is never closed"))
            }
            FaultKind::StrayBracket(bracket, None) => {
                error(&format!("this `{bracket}` closes nothing"))
            }
            FaultKind::StrayBracket(bracket, Some(open)) => {
                error(&format!("this `{bracket}` is the wrong kind of bracket"))
                    .related(open, "this bracket is still open")
            }
            FaultKind::InvalidEscape(escape) => {
                error(&format!("invalid escape `\\{escape}` in a literal"))
                    .help("a regex is a raw string, as in `r\"\\d+\"`; a backslash is `\"\\\\\"`")
            }
            FaultKind::NotOneCharacter(text) => {
                error("single quotes hold exactly one character").help(format!("write `{text:?}`"))
            }
            FaultKind::Suffix { literal, suffix } => {
                let space = error(&format!("missing space between `{literal}` and `{suffix}`"));
                space.note("Rust reads a word that touches a literal as part of it")
            }
            FaultKind::InvalidRust { what, reason } => {
                let invalid = error(&format!("Rust cannot read this as {what}"));
                match reason {
                    Some(reason) => invalid.note(reason),
                    None => invalid.note("it holds a character or a literal that Rust refuses"),
                }
            }
            FaultKind::UnknownDirective(name) => unknown_directive(place, &name),
            FaultKind::UnknownAttribute(name) => {
                let unknown = error(&format!("unknown attribute `{name}`"));
                match closest(&name, ATTRIBUTES) {
                    Some(meant) => unknown.help(format!("did you mean `{meant}`?")),
                    None if matches!(&*name, "precedence" | "assoc") => unknown
                        .help("declare precedence on tokens, lowest first: `%left \"+\" \"-\";`"),
                    None => unknown.note(
                        "a rule takes `#[inline]`, `#[name = \"…\"]`, `#[cfg(…)]`, doc comments and \
                         lint levels such as `#[allow(unused)]`",
                    ),
                }
            }
            FaultKind::UnknownAlgorithm(name) => {
                let names = Algorithm::ALL.map(Algorithm::name);
                let unknown = error(&format!("unknown algorithm `{name}`"));
                match closest(name.trim_end_matches('1'), names) {
                    Some(meant) if !matches!(&*name, "ll" | "ll1" | "lr") => {
                        unknown.help(format!("did you mean `{meant}`?"))
                    }
                    _ => unknown.note(format!("the algorithms are `{}`", names.join("`, `"))),
                }
            }
            FaultKind::MalformedAttribute(example) => {
                error("malformed attribute").help(format!("write it as in `{example}`"))
            }
            FaultKind::MisplacedAttribute(name) if name == "name" => error(
                "only a rule can have `#[name]`",
            )
            .help("a token's name in errors follows its own: `%token ID \"identifier\" = …;`"),
            FaultKind::MisplacedAttribute(name) if name == "kind" => {
                error("only an alternative can have `#[kind]`")
                    .help("put it after the `=` or `|`: `expr = #[kind = \"call\"] name arguments | …;`")
            }
            FaultKind::MisplacedAttribute(name) => {
                error(&format!("only a rule can have `#[{name}]`"))
            }
            FaultKind::NotOnAlternative(name) => {
                error(&format!("an alternative cannot have `#[{name}]`"))
                    .help("put it before the rule")
            }
            FaultKind::MisplacedModifier(name) if name == "if" => error("`%if` cannot stand here")
                .help("it starts an alternative, as in `atom<const P> = name | %if P group;`"),
            FaultKind::MisplacedModifier(name) if name == "empty" => {
                error("`%empty` cannot stand here")
                    .help("it is a whole alternative, as in `sign = %empty | \"-\";`")
            }
            FaultKind::MisplacedModifier(name) if name == "recover" => {
                error("`%recover` cannot stand here")
                    .help("it is a whole alternative, as in `e: E = … | %recover { E::Error };`")
            }
            FaultKind::RecoverInInline => error("an `#[inline]` rule cannot have a `%recover`")
                .note("it is written out where it is used, so the parser never has it on its stack")
                .help("remove `#[inline]`, or put the `%recover` in the rules that use this one"),
            FaultKind::MisplacedModifier(name) => error(&format!("`%{name}` cannot stand here"))
                .help("it goes after all the symbols of an alternative, and before the action"),
            FaultKind::NotInMode => error("a `%mode` holds only `%token` and `%skip`")
                .help("move this out of the braces"),
            FaultKind::HeaderNotFirst => {
                error("the header must come first").help("move it above the declarations and rules")
            }
            FaultKind::Repeated { what, first } => error(&format!("`{what}` is given twice"))
                .related(first, format!("the first `{what}` is here")),
            FaultKind::TokenWithoutPattern(name) => {
                error(&format!("the token `{name}` does not say what it matches"))
                    .help(format!(
                        "write `%token {name} = \"text\";` or `%token {name} = r\"regex\";`"
                    ))
                    .note("the tokens of a lexer of your own are declared by `%extern`, and only a `%hook` can give a token that has no pattern")
            }
            FaultKind::GuardOnPattern => error("a guard chooses among the texts of another token")
                .help("give the pattern a token of its own, and then write `%token TYPE = ID if |text| …;`"),
            FaultKind::GuardInMode => error("a token with a guard cannot stand in a `%mode`")
                .help("declare it outside: it holds in every mode that has the token before its `if`"),
            FaultKind::ByteLiteralInText => error("this is a literal of bytes, but the grammar reads text")
                .help("remove the `b`, or add `%bytes;`"),
            FaultKind::EmptyWithSymbols => error("`%empty` in an alternative that is not empty")
                .help("remove it, or put a `|` between it and the symbols"),
            FaultKind::EmptyGroup => {
                error("this group holds nothing").help("the empty alternative is `%empty`")
            }
            FaultKind::BindingInTerm => error("a group or an argument cannot hold a binding")
                .help("bind the whole of it, as in `(a, b):(key \"=\" value)`"),
            FaultKind::ActionInTerm => error("a group or an argument cannot hold an action")
                .help("move its symbols and the action to a rule of their own"),
            FaultKind::ActionNotLast => error("an action must end its alternative")
                .help("if another alternative follows, put a `|` before it")
                .help("braces never repeat symbols: for that, write `(a b)*`")
                .help(
                    "to run code in the middle, as yacc can, give it an empty rule and use that \
                     here: `marker = { … };`",
                ),
            FaultKind::AnonymousParamType => error("the type of a param cannot have `impl`")
                .help("name it among the generics: `parser Name<W: Write>(out: &mut W);`"),
            FaultKind::ValueWithoutType => error("this token has a value but no type")
                .help("put the type after its name: `NUM: i64 = Token::Num(n) => n`"),
            FaultKind::TypeWithoutValue => error("this token has a type but no value")
                .help("put the value after the pattern: `NUM: i64 = Token::Num(n) => n`"),
            FaultKind::ForeignSyntax(foreign_syntax) => foreign_syntax_error(place, foreign_syntax),
            FaultKind::Mistake(mistake) => mistakes::in_syntax(mistake, place),
            FaultKind::TooMuch(limit) => too_much(place, limit),
            FaultKind::CannotInclude { path, reason } => {
                error(&format!("cannot include `{path}`: {reason}"))
                    .note("the path is relative to the folder of the crate's `Cargo.toml`")
            }
            FaultKind::UnknownFileKind(path) => error(&format!("cannot include `{path}`"))
                .note("`%include` reads `.lr` files, and yacc's `.y`, `.yy`, `.ypp`, `.yxx`, `.y++` and `.yacc` files"),
            FaultKind::Yacc(kind) => yacc::Fault { kind, place }.into(),
            FaultKind::IncludeCycle(path) => error(&format!("`{path}` includes itself")),
        }
    }
}

/// `found` is `None` at the end of the grammar.
pub fn expected(place: Place, what: &str, found: Option<&str>) -> Diagnostic {
    const LONGEST: usize = 40;
    let found = found.map_or("the end of the grammar".to_owned(), |found| {
        let line = found.lines().next().unwrap_or_default();
        let shown: String = line.chars().take(LONGEST).collect();
        let more = if shown.len() < found.len() { "…" } else { "" };
        match shown.chars().next() {
            Some(first) if first.is_control() => format!("`{}`", first.escape_default()),
            _ => format!("`{shown}{more}`"),
        }
    });
    Diagnostic::error(place, format!("expected {what}, found {found}"))
}

fn unknown_directive(place: Place, name: &str) -> Diagnostic {
    let unknown = Diagnostic::error(place, format!("unknown directive `%{name}`"));
    let meant = match name {
        "glr-parser" => Some("algorithm glr"),
        "ignore" => Some("skip"),
        "import" => Some("include"),
        _ => closest(name, DIRECTIVES.into_iter().chain(MODIFIERS)),
    };
    match meant {
        Some(meant) => unknown.help(format!("did you mean `%{meant}`?")),
        None if matches!(name, "parse-param" | "param") => {
            unknown.help("parameters go in the header: `parser Name(depth: usize);`")
        }
        None => unknown.note(format!(
            "the directives are `%{}`",
            DIRECTIVES.join("`, `%")
        )),
    }
}

fn foreign_syntax_error(place: Place, foreign_syntax: ForeignSyntax) -> Diagnostic {
    let (headline, help) = match foreign_syntax {
        ForeignSyntax::RuleOperator { rule, written } => {
            let headline = format!("a rule is defined with `=`, not `{written}`");
            return Diagnostic::error(place, headline).help(format!(
                "write `{rule} = …;`, or `{rule}: Type = …;` if it has a value"
            ));
        }
        ForeignSyntax::Dollar(written) => {
            let help = if written == "$$" {
                "the value of the block is that of the rule: `l:expr \"+\" r:expr { l + r }`"
            } else {
                "name the symbol, and use that name: `l:expr \"+\" r:expr { l + r }`"
            };
            let headline = format!("an action cannot use yacc's `{written}`");
            return Diagnostic::error(place, headline).help(help);
        }
        ForeignSyntax::ArrowAction => (
            "an action is a block, with no `=>` before it",
            "write it as in `l:expr \"+\" r:expr { l + r }`",
        ),
        ForeignSyntax::AngleBinding => (
            "a symbol takes no angle brackets",
            "to bind it, write `x:symbol`",
        ),
        ForeignSyntax::BracedAlternatives => (
            "alternatives do not go in braces",
            "separate them with `|`, and put only actions in braces: \
             `sum: i32 = l:sum \"+\" r:term { l + r } | term;`",
        ),
        ForeignSyntax::Comma => (
            "a `,` cannot stand in an alternative",
            "put `|` between alternatives and only space between symbols; the token is `\",\"`",
        ),
        ForeignSyntax::Location => (
            "a position is not a symbol",
            "in the action, `span!()` is the alternative's range and `span!(x)` that of `x`",
        ),
        ForeignSyntax::SquareBrackets => (
            "square brackets cannot stand in an alternative",
            "an optional part is `(a b)?`, a regex is `r\"[a-z]\"`, and a binding is `x:symbol`",
        ),
        ForeignSyntax::Start => (
            "there is no `%start`",
            "every `pub` rule is an entry point: `pub program = …;`",
        ),
        ForeignSyntax::Type => (
            "types are not declared apart from their rules",
            "write `expr: f64 = …;`; the value of a `%token` is its text",
        ),
        ForeignSyntax::Sections => (
            "a grammar has no `%%` sections",
            "remove it: declarations and rules may stand in any order",
        ),
        ForeignSyntax::Prologue => return mistakes::in_syntax(Mistake::RustItem, place),
        ForeignSyntax::GrammarHeader => (
            "the header starts with `parser`, not `grammar`",
            "write `pub parser Name;`",
        ),
    };
    Diagnostic::error(place, headline).help(help)
}

fn too_much(place: Place, limit: Limit) -> Diagnostic {
    let most = limit.most();
    let error = |headline: String| Diagnostic::error(place, headline);
    match limit {
        Limit::Brackets => error(format!("brackets nest more than {most} deep")),
        Limit::Terms => error(format!("groups and repetitions nest more than {most} deep"))
            .help("give an inner part a rule of its own"),
        Limit::Types => error(format!("this type nests more than {most} deep"))
            .help("give an inner part a name, with `type`"),
        Limit::Parameters => error(format!("this rule has more than {most} parameters")),
        Limit::Includes => error(format!("includes nest more than {most} deep")),
        Limit::FileBytes => error(format!("this file is larger than {} MiB", most >> 20)),
        Limit::Faults => error(format!("more than {most} errors; the rest are not shown")),
    }
}
