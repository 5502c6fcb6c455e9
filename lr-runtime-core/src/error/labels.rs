//! What a snippet writes under the text.

use alloc::format;
use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::message::{Escaped, ExpectedList, LONGEST_LIST};
use super::repair::{Added, Wording};
use super::{Cause, Found, ParseError};
use crate::token::LexError;

pub(super) struct Label {
    pub(super) span: Range<usize>,
    pub(super) text: Option<String>,
}

impl<E> ParseError<E> {
    /// The label of the error's own span, then those of its repair and its opener.
    pub(super) fn snippet_labels(&self) -> Vec<Label> {
        let error = &*self.0;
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
                if error.told_repair().is_some() && !error.listed().is_empty() =>
            {
                Some(Escaped(ExpectedList(&error.listed())).to_string())
            }
            Cause::Token(_) => Some("unexpected token".into()),
            Cause::End => Some("the input ends here".into()),
            _ => None,
        };
        let mut span = self.span();
        match error.cause {
            Cause::Invalid(LexError::Unterminated { opening }, _) => {
                span.end = span.start + opening
            }
            Cause::Token(Found::LineBreak(_)) => span.end = span.start,
            _ => {}
        }
        let mut labels = vec![Label { span, text }];
        // The edits after a token that goes wrong are mostly the rest of the same mistake.
        let repair = error.told_repair().filter(|_| match &error.cause {
            Cause::Invalid(lex_error, _) => *lex_error == LexError::NoMatch,
            _ => true,
        });
        let wordings = repair.iter().flat_map(|repair| &repair.wordings);
        for wording in wordings.take(LONGEST_LIST) {
            let Wording { removed, added, .. } = wording;
            let text = match (removed, added) {
                (None, Some(new)) => format!("insert {} here", Escaped(new)),
                (_, None) => "remove this".into(),
                (Some(_), Some(Added::Guess)) => "unexpected token".into(),
                (Some(_), Some(new)) => format!("replace this with {}", Escaped(new)),
            };
            let mut span = wording.span.range();
            if let Some(Found::LineBreak(_)) = removed {
                span.end = span.start;
            }
            let is_taken = |label: &Label| {
                label.span.start == span.start && label.span.is_empty() == span.is_empty()
            };
            if !labels.iter().any(is_taken) {
                let text = Some(text);
                labels.push(Label { span, text });
            }
        }
        // A repair that leaves the opener alone has shown that the slip lies elsewhere.
        if let Some(opener) = &error.opener
            && (opener.is_closed_by_repair || error.repair.is_none())
        {
            let text = match opener.is_closed_by_repair {
                true => "this is not closed".into(),
                false => format!("{} would close this", Escaped(opener.closer)),
            };
            labels.push(Label {
                span: opener.span.range(),
                text: Some(text),
            });
        }
        labels
    }
}
