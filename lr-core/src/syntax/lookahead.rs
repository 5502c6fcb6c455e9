//! Telling where an item starts, which is how a missing `;` is found and made good.

use super::directive::DIRECTIVES;
use super::tokens::{BRACKET, Kind, PARENTHESIS, Tokens};

/// No look ahead goes further, so that reading stays linear.
const REACH: usize = 256;

impl Tokens {
    pub(super) fn starts_item(&self, at: usize) -> bool {
        match self.kind(at) {
            Kind::Name => self.text(at) == "pub" || self.starts_rule(at),
            Kind::Punct('%') => self.starts_directive(at),
            _ => self.starts_attribute(at),
        }
    }

    pub(super) fn starts_header(&self, at: usize) -> bool {
        self.is_word(at, "parser") && self.is_name(at + 1)
    }

    pub(super) fn starts_attribute(&self, at: usize) -> bool {
        matches!(self.kind(at), Kind::Doc) || self.is(at, '#') && self.kind(at + 1) == BRACKET
    }

    /// One of ours, or one of yacc's that has a hint.
    pub(super) fn starts_directive(&self, at: usize) -> bool {
        self.is(at, '%') && {
            let name = self.text(at + 1);
            DIRECTIVES.contains(&name) || matches!(name, "%" | "start" | "type" | "union")
        }
    }

    /// `name =`, with any parameters and type. The type is what tells `x: Type =` from the
    /// binding in `x:symbol next =`.
    pub(super) fn starts_rule(&self, start: usize) -> bool {
        if !self.is_name(start) {
            return false;
        }
        let mut at = start + 1;
        if self.is(at, '<') {
            at += 1;
            while self.is_name(at) || self.is(at, ',') {
                at += 1;
            }
            if !self.is(at, '>') {
                return false;
            }
            at += 1;
        }
        if self.is_colon(at) {
            at = self.end_of_type(at + 1);
        }
        self.is_equals(at)
    }

    /// The first token from `start` on that cannot go on with a type.
    pub(super) fn end_of_type(&self, start: usize) -> usize {
        let mut at = start;
        let mut wants_operand = true;
        while at < start + REACH {
            match self.kind(at) {
                Kind::Name if wants_operand => {
                    wants_operand = matches!(self.text(at), "mut" | "const" | "dyn" | "impl");
                }
                Kind::Fragment | BRACKET if wants_operand => wants_operand = false,
                PARENTHESIS => wants_operand = false,
                Kind::Punct('&' | '*') if wants_operand => {}
                Kind::Punct('\'') => at += 1,
                Kind::Punct('<' | ',') => wants_operand = true,
                Kind::Punct('>') => wants_operand = false,
                _ if self.is_pair(at, ':', ':') || self.is_pair(at, '-', '>') => {
                    at += 1;
                    wants_operand = true;
                }
                _ => break,
            }
            at = self.after(at);
        }
        at
    }
}
