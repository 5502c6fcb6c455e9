//! The errors that actions find in text that the grammar lets pass.

use std::fmt::{self, Display, Formatter};

use crate::ast::Span;

/// Why an action refuses a piece of text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// With what was found in place of a target, such as "a function call". So are the next three.
    CannotAssign(&'static str),
    CannotDelete(&'static str),
    CannotAugment(&'static str),
    CannotAnnotate(&'static str),

    PositionalAfterKeyword,
    PositionalAfterMapping,
    IterableAfterMapping,
    MissingDefault,
    MisplacedSlash,
    SecondStar,
    BareStar,
    ParameterAfterKeywords,
    MixedHandlers,
    NotAManager,

    WildcardAsName,
    PositionalAfterKeywordPattern,
    NotComplex,

    InvalidNumber,
    LeadingZero,
    TooManyDigits,

    NullCharacter,
    BytesBesideText,
    NonAsciiBytes,
    /// With how many hexadecimal digits it needs.
    ShortEscape(usize),
    EscapeOutOfRange,
    UnknownCharacterName,

    SingleBrace,
    UnclosedField,
    EmptyField,
    /// A character that the expression of a replacement field cannot have.
    NotInField(char),
    FieldSyntax,
    InvalidConversion,
    FieldTooDeep,
}

impl Mistake {
    pub(crate) fn at(self, span: Span) -> Placed {
        Placed {
            span,
            mistake: self,
        }
    }
}

/// A mistake that lies in only a part of its alternative.
pub(crate) struct Placed {
    pub(crate) span: Span,
    pub(crate) mistake: Mistake,
}

impl std::error::Error for Mistake {}

impl Display for Mistake {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::CannotAssign(what) => return write!(f, "cannot assign to {what}"),
            Self::CannotDelete(what) => return write!(f, "cannot delete {what}"),
            Self::CannotAugment(what) => {
                return write!(f, "cannot use augmented assignment on {what}");
            }
            Self::CannotAnnotate(what) => return write!(f, "cannot annotate {what}"),

            Self::PositionalAfterKeyword => "a positional argument follows a keyword argument",
            Self::PositionalAfterMapping => "a positional argument follows a `**` argument",
            Self::IterableAfterMapping => "a `*` argument follows a `**` argument",
            Self::MissingDefault => "a parameter without a default follows one that has a default",
            Self::MisplacedSlash => "`/` may stand once, after a parameter and before any `*`",
            Self::SecondStar => "only one parameter may have a `*`",
            Self::BareStar => "a named parameter must follow a bare `*`",
            Self::ParameterAfterKeywords => "no parameter may follow the `**` parameter",
            Self::MixedHandlers => "one `try` cannot have both `except` and `except*`",
            Self::NotAManager => "an item of a `with` cannot have a `*` or a bare `:=`",

            Self::WildcardAsName => "`_` is the wildcard here, and cannot be used as a name",
            Self::PositionalAfterKeywordPattern => "a positional pattern follows a keyword pattern",
            Self::NotComplex => "a complex literal is a real number and then an imaginary one",

            Self::InvalidNumber => "invalid number",
            Self::LeadingZero => "a decimal integer cannot start with 0; for octal, write `0o`",
            Self::TooManyDigits => "this integer has too many digits; write it in hexadecimal",

            Self::NullCharacter => "source code cannot contain a null character",
            Self::BytesBesideText => "cannot mix bytes with other string literals",
            Self::NonAsciiBytes => "bytes can contain only ASCII characters",
            Self::ShortEscape(digits) => {
                return write!(f, "this escape needs {digits} hexadecimal digits");
            }
            Self::EscapeOutOfRange => "this escape is past the last character, U+10FFFF",
            Self::UnknownCharacterName => {
                r"`\N` needs the name of a character, as in `\N{EM DASH}`"
            }

            Self::SingleBrace => "f-string: a single `}` is not allowed; write `}}`",
            Self::UnclosedField => "f-string: this `{` is never closed",
            Self::EmptyField => "f-string: an expression is missing",
            Self::NotInField(character) => {
                return write!(f, "f-string: an expression cannot contain `{character}`");
            }
            Self::FieldSyntax => "f-string: invalid syntax",
            Self::InvalidConversion => "f-string: the conversion must be `!s`, `!r` or `!a`",
            Self::FieldTooDeep => "f-string: expressions are nested too deeply",
        })
    }
}
