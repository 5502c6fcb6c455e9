//! The words for [`crate::explain`]. Their reader knows BNF, and has never heard of an item.

mod advice;
mod counts;
mod dialect;
mod drawing;
mod examples;

pub use counts::ignored_expect_rr;
pub use dialect::Dialect;

use super::phrases::{list, terminal, written};
use super::{Diagnostic, Severity};
use crate::explain::{Cause, ConflictPair, Explanation, Kind, Reason};
use crate::grammar::{Algorithm, Grammar};
use crate::ids::{ProductionId, TerminalId};
use crate::lean::Sort;
use crate::source::Place;
use drawing::passage;

/// The counts that are off, then a message for each cause, then how many causes are left out.
pub fn diagnostics(
    grammar: &Grammar,
    explanation: &Explanation,
    dialect: Dialect,
) -> Vec<Diagnostic> {
    let mut all: Vec<_> = explanation
        .count_mismatches
        .iter()
        .filter_map(|count| counts::mismatch(grammar, count, dialect))
        .collect();
    all.extend(
        explanation
            .causes
            .iter()
            .map(|cause| Message::new(grammar, explanation, dialect, cause).diagnostic()),
    );
    if explanation.further_causes > 0 {
        let more = explanation.further_causes;
        let causes = if more == 1 { "cause" } else { "causes" };
        let headline =
            format!("the grammar's conflicts have {more} more {causes}: `lr check` lists them all");
        let help = "run `lr check` on this file; the command comes with the package lr-cli";
        all.push(Diagnostic::error(Place::NOWHERE, headline).help(help));
    }
    all
}

/// The message for one cause, as it is put together.
struct Message<'a> {
    grammar: &'a Grammar,
    explanation: &'a Explanation,
    dialect: Dialect,
    cause: &'a Cause,
    /// The conflict that stands for them all.
    pair: &'a ConflictPair,
    /// The productions of its two actions, as the user knows them.
    written_productions: Vec<ProductionId>,
    /// Its token, in words.
    token: String,
}

impl<'a> Message<'a> {
    fn new(
        grammar: &'a Grammar,
        explanation: &'a Explanation,
        dialect: Dialect,
        cause: &'a Cause,
    ) -> Self {
        let pair = &explanation.conflicts[cause.conflicts[0]];
        Self {
            grammar,
            explanation,
            dialect: dialect.at(grammar, grammar.alternative_of(pair.reduce).place),
            cause,
            pair,
            written_productions: pair.written_productions(grammar),
            token: terminal(grammar, pair.terminal),
        }
    }

    fn diagnostic(&self) -> Diagnostic {
        let place = |id| self.grammar.alternative_of(id).place;
        let kind = self.pair.kind().name();
        let at = if self.pair.terminal == TerminalId::END {
            "at"
        } else {
            "on"
        };
        let headline = format!("{kind} conflict {at} {}: {}", self.token, self.summary());
        let mut diagnostic = Diagnostic::error(place(self.written_productions[0]), headline);
        if !self.cause.is_error {
            diagnostic.severity = Severity::Warning;
        }
        let rival = self.written_productions.get(1).map(|&id| place(id));
        if let Some(rival) = rival.filter(|&rival| rival != diagnostic.place) {
            let choice = match self.pair.kind() {
                Kind::ShiftReduce => format!("shift {} as part of this", self.token),
                Kind::ReduceReduce => "reduce this".into(),
            };
            diagnostic =
                diagnostic.related(rival, format!("the conflict's other choice is to {choice}"));
        }
        for note in self
            .examples()
            .into_iter()
            .chain(self.background())
            .chain(self.others())
        {
            diagnostic = diagnostic.note(note);
        }
        self.advice().into_iter().fold(diagnostic, Diagnostic::help)
    }

    fn summary(&self) -> String {
        match self.cause.reason {
            Reason::WeakAlgorithm => format!(
                "`{}` is too weak for this grammar",
                self.grammar.algorithm.name()
            ),
            Reason::MergedStates => "LALR confuses two places where these rules are used".into(),
            Reason::Associativity | Reason::Precedence if self.levels() == [false, true] => {
                "this alternative has no precedence".into()
            }
            Reason::Associativity | Reason::Precedence if self.levels() == [true, false] => {
                "the token has no precedence".into()
            }
            Reason::Associativity => {
                "with no associativity, it can group to the left or the right".into()
            }
            Reason::Precedence => "with no precedence, either operator can bind tighter".into(),
            Reason::LooseOperand(_) => "nothing says how far an operand reaches".into(),
            Reason::Dangling => format!(
                "a dangling {} can belong to either of two constructs",
                self.token
            ),
            Reason::Cycle(id) if self.grammar.nonterminal(id).kind.is_made_up() => {
                "what is repeated can be empty".into()
            }
            Reason::Cycle(id) => format!(
                "`{}` can consist of just itself",
                self.grammar.nonterminal(id).name
            ),
            Reason::SameText if self.is_within_one_alternative() => {
                "an alternative matches the same text in two ways".into()
            }
            Reason::SameText => "two alternatives match the same text".into(),
            Reason::Ambiguous => "the grammar is ambiguous".into(),
            Reason::Lookahead => "one token of lookahead is not enough".into(),
            Reason::Unknown => "one token of lookahead cannot settle it".into(),
        }
    }

    /// Whether the reduced production has a level, and whether the token has.
    fn levels(&self) -> [bool; 2] {
        let production = self.grammar.production(self.pair.reduce);
        [
            production.level.is_some(),
            self.grammar.terminal(self.pair.terminal).level.is_some(),
        ]
    }

    fn is_within_one_alternative(&self) -> bool {
        let alternative = |id| self.grammar.production(id).alternative;
        (self.written_productions.iter())
            .all(|&id| alternative(id) == alternative(self.written_productions[0]))
    }

    /// Why the conflict arises, where the examples do not say it all.
    fn background(&self) -> Option<String> {
        let token = &self.token;
        let text = match self.cause.reason {
            Reason::WeakAlgorithm => match self.grammar.algorithm {
                Algorithm::Lr0 => {
                    "`lr0` must choose without looking at the next token".into()
                }
                _ => format!(
                    "`slr` reduces before any token that can follow the rule anywhere in the grammar, and {token} can, but not here"
                ),
            },
            Reason::MergedStates => "what came earlier tells these two apart, but LALR saves space by merging the states for both, and so forgets it".into(),
            Reason::Associativity | Reason::Precedence => return self.missing_level(),
Reason::SameText if self.levels()[0] && self.pair.kind() == Kind::ReduceReduce => "precedence never chooses between two reductions".into(),
            Reason::LooseOperand(id) => format!(
                "{} ends in an operand that can hold looser operators, so each of those can be inside or outside it",
                written(self.grammar, id)
            ),
            Reason::Lookahead => format!(
                "the parser must choose when it sees {token}, and the inputs differ only after that"
            ),
            Reason::Unknown
                if self
                    .pair
                    .example
                    .as_ref()
                    .is_some_and(|it| it.shares_prefix()) =>
            {
                format!(
                    "the parser must choose when it sees {token}. Either that takes more lookahead, or the grammar is ambiguous in a way that a short search does not find"
                )
            }
            _ => return None,
        };
        Some(passage(&text, []))
    }

    /// Why the declarations that there are do not settle the conflict.
    fn missing_level(&self) -> Option<String> {
        let (grammar, reduce, token) = (self.grammar, self.pair.reduce, &self.token);
        let alternative = written(grammar, reduce);
        let text = match (
            grammar.production(reduce).level,
            grammar.terminal(self.pair.terminal).level,
        ) {
            (None, None) => return None,
            (Some(_), None) => {
                format!("{alternative} has a precedence, but {token} has none to compare it with")
            }
            (Some(_), Some(_)) => format!(
                "{alternative} and {token} have the same level, and `%precedence` does not say how a tie groups"
            ),
            (None, Some(_)) => match grammar.production(reduce).last_terminal() {
                Some(last) => format!(
                    "an alternative takes the precedence of its last token, and {} has none",
                    terminal(grammar, last)
                ),
                None => format!(
                    "an alternative takes the precedence of its last token, and {alternative} has no token of its own"
                ),
            },
        };
        Some(passage(&text, []))
    }

    /// The other conflicts of the cause.
    fn others(&self) -> Option<String> {
        let count = self.cause.conflicts.len();
        let pairs = self
            .cause
            .conflicts
            .iter()
            .map(|&index| &self.explanation.conflicts[index]);
        let mut tokens: Vec<_> = pairs.map(|pair| pair.terminal).collect();
        tokens.order();
        tokens.dedup();
        let tokens = list(
            tokens.into_iter().map(|id| terminal(self.grammar, id)),
            "and",
        );
        (count > 1).then(|| {
            passage(
                &format!("{count} conflicts have this cause, on {tokens}"),
                [],
            )
        })
    }
}
