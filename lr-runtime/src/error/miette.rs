//! A parse error as miette shows it.

use alloc::boxed::Box;
use core::fmt::{Debug, Display};

use miette::{Diagnostic, LabeledSpan};

use super::ParseError;

/// The error has labels but no text: add that by miette's `Report::with_source_code`.
impl<E: Display + Debug> Diagnostic for ParseError<E> {
    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        let labels = self
            .snippet_labels()
            .into_iter()
            .enumerate()
            .map(|(index, label)| {
                let span = (label.span.start, label.span.len());
                match index {
                    0 => LabeledSpan::new_primary_with_span(label.text, span),
                    _ => LabeledSpan::new_with_span(label.text, span),
                }
            });
        Some(Box::new(labels))
    }
}
