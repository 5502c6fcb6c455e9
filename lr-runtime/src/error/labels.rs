//! What a snippet writes under the text.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::message::{Escaped, ExpectedList, LONGEST_LIST};
use super::repair::Wording;
use super::{Cause, Edit, ParseError};
use crate::token::LexError;

pub(super) struct Label {
    pub(super) span: Range<usize>,
    pub(super) text: Option<String>,
}

impl<E> ParseError<E> {
    /// The label of the error's own span, then those of its repair.
    pub(super) fn snippet_labels(&self) -> Vec<Label> {
        let error = &*self.0;
        let tells_of_repair = (error.repair.as_ref())
            .is_some_and(|repair| !repair.is_arbitrary(&error.expected.mentions));
        let text = match &error.cause {
            Cause::Invalid(LexError::Unterminated { .. } | LexError::CutShort, _) => {
                Some("the text ends before this does".into())
            }
            Cause::Invalid(LexError::Malformed, _) => {
                Some("this starts a token that goes wrong".into())
            }
            Cause::Invalid(LexError::NoMatch, _) => Some("no token starts with this".into()),
            // The message tells of the repair instead.
            Cause::Token(_) | Cause::End
                if tells_of_repair && !error.expected.mentions.is_empty() =>
            {
                Some(Escaped(ExpectedList(&error.expected.mentions)).to_string())
            }
            Cause::Token(_) => Some("unexpected token".into()),
            Cause::End => Some("the input ends here".into()),
            _ => None,
        };
        let mut span = self.span();
        if let Cause::Invalid(LexError::Unterminated { opening }, _) = error.cause {
            span.end = span.start + opening;
        }
        let mut labels = vec![Label { span, text }];
        let edits = error
            .repair
            .iter()
            .flat_map(|repair| repair.edits.iter().zip(&repair.wordings));
        // The edits after an invalid token are mostly the rest of the same mistake.
        let count = if matches!(error.cause, Cause::Invalid(..)) || !tells_of_repair {
            0
        } else {
            LONGEST_LIST
        };
        for (edit, wording) in edits.take(count) {
            let span = match edit {
                Edit::Insert { at, .. } => *at..*at,
                Edit::Delete { span } | Edit::Replace { span, .. } => span.clone(),
            };
            let text = match wording {
                Wording::Missing(new) => format!("insert {} here", Escaped(new)),
                Wording::Unexpected(_) => "remove this".into(),
                Wording::Instead(_, new) => format!("replace this with {}", Escaped(new)),
            };
            if labels.iter().all(|label| label.span != span) {
                labels.push(Label {
                    span,
                    text: Some(text),
                });
            }
        }
        labels
    }
}
