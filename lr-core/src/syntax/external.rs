//! `%extern Type { NAME "display": Type = pattern => value, … }`

use super::fault::FaultKind;
use super::reader::{Read, Reader};
use super::tokens::{BRACE, Kind, Tokens};
use crate::ast::{AtomKind, Extern, ExternToken};

impl Reader<'_, '_> {
    pub(super) fn external(&mut self, start: usize, allow_unused: bool) -> Read<()> {
        let tokens = self.tokens;
        let ends_type = |at| tokens.kind(at) == BRACE || tokens.is(at, ',');
        let token_type = self.ty(tokens.type_run(self.at, ends_type))?;
        let error_type = (self.eat(','))
            .then(|| self.ty(tokens.type_run(self.at, ends_type)))
            .transpose()?;
        let mut external = Extern {
            token_type,
            error_type,
            tokens: Vec::new(),
            place: self.place_from(start),
        };
        let body = if self.kind() == BRACE {
            self.inside(|reader| reader.extern_tokens(&mut external.tokens, allow_unused));
            Ok(())
        } else {
            Err(self.expected("`{` and the patterns of the tokens"))
        };
        self.reading.file.external.get_or_insert(external);
        body
    }

    fn extern_tokens(&mut self, list: &mut Vec<ExternToken>, allow_unused: bool) {
        while !self.at_end() {
            match self.extern_token(allow_unused) {
                Ok(token) => {
                    list.extend(token);
                    if self.is(';') {
                        self.expected("`,`");
                        self.bump();
                    } else if !self.eat(',') && !self.at_end() {
                        self.missing(',', "this token");
                    }
                }
                Err(_) => {
                    while !self.at_end() {
                        let is_comma = self.is(',');
                        self.bump();
                        if is_comma && self.tokens.starts_entry(self.at) {
                            break;
                        }
                    }
                }
            }
        }
    }

    /// `None` for a token that `#[cfg]` leaves out.
    fn extern_token(&mut self, allow_unused: bool) -> Read<Option<ExternToken>> {
        const WHAT: &str = "the name of a token, or a literal such as `\"+\"`";
        let tokens = self.tokens;
        let mut attributes = self.attributes();
        let is_enabled = self.is_enabled(&mut attributes);
        let allow_unused = self.apply_to_declaration(&attributes) | allow_unused;
        let start = self.at;
        let atom = self.atom(WHAT)?;
        if atom.kind == AtomKind::Regex {
            self.at = start;
            return Err(self.expected(WHAT));
        }
        let display_name = self.display_name()?;
        let mut ty = None;
        if self.eat(':') {
            let end = tokens.type_run(self.at, |at| tokens.is(at, '=') || tokens.is(at, ','));
            ty = Some(self.ty(end)?);
        }
        if tokens.is_pair(self.at, '=', '>') || !self.eat('=') {
            return Err(self.expected("`=` and a pattern, as in `\"+\" = Token::Plus`"));
        }
        let ends_entry =
            |at, after_operand| tokens.is(at, ',') || after_operand && tokens.starts_entry(at);
        let end = tokens.expression_run(self.at, |at, after_operand| {
            tokens.is_pair(at, '=', '>') || ends_entry(at, after_operand)
        });
        let pattern = self.code(end, "a pattern")?;
        let mut value = None;
        if self.eat_arrow() {
            let end = tokens.expression_run(self.at, ends_entry);
            value = Some(self.code(end, "an expression")?);
        }
        match (&ty, &value) {
            (Some(_), None) => Err(self.stop(FaultKind::TypeWithoutValue, pattern.place)),
            (None, Some(value)) => Err(self.stop(FaultKind::ValueWithoutType, value.place)),
            _ => Ok(is_enabled.then_some(ExternToken {
                atom,
                display_name,
                ty,
                pattern,
                value,
                allow_unused,
            })),
        }
    }
}

impl Tokens {
    fn starts_entry(&self, at: usize) -> bool {
        let next = at + 1 + usize::from(self.kind(at + 1) == Kind::Literal);
        self.starts_attribute(at)
            || matches!(self.kind(at), Kind::Name | Kind::Literal)
                && (self.is_colon(next) || self.is_equals(next))
    }
}
