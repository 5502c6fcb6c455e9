//! Faults in words. Each stage reports its faults as data, and has one module here that words
//! them, for the macro and for `lr` alike.

pub mod conflict;
mod lexer;
mod lower;
mod phrases;
mod suggest;
mod syntax;
mod tables;
mod yacc;

pub use suggest::closest;

use crate::source::Place;
use crate::syntax::Limit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    Error,
    Warning,
}

/// A message about a grammar. No string in it has colour or knows how it will be shown.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub severity: Severity,
    /// One line, in rustc's manner: lower case, with no full stop.
    pub headline: String,
    pub place: Place,
    /// Other places that take part, each with a line that can stand alone.
    pub related: Vec<(Place, String)>,
    /// Notes and help, in the order to read them. One may have several lines.
    pub remarks: Vec<Remark>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Remark {
    Note(String),
    Help(String),
}

impl Diagnostic {
    pub fn error(place: Place, headline: impl Into<String>) -> Self {
        Self {
            severity: Severity::Error,
            headline: headline.into(),
            place,
            related: Vec::new(),
            remarks: Vec::new(),
        }
    }

    pub fn warning(place: Place, headline: impl Into<String>) -> Self {
        Self {
            severity: Severity::Warning,
            ..Self::error(place, headline)
        }
    }

    pub fn related(mut self, place: Place, text: impl Into<String>) -> Self {
        self.related.push((place, text.into()));
        self
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        self.remarks.push(Remark::Note(text.into()));
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.remarks.push(Remark::Help(text.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// The first errors and the first warnings. Nobody reads thousands, and
/// showing one takes time in proportion to the file.
pub fn abridged(all: &[Diagnostic]) -> Vec<Diagnostic> {
    let most = Limit::Faults.most();
    let (mut shown, mut errors, mut warnings) = (Vec::new(), 0, 0);
    for diagnostic in all {
        let (count, noun) = match diagnostic.severity {
            Severity::Error => (&mut errors, "errors"),
            Severity::Warning => (&mut warnings, "warnings"),
        };
        if *count < most {
            shown.push(diagnostic.clone());
        } else if *count == most {
            let headline = format!("more than {most} {noun}; the rest are not shown");
            shown.push(Diagnostic {
                severity: diagnostic.severity,
                ..Diagnostic::error(diagnostic.place, headline)
            });
        }
        *count += 1;
    }
    shown
}
