//! Faults in the way a yacc file is written.

use super::Diagnostic;
use super::syntax::expected;
use crate::suggest::closest;
use crate::yacc::{Fault, FaultKind, directives};

impl From<Fault> for Diagnostic {
    fn from(Fault { kind, place }: Fault) -> Self {
        let error = |headline: &str| Diagnostic::error(place, headline);
        match kind {
            FaultKind::Expected { what, found } => expected(place, what, found.as_deref()),
            FaultKind::Unterminated(what) => error(&format!("this {what} never ends")),
            FaultKind::InvalidEscape(escape) => {
                error(&format!("invalid escape `\\{escape}` in a literal"))
            }
            FaultKind::UnknownDirective(name) => {
                let unknown = error(&format!("unknown directive `%{name}`"));
                match closest(&name, directives()) {
                    Some(meant) => unknown.help(format!("did you mean `%{meant}`?")),
                    None => unknown,
                }
            }
            FaultKind::UnknownTableType(name) => error(&format!("unknown `lr.type` `{name}`"))
                .note("the types are `lalr`, `ielr` and `canonical-lr`"),
            FaultKind::RuleAmongDeclarations => error("missing `%%` before the first rule"),
            FaultKind::NoRules => error("this yacc file has no rules")
                .help("they follow the first `%%`, as in `sum : sum '+' NUM | NUM ;`"),
            FaultKind::StartWithoutRules(name) => {
                error(&format!("the start symbol `{name}` has no rules"))
            }
            FaultKind::RuleForToken { name, declared_at } => {
                error(&format!("`{name}` is a token, so it cannot have rules"))
                    .related(declared_at, format!("`{name}` is declared as a token here"))
            }
            FaultKind::EmptyWithSymbols => error("`%empty` in an alternative that is not empty"),
            FaultKind::SecondPrec => error("an alternative can have only one `%prec`"),
            FaultKind::SecondEnd { first } => {
                error("only one token can be number 0, the end of input")
                    .related(first, "this token has that number already")
            }
        }
    }
}
