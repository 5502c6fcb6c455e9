//! A grammar's text as tokens that keep their comments and the white space between them.

use std::ops::Range;

use lr_core::syntax::{Lexeme, lexemes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Name,
    Literal,
    Punct,
    /// `(` or `[`.
    Open,
    Close,
    /// Braces, with all that they hold.
    Braces,
    /// A comment that must end its line.
    Comment,
    /// A `/* … */` that shares its one line with other tokens.
    InlineComment,
}

/// The white space before a token.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Gap {
    None,
    Space,
    Line,
    BlankLine,
}

#[derive(Clone, Copy, Debug)]
pub struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Its offset in the file.
    pub start: usize,
    pub gap: Gap,
    /// How many pairs of brackets it stands between. A bracket is outside its own pair.
    pub depth: usize,
}

impl<'a> Token<'a> {
    /// Whether it is `text`, outside all brackets.
    pub fn is(&self, text: &str) -> bool {
        self.depth == 0 && self.text == text
    }

    pub fn is_braces(&self) -> bool {
        self.depth == 0 && self.kind == Kind::Braces
    }

    pub fn is_comment(&self) -> bool {
        matches!(self.kind, Kind::Comment | Kind::InlineComment)
    }

    pub fn starts_line(&self) -> bool {
        self.gap >= Gap::Line
    }

    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// The tokens between these braces.
    pub fn inside(&self) -> Vec<Token<'a>> {
        tokenize(&self.text[1..self.text.len() - 1], self.start + 1)
    }
}

/// The tokens of `text`, which stands at `offset` in its file.
pub fn tokenize(text: &str, offset: usize) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut lexemes = lexemes(text);
    let (mut depth, mut end) = (0usize, 0);
    while let Some((lexeme, mut range)) = lexemes.next() {
        let gap = gap(&text[end..range.start]);
        let kind = match lexeme {
            Lexeme::Name => Kind::Name,
            Lexeme::Literal => Kind::Literal,
            Lexeme::Punct => Kind::Punct,
            Lexeme::Open if &text[range.clone()] == "{" => {
                range.end = end_of_brackets(&mut lexemes).unwrap_or(text.len());
                Kind::Braces
            }
            Lexeme::Open => Kind::Open,
            Lexeme::Close => Kind::Close,
            Lexeme::Comment | Lexeme::Doc => comment_kind(text, &range, gap),
        };
        depth = depth.saturating_sub(usize::from(kind == Kind::Close));
        end = range.end;
        let start = offset + range.start;
        // Spaces at the end of a doc comment are a line break in Markdown.
        let text = match lexeme {
            Lexeme::Comment => text[range].trim_end(),
            _ => &text[range],
        };
        tokens.push(Token {
            kind,
            text,
            start,
            gap,
            depth,
        });
        depth += usize::from(kind == Kind::Open);
    }
    tokens
}

/// Whether a `$name` or `$(…)` of a `macro_rules!` is in the text.
pub fn has_metavariable(text: &str) -> bool {
    lexemes(text).any(|(lexeme, range)| {
        let starts_variable = |c: char| c.is_alphabetic() || c == '_' || c == '(';
        lexeme == Lexeme::Punct
            && text[range.start..].starts_with('$')
            && text[range.end..].starts_with(starts_variable)
    })
}

fn gap(space: &str) -> Gap {
    match space.matches('\n').count() {
        0 if space.is_empty() => Gap::None,
        0 => Gap::Space,
        1 => Gap::Line,
        _ => Gap::BlankLine,
    }
}

/// Takes lexemes up to the partner of the bracket just taken.
fn end_of_brackets(lexemes: &mut impl Iterator<Item = (Lexeme, Range<usize>)>) -> Option<usize> {
    let mut open = 1;
    let closer = lexemes.find(|(lexeme, _)| {
        open += usize::from(*lexeme == Lexeme::Open);
        open -= usize::from(*lexeme == Lexeme::Close);
        open == 0
    });
    closer.map(|(_, range)| range.end)
}

fn comment_kind(text: &str, range: &Range<usize>, gap: Gap) -> Kind {
    let comment = &text[range.clone()];
    let rest = text[range.end..].trim_start_matches([' ', '\t']);
    let has_own_line = gap >= Gap::Line && rest.starts_with('\n');
    if comment.starts_with("//") || comment.contains('\n') || has_own_line {
        Kind::Comment
    } else {
        Kind::InlineComment
    }
}
