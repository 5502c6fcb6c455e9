//! Rust tokens as a flat list, whether they came from the compiler or from text.

use std::ops::Range;

use proc_macro2::{Delimiter, Group, Span, TokenStream, TokenTree};

use crate::ast::Name;
use crate::ids::SourceId;
use crate::source::Place;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Literal,
    /// Also the `'` of a lifetime, and any character that Rust has no use for.
    Punct(char),
    /// A doc comment in text. The compiler hands those over as attributes.
    Doc,
    Open(Delimiter),
    Close,
    /// Several tokens that a `macro_rules!` passed on as one, such as a `$x:ty`.
    Fragment,
    End,
}

pub(super) const PARENTHESIS: Kind = Kind::Open(Delimiter::Parenthesis);
pub(super) const BRACKET: Kind = Kind::Open(Delimiter::Bracket);
pub(super) const BRACE: Kind = Kind::Open(Delimiter::Brace);

pub(super) struct Token {
    pub kind: Kind,
    /// Punctuation that other punctuation follows with no space.
    pub joint: bool,
    /// Its bytes in [`Tokens::text`].
    pub text: Range<usize>,
    /// The index of the next token, which for an opening bracket is the one after its partner.
    pub after: usize,
}

pub(super) enum Origin {
    /// The macro's input: the tree that starts at each token, or `None` for a closing bracket.
    Macro(Vec<Option<TokenTree>>),
    Text {
        /// Where [`Tokens::text`] starts in its file.
        offset: usize,
        /// In the macro, the span of the `%include`. The file's Rust gets it, and so sees the
        /// names around the macro.
        span: Option<Span>,
    },
}

/// Brackets are balanced, and the last token is [`Kind::End`]. [`Token::after`] skips a whole tree:
///
/// ```text
/// index   0  1  2  3  4  5
/// token   a  (  b  )  ;  End
/// after   1  4  3  4  5  6
/// ```
pub(super) struct Tokens {
    pub list: Vec<Token>,
    pub text: String,
    pub source: SourceId,
    pub origin: Origin,
}

impl Tokens {
    pub fn len(&self) -> usize {
        self.list.len()
    }

    #[inline(always)]
    fn get(&self, at: usize) -> &Token {
        let list = self.list.as_slice();
        &list[if at < list.len() { at } else { list.len() - 1 }]
    }

    #[inline(always)]
    pub fn kind(&self, at: usize) -> Kind {
        self.get(at).kind
    }

    #[inline(always)]
    pub fn after(&self, at: usize) -> usize {
        self.get(at).after
    }

    pub fn text(&self, at: usize) -> &str {
        &self.text[self.get(at).text.clone()]
    }

    #[inline(always)]
    pub fn is(&self, at: usize, punctuation: char) -> bool {
        matches!(self.kind(at), Kind::Punct(found) if found == punctuation)
    }

    #[inline(always)]
    pub fn is_name(&self, at: usize) -> bool {
        matches!(self.kind(at), Kind::Name)
    }

    pub fn is_word(&self, at: usize, word: &str) -> bool {
        self.is_name(at) && self.text(at) == word
    }

    /// Whether more punctuation follows this with no space.
    pub fn is_joint(&self, at: usize) -> bool {
        self.get(at).joint
    }

    /// Whether an operator of two characters starts here.
    pub fn is_pair(&self, at: usize, first: char, second: char) -> bool {
        self.is(at, first) && self.get(at).joint && self.is(at + 1, second)
    }

    /// A `:` that does not start `::`.
    pub fn is_colon(&self, at: usize) -> bool {
        self.is(at, ':') && !self.is_pair(at, ':', ':')
    }

    /// A `=` that starts neither `=>` nor `==`.
    pub fn is_equals(&self, at: usize) -> bool {
        self.is(at, '=') && !self.is_pair(at, '=', '>') && !self.is_pair(at, '=', '=')
    }

    /// Whether this is the end of the grammar, or a closing bracket.
    #[inline(always)]
    pub fn is_end(&self, at: usize) -> bool {
        matches!(self.kind(at), Kind::Close | Kind::End)
    }

    /// A token's place. [`Kind::End`] has the place of the token before it.
    pub fn place(&self, at: usize) -> Place {
        let at = at.min(self.len().saturating_sub(2));
        let range = match self.origin {
            Origin::Macro(_) => at..at + 1,
            Origin::Text { offset, .. } => {
                let text = &self.get(at).text;
                offset + text.start..offset + text.end
            }
        };
        Place::new(self.source, range)
    }

    pub fn place_of(&self, range: Range<usize>) -> Place {
        let last = range.end.saturating_sub(1).max(range.start);
        self.place(range.start).to(self.place(last))
    }

    pub fn name(&self, at: usize) -> Name {
        let text = self.text(at);
        Name {
            text: text.strip_prefix("r#").unwrap_or(text).to_owned(),
            place: self.place(at),
        }
    }

    /// The Rust in a run of whole trees. `None` if it is text that Rust's lexer refuses.
    pub fn stream(&self, range: Range<usize>) -> Option<TokenStream> {
        if range.is_empty() {
            return Some(TokenStream::new());
        }
        let trees = match &self.origin {
            Origin::Macro(trees) => trees,
            Origin::Text { span, .. } => {
                let bytes = self.get(range.start).text.start..self.get(range.end - 1).text.end;
                let stream = self.text[bytes].parse().ok()?;
                return Some(match *span {
                    Some(span) => respan(stream, span),
                    None => stream,
                });
            }
        };
        let mut run = Vec::new();
        let mut at = range.start;
        while at < range.end {
            run.push(trees.get(at)?.clone()?);
            at = self.after(at);
        }
        Some(run.into_iter().collect())
    }

    /// The one tree that starts here.
    pub fn tree(&self, at: usize) -> Option<TokenTree> {
        match &self.origin {
            Origin::Macro(trees) => trees.get(at)?.clone(),
            Origin::Text { .. } => self.stream(at..self.after(at))?.into_iter().next(),
        }
    }
}

/// Gives every token `span`. It recurses no deeper than the limit on brackets in text.
fn respan(stream: TokenStream, span: Span) -> TokenStream {
    let trees = stream.into_iter().map(|mut tree| {
        if let TokenTree::Group(group) = &tree {
            tree = Group::new(group.delimiter(), respan(group.stream(), span)).into();
        }
        tree.set_span(span);
        tree
    });
    trees.collect()
}
