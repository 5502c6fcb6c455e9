//! What can be wrong with a file in textbook notation, and the words for it.

use lr_core::diagnostic::Diagnostic;
use lr_core::source::Place;
use lr_core::suggest::closest;

use super::read::DIRECTIVES;

pub struct Fault {
    pub kind: FaultKind,
    pub place: Place,
}

pub enum FaultKind {
    NoArrow,
    BadLeftSide,
    NothingToContinue,
    NoRules,
    UnknownDirective(String),
    /// With an example of the right form.
    Malformed(&'static str),
    UnknownStart(String),
    /// A warning.
    DoubleBar,
    /// A warning.
    UndefinedInBrackets(String),
}

impl From<Fault> for Diagnostic {
    fn from(Fault { kind, place }: Fault) -> Self {
        let error = |headline: &str| Diagnostic::error(place, headline);
        match kind {
            FaultKind::NoArrow => error("this line is not a rule: it has no `->`, `→` or `::=`")
                .help("write `E -> E + T | T`; start a line with `|` to go on, or `#` to comment"),
            FaultKind::BadLeftSide => error("the left side of a rule must be one name")
                .help("a name with spaces goes in angle brackets: `<if statement> ::= …`"),
            FaultKind::NothingToContinue => error("this `|` has no rule above it to go on with"),
            FaultKind::NoRules => {
                error("this file has no rules").help("write one a line: `E -> E + T | T`")
            }
            FaultKind::UnknownDirective(name) => {
                let unknown = error(&format!("unknown directive `{name}`"));
                match closest(&name, DIRECTIVES) {
                    Some(meant) => unknown.help(format!("did you mean `{meant}`?")),
                    None => {
                        unknown.note(format!("the directives are `{}`", DIRECTIVES.join("`, `")))
                    }
                }
            }
            FaultKind::Malformed(example) => {
                error("malformed directive").help(format!("write it as in {example}"))
            }
            FaultKind::UnknownStart(name) => error(&format!("`{name}` is on no left side")),
            FaultKind::DoubleBar => Diagnostic::warning(
                place,
                "`||` is read as an empty alternative between two others",
            )
            .help("for the operator, write `'||'`; for the empty alternative, `| ε |`"),
            FaultKind::UndefinedInBrackets(name) => {
                Diagnostic::warning(place, format!("`{name}` has no rule, so it is a terminal"))
            }
        }
    }
}
