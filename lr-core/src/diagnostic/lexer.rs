//! Faults in the patterns of tokens.

use super::Diagnostic;
use crate::grammar::raw_string;
use crate::lexer::{Fault, FaultKind, Limit, Rewrite};
use crate::lower::LexerFault;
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
            FaultKind::Assertion(written) => assertion(place, &written),
            FaultKind::UndefinedPattern { name, similar } => {
                Diagnostic::error(place, format!("there is no `%pattern` called `{name}`")).help(match similar {
                    Some(similar) => format!("did you mean `{{{similar}}}`?"),
                    None => format!("declare it as `%pattern {name} = r\"…\";`, or write `\\{{` to match a brace"),
                })
            }
            FaultKind::RecursivePattern(name) => {
                Diagnostic::error(place, format!("the pattern `{name}` contains itself"))
                    .note("a regex cannot nest: use a rule, a mode, or `lex::nested`")
            }
            FaultKind::WinsOnlyPastAscii { token, winners } => {
                let rivals: Vec<_> = winners.into_iter().map(|(name, _)| subject(name)).collect();
                Diagnostic::warning(place, format!("{} never wins on ASCII text", subject(token)))
                    .note(format!("{} matches the same text, and is declared first", rivals.join(" or ")))
                    .help("declare this one before it; for keywords, write literals and add `%caseless;`")
            }
            FaultKind::CaseNotFolded(letter) => {
                Diagnostic::warning(place, format!("`{letter}` matches in this case only"))
                    .note("`%caseless` covers the letters of ASCII")
                    .help("to match it in any case, declare a token with a `(?i)` regex, before that of identifiers")
            }
            FaultKind::NotInMode { token, mode } => {
                Diagnostic::warning(place, format!("`{token}` can never come here: the lexer is in the mode `{mode}`, which lacks it"))
                    .help("declare the token in that mode too, or let the mode inherit it, as in `%mode name: main { … }`")
            }
            FaultKind::ModeNeverEntered(mode) => {
                Diagnostic::warning(place, format!("nothing enters the mode `{mode}`, so its tokens never match"))
                    .help(format!("write `push {mode}` after the token that opens it"))
            }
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
    if reason.starts_with("look-around") {
        Diagnostic::error(place, "a token cannot look behind")
            .help("to match only after certain tokens, list them: `%token T = r\"…\" after A B;`")
    } else if reason.starts_with("backreferences") {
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

fn assertion(place: Place, written: &str) -> Diagnostic {
    let error = Diagnostic::error(place, format!("a token cannot have `{written}` here"));
    match written {
        "^" | r"\A" => error
            .note("`^` may stand only at the start of a token, where under `(?m)` it is the start of a line")
            .help("begin the regex with `(?m)^` for that; otherwise leave it out, for a token always starts where the last one ended"),
        r"\<" | r"\>" => error
            .note("in a regex it means the edge of a word")
            .help(format!("to match the character, write `{}` with no backslash", &written[1..])),
        _ => error
            .note(r"a token may end in `(?=…)`, `(?!…)`, `\b`, `\B` or `$`, but have none at its start, in its middle or in a repetition")
            .help("the longest match wins, so a keyword needs no word boundary; to match only after certain tokens, write `after`"),
    }
}

fn subject(token: Option<String>) -> String {
    match token {
        Some(name) => format!("the token `{name}`"),
        None => "this `%skip`".into(),
    }
}

fn never_wins(
    place: Place,
    token: Option<String>,
    winners: Vec<(Option<String>, Place)>,
    by_case: bool,
) -> Diagnostic {
    let mut error = Diagnostic::error(place, format!("{} can never win", subject(token)));
    for (winner, place) in winners {
        error = error.related(place, format!("{} matches the same text", subject(winner)));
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
        Limit::Branches => error(format!(
            "this regex has more than {most} choices of look-ahead and anchors"
        )),
        Limit::AfterClasses => error(format!(
            "the `after` lists tell more than {most} sets of tokens apart"
        )),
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

/// A fault in a declaration of the lexer that mentions other tokens or modes.
pub(super) fn declaration(fault: LexerFault, place: Place) -> Diagnostic {
    let error = |headline: String| Diagnostic::error(place, headline);
    match fault {
        LexerFault::NotAToken { spelling, clause } => error(format!("`{spelling}` is not a token of this grammar"))
            .note(format!("`{clause}` takes tokens that are declared, or that a rule uses")),
        LexerFault::GuardWithoutBase { base } => error(format!("`{base}` is not a token with a pattern"))
            .note("a guard chooses among the texts of a token that has a pattern, or of one with an earlier guard"),
        LexerFault::GuardUnderGlr { param } => error(format!("under `glr`, a guard cannot use the param `{param}`"))
            .note("while several stacks are alive the actions wait, so the guard would not see what they have done")
            .help("let `glr` try both readings, and tell them apart in an action or by `%dprec`"),
        LexerFault::BadParent { mode, is_cycle: true } => error(format!("the mode `{mode}` inherits from itself")),
        LexerFault::BadParent { mode, .. } => error(format!("the mode `{mode}` already inherits from another")),
        LexerFault::TooManyAncestors { mode, most } => error(format!("the mode `{mode}` inherits from more than {most} others")),
        LexerFault::OpensAndCloses { spelling } => error(format!("`{spelling}` cannot both open and close brackets"))
            .note("`%indent` counts the brackets that are open, and `except` takes each opener with its closer"),
    }
}
