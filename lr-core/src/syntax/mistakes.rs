//! Common mistakes, told from the item that the reader is in and the token at which it is stuck.
//! "Expected `;`" is true of `%token BOOL = "true" | "false";`, but does not lead to the fix.

use super::directive::DIRECTIVES;
use super::reader::Reader;
use super::tokens::{BRACE, Kind};
use crate::ast::Action;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Mistake {
    /// `%token NUM: i32 = …`
    TokenType,
    /// `%token NUM = "1" { … }`
    TokenAction,
    /// `%token BOOL = "true" | "false"`
    TokenChoice,
    /// `%token FLOAT = DIGIT+ "."`
    TokenSequence,
    /// `%token NUM = /[0-9]+/`
    SlashRegex,
    /// `%left "+", "-"`
    CommaBetweenTokens,
    /// `l:e - r:e`, with the signs or digits.
    Unquoted(String),
    /// `'a'..='z'`
    CharacterRange,
    /// `a ~ b`, as in pest.
    SequenceOperator,
    /// `!a b`, as in a PEG.
    Predicate,
    /// `a $`
    EndMarker,
    /// `parser Name { … }`
    HeaderBraces,
    /// `parser Name(mut count: u8)`
    MutableParam,
    /// `a = b; | c;`
    SemicolonBeforeBar,
    /// `token NUM = …`, with the directive's name.
    MissingPercent(String),
    /// `enum Expr { … }`
    RustItem,
    /// `rule -> Type = …`, with the rule's name.
    ArrowType(String),
    /// `x=symbol { x }`, with the variable.
    EqualsBinding(String),
    /// `sep(item, ",")`, with the rule's name.
    ParenthesizedArguments(String),
}

const ITEM_KEYWORDS: [&str; 10] = [
    "const", "enum", "fn", "impl", "let", "mod", "static", "struct", "trait", "type",
];

/// Whether a word that starts no rule would start a directive or a Rust item.
pub(super) fn is_keyword(word: &str) -> bool {
    ITEM_KEYWORDS.contains(&word) || DIRECTIVES.contains(&word)
}

impl Reader<'_, '_> {
    /// `what` is what the reader expected here.
    pub(super) fn mistake(&self, what: &str) -> Option<Mistake> {
        let tokens = self.tokens;
        let first = self.item_start + usize::from(tokens.is_word(self.item_start, "pub"));
        let word = tokens.text(first);
        if tokens.is(first, '%') {
            match tokens.text(first + 1) {
                "token" | "skip" => self.mistake_in_token(),
                "left" | "right" | "nonassoc" | "precedence" | "contextual" if self.is(',') => {
                    Some(Mistake::CommaBetweenTokens)
                }
                "left" | "right" | "nonassoc" | "precedence" => self.unquoted(),
                _ => None,
            }
        } else if tokens.starts_header(first) {
            match self.kind() {
                BRACE => Some(Mistake::HeaderBraces),
                _ => tokens
                    .is_word(self.at, "mut")
                    .then_some(Mistake::MutableParam),
            }
        } else if self.at == first {
            self.is('|').then_some(Mistake::SemicolonBeforeBar)
        } else if self.at == first + 1 && !tokens.is_end(self.at) && ITEM_KEYWORDS.contains(&word) {
            Some(Mistake::RustItem)
        } else if self.at == first + 1 && DIRECTIVES.contains(&word) {
            Some(Mistake::MissingPercent(word.to_owned()))
        } else if what == "a symbol" {
            self.mistake_in_alternative()
        } else {
            None
        }
    }

    /// At what starts a rule, in an alternative that has not ended. If the action comes before the
    /// next `|` or `;` and uses that name, it was meant as a binding.
    pub(super) fn equals_binding(&self) -> Option<Mistake> {
        let (tokens, name) = (self.tokens, self.tokens.text(self.at));
        let mut at = self.at + 2;
        while !(tokens.is_end(at) || matches!(tokens.kind(at), Kind::Punct('|' | ';') | BRACE)) {
            at = tokens.after(at);
        }
        let is_used = |action: Action| {
            let code = action.block.to_string();
            let mut words = code.split(|c: char| c != '_' && !c.is_alphanumeric());
            words.any(|word| word == name)
        };
        let is_plain = tokens.is_name(self.at) && tokens.is_equals(self.at + 1);
        let action = (is_plain && tokens.kind(at) == BRACE).then(|| tokens.action(at));
        (action.flatten().is_some_and(is_used)).then(|| Mistake::EqualsBinding(name.to_owned()))
    }

    fn mistake_in_token(&self) -> Option<Mistake> {
        let follows_literal = self.tokens.kind(self.at - 1) == Kind::Literal;
        let has_pattern = (self.item_start..self.at - 1).any(|at| self.tokens.is(at, '='))
            || self.tokens.is_word(self.item_start + 1, "skip");
        Some(match self.kind() {
            Kind::Punct(':') if !has_pattern => Mistake::TokenType,
            Kind::Punct('/') => Mistake::SlashRegex,
            BRACE if has_pattern => Mistake::TokenAction,
            Kind::Punct('|') if has_pattern => Mistake::TokenChoice,
            Kind::Punct('*' | '+' | '?') if has_pattern => Mistake::TokenSequence,
            Kind::Literal if has_pattern && follows_literal => Mistake::TokenSequence,
            Kind::Name if matches!(self.tokens.text(self.at + 1), "*" | "+" | "?") => {
                Mistake::TokenSequence
            }
            _ => return None,
        })
    }

    fn mistake_in_alternative(&self) -> Option<Mistake> {
        let (tokens, at) = (self.tokens, self.at);
        let follows_literal = tokens.kind(at - 1) == Kind::Literal;
        let precedes_symbol = matches!(tokens.kind(at + 1), Kind::Name | Kind::Literal);
        match self.kind() {
            Kind::Punct('.') if tokens.is(at + 1, '.') && follows_literal => {
                Some(Mistake::CharacterRange)
            }
            Kind::Punct('~') if precedes_symbol => Some(Mistake::SequenceOperator),
            Kind::Punct('!') if precedes_symbol => Some(Mistake::Predicate),
            Kind::Punct('$') if !precedes_symbol => Some(Mistake::EndMarker),
            _ => self.unquoted(),
        }
    }

    /// An operator or a number, which was surely meant as a token.
    fn unquoted(&self) -> Option<Mistake> {
        let tokens = self.tokens;
        let is_sign =
            |at| matches!(tokens.kind(at), Kind::Punct(sign) if "+-*/=!&^<>.".contains(sign));
        let mut text = tokens.text(self.at).to_owned();
        if is_sign(self.at) {
            if is_sign(self.at + 1) && tokens.is_joint(self.at) {
                text += tokens.text(self.at + 1);
            }
        } else if !text.starts_with(|first: char| first.is_ascii_digit()) {
            return None;
        }
        Some(Mistake::Unquoted(text))
    }
}
