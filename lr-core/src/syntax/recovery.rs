//! What a grammar says about broken text: `%hint` and `%recover`.

use proc_macro2::{Delimiter, Group, TokenStream};

use super::fault::FaultKind;
use super::reader::{Read, Reader};
use super::tokens::BRACE;
use crate::ast::{Action, Alternative, Hint, Rule};

impl Reader<'_, '_> {
    /// After `%hint`, and up to the `;`.
    pub(super) fn hint(&mut self, start: usize) -> Read<()> {
        let mut stack = Vec::new();
        let token = loop {
            if self.eat_word("_") {
                break None;
            }
            let term = self.term(1)?.0;
            if self.tokens.is_pair(self.at, '=', '>') || self.ends_alternative() {
                break Some(term);
            }
            stack.push(term);
        };
        let place = self.place_from(start);
        if !self.eat_arrow() {
            return Err(self.expected("`=>` and the text of the hint"));
        }
        let text = self.quoted("the text of the hint, in quotes")?.text;
        self.reading.file.hints.push(Hint {
            stack,
            token,
            text,
            place,
        });
        Ok(())
    }

    pub(super) fn starts_recover(&self) -> bool {
        self.is('%') && self.tokens.is_word(self.at + 1, "recover")
    }

    /// Reads `%recover { … }`, and gives it to `rule` if `#[cfg]` has left it enabled.
    pub(super) fn recover(&mut self, rule: &mut Rule, is_enabled: bool) -> Read<()> {
        self.at += 2;
        let place = self.place_from(self.at - 2);
        let action = if self.kind() == BRACE {
            self.action()?
        } else if rule.ty.is_none() {
            let block = Group::new(Delimiter::Brace, TokenStream::new());
            Action { block, place }
        } else {
            return Err(self.expected("an action that gives the rule's value"));
        };
        if !self.ends_alternative() {
            return Err(self.expected("`|` or `;`"));
        }
        if !is_enabled {
            return Ok(());
        }
        if let Some(first) = rule.recover.as_ref().map(|first| first.place) {
            let what = "%recover".to_owned();
            return Err(self.stop(FaultKind::Repeated { what, first }, place));
        }
        if rule.inline.is_some() {
            return Err(self.stop(FaultKind::RecoverInInline, place));
        }
        let recover = rule.recover.insert(Alternative::new(Vec::new(), place));
        recover.action = Some(action);
        Ok(())
    }
}
