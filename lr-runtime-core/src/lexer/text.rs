//! What the built-in lexer reads: text, or under `%bytes` bytes.

use alloc::string::String;
use alloc::vec::Vec;

use crate::token::Span;

/// `str`, or `[u8]` in a grammar with `%bytes`. It cannot be implemented for other types.
///
/// ```
/// use lr_runtime::lex::{Scan, Text};
///
/// /// A hook that serves grammars of text and of bytes alike.
/// fn at_most_three<T: Text + ?Sized>(_: &mut (), scan: &mut Scan<T>) {
///     scan.keep(3);
/// }
///
/// lr_runtime::grammar! {
///     parser Codes;
///     %bytes;
///     %token CODE = r"[A-Z]+";
///     %hook () on CODE => at_most_three;
///     pub codes: Vec<&[u8]> = CODE*;
/// }
///
/// assert_eq!(Codes::codes().parse(b"AUGGC").unwrap(), [&b"AUG"[..], b"GC"]);
/// ```
pub trait Text: AsRef<[u8]> + sealed::Sealed + 'static {
    /// `char` or `u8`.
    type Unit: Copy;
    /// `String` or `Vec<u8>`.
    type Owned;

    #[doc(hidden)]
    const EMPTY: &'static Self;

    #[doc(hidden)]
    fn source(&self) -> Source<'_>;

    /// Empty if `source` is of the other kind.
    #[doc(hidden)]
    fn of(source: Source<'_>) -> &Self;

    /// Empty if `span` is not within it. It cannot panic, so an unused call is dropped.
    #[doc(hidden)]
    fn slice(&self, span: Span) -> &Self;

    #[doc(hidden)]
    fn unit(character: char) -> Self::Unit;

    /// Under `%bytes`, each of the `characters` stands for a byte.
    #[doc(hidden)]
    fn owned(characters: String) -> Self::Owned;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for str {}
    impl Sealed for [u8] {}
}

impl Text for str {
    type Unit = char;
    type Owned = String;
    const EMPTY: &'static Self = "";

    #[inline(always)]
    fn source(&self) -> Source<'_> {
        Source::Text(self)
    }

    #[inline(always)]
    fn of(source: Source<'_>) -> &Self {
        source.text().unwrap_or_default()
    }

    #[inline(always)]
    fn slice(&self, span: Span) -> &Self {
        self.get(span.range()).unwrap_or_default()
    }

    fn unit(character: char) -> char {
        character
    }

    fn owned(characters: String) -> String {
        characters
    }
}

impl Text for [u8] {
    type Unit = u8;
    type Owned = Vec<u8>;
    const EMPTY: &'static Self = &[];

    #[inline(always)]
    fn source(&self) -> Source<'_> {
        Source::Bytes(self)
    }

    #[inline(always)]
    fn of(source: Source<'_>) -> &Self {
        source.bytes()
    }

    #[inline(always)]
    fn slice(&self, span: Span) -> &Self {
        self.get(span.range()).unwrap_or_default()
    }

    fn unit(character: char) -> u8 {
        character as u8
    }

    fn owned(characters: String) -> Vec<u8> {
        characters.chars().map(Self::unit).collect()
    }
}

/// Either kind of [`Text`], so that the lexer is compiled once. A byte is a character below U+0100.
#[derive(Clone, Copy, Debug)]
pub enum Source<'a> {
    Text(&'a str),
    Bytes(&'a [u8]),
}

impl<'a> Source<'a> {
    #[inline(always)]
    pub(crate) fn bytes(self) -> &'a [u8] {
        match self {
            Self::Text(text) => text.as_bytes(),
            Self::Bytes(bytes) => bytes,
        }
    }

    #[inline(always)]
    pub(crate) fn text(self) -> Option<&'a str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Bytes(_) => None,
        }
    }

    pub(super) fn len(self) -> usize {
        self.bytes().len()
    }

    /// The character that starts at `position`, and where it ends.
    #[inline]
    pub(super) fn character_at(self, position: usize) -> Option<(char, usize)> {
        let byte = *self.bytes().get(position)?;
        match self {
            Self::Text(text) if !byte.is_ascii() => {
                let character = text.get(position..)?.chars().next()?;
                Some((character, position + character.len_utf8()))
            }
            _ => Some((byte.into(), position + 1)),
        }
    }

    /// Where the character before `position` starts.
    pub(super) fn previous_boundary(self, position: usize) -> usize {
        (0..position).rfind(|&at| self.is_boundary(at)).unwrap_or(0)
    }

    /// The first boundary between characters from `position` on, unless that is past the end.
    pub(super) fn boundary_from(self, position: usize) -> Option<usize> {
        (position..=self.len()).find(|&at| self.is_boundary(at))
    }

    fn is_boundary(self, position: usize) -> bool {
        self.text()
            .is_none_or(|text| text.is_char_boundary(position))
    }

    pub(super) fn up_to(self, end: usize) -> Self {
        match self {
            Self::Text(text) => Self::Text(&text[..end]),
            Self::Bytes(bytes) => Self::Bytes(&bytes[..end]),
        }
    }
}
