//! One alternative: conditions, bound symbols, then modifiers such as `%prec`, then the action.

use super::directive::MODIFIERS;
use super::fault::{FaultKind, ForeignSyntax};
use super::reader::{Read, Reader, Stop};
use super::tokens::{BRACE, BRACKET, Kind, PARENTHESIS};
use crate::ast::{Alternative, Code, Condition, Element};
use crate::source::Place;

impl Reader<'_, '_> {
    pub(super) fn ends_alternative(&self) -> bool {
        matches!(
            self.kind(),
            Kind::Punct('|' | ';') | Kind::Close | Kind::End
        ) || self.tokens.starts_item(self.at)
    }

    /// After a fault it keeps the symbols before it and the action, for an editor to work in.
    pub(super) fn alternative(&mut self) -> Alternative {
        let mut alternative = Alternative::new(Vec::new(), self.place());
        if self.read_alternative(&mut alternative).is_err() {
            self.skip_alternative(&mut alternative);
        }
        alternative
    }

    fn skip_alternative(&mut self, alternative: &mut Alternative) {
        let tokens = self.tokens;
        while !self.ends_alternative() {
            if self.kind() == BRACE && alternative.action.is_none() {
                alternative.action = tokens.action(self.at);
            } else if tokens.is_name(self.at) && self.end_of_binding().is_none() {
                self.reading.file.symbol_uses.push(tokens.name(self.at));
            }
            self.bump();
        }
    }

    fn read_alternative(&mut self, alternative: &mut Alternative) -> Read<()> {
        alternative.conditions = self.conditions()?;
        let start = self.at;
        let mut empty = None;
        while self.kind() != BRACE && !self.ends_alternative() {
            if let Some(place) = self.eat_empty() {
                empty = Some(place);
            } else if self.is('%') {
                break;
            } else {
                let binding = self.binding()?;
                let term = self.term(0)?.0;
                alternative.elements.push(Element { binding, term });
            }
        }
        if let Some(place) = empty.filter(|_| !alternative.elements.is_empty()) {
            return Err(self.stop(FaultKind::EmptyWithSymbols, place));
        }
        alternative.place = self.place_from(start);
        let mut last_modifier = None;
        while self.is('%') && !self.ends_alternative() {
            last_modifier = Some(self.at);
            self.modifier(alternative)?;
        }
        if self.kind() == BRACE {
            alternative.action = Some(self.action()?);
        }
        if alternative.action.is_none()
            && self.kind() == Kind::Name
            && let Some(mistake) = self.equals_binding()
        {
            let stop = self.stop(FaultKind::Mistake(mistake), self.place());
            // The rest is part of this alternative, so it must not be taken for rules.
            while !self.at_end() && !matches!(self.kind(), Kind::Punct('|' | ';')) {
                self.bump();
            }
            return Err(stop);
        }
        if self.ends_alternative() {
            return Ok(());
        }
        Err(match (&alternative.action, last_modifier) {
            _ if self.is('%') => self.misplaced_modifier(self.at),
            _ if !matches!(self.kind(), Kind::Name | Kind::Literal | Kind::Open(_)) => {
                self.no_symbol("`|` or `;`")
            }
            (Some(action), _) => self.stop(FaultKind::ActionNotLast, action.place),
            (None, modifier) => self.misplaced_modifier(modifier.unwrap_or(start)),
        })
    }

    fn conditions(&mut self) -> Read<Vec<Condition>> {
        let mut conditions = Vec::new();
        while self.is('%') && self.tokens.is_word(self.at + 1, "if") {
            self.at += 2;
            let value = !self.eat('!');
            let param = self.name("the name of a `const` parameter")?;
            conditions.push(Condition { param, value });
        }
        Ok(conditions)
    }

    pub(super) fn eat_empty(&mut self) -> Option<Place> {
        if !(self.is('%') && self.tokens.is_word(self.at + 1, "empty")) {
            return None;
        }
        self.at += 2;
        Some(self.place_from(self.at - 2))
    }

    /// The index of the colon, if a binding starts here.
    pub(super) fn end_of_binding(&self) -> Option<usize> {
        let tokens = self.tokens;
        let pattern = self.at + usize::from(tokens.is_word(self.at, "mut"));
        let is_pattern = matches!(
            tokens.kind(pattern),
            Kind::Name | Kind::Fragment | PARENTHESIS | BRACKET
        );
        let colon = tokens.after(pattern);
        (is_pattern && tokens.is_colon(colon)).then_some(colon)
    }

    fn binding(&mut self) -> Read<Option<Code>> {
        let Some(colon) = self.end_of_binding() else {
            return Ok(None);
        };
        let pattern = self.code(colon, "a pattern")?;
        self.at += 1;
        Ok(Some(pattern))
    }

    fn modifier(&mut self, alternative: &mut Alternative) -> Read<()> {
        let start = self.at;
        let name = self.tokens.text(start + 1);
        if !matches!(name, "prec" | "shift" | "dprec") {
            return Err(self.misplaced_modifier(start));
        }
        self.at += 2;
        let first = match name {
            "prec" => {
                let level = self.atom("a token or the name of a level")?;
                alternative.prec.replace(level).map(|first| first.place)
            }
            "shift" => alternative.shift.replace(self.place_from(start)),
            _ => {
                let dprec = (self.number()?, self.place_from(start));
                alternative.dprec.replace(dprec).map(|(_, first)| first)
            }
        };
        let Some(first) = first else { return Ok(()) };
        let what = format!("%{name}");
        Err(self.stop(FaultKind::Repeated { what, first }, self.place_from(start)))
    }

    fn misplaced_modifier(&mut self, percent: usize) -> Stop {
        if !self.tokens.is_name(percent + 1) {
            return self.expected("a symbol");
        }
        let name = self.tokens.text(percent + 1).to_owned();
        let kind = if MODIFIERS.contains(&&*name) {
            FaultKind::MisplacedModifier(name)
        } else {
            FaultKind::UnknownDirective(name)
        };
        self.stop(kind, self.tokens.place_of(percent..percent + 2))
    }

    /// Reports a token that stands where a symbol should, as another notation's syntax if it is.
    pub(super) fn no_symbol(&mut self, what: &'static str) -> Stop {
        let (tokens, start) = (self.tokens, self.at);
        let (foreign_syntax, end) = match self.kind() {
            Kind::Punct('=') if tokens.is(start + 1, '>') => {
                (ForeignSyntax::ArrowAction, start + 2)
            }
            Kind::Punct('<') => (ForeignSyntax::AngleBinding, tokens.after_angles(start)),
            Kind::Punct('@') if tokens.is_name(start + 1) => (ForeignSyntax::Location, start + 2),
            Kind::Punct(',') => (ForeignSyntax::Comma, start + 1),
            Kind::Punct('%') => return self.misplaced_modifier(start),
            BRACKET => (ForeignSyntax::SquareBrackets, tokens.after(start)),
            _ => return self.expected(what),
        };
        self.foreign_syntax(foreign_syntax, tokens.place_of(start..end))
    }
}
