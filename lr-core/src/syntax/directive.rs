//! The items that start with `%`.

use super::attributes::Attribute;
use super::fault::{FaultKind, ForeignSyntax};
use super::reader::{Read, Reader};
use super::tokens::BRACE;
use crate::ast::{Atom, Name, Precedence};
use crate::grammar::{Algorithm, Associativity, Expectation};

/// The directives that are items.
pub(crate) const DIRECTIVES: [&str; 21] = [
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
    "pattern",
    "indent",
    "hook",
    "bytes",
    "end",
];

/// The directives that stand in an alternative.
pub(crate) const MODIFIERS: [&str; 6] = ["if", "empty", "recover", "prec", "shift", "dprec"];

pub(super) const DECLARATION: &str = "this declaration";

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
        if let "algorithm" | "expect" | "expect_rr" | "error" | "caseless" | "extern" | "end"
        | "indent" | "hook" | "bytes" = &*name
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
            "bytes" => self.reading.file.bytes = Some(place),
            "pattern" => self.named_pattern()?,
            "indent" => self.indent(start, allow_unused)?,
            "hook" => self.hook(start)?,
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
    pub(super) fn directive_name(&mut self) -> Read<String> {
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
        self.members_before(&[])
    }

    /// One or more tokens, up to the end of the declaration, a `=>`, or one of `keywords`.
    pub(super) fn members_before(&mut self, keywords: &[&str]) -> Read<Vec<Atom>> {
        let (tokens, mut members) = (self.tokens, vec![self.atom("a token")?]);
        let is_keyword = |at| keywords.iter().any(|word| tokens.is_word(at, word));
        while !(self.is(';')
            || self.at_end()
            || tokens.starts_item(self.at)
            || tokens.is_pair(self.at, '=', '>')
            || is_keyword(self.at))
        {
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
}
