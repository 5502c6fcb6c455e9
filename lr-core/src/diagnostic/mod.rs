//! Faults in words. Each stage reports its faults as data, and has one module here that words
//! them, for the macro and for `lr` alike.

pub mod conflict;
mod lexer;
mod lower;
mod mistakes;
mod phrases;
mod syntax;
mod tables;
mod yacc;

pub use phrases::listed;
pub use syntax::expected;

use crate::ast::Limit;
use crate::grammar::Grammar;
use crate::source::Place;
use conflict::Dialect;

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
    /// Whether its help can be followed only in the `grammar!` language.
    pub has_native_help: bool,
    /// The help for a yacc file, where it differs.
    pub yacc_help: Option<String>,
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
            has_native_help: false,
            yacc_help: None,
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

    /// Help that speaks of what only the `grammar!` language has, such as attributes.
    fn native_help(mut self, text: &str) -> Self {
        self.has_native_help = true;
        self.help(text)
    }

    /// Help that replaces all other help in a yacc file.
    fn yacc_help(mut self, text: impl Into<String>) -> Self {
        self.yacc_help = Some(text.into());
        self
    }

    /// Replaces or drops help that cannot be followed in a file of this `dialect`.
    pub fn fit_to(&mut self, dialect: Dialect) {
        let replacement = self.yacc_help.take_if(|_| dialect.is_yacc());
        if replacement.is_some() || self.has_native_help && dialect != Dialect::Native {
            (self.remarks).retain(|remark| matches!(remark, Remark::Note(_)));
        }
        self.remarks.extend(replacement.map(Remark::Help));
    }

    /// If the diagnostic is about a yacc file, gives it the help for yacc.
    pub fn fitted(mut self, grammar: &Grammar) -> Self {
        self.fit_to(Dialect::Native.at(grammar, self.place));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

/// Keeps only the first errors and the first warnings. Nobody reads thousands, and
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
