//! Lookahead that tells where an item starts. With it the reader finds a missing `;`, and recovers.

use super::directive::DIRECTIVES;
use super::tokens::{BRACKET, Kind, PARENTHESIS, Tokens};

/// The most tokens that a lookahead examines, so that reading takes linear time.
const MAX_LOOKAHEAD: usize = 256;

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

    /// Whether a directive starts here: one of ours, or one of yacc's that has a message of its
    /// own.
    pub(super) fn starts_directive(&self, at: usize) -> bool {
        self.is(at, '%') && {
            let name = self.text(at + 1);
            DIRECTIVES.contains(&name) || matches!(name, "%" | "start" | "type" | "union")
        }
    }

    /// Whether `name =` starts here, with any parameters and type. `x: Type =` starts a rule, but
    /// `x:symbol next =` is a binding before a missing `;`, for `symbol next` is no type.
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

    /// The first token from `start` on that cannot be part of a type.
    pub(super) fn end_of_type(&self, start: usize) -> usize {
        let mut at = start;
        let mut wants_operand = true;
        while at < start + MAX_LOOKAHEAD {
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
