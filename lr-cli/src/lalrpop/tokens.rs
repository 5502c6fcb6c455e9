//! Text as Rust's tokens, with brackets paired. Grammars and their actions are both read this way.

use std::ops::Range;

use lr_core::ast::Limit;
use lr_core::syntax::{Lexeme, lexemes};

#[derive(Default)]
pub struct Tokens<'a> {
    pub source: &'a str,
    list: Vec<Token>,
    pub comments: Vec<Range<usize>>,
}

struct Token {
    kind: Lexeme,
    bytes: Range<usize>,
    /// The index of the next token; for an opening bracket, of the one after its partner.
    after: usize,
}

/// Why a text is not tokens.
pub struct Malformed {
    pub message: String,
    pub bytes: Range<usize>,
    /// The bracket that is still open where a wrong one closes.
    pub opener: Option<Range<usize>>,
}

impl<'a> Tokens<'a> {
    pub fn new(source: &'a str) -> Result<Self, Malformed> {
        let mut tokens = Self {
            source,
            ..Self::default()
        };
        let (mut end, mut open) = (0, Vec::<usize>::new());
        let malformed = |message, bytes| Malformed {
            message,
            bytes,
            opener: None,
        };
        while let Some((kind, bytes)) = lexemes(&source[end..]).next() {
            let mut bytes = end + bytes.start..end + bytes.end;
            let (at, text) = (tokens.list.len(), &source[bytes.clone()]);
            match kind {
                // In `"("Expr")"`, the name is no suffix of the literal.
                Lexeme::Literal if text.contains('"') => {
                    bytes.end = bytes.start + text.trim_end_matches(is_in_word).len();
                }
                Lexeme::Open if open.len() == Limit::Brackets.most() => {
                    return Err(malformed(
                        format!("brackets nest more than {} deep", open.len()),
                        bytes,
                    ));
                }
                Lexeme::Open => open.push(at),
                Lexeme::Close => {
                    let Some(partner) = open.pop() else {
                        return Err(malformed(format!("this `{text}` closes nothing"), bytes));
                    };
                    if !matches!(
                        (tokens.text(partner), text),
                        ("(", ")") | ("[", "]") | ("{", "}")
                    ) {
                        let message = format!("this `{text}` is the wrong kind of bracket");
                        let opener = Some(tokens.bytes(partner));
                        return Err(Malformed {
                            message,
                            bytes,
                            opener,
                        });
                    }
                    tokens.list[partner].after = at + 1;
                }
                _ => {}
            }
            end = bytes.end;
            match kind {
                Lexeme::Comment | Lexeme::Doc => tokens.comments.push(bytes),
                _ => tokens.list.push(Token {
                    kind,
                    bytes,
                    after: at + 1,
                }),
            }
        }
        let rest = source[end..].trim_start();
        if !rest.is_empty() {
            let what = if rest.starts_with('/') {
                "comment"
            } else {
                "string"
            };
            let start = source.len() - rest.len();
            return Err(malformed(
                format!("this {what} never ends"),
                start..start + 1,
            ));
        }
        match open.pop() {
            Some(at) => Err(malformed(
                format!("this `{}` is never closed", tokens.text(at)),
                tokens.bytes(at),
            )),
            None => Ok(tokens),
        }
    }

    /// The tokens of a piece of a text that has been read as tokens before.
    pub fn of_code(code: &'a str) -> Self {
        Self::new(code).unwrap_or_default()
    }

    pub fn len(&self) -> usize {
        self.list.len()
    }

    pub fn kind(&self, at: usize) -> Option<Lexeme> {
        self.list.get(at).map(|token| token.kind)
    }

    pub fn is_name(&self, at: usize) -> bool {
        self.kind(at) == Some(Lexeme::Name)
    }

    /// Past the end, the empty range after the last token.
    pub fn bytes(&self, at: usize) -> Range<usize> {
        let end = self.list.last().map_or(0, |token| token.bytes.end);
        self.list
            .get(at)
            .map_or(end..end, |token| token.bytes.clone())
    }

    pub fn text(&self, at: usize) -> &'a str {
        &self.source[self.bytes(at)]
    }

    /// The text of the token so many places before `at`, or "" if there is none.
    pub fn before(&self, at: usize, places: usize) -> &'a str {
        at.checked_sub(places).map_or("", |at| self.text(at))
    }

    /// The index after a token, or after a pair of brackets with all that they hold.
    pub fn after(&self, at: usize) -> usize {
        self.list.get(at).map_or(at, |token| token.after)
    }

    /// Whether this is the end of the text, or of the brackets around.
    pub fn is_end(&self, at: usize) -> bool {
        matches!(self.kind(at), None | Some(Lexeme::Close))
    }

    /// Whether an operator starts here. Each of its characters is a token.
    pub fn has_operator(&self, at: usize, operator: &str) -> bool {
        at < self.len() && self.source[self.bytes(at).start..].starts_with(operator)
    }

    /// The bytes from the first of some tokens to the last.
    pub fn extent(&self, tokens: Range<usize>) -> Range<usize> {
        let start = self.bytes(tokens.start).start;
        if tokens.is_empty() {
            start..start
        } else {
            start..self.bytes(tokens.end - 1).end
        }
    }

    /// Some tokens as written, with the comments between them.
    pub fn slice(&self, tokens: Range<usize>) -> &'a str {
        &self.source[self.extent(tokens)]
    }

    /// Some tokens on one line, without comments.
    pub fn join(&self, tokens: Range<usize>) -> String {
        let mut text = String::new();
        for at in tokens.clone() {
            if at > tokens.start && self.bytes(at - 1).end < self.bytes(at).start {
                text.push(' ');
            }
            text += self.text(at);
        }
        text
    }
}

pub fn is_in_word(character: char) -> bool {
    character == '_' || character.is_alphanumeric()
}
