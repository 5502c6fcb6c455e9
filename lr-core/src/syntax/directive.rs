//! The items that start with `%`.

use super::attributes::Attribute;
use super::fault::{FaultKind, ForeignSyntax};
use super::reader::{Read, Reader};
use super::tokens::{BRACE, Kind};
use crate::ast::{Atom, Code, Name, Precedence, TokenDeclaration, Transition};
use crate::grammar::{Algorithm, Associativity, Expectation};

/// The directives that are items.
pub(crate) const DIRECTIVES: [&str; 17] = [
    "token",
    "skip",
    "left",
    "right",
    "nonassoc",
    "precedence",
    "algorithm",
    "expect",
    "expect_rr",
    "error",
    "hint",
    "extern",
    "include",
    "caseless",
    "contextual",
    "mode",
    "end",
];

/// The directives that stand in an alternative.
pub(crate) const MODIFIERS: [&str; 6] = ["if", "empty", "recover", "prec", "shift", "dprec"];

const DECLARATION: &str = "this declaration";

impl Reader<'_, '_> {
    pub(super) fn directive(&mut self, attributes: &[Attribute]) -> Read<()> {
        let allow_unused = self.apply_to_declaration(attributes);
        let (tokens, start) = (self.tokens, self.at);
        self.at += 1;
        if self.is('%') || self.kind() == BRACE {
            let foreign_syntax = if self.is('%') {
                ForeignSyntax::Sections
            } else {
                ForeignSyntax::Prologue
            };
            self.foreign_syntax(foreign_syntax, tokens.place_of(start..start + 2));
            self.bump();
            return Ok(());
        }
        let name = self.directive_name()?;
        let place = self.place_from(start);
        if let "algorithm" | "expect" | "expect_rr" | "error" | "caseless" | "extern" | "end" =
            &*name
        {
            self.once(&format!("%{name}"), place);
        }
        match &*name {
            "token" | "skip" => return self.token(start, None, allow_unused),
            "mode" => return self.mode(allow_unused),
            "extern" => return self.external(start, allow_unused),
            "left" => self.precedence(start, Associativity::Left)?,
            "right" => self.precedence(start, Associativity::Right)?,
            "nonassoc" => self.precedence(start, Associativity::Nonassoc)?,
            "precedence" => self.precedence(start, Associativity::Undeclared)?,
            "algorithm" => self.algorithm(start)?,
            "expect" => self.reading.file.expect = Some(self.expectation(start)?),
            "expect_rr" => self.reading.file.expect_rr = Some(self.expectation(start)?),
            "error" => {
                let end = tokens.type_run(self.at, |at| at > start + 2 && tokens.starts_item(at));
                self.reading.file.error_type = Some(self.ty(end)?);
            }
            "caseless" => self.reading.file.caseless = Some(place),
            "end" => self.reading.file.end = Some(self.name("a name for the end of input")?),
            "contextual" => {
                let members = self.members()?;
                self.reading.file.contextual.extend(members);
            }
            "hint" => self.hint(start)?,
            "include" => {
                let path = self.quoted("the path of a file, in quotes")?;
                if !self.reading.is_discarding {
                    self.reading.include(&path.text, path.place, allow_unused);
                }
            }
            "start" => return Err(self.foreign_syntax(ForeignSyntax::Start, place)),
            "type" | "union" | "nterm" => {
                return Err(self.foreign_syntax(ForeignSyntax::Type, place));
            }
            "code" => return Err(self.foreign_syntax(ForeignSyntax::Prologue, place)),
            word if MODIFIERS.contains(&word) => {
                return Err(self.stop(FaultKind::MisplacedModifier(name), place));
            }
            _ => return Err(self.stop(FaultKind::UnknownDirective(name), place)),
        }
        self.semicolon(DECLARATION)
    }

    /// The name may have hyphens, so that yacc's `%expect-rr` gets "did you mean `%expect_rr`?".
    fn directive_name(&mut self) -> Read<String> {
        let mut name = self.name("the name of a directive")?.text;
        while self.is('-') && self.tokens.is_name(self.at + 1) {
            name.push('-');
            name.push_str(self.tokens.text(self.at + 1));
            self.at += 2;
        }
        Ok(name)
    }

    fn precedence(&mut self, start: usize, associativity: Associativity) -> Read<()> {
        let precedence = Precedence {
            associativity,
            members: self.members()?,
            place: self.place_from(start),
        };
        self.reading.file.precedences.push(precedence);
        Ok(())
    }

    fn members(&mut self) -> Read<Vec<Atom>> {
        let mut members = vec![self.atom("a token")?];
        while !self.is(';') && !self.at_end() && !self.tokens.starts_item(self.at) {
            members.push(self.atom("another token or `;`")?);
        }
        Ok(members)
    }

    fn algorithm(&mut self, start: usize) -> Read<()> {
        let Name { text, place } = self.name("the name of an algorithm, such as `lalr`")?;
        let Some(algorithm) = Algorithm::named(&text) else {
            return Err(self.stop(FaultKind::UnknownAlgorithm(text), place));
        };
        self.reading.file.algorithm = Some((algorithm, self.place_from(start)));
        Ok(())
    }

    fn expectation(&mut self, start: usize) -> Read<Expectation> {
        Ok(Expectation {
            count: self.number()? as usize,
            place: self.place_from(start),
        })
    }

    fn mode(&mut self, allow_unused: bool) -> Read<()> {
        let mode = self.name("the name of the mode")?;
        self.reading.file.modes.push(mode.clone());
        if self.kind() != BRACE {
            return Err(self.expected("`{` and the tokens of the mode"));
        }
        self.inside(|reader| {
            while !reader.at_end() {
                let start = reader.at;
                let item = |reader: &mut Self, attributes: &[Attribute]| {
                    reader.mode_item(attributes, &mode, allow_unused)
                };
                if !reader.eat(';') && reader.configured(item).is_err() {
                    reader.skip_item(start);
                }
            }
        });
        Ok(())
    }

    fn mode_item(&mut self, attributes: &[Attribute], mode: &Name, allow_unused: bool) -> Read<()> {
        let allow_unused = self.apply_to_declaration(attributes) | allow_unused;
        let start = self.at;
        if !self.eat('%') {
            return Err(self.stop(FaultKind::NotInMode, self.place()));
        }
        let name = self.directive_name()?;
        let kind = match &*name {
            "token" | "skip" => return self.token(start, Some(mode), allow_unused),
            word if DIRECTIVES.contains(&word) || MODIFIERS.contains(&word) => FaultKind::NotInMode,
            _ => FaultKind::UnknownDirective(name),
        };
        Err(self.stop(kind, self.place_from(start)))
    }

    /// After `%token` or `%skip`.
    fn token(&mut self, start: usize, mode: Option<&Name>, allow_unused: bool) -> Read<()> {
        let (mut name, mut display_name) = (None, None);
        if self.tokens.is_word(start + 1, "token") {
            if self.is('<') {
                return Err(self.foreign_syntax(ForeignSyntax::Type, self.place()));
            }
            let token = self.name("the name of the token")?;
            display_name = self.display_name()?;
            if self.is(':') {
                return Err(self.expected("`=`"));
            }
            if !self.eat('=') {
                return Err(self.stop(FaultKind::TokenWithoutPattern(token.text), token.place));
            }
            name = Some(token);
        }
        let pattern = self.quoted("a literal such as `\"+\"` or a regex such as `r\"[0-9]+\"`")?;
        let mut transition = self.transition()?;
        let callback = self.callback()?;
        if transition.is_none() {
            transition = self.transition()?;
        }
        let declaration = TokenDeclaration {
            name,
            display_name,
            pattern: Some(pattern),
            alias: None,
            callback,
            mode: mode.cloned(),
            transition,
            allow_unused,
            place: self.place_from(start),
        };
        self.reading.file.tokens.push(declaration);
        self.semicolon(DECLARATION)
    }

    fn callback(&mut self) -> Read<Option<Code>> {
        if !self.eat_arrow() {
            return Ok(None);
        }
        let tokens = self.tokens;
        let end = tokens.expression_run(self.at, |at, after_operand| {
            after_operand
                && (tokens.is_word(at, "push")
                    || tokens.is_word(at, "pop")
                    || tokens.starts_item(at))
        });
        self.code(end, "a function").map(Some)
    }

    fn transition(&mut self) -> Read<Option<Transition>> {
        Ok(
            if self.kind() != Kind::Name || self.tokens.starts_rule(self.at) {
                None
            } else if self.eat_word("push") {
                Some(Transition::Push(self.name("the name of a mode")?))
            } else {
                self.eat_word("pop").then_some(Transition::Pop)
            },
        )
    }
}
