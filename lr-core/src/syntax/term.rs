//! Symbols, groups, repetitions and uses of rules with parameters.

use super::fault::FaultKind;
use super::mistakes::Mistake;
use super::reader::{Read, Reader};
use super::tokens::{BRACE, Kind, PARENTHESIS};
use crate::ast::{Limit, Term, TermKind};

impl Reader<'_, '_> {
    /// Reads a term that is nested inside `depth` others. Also returns the depth of its deepest
    /// part.
    pub(super) fn term(&mut self, depth: usize) -> Read<(Term, usize)> {
        let start = self.at;
        let mut deepest = self.within_limit(depth)?;
        if depth > 0
            && let Some(colon) = self.end_of_binding()
        {
            return Err(self.stop(FaultKind::BindingInTerm, self.tokens.place_of(start..colon)));
        }
        let mut kind = match self.kind() {
            Kind::Name if self.starts_arguments() => {
                let name = self.symbol_name("a rule")?;
                TermKind::Apply(name, self.arguments(depth, &mut deepest)?)
            }
            Kind::Name if self.starts_parenthesized_arguments() => {
                let mistake = Mistake::ParenthesizedArguments(self.tokens.text(start).to_owned());
                return Err(self.stop(FaultKind::Mistake(mistake), self.tokens.place(start + 1)));
            }
            Kind::Name | Kind::Literal => TermKind::Atom(self.atom("a symbol")?),
            PARENTHESIS if self.tokens.is_end(start + 1) => {
                return Err(self.stop(
                    FaultKind::EmptyGroup,
                    self.tokens.place_of(start..start + 2),
                ));
            }
            PARENTHESIS => TermKind::Group(self.inside(|it| it.group(depth, &mut deepest))?),
            BRACE if depth > 0 => return Err(self.stop(FaultKind::ActionInTerm, self.place())),
            _ => return Err(self.no_symbol("a symbol")),
        };
        loop {
            let place = self.place_from(start);
            let term = Term { kind, place };
            kind = match self.kind() {
                Kind::Punct('?') => TermKind::Optional(Box::new(term)),
                Kind::Punct('*') => TermKind::ZeroOrMore(Box::new(term)),
                Kind::Punct('+') => TermKind::OneOrMore(Box::new(term)),
                _ => return Ok((term, deepest)),
            };
            deepest = self.within_limit(deepest + 1)?;
            self.at += 1;
        }
    }

    fn within_limit(&mut self, depth: usize) -> Read<usize> {
        if depth > Limit::Terms.most() {
            return Err(self.stop(FaultKind::TooMuch(Limit::Terms), self.place()));
        }
        Ok(depth)
    }

    /// `name<`, unless that `<` opens LALRPOP's `<x:Symbol>`.
    fn starts_arguments(&self) -> bool {
        self.tokens.is(self.at + 1, '<') && !self.tokens.is_colon(self.at + 3)
    }

    /// `name(a, `, where the `,` could not stand in a group.
    fn starts_parenthesized_arguments(&self) -> bool {
        let tokens = self.tokens;
        tokens.kind(self.at + 1) == PARENTHESIS
            && tokens.is(self.at + 3, ',')
            && !tokens.is_colon(tokens.after(self.at + 1))
    }

    fn part(&mut self, depth: usize, deepest: &mut usize) -> Read<Term> {
        let (term, reached) = self.term(depth + 1)?;
        *deepest = reached.max(*deepest);
        Ok(term)
    }

    fn arguments(&mut self, depth: usize, deepest: &mut usize) -> Read<Vec<Term>> {
        self.at += 1;
        let mut arguments = Vec::new();
        loop {
            arguments.push(self.part(depth, deepest)?);
            let has_comma = self.eat(',');
            if self.eat('>') {
                return Ok(arguments);
            }
            if !has_comma {
                return Err(self.expected("`,` or `>` after an argument"));
            }
        }
    }

    fn group(&mut self, depth: usize, deepest: &mut usize) -> Read<Vec<Vec<Term>>> {
        let mut choices = Vec::new();
        self.eat('|');
        loop {
            let mut terms = Vec::new();
            let mut empty = None;
            while !self.at_end() && !self.is('|') {
                match self.eat_empty() {
                    Some(place) => empty = Some(place),
                    None => terms.push(self.part(depth, deepest)?),
                }
            }
            if let Some(place) = empty.filter(|_| !terms.is_empty()) {
                return Err(self.stop(FaultKind::EmptyWithSymbols, place));
            }
            choices.push(terms);
            if !self.eat('|') {
                return Ok(choices);
            }
        }
    }
}
