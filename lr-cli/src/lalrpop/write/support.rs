//! The items that some modules need after their `grammar!` block.

use super::interface::{Interface, Locations};

const LOCATION_TABLE: &str = r#"
/// The locations of the tokens so far. The parser's spans are indices into it.
#[derive(Debug)]
pub struct LocationTable<L>(core::cell::RefCell<Vec<L>>);

impl<L: Clone + Default> LocationTable<L> {
    /// A table for one parse.
    #[allow(clippy::new_without_default)]
    pub fn new() -> Self {
        // The first entry is the location before any token.
        Self(Vec::from([L::default()]).into())
    }

    /// Keeps the locations of a token, and gives the token with their indices.
    #[inline]
    pub fn record<T>(&self, (start, token, end): (L, T, L)) -> (usize, T, usize) {
        let mut locations = self.0.borrow_mut();
        locations.extend([start, end]);
        (locations.len() - 2, token, locations.len() - 1)
    }

    /// The location for the start or the end of a span.
    #[inline]
    pub fn at(&self, index: usize) -> L {
        self.0.borrow()[index].clone()
    }
}
"#;

/// The names and the fields are those of lalrpop-util, so that actions compile unchanged.
const UTIL_TYPES: &str = r#"
/// Stand-ins for the types of LALRPOP's that the actions use. Without this module, they use the crate.
#[allow(dead_code, missing_docs)]
pub mod lalrpop_util {
    #[derive(Clone, Debug, PartialEq, Eq)]
    pub enum ParseError<L, T, E> {
        InvalidToken { location: L },
        UnrecognizedEof { location: L, expected: Vec<String> },
        UnrecognizedToken { token: (L, T, L), expected: Vec<String> },
        ExtraToken { token: (L, T, L) },
        User { error: E },
    }

    impl<L, T, E> From<E> for ParseError<L, T, E> {
        fn from(error: E) -> Self {
            Self::User { error }
        }
    }

    impl<L: core::fmt::Debug, T: core::fmt::Debug, E: core::fmt::Debug> core::fmt::Display for ParseError<L, T, E> {
        fn fmt(&self, formatter: &mut core::fmt::Formatter<'_>) -> core::fmt::Result {
            write!(formatter, "{self:?}")
        }
    }

    #[derive(Clone, Debug, PartialEq, Eq)]
    pub struct ErrorRecovery<L, T, E> {
        pub error: ParseError<L, T, E>,
        pub dropped_tokens: Vec<(L, T, L)>,
    }

    pub mod lexer {
        #[derive(Clone, Debug, PartialEq, Eq)]
        pub struct Token<'input>(pub usize, pub &'input str);
    }
}
"#;

pub(super) fn items(interface: &Interface) -> impl Iterator<Item = &'static str> {
    let has_table = matches!(interface.locations, Locations::Table(_));
    let items = [
        has_table.then_some(LOCATION_TABLE),
        interface.has_util_types.then_some(UTIL_TYPES),
    ];
    items.into_iter().flatten()
}
