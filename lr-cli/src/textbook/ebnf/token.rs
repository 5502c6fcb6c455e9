//! The tokens of a right side in EBNF or ABNF.

use crate::textbook::charset::CharSet;
use crate::textbook::rule::Count;
use crate::textbook::text::Text;
use crate::textbook::words::Word;

#[derive(Clone)]
pub struct Token<'a> {
    pub kind: Kind,
    pub written: Text<'a>,
}

#[derive(Clone, PartialEq)]
pub enum Kind {
    /// A name, with the spelling that its rule has.
    Name(String),
    /// The text between quotes.
    Literal(String),
    /// A terminal that is described and not spelt: `? any letter ?`, or a regex.
    Prose,
    Class(CharSet),
    Open(char),
    Close(char),
    Bar,
    /// A count before its operand: ABNF's `1*4`, or ISO's `3 *`.
    Prefix(Count),
    /// `*`, `+`, `?`, `...` or `{2,3}`. The parser may still take it for a terminal.
    Postfix(Count),
    /// Other punctuation, which is a terminal unless it is a `,` or `-` between operands.
    Sign,
}

impl<'a> Token<'a> {
    pub fn is(&self, sign: &str) -> bool {
        self.written.text == sign
    }

    pub fn starts_operand(&self) -> bool {
        !matches!(
            self.kind,
            Kind::Close(_) | Kind::Bar | Kind::Postfix(_) | Kind::Sign
        )
    }

    pub fn ends_operand(&self) -> bool {
        !matches!(
            self.kind,
            Kind::Open(_) | Kind::Bar | Kind::Prefix(_) | Kind::Sign
        )
    }

    /// The token as a symbol of the grammar.
    pub fn word(&self) -> Word<'a> {
        match &self.kind {
            Kind::Name(name) => Word {
                name: name.clone(),
                ..Word::bare(self.written)
            },
            Kind::Literal(text) => Word::quoted(self.written, text.clone()),
            _ => Word::bare(self.written),
        }
    }
}
