//! What a parser made of a broken file.

use lr_runtime::ParseError;

use crate::lua;
use crate::slips::Broken;

/// A change of one token, at an offset of the text.
pub enum Edit {
    Insert(usize, String),
    Delete(usize),
}

/// For each error its edits, if it has a repair.
pub struct Outcome(pub Vec<Option<Vec<Edit>>>);

impl Outcome {
    pub fn of(errors: &[ParseError]) -> Self {
        let edits = |edit: &lr_runtime::Edit| match edit {
            lr_runtime::Edit::Insert { at, token } => vec![Edit::Insert(*at, (*token).into())],
            lr_runtime::Edit::Delete { span } => vec![Edit::Delete(span.start)],
            lr_runtime::Edit::Replace { span, token } => {
                vec![
                    Edit::Insert(span.start, (*token).into()),
                    Edit::Delete(span.start),
                ]
            }
            _ => unreachable!("there is no other kind of edit"),
        };
        let repair =
            |error: &ParseError| Some(error.repair()?.edits().iter().flat_map(edits).collect());
        Self(errors.iter().map(repair).collect())
    }

    pub fn is_repaired(&self) -> bool {
        self.0.iter().all(Option::is_some)
    }

    /// Whether the edits give back the kinds of the file's tokens. A repair cannot know their text.
    pub fn restores(&self, broken: &Broken<'_>) -> bool {
        let tokens = |text| lua::tokens(text).expect("slips are of whole tokens");
        // Each kind with its offset. What is inserted at an offset goes before the token there.
        let mut kinds: Vec<_> = tokens(&broken.text)
            .into_iter()
            .map(|(kind, span)| (span.start, true, kind))
            .collect();
        for edit in self.0.iter().flatten().flatten() {
            match edit {
                Edit::Insert(at, kind) => kinds.push((*at, false, kind)),
                Edit::Delete(start) => kinds.retain(|&(at, is_given, _)| !is_given || at != *start),
            }
        }
        kinds.sort_by_key(|&(at, is_given, _)| (at, is_given));
        let original = tokens(&broken.file.text).into_iter().map(|(kind, _)| kind);
        self.is_repaired() && original.eq(kinds.into_iter().map(|(.., kind)| kind))
    }
}
