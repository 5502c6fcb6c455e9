//! The Rust in a grammar. Types are checked by syn; patterns and expressions are only delimited,
//! and left to the compiler.

use std::ops::Range;

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::Parse;

use super::fault::{FaultKind, ForeignSyntax};
use super::reader::{Read, Reader, Stop};
use super::tokens::{BRACE, Kind, PARENTHESIS, Tokens};
use crate::ast::{Action, Code, Limit};

impl Tokens {
    /// The first token outside all angle brackets at which `stops` holds, or a `;`, or the end.
    pub(super) fn type_run(&self, mut at: usize, stops: impl Fn(usize) -> bool) -> usize {
        let mut angles = 0usize;
        while !(self.is_end(at) || self.is(at, ';') || angles == 0 && stops(at)) {
            match self.kind(at) {
                Kind::Punct('<') => angles += 1,
                Kind::Punct('>') => angles = angles.saturating_sub(1),
                Kind::Punct('-') if self.is(at + 1, '>') => at += 1,
                // No type holds these. Stopping here keeps an unclosed `<` from swallowing the
                // rule.
                Kind::Punct('|' | '%') => break,
                _ => {}
            }
            at = self.after(at);
        }
        at
    }

    /// Past the `>` that closes the `<` at `open`.
    pub(super) fn after_angles(&self, open: usize) -> usize {
        self.type_run(open, |at| at > open)
    }

    /// As [`Self::type_run`], for a pattern or an expression. It steps over generic arguments and
    /// the parameters of closures, and tells `stops` whether an operand has just ended.
    pub(super) fn expression_run(
        &self,
        mut at: usize,
        stops: impl Fn(usize, bool) -> bool,
    ) -> usize {
        let (mut after_operand, mut in_cast) = (false, false);
        while !self.is_end(at) && !self.is(at, ';') && !stops(at, after_operand) {
            let mut next = self.after(at);
            after_operand = match self.kind(at) {
                Kind::Punct('<') if !after_operand || in_cast => {
                    next = self.after_angles(at);
                    true
                }
                Kind::Punct('|') if !after_operand => {
                    // With no partner, it is the leading `|` of a pattern.
                    let close = self.type_run(next, |at| self.is(at, '='));
                    next = if self.is(close, '|') { close + 1 } else { next };
                    false
                }
                Kind::Punct(sign @ ('|' | '<')) if self.is_pair(at, sign, sign) => {
                    next += 1;
                    false
                }
                Kind::Punct('-') if self.is_pair(at, '-', '>') => {
                    (next, in_cast) = (next + 1, true);
                    false
                }
                Kind::Punct(sign) => {
                    in_cast &= matches!(sign, ':' | '&' | '\'');
                    sign == '?'
                }
                Kind::Name => {
                    let word = self.text(at);
                    in_cast |= word == "as";
                    !matches!(word, "as" | "if" | "let" | "match" | "move" | "mut" | "ref")
                }
                _ => true,
            };
            at = next;
        }
        at
    }

    /// A bound on how deep syn recurses in these tokens: each bracket and operator is a level.
    fn nesting(&self, range: Range<usize>) -> usize {
        let mut outer = Vec::new();
        let (mut depth, mut deepest) = (0, 0);
        for at in range {
            match self.kind(at) {
                Kind::Punct('>') if self.is(at - 1, '-') => {}
                Kind::Open(_) | Kind::Punct('<') => {
                    outer.push(depth);
                    depth += 1;
                }
                Kind::Close | Kind::Punct('>') => depth = outer.pop().unwrap_or(depth),
                Kind::Punct(',') => depth = outer.last().map_or(0, |outer| outer + 1),
                Kind::Punct(':' | '\'' | '+') => {}
                Kind::Punct(_) => depth += 1,
                _ => {}
            }
            deepest = deepest.max(depth);
        }
        deepest
    }
}

impl Reader<'_, '_> {
    /// Consumes the tokens up to `end` as Rust. It is a fault if there are none.
    pub(super) fn code(&mut self, end: usize, what: &'static str) -> Read<Code> {
        let start = self.at;
        if end <= start {
            return Err(self.expected(what));
        }
        self.at = end;
        let place = self.place_from(start);
        match self.tokens.stream(start..end) {
            Some(tokens) => Ok(Code { tokens, place }),
            None => Err(self.invalid(what, None, start)),
        }
    }

    /// As [`Self::code`], for what must parse as a `T`.
    pub(super) fn checked<T: Parse>(&mut self, end: usize, what: &'static str) -> Read<Code> {
        let start = self.at;
        let code = self.code(end, what)?;
        if self.tokens.nesting(start..end) > Limit::Types.most() {
            return Err(self.stop(FaultKind::TooMuch(Limit::Types), code.place));
        }
        match syn::parse2::<T>(code.tokens.clone()) {
            Ok(_) => Ok(code),
            Err(error) => Err(self.invalid(what, Some(error.to_string()), start)),
        }
    }

    pub(super) fn ty(&mut self, end: usize) -> Read<Code> {
        let (tokens, start) = (self.tokens, self.at);
        let is_one_word = end == start + 1 && matches!(self.kind(), Kind::Name | Kind::Fragment);
        // syn without its `full` feature cannot parse every constant, as in `[u8; N * 2]`.
        let has_constant = (start..end).any(|at| tokens.is(at, ';') || tokens.kind(at) == BRACE);
        if is_one_word || has_constant && tokens.nesting(start..end) <= Limit::Types.most() {
            self.code(end, "a type")
        } else {
            self.checked::<syn::Type>(end, "a type")
        }
    }

    /// A name that the generated Rust uses as it is.
    pub(super) fn identifier(&mut self, what: &'static str) -> Read<Ident> {
        let tree = self.tokens.tree(self.at).filter(|_| !self.at_end());
        match tree.map(|tree| syn::parse2(tree.into())) {
            Some(Ok(identifier)) => {
                self.at += 1;
                Ok(identifier)
            }
            _ => Err(self.expected(what)),
        }
    }

    pub(super) fn visibility(&mut self) -> Read<Option<TokenStream>> {
        if !self.tokens.is_word(self.at, "pub") {
            return Ok(None);
        }
        let code = if self.tokens.kind(self.at + 1) == PARENTHESIS {
            self.checked::<syn::Visibility>(self.tokens.after(self.at + 1), "a visibility")?
        } else {
            self.code(self.at + 1, "a visibility")?
        };
        Ok(Some(code.tokens))
    }

    pub(super) fn action(&mut self) -> Read<Action> {
        let (tokens, start) = (self.tokens, self.at);
        self.bump();
        let mut dollars = start..self.at;
        if let Some(at) = dollars.find(|&at| tokens.is(at, '$') && tokens.is_yacc_value(at + 1)) {
            let written = format!("${}", tokens.text(at + 1));
            return Err(
                self.foreign_syntax(ForeignSyntax::Dollar(written), tokens.place_of(at..at + 2))
            );
        }
        (tokens.action(start)).ok_or_else(|| self.invalid("an action", None, start))
    }

    fn invalid(&mut self, what: &'static str, reason: Option<String>, start: usize) -> Stop {
        self.stop(
            FaultKind::InvalidRust { what, reason },
            self.place_from(start),
        )
    }
}

impl Tokens {
    /// The braces that open at `at`. `None` if they hold text that Rust's lexer refuses.
    pub(super) fn action(&self, at: usize) -> Option<Action> {
        let TokenTree::Group(block) = self.tree(at)? else {
            return None;
        };
        let place = self.place_of(at..self.after(at));
        Some(Action { block, place })
    }

    /// Whether the token after a `$` makes it yacc's `$$` or `$1`. No `macro_rules!` has those.
    fn is_yacc_value(&self, at: usize) -> bool {
        self.is(at, '$') || self.text(at).starts_with(|c: char| c.is_ascii_digit())
    }
}

pub fn is_punct(tree: &TokenTree, character: char) -> bool {
    matches!(tree, TokenTree::Punct(punct) if punct.as_char() == character)
}

/// The names of the lifetimes in a Rust type, without their `'`.
pub fn lifetimes_in(text: &str) -> impl Iterator<Item = &str> {
    let after_ticks = text.split('\'').skip(1);
    after_ticks.filter_map(|rest| {
        rest.split(|c: char| c != '_' && !c.is_alphanumeric())
            .next()
    })
}
