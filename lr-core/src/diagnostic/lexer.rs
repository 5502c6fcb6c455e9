//! Faults in the patterns of tokens.

use super::Diagnostic;
use crate::grammar::raw_string;
use crate::lexer::{Fault, FaultKind, Limit, Rewrite};
use crate::source::Place;

impl From<Fault> for Diagnostic {
    fn from(Fault { kind, place }: Fault) -> Self {
        match kind {
            FaultKind::InvalidRegex {
                reason,
                part,
                column,
            } => invalid_regex(place, &reason, &part, column),
            FaultKind::Lazy(rewrite) => lazy(place, rewrite),
            FaultKind::Assertion { written, without } => assertion(place, &written, without),
            FaultKind::MatchesEmpty { instead } => {
                let empty = Diagnostic::error(place, "this token can match the empty string")
                    .note("the lexer could find it again and again without moving on");
                empty.help(match instead {
                    Some(regex) => format!(
                        "write `{}`, and put `?` after the token where it may be left out",
                        raw_string(&regex)
                    ),
                    None => "make it match at least one character, and put `?` after the token \
                             where it may be left out"
                        .into(),
                })
            }
            FaultKind::MatchesNothing => Diagnostic::error(place, "this token matches no text")
                .note("it needs a character from a class that is empty"),
            FaultKind::NeverWins {
                token,
                winners,
                by_case,
            } => never_wins(place, token, winners, by_case),
            FaultKind::TooLarge(limit) => too_large(place, limit),
        }
    }
}

fn invalid_regex(place: Place, reason: &str, part: &str, column: usize) -> Diagnostic {
    let error = Diagnostic::error(place, format!("invalid regex: {reason}"));
    let error = match part.lines().next() {
        Some(part) => error.note(format!("at `{part}`, character {column} of the regex")),
        None => error.note(format!("at character {column} of the regex")),
    };
    if reason.starts_with("look-around") || reason.starts_with("backreferences") {
        error.help("a callback can look at what follows: `%token T = r\"…\" => |matched, rest| …;`")
    } else {
        error.help(
            "every raw string is a regex, in the syntax of the `regex` crate; a plain string \
             matches just its text",
        )
    }
}

fn lazy(place: Place, rewrite: Option<Rewrite>) -> Diagnostic {
    let error = Diagnostic::error(place, "a token cannot have a lazy repetition")
        .note("the longest match always wins, so it would not stop early");
    error.help(match rewrite {
        Some(Rewrite::Regex(regex)) => format!("write `{}`", raw_string(&regex)),
        Some(Rewrite::Until { open, close }) => format!(
            "in a `%token` or `%skip`, write `{} => lex::until({close:?})`",
            raw_string(&open)
        ),
        None => "repeat only what cannot end the token, as in `r\"<[^>]*>\"`, or read up to a \
                 closing text, as in `%skip \"/*\" => lex::until(\"*/\");`"
            .into(),
    })
}

fn assertion(place: Place, written: &str, without: Option<String>) -> Diagnostic {
    let (what, why) = match written {
        "^" | r"\A" => (
            "anchor",
            "a token always starts where the last one ended; to match at the start of a line, \
             begin it with `\\n`",
        ),
        "$" | r"\z" => (
            "anchor",
            "a token takes all that it can: `[^\\n]*` runs to the end of the line",
        ),
        _ => (
            "word boundary",
            "the longest match wins, so a keyword never matches the start of a longer identifier",
        ),
    };
    Diagnostic::error(place, format!("a token cannot have the {what} `{written}`"))
        .note(why)
        .help(match without {
            Some(regex) => format!("write `{}`", raw_string(&regex)),
            None => format!("leave `{written}` out"),
        })
}

fn never_wins(
    place: Place,
    token: Option<String>,
    winners: Vec<(Option<String>, Place)>,
    by_case: bool,
) -> Diagnostic {
    let name = |token: Option<String>| match token {
        Some(name) => format!("the token `{name}`"),
        None => "this `%skip`".into(),
    };
    let mut error = Diagnostic::error(place, format!("{} can never win", name(token)));
    for (winner, place) in winners {
        error = error.related(place, format!("{} matches the same text", name(winner)));
    }
    if by_case {
        return error
            .note("under `%caseless`, literals that differ only in case match the same text")
            .help("spell it one way throughout");
    }
    error
        .note("of two matches of one length, a literal beats a regex, then the earlier one wins")
        .help(
            "declare the narrower pattern first; if both are the same, use one token, or make \
             the first `%contextual`",
        )
}

fn too_large(place: Place, limit: Limit) -> Diagnostic {
    let most = limit.value();
    let error = |headline: String| Diagnostic::error(place, headline);
    let counted = "a count such as `{1000}` is written out: repeat with `+`, and check the length \
                   in an action";
    let remembered = "the lexer needs a state for all that it must remember, as in \
                      `(a|b)*a(a|b){30}`: match more loosely, and check the text in an action";
    match limit {
        Limit::Length => error(format!("this regex is longer than {most} bytes")),
        Limit::Nesting => error(format!("this regex is nested more than {most} deep")),
        Limit::Nodes => error(format!(
            "with this token, the patterns have more than {most} parts"
        ))
        .help(counted),
        Limit::States => error(format!(
            "with this token, the lexer needs more than {most} states"
        ))
        .help(remembered),
        Limit::Work => error(format!(
            "with this token, the lexer takes more than {most} steps to build"
        ))
        .help(counted)
        .help(remembered),
    }
}
