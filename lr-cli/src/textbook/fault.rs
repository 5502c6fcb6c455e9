//! What can be wrong with a file in textbook notation, and the words for it.

use std::mem::discriminant;

use lr_core::ast::Limit;
use lr_core::diagnostic::Diagnostic;
use lr_core::source::Place;
use lr_core::suggest::closest;

use super::guess::{Guess, GuessKind};

/// The directives that `grammar!` has too.
const DIRECTIVES: [&str; 9] = [
    "%left",
    "%right",
    "%nonassoc",
    "%precedence",
    "%start",
    "%end",
    "%algorithm",
    "%expect",
    "%expect_rr",
];

/// The directives that override guesses.
pub const SETTINGS: [&str; 7] = [
    "%symbols",
    "%notation",
    "%token",
    "%comment",
    "%terminator",
    "%epsilon",
    "%leading_bar",
];

/// More faults of one kind would tell nothing new, and hide the others.
const MOST_OF_A_KIND: usize = 10;

/// What the passes have to tell the user.
#[derive(Default)]
pub struct Findings {
    pub faults: Vec<Fault>,
    /// The first of each kind, since one note stands for all its like.
    pub guesses: Vec<Guess>,
}

impl Findings {
    pub fn fault(&mut self, kind: FaultKind, place: Place) {
        let alike = self
            .faults
            .iter()
            .filter(|it| discriminant(&it.kind) == discriminant(&kind));
        if alike.count() < MOST_OF_A_KIND {
            self.faults.push(Fault { kind, place });
        }
    }

    pub fn guess(&mut self, kind: GuessKind, place: Place) {
        let is_alike = |it: &Guess| {
            discriminant(&it.kind) == discriminant(&kind) && it.kind.undone_by() == kind.undone_by()
        };
        if !self.guesses.iter().any(is_alike) {
            self.guesses.push(Guess { kind, place });
        }
    }

    pub fn append(&mut self, other: Self) {
        (other.faults.into_iter()).for_each(|it| self.fault(it.kind, it.place));
        (other.guesses.into_iter()).for_each(|it| self.guess(it.kind, it.place));
    }
}

pub struct Fault {
    pub kind: FaultKind,
    pub place: Place,
}

pub enum FaultKind {
    /// A line that is no rule, in a file whose rules have this sign after their names.
    NotARule(&'static str),
    /// A rule with the first sign, in a file whose rules have the second.
    OtherSign(&'static str, &'static str),
    /// A line that may go on with the alternative above it, or be a new one.
    UnclearContinuation,
    Peg,
    BadLeftSide,
    NothingToContinue,
    NoRules,
    UnknownDirective(String),
    /// A directive, with an example of the right form.
    Malformed(&'static str),
    UnknownStart(String),
    Unclosed(char),
    Unexpected(String),
    /// An ABNF value or count, with an example of the right form.
    BadNumber(&'static str),
    TooDeep,
    /// Counts and classes, written out, pass this number of symbols.
    TooLarge(usize),
    Exception,
    EmptyClass,
    /// A warning.
    DoubleBar,
    /// A warning: every rule ends in a probability.
    Probabilities,
    /// A warning: `R -> R | R`, for the rule with this name.
    BarAsOperator(String),
    /// A warning: a terminal looks like a nonterminal, and perhaps like one in particular.
    LooksLikeRule {
        name: String,
        similar: Option<String>,
    },
}

impl FaultKind {
    pub fn is_error(&self) -> bool {
        !matches!(
            self,
            Self::DoubleBar
                | Self::Probabilities
                | Self::BarAsOperator(_)
                | Self::LooksLikeRule { .. }
        )
    }
}

impl From<Fault> for Diagnostic {
    fn from(Fault { kind, place }: Fault) -> Self {
        let error = |headline: &str| Diagnostic::error(place, headline);
        match kind {
            FaultKind::NotARule("->") => error(
                "this line is not a rule: it has no `->`, `→` or `::=`",
            )
            .help("write `E -> E + T | T`; start a line with `|` to go on, or `#` to comment"),
            FaultKind::NotARule(sign) => error(&format!(
                "this line is not a rule: it does not begin with a name and `{sign}`"
            ))
            .help("start a line with `|` to go on, or `#` to comment"),
            FaultKind::OtherSign(own, "->") => error(&format!(
                "this line is not a rule: it has `{own}` where the other rules have an \
                 arrow or `::=`"
            )),
            FaultKind::OtherSign(own, usual) => error(&format!(
                "this line is not a rule: it has `{own}` where the other rules have \
                 `{usual}`"
            )),
            FaultKind::UnclearContinuation => error(
                "this line is not a rule, and may or may not be a new alternative of the \
                 one above",
            )
            .help("begin it with `|` if it is, and else join it to the line above"),
            FaultKind::Peg => error(
                "this is a rule of a parsing expression grammar (PEG), which `lr` does \
                 not read",
            )
            .note(
                "a PEG takes the first alternative that matches, so the same rules in BNF \
                 may be another language",
            ),
            FaultKind::BadLeftSide => error("the left side of a rule must be one name")
                .help("a name with spaces goes in angle brackets: `<if statement> ::= …`"),
            FaultKind::NothingToContinue => error("this `|` has no rule above it to go on with"),
            FaultKind::NoRules => {
                error("this file has no rules").help("write one a line: `E -> E + T | T`")
            }
            FaultKind::UnknownDirective(name) => {
                let unknown = error(&format!("unknown directive `{name}`"));
                let all = [&DIRECTIVES[..], &SETTINGS].concat();
                match closest(&name, all.iter().copied()) {
                    Some(meant) => unknown.help(format!("did you mean `{meant}`?")),
                    None => unknown.note(format!("the directives are `{}`", all.join("`, `"))),
                }
            }
            FaultKind::Malformed(example) => {
                error("malformed directive").help(format!("write it as in {example}"))
            }
            FaultKind::UnknownStart(name) => error(&format!("`{name}` is on no left side")),
            FaultKind::Unclosed(sign) => error(&format!("this `{sign}` is never closed"))
                .help("if it is a terminal, put it in quotes"),
            FaultKind::Unexpected(text) => {
                error(&format!("unexpected `{text}`")).help("if it is a terminal, put it in quotes")
            }
            FaultKind::BadNumber(example) => {
                error("malformed number").help(format!("write it as in {example}"))
            }
            FaultKind::TooDeep => error(&format!(
                "groups and repetitions nest more than {} deep",
                Limit::Terms.most()
            )),
            FaultKind::TooLarge(limit) => error(&format!(
                "with its counts and classes written out, the grammar has more than \
                 {limit} symbols"
            )),
            FaultKind::Exception => error(
                "this exception cannot be read: `-` works only between sets of single \
                 characters",
            )
            .note(
                "what one rule matches and another does not is in general no context-free \
                 language",
            )
            .help("leave the exception out, or write the rule without it"),
            FaultKind::EmptyClass => error("this matches no character"),
            FaultKind::DoubleBar => Diagnostic::warning(
                place,
                "`||` is read as an empty alternative between two others",
            )
            .help("for the operator, write `'||'`; for the empty alternative, `| ε |`"),
            FaultKind::Probabilities => Diagnostic::warning(
                place,
                "these look like the probabilities of rules, but are read as terminals",
            )
            .help("`lr` has no weighted grammars: remove the numbers"),
            FaultKind::BarAsOperator(name) => Diagnostic::warning(
                place,
                format!("this `|` parts alternatives, so one of them is just `{name}`"),
            )
            .help("for the operator, write `'|'`"),
            FaultKind::LooksLikeRule { name, similar } => {
                let headline = format!(
                    "`{name}` has no rule, so it is a terminal, though it looks like a rule"
                );
                Diagnostic::warning(place, headline).help(match similar {
                    Some(meant) => format!("did you mean `{meant}`?"),
                    None => "give it a rule, or if it is a terminal, put it in quotes".to_owned(),
                })
            }
        }
    }
}
