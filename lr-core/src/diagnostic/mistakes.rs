//! The words for common mistakes, each of which says what to write instead.

use super::Diagnostic;
use crate::lower::{self, PassedOn};
use crate::source::Place;
use crate::syntax::Mistake;

pub(super) fn in_syntax(mistake: Mistake, place: Place) -> Diagnostic {
    const CONVERT: &str = "a token's value is its text: convert it in a rule, as in \
                           `number: i32 = text:NUM { text.parse()? };`";
    let error = |headline: &str, help: &str| Diagnostic::error(place, headline).help(help);
    match mistake {
        Mistake::TokenType => error("a `%token` cannot have a type", CONVERT),
        Mistake::TokenAction => error("a `%token` cannot have an action", CONVERT),
        Mistake::TokenChoice => error(
            "a token has one pattern, and no alternatives",
            "put the `|` inside a regex, `r\"true|false\"`, or make a rule: \
             `boolean = \"true\" | \"false\";`",
        ),
        Mistake::TokenSequence => error(
            "a token's pattern is one literal or one regex",
            "write all of it in a regex, as in `r\"[0-9]+\\.[0-9]+\"`",
        ),
        Mistake::SlashRegex => error(
            "a regex does not stand between slashes",
            "write it as a raw string: `r\"[0-9]+\"`",
        ),
        Mistake::CommaBetweenTokens => error(
            "a list of tokens has no commas",
            "put only space between them, as in `%left \"+\" \"-\";`",
        ),
        Mistake::Unquoted(text) => error(
            &format!("expected a symbol, found `{text}`"),
            &format!("a token stands in quotes: `\"{text}\"`"),
        ),
        Mistake::CharacterRange => error(
            "a range of characters is not a symbol",
            "write it as a regex: `r\"[a-z]\"`",
        ),
        Mistake::SequenceOperator => error(
            "symbols follow one another with no `~` between them",
            "remove it; the token is `\"~\"`",
        ),
        Mistake::Predicate => error(
            "a symbol cannot be negated",
            "the token is `\"!\"`; for any character but some, write a regex: `r\"[^a]\"`",
        ),
        Mistake::EndMarker => error("expected a symbol, found `$`", END_OF_INPUT),
        Mistake::HeaderBraces => error(
            "the header ends with `;`, and the rules follow it with no braces",
            "write `parser Name;`",
        ),
        Mistake::MutableParam => error(
            "a param cannot be `mut`, for each action would change only its own copy",
            "take a mutable reference: `count: &mut usize`",
        ),
        Mistake::SemicolonBeforeBar => error(
            "this alternative belongs to no rule",
            "if it is one more of the rule before, remove the `;` between them",
        ),
        Mistake::MissingPercent(name) => {
            error("a directive starts with `%`", &format!("write `%{name}`"))
        }
        Mistake::RustItem => error(
            "Rust items cannot stand in a grammar",
            "move this out of `grammar!`: actions see the items around it",
        ),
        Mistake::ArrowType(rule) => error(
            "a rule's type follows `:`, not `->`",
            &format!("write `{rule}: Type = …;`"),
        ),
        Mistake::EqualsBinding(name) => error(
            &format!("`{name} =` starts a new rule, but the one before has no `;`"),
            &format!("to bind a symbol, write `{name}:symbol`"),
        ),
        Mistake::ParenthesizedArguments(name) => error(
            "the arguments of a rule stand in angle brackets",
            &format!("write `{name}<item, \",\">`"),
        ),
    }
}

pub(super) const END_OF_INPUT: &str =
    "the end of input needs no symbol: a `pub` rule must match all of the text";

pub(super) fn in_values(mistake: lower::Mistake, place: Place) -> Diagnostic {
    let start = |headline: String| match mistake.is_error() {
        true => Diagnostic::error(place, headline),
        false => Diagnostic::warning(place, headline),
    };
    match &mistake {
        lower::Mistake::WrongValue {
            rule,
            scalar,
            found,
        } => {
            let ty = scalar.as_deref().unwrap_or("Type");
            let needs = format!("and `{rule}` needs a value of type `{ty}`");
            match found {
                PassedOn::Nothing(name) => start(format!(
                    "`{name}` has no type, so it has no value to give `{rule}`"
                ))
                .help(format!(
                    "declare its type, as in `{name}: {ty} = …`, or add an action here"
                )),
                PassedOn::Text => {
                    let convert = if ty == "String" {
                        "to_owned()"
                    } else {
                        "parse()?"
                    };
                    start(format!("the value of a token is its text, {needs}")).help(format!(
                        "bind it, and convert it in an action: `text:symbol {{ text.{convert} }}`"
                    ))
                }
                PassedOn::List => start(format!("the value of a repetition is a `Vec`, {needs}"))
                    .help("give the rule the type `Vec<…>`, or bind the items and add an action"),
                PassedOn::Option => start(format!("the value of `?` is an `Option`, {needs}"))
                    .help("give the rule the type `Option<…>`, or bind it and add an action"),
            }
        }
        lower::Mistake::BracesAsRepetition => {
            start("braces hold an action, which is Rust, and not symbols".to_owned())
                .help("EBNF's `{ a b }` is written `(a b)*`, and `[ a b ]` is `(a b)?`")
                .help("an action that makes a value needs a rule with a type: `name: Type = …;`")
        }
        lower::Mistake::UnboundSymbol(name) => start(format!(
            "the action uses `{name}`, but the name of a symbol is not a variable"
        ))
        .help(format!(
            "bind its value, as in `value:{name}`, and use `value`"
        )),
        lower::Mistake::OperatorAsRepetition(rule, sign) => start(format!(
            "this `{sign}` repeats `{rule}`, which makes the grammar ambiguous"
        ))
        .help(format!("for the operator, write `\"{sign}\"`")),
        lower::Mistake::UndeclaredLifetime(name) => {
            start(format!("the lifetime `'{name}` is not declared"))
                .help("the lifetime of the text is `'input`")
                .help(format!(
                    "declare any other in the header: `parser Name<'{name}>;`"
                ))
        }
    }
}
