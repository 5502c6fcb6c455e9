//! A parse error as miette shows it.

use alloc::boxed::Box;
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan};

use super::message::Escaped;
use super::{Cause, Found, ParseError};

/// The error has labels but no text: add that by miette's `Report::with_source_code`.
impl<E: Display + Debug> Diagnostic for ParseError<E> {
    fn help(&self) -> Option<Box<dyn Display + '_>> {
        Some(Box::new(Escaped(self.hint()?)))
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let may_end_text = self.span().is_empty()
            && matches!(self.0.cause, Cause::End | Cause::Token(Found::Kind(_)));
        let labels = self
            .snippet_labels()
            .into_iter()
            .enumerate()
            .map(move |(index, label)| {
                // miette draws nothing at the very end of a text, so the last byte stands in for it.
                let span = match label.span.start.checked_sub(1) {
                    Some(last) if may_end_text && label.span == self.span() => (last, 1),
                    _ => (label.span.start, label.span.len()),
                };
                match index {
                    0 => LabeledSpan::new_primary_with_span(label.text, span),
                    _ => LabeledSpan::new_with_span(label.text, span),
                }
            });
        Some(Box::new(labels))
    }
}
