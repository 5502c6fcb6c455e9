//! The words for the faults that lowering finds.

use super::phrases::list;
use super::{Diagnostic, mistakes};
use crate::grammar::raw_string;
use crate::lower::{Fault, Limit};
use crate::source::Place;

impl From<Fault> for Diagnostic {
    fn from(fault: Fault) -> Self {
        match fault {
            Fault::NoHeader => Self::error(Place::NOWHERE, "the grammar has no header")
                .help("start it with the name that the parser should have: `pub parser Name;`"),
            Fault::NoEntryPoint { first_rule: None } => {
                Self::error(Place::NOWHERE, "the grammar has no `pub` rule to start parsing from")
                    .help("add one, such as `pub greeting = \"hello\";`")
            }
            Fault::NoEntryPoint { first_rule: Some((name, place)) } => {
                Self::error(place, "the grammar has no `pub` rule to start parsing from")
                    .help(format!("to start from this one, write `pub {name}`"))
            }
            Fault::Redefined { what, name, place, first } => redefined(what, &name, place, first),
            Fault::Undefined { name, place, similar, external } => {
                let error = Self::error(place, format!("there is no rule or token named `{name}`"));
                match similar {
                    _ if matches!(&*name, "EOF" | "eof" | "EOI") => error.help(mistakes::END_OF_INPUT),
                    _ if matches!(&*name, "ε" | "epsilon" | "empty") => error.help("the empty alternative is `%empty`"),
                    Some(_) => suggest(error, similar),
                    None if external => error.help(format!(
                        "define a rule, `{name} = …;`, or add `{name} = pattern` to `%extern`"
                    )),
                    None => error.help(format!(
                        "define a rule, `{name} = …;`, or a token, `%token {name} = r\"…\";`; \
                         for the text itself, write `\"{name}\"`"
                    ))
                    .yacc_help(format!("define a rule, `{name}: … ;`, or declare a token, `%token {name}`")),
                }
            }
            Fault::LevelAsSymbol { name, place } => {
                Self::error(place, format!("`{name}` is a precedence level, not a token")).help(format!(
                    "to give the alternative this level, write `%prec {name}`; \
                     to make it a token, declare it with `%token` or in `%extern`"
                ))
            }
            Fault::WrongArguments { name, place, wanted, given } => {
                let wanted = match wanted {
                    0 => "no arguments".to_owned(),
                    1 => "1 argument".to_owned(),
                    _ => format!("{wanted} arguments"),
                };
                Self::error(place, format!("`{name}` takes {wanted}, but is given {given}"))
            }
            Fault::ConditionNotConst { name, place, similar } => {
                let error = Self::error(place, format!("`{name}` is not a `const` parameter of this rule"));
                match similar {
                    Some(_) => suggest(error, similar),
                    None => error.help(format!("declare it after the rule's name, as in `rule<const {name}>`")),
                }
            }
            Fault::ArgumentNotConst { param, place } => {
                Self::error(place, format!("`{param}` is a `const` parameter, but is given a symbol"))
                    .help("pass `true`, `false`, or a `const` parameter of this rule")
            }
            Fault::ConstAsSymbol { name, place } => {
                Self::error(place, format!("`{name}` is a constant, not a symbol"))
                    .help("a constant is tested by `%if`, or passed to a parameter that is declared `const`")
            }
            Fault::InvalidEntryPoint { name, place, inline } => {
                let (what, usage) = if inline { ("is `#[inline]`", "") } else { ("has parameters", "<…>") };
                Self::error(place, format!("`{name}` {what}, so it cannot be `pub`"))
                    .help(format!("add a rule that uses it: `pub start: … = {name}{usage};`"))
            }
            Fault::UnusedRule { name, place } => Self::warning(place, format!("rule `{name}` is never used"))
                .native_help("remove it, or keep it with `#[allow(unused)]`"),
            Fault::RecursiveInline { name, place } => {
                Self::error(place, format!("`{name}` contains itself, so it cannot be `#[inline]`"))
                    .help("remove `#[inline]` from it, or from another rule on the way back to it")
            }
            Fault::AmbiguousLiteral { text, place, tokens } => {
                let names = list(tokens.iter().map(|name| format!("`{name}`")), "or");
                Self::error(place, format!("several tokens match `{text}`"))
                    .help(format!("write the name of the one you mean: {names}"))
            }
            Fault::DisplayNameIsLiteral { text, place } => {
                Self::error(place, format!("`{text:?}` is both a token's name in errors and a literal"))
                    .note("this string is only what syntax errors call the token; rules must use its name")
                    .help("use the token's name in the rules, or choose another string here")
            }
            Fault::LiteralNotInExtern { spelling, place, similar } => {
                let error = Self::error(place, format!("`%extern` has no token `{spelling}`"));
                match similar {
                    Some(similar) => suggest(error, Some(format!("{similar:?}"))),
                    None => error.help(format!("add `{spelling} = pattern` to it")),
                }
            }
            Fault::LexerUnderExtern { what, place } => {
                Self::error(place, format!("{what} needs the built-in lexer, but the grammar has `%extern`"))
                    .help("under `%extern` your own lexer makes the tokens: list each of them there")
            }
            Fault::TokensWithoutPattern { names, place, external } => without_pattern(&names, place, external),
            Fault::UndefinedMode { name, place, similar } => {
                let error = Self::error(place, format!("there is no mode named `{name}`"));
                match similar {
                    Some(_) => suggest(error, similar),
                    None => error.help(format!("declare it: `%mode {name} {{ %token …; }}`")),
                }
            }
            Fault::Lexer(fault, place) => super::lexer::declaration(fault, place),
            Fault::HintWithoutToken { place } => Self::error(place, "a `%hint` must end in the wrong token")
                .help("add that token after the symbols that come before it, or `_` for any token"),
            Fault::RuleInPrecedence { name, place } => {
                Self::error(place, format!("`{name}` is a rule, and only tokens have precedence"))
                    .help("list the operators themselves; if the rule only chooses among them, mark it `#[inline]`")
            }
            Fault::PrecWithoutLevel { spelling, place, similar } => {
                let error = Self::error(place, format!("`{spelling}` has no precedence level"));
                match similar {
                    Some(_) => suggest(error, similar),
                    None => error.help(format!(
                        "declare `%precedence {spelling};`, after the levels that should bind less tightly"
                    )),
                }
            }
            Fault::KindInInlineRule { place } => {
                Self::error(place, "an `#[inline]` rule adds no node to a tree, so it has no kind")
                    .help("remove the `#[inline]`, or give the `#[kind]` to the alternative that uses this rule")
            }
            Fault::KindIsTaken { name, place } => {
                Self::error(place, format!("{name:?} cannot be the kind of a rule's nodes"))
                    .help("choose a name that is neither `error` nor a token's")
            }
            Fault::DprecWithoutGlr { place } => {
                Self::warning(place, "`%dprec` does nothing without `%algorithm glr;`")
            }
            Fault::NoDefaultValue { rule, place, candidates: 0, .. } => {
                Self::error(place, format!("this alternative has no value to give `{rule}`"))
                    .help("add an action, `{ … }`, that makes one; if it is empty by mistake, remove its `|`")
            }
            Fault::NoDefaultValue { rule, place, candidates, is_list } => {
                Self::error(place, format!("this alternative has {candidates} values, and `{rule}` needs one"))
                    .help(if is_list {
                        "for all the items in one `Vec`, write `sep1<item, \",\">`, or `item+` if nothing separates them"
                    } else {
                        "add an action, `{ … }`, or bind only the symbol to pass on, as in `x:symbol`"
                    })
            }
            Fault::LiteralLikeRegex { text, place } => {
                Self::warning(place, format!("`{text:?}` is a literal, so it matches only that very text"))
                    .help(format!("a regex is a raw string: `{}`", raw_string(&text)))
                    .help("if you do mean this text, write it as a regex with its signs escaped")
            }
            Fault::BoundTwice { name, place } => {
                Self::error(place, format!("`{name}` is bound twice in this alternative"))
            }
            Fault::SpanOfUnbound { name, place, similar } => {
                let error = Self::error(place, format!("`span!({name})` names no symbol of this alternative"));
                match similar {
                    Some(_) => suggest(error, similar),
                    None => error.help(format!("bind the symbol first, as in `{name}:symbol`")),
                }
            }
            Fault::EndlessExpansion { name, place } => {
                Self::error(place, format!("`{name}` expands without end, or beyond the limits"))
                    .note(format!(
                        "each new list of arguments makes a copy of the rule; the limits are {} copies, \
                         arguments {} deep and {} bytes long",
                        Limit::Instances.value(),
                        Limit::TermDepth.value(),
                        Limit::InstanceName.value()
                    ))
                    .help("where a rule uses itself, pass its parameters on as they are, not inside larger terms")
            }
            Fault::Mistake { mistake, place } => mistakes::in_values(mistake, place),
            Fault::TooLarge { limit, place } => too_large(limit, place),
        }
    }
}

fn suggest(error: Diagnostic, similar: Option<String>) -> Diagnostic {
    similar.into_iter().fold(error, |error, name| {
        error.help(format!("did you mean `{name}`?"))
    })
}

fn redefined(what: &str, name: &str, place: Place, first: Place) -> Diagnostic {
    let error = match what {
        "precedence" => Diagnostic::error(place, format!("`{name}` is given a precedence twice"))
            .help(
                "for another level in one alternative, declare a new name and use it with `%prec`",
            ),
        "rule" => Diagnostic::error(place, format!("rule `{name}` is defined twice"))
            .help("put all its alternatives in one place, with `|` between them"),
        _ => Diagnostic::error(place, format!("`{name}` is already the name of a {what}")),
    };
    error.related(first, format!("`{name}` is first declared here"))
}

fn without_pattern(names: &[String], place: Place, external: bool) -> Diagnostic {
    const LISTED: usize = 8;
    let mut list = names[..names.len().min(LISTED)].join("`, `") + "`";
    if names.len() > LISTED {
        list += &format!(" and {} more", names.len() - LISTED);
    }
    let first = names.first().map_or("", String::as_str);
    let example = if external {
        format!("add each to `%extern`, as in `{first} = pattern`")
    } else {
        format!("define each, as in `%token {first} = r\"…\";`, or list them in `%extern`")
    };
    Diagnostic::error(
        place,
        format!("the included grammar uses tokens that nothing defines: `{list}"),
    )
    .help(example)
}

fn too_large(limit: Limit, place: Place) -> Diagnostic {
    let most = limit.value();
    let headline = match limit {
        Limit::InlineDepth => {
            format!("groups and `#[inline]` rules nest more than {most} deep here")
        }
        Limit::Fragments => {
            "this alternative has too many options and groups to write out".to_owned()
        }
        _ => format!("written out, the grammar has more than {most} symbols and values"),
    };
    Diagnostic::error(place, headline)
        .help("move part of this alternative into a rule that is not `#[inline]`")
}
