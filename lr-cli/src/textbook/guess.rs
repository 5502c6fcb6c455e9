//! The choices that the reader made between two plausible readings, and the words for them.

use std::fmt;

use lr_core::source::Place;

pub struct Guess {
    pub kind: GuessKind,
    pub place: Place,
}

/// The strings are pieces of the file.
pub enum GuessKind {
    /// The first few words that were split, each with its symbols, and the number of the others.
    Split(Vec<(String, String)>, usize),
    Ebnf(String),
    NotEbnf(String),
    Comment {
        marker: &'static str,
        text: String,
    },
    NotComment {
        marker: &'static str,
    },
    Terminator(char),
    NotTerminator(char),
    Empty(String),
    NotEmpty(String),
    SecondRule {
        name: String,
        arrow: String,
    },
    NotSecondRule {
        name: String,
        arrow: String,
    },
    RuleNumber(String),
    Augmented {
        name: String,
        start: String,
    },
    Range {
        first: char,
        ellipsis: String,
        last: char,
    },
    LeadingBar(String),
    NotBar(char),
    Concatenation,
    UnquotedSign(String),
    Continuation,
}

impl GuessKind {
    /// If the guess took some text for other than the terminals that it spells, the directive that
    /// undoes the guess.
    pub fn undone_by(&self) -> Option<String> {
        Some(match self {
            Self::Split(..) => "%symbols words".to_owned(),
            Self::Ebnf(_) => "%notation bnf".to_owned(),
            Self::Comment { marker, .. } => format!("%token {marker}"),
            Self::Terminator(sign) => format!("%token {sign}"),
            Self::Empty(text)
            | Self::SecondRule { arrow: text, .. }
            | Self::Range { ellipsis: text, .. } => {
                format!("%token {text}")
            }
            Self::RuleNumber(_) => "%token (".to_owned(),
            Self::Concatenation => "%token ,".to_owned(),
            Self::Augmented { name, .. } => format!("%start {name}"),
            _ => return None,
        })
    }
}

impl fmt::Display for GuessKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let undo = self.undone_by().unwrap_or_default();
        match self {
            Self::Split(examples, others) => {
                let examples = examples
                    .iter()
                    .map(|(word, symbols)| format!("`{word}` as `{symbols}`"));
                let others = (*others > 0).then(|| format!("and split {others} more"));
                let all = examples.chain(others).collect::<Vec<_>>().join(", ");
                write!(out, "read {all}; a line `{undo}` keeps words whole")
            }
            Self::Ebnf(text) => write!(
                out,
                "read `{text}` as EBNF; a line `{undo}` makes its signs terminals"
            ),
            Self::NotEbnf(text) => write!(
                out,
                "read the signs in `{text}` as terminals; a line `%notation ebnf` makes \
                 them EBNF"
            ),
            Self::Comment { text, .. } => write!(
                out,
                "read `{text}` as a comment; a line `{undo}` makes it symbols"
            ),
            Self::NotComment { marker } => write!(
                out,
                "read `{marker}` as a terminal; a line `%comment {marker}` makes it begin \
                 a comment"
            ),
            Self::Terminator(sign) => write!(
                out,
                "read `{sign}` as the end of each rule; a line `{undo}` makes it a terminal"
            ),
            Self::NotTerminator(sign) => write!(
                out,
                "read the last `{sign}` as a terminal; a line `%terminator {sign}` makes \
                 it the end of a rule"
            ),
            Self::Empty(text) => write!(
                out,
                "read `{text}` as ε; a line `{undo}` makes it a terminal"
            ),
            Self::NotEmpty(text) => write!(
                out,
                "read `{text}` as a terminal; a line `%epsilon {text}` makes it ε"
            ),
            Self::SecondRule { name, arrow } => write!(
                out,
                "read `{name} {arrow}` as the start of another rule; a line `{undo}` \
                 makes it symbols"
            ),
            Self::NotSecondRule { name, arrow } => write!(
                out,
                "read `{name} {arrow}` as symbols; if it starts another rule, put it on a \
                 line of its own"
            ),
            Self::RuleNumber(text) => write!(
                out,
                "read `{text}` as the number of its rule; a line `{undo}` makes it symbols"
            ),
            Self::Augmented { name, start } => write!(
                out,
                "read the rule of `{name}` as rule 0, which augments the grammar of \
                 `{start}`; a line `{undo}` makes it an ordinary rule"
            ),
            Self::Range {
                first,
                ellipsis,
                last,
            } => write!(
                out,
                "read `{ellipsis}` as all between `{first}` and `{last}`; a line `{undo}` \
                 makes it a terminal"
            ),
            Self::LeadingBar(name) => write!(
                out,
                "read an empty alternative before the first `|` of `{name}`; a line \
                 `%leading_bar` makes that `|` mere layout"
            ),
            Self::NotBar(sign) => write!(
                out,
                "read `{sign}` as a terminal; if it parts alternatives, write `|`"
            ),
            Self::Concatenation => write!(
                out,
                "read `,` as ISO's sign for a sequence; a line `{undo}` makes it a terminal"
            ),
            Self::UnquotedSign(text) => write!(
                out,
                "read `{text}` as a terminal, though it has no quotes: it is no operator \
                 of EBNF here"
            ),
            Self::Continuation => write!(
                out,
                "read this line as part of the alternative above; if it is a new one, \
                 begin it with `|`"
            ),
        }
    }
}

/// The start of a text, on one line and short enough to quote in a note.
pub fn excerpt(text: &str) -> String {
    const MOST_CHARACTERS: usize = 30;
    let line = text.lines().next().unwrap_or_default();
    let start: String = line.chars().take(MOST_CHARACTERS).collect();
    let more = if start.len() < text.len() { "…" } else { "" };
    start + more
}
