//! The directives outside rules.

use super::FaultKind;
use super::reader::Reader;
use super::scan::Kind;
use crate::ast::Precedence;
use crate::grammar::{Algorithm, Associativity, Expectation};
use crate::source::Place;

/// Those that bear on the grammar, here or inside a rule.
const HONOURED: &str = "token term left right nonassoc binary precedence start expect expect-rr \
    define glr-parser default-prec no-default-prec prec empty dprec merge";

/// Those that bear only on the generated code.
const SKIPPED: &str = "code debug defines destructor error-verbose file-prefix fixed-output-files \
    header ident initial-action language lex-param locations name-prefix no-lines \
    nondeterministic-parser nterm output param parse-param printer pure-parser require skeleton \
    token-table type union verbose yacc";

/// Every directive, without its `%`.
pub(crate) fn directives() -> impl Iterator<Item = &'static str> {
    HONOURED.split(' ').chain(SKIPPED.split(' '))
}

impl Reader<'_> {
    /// Older files spell `%pure-parser` as `%pure_parser`.
    pub(super) fn directive_name(&self) -> String {
        self.text()[1..].replace('_', "-")
    }

    pub(super) fn declaration(&mut self) {
        let (name, place) = (self.directive_name(), self.place());
        if let "prec" | "empty" | "dprec" | "merge" = &*name {
            self.expected("a declaration or a rule");
        }
        self.at += 1;
        match &*name {
            "token" | "term" => self.tokens(),
            "left" => self.precedence(Associativity::Left, place),
            "right" => self.precedence(Associativity::Right, place),
            "nonassoc" | "binary" => self.precedence(Associativity::Nonassoc, place),
            "precedence" => self.precedence(Associativity::Undeclared, place),
            "start" => self.starts(),
            "expect" => self.file.expect = self.expectation(place),
            "expect-rr" => self.file.expect_rr = self.expectation(place),
            "define" => self.define(place),
            "glr-parser" => self.file.algorithm = Some((Algorithm::Glr, place)),
            "default-prec" => self.symbols.no_default_prec = false,
            "no-default-prec" => self.symbols.no_default_prec = true,
            _ => {
                if !directives().any(|known| known == name) {
                    self.report(FaultKind::UnknownDirective(name), place);
                }
                self.skip_arguments();
            }
        }
    }

    /// `<type> NAME number "alias" …`
    fn tokens(&mut self) {
        loop {
            self.eat(Kind::Tag);
            let Some(token) = self.symbol() else { return };
            let number = self.number();
            let alias = (self.kind() == Kind::String).then(|| self.symbol());
            self.symbols.declare(&token, number, true);
            if let Some(Some(alias)) = alias {
                self.symbols.alias(alias.text, token);
            }
        }
    }

    fn precedence(&mut self, associativity: Associativity, start: Place) {
        let mut members = Vec::new();
        loop {
            self.eat(Kind::Tag);
            let Some(token) = self.symbol() else { break };
            let number = self.number();
            self.symbols.declare(&token, number, false);
            members.push(token);
        }
        if members.is_empty() {
            return self.expected("a token");
        }
        let place = self.place_from(start);
        self.file.precedences.push(Precedence {
            associativity,
            members,
            place,
        });
    }

    fn starts(&mut self) {
        let names: Vec<_> = std::iter::from_fn(|| self.name()).collect();
        if names.is_empty() {
            self.expected("the name of a rule");
        }
        self.symbols.starts.extend(names);
    }

    pub(super) fn expectation(&mut self, start: Place) -> Option<Expectation> {
        let Some(count) = self.number() else {
            self.expected("a number");
            self.skip_arguments();
            return None;
        };
        Some(Expectation {
            count: count as usize,
            place: self.place_from(start),
        })
    }

    fn define(&mut self, start: Place) {
        if self.text().trim_matches('"') == "lr.type" && !self.ends_item() {
            self.at += 1;
            let value = self.text().trim_matches(['"', '{', '}', ' ']);
            let algorithm = match &*value.to_ascii_lowercase() {
                "lalr" => Algorithm::Lalr,
                "ielr" => Algorithm::Ielr,
                "canonical-lr" => Algorithm::Lr1,
                _ => {
                    self.report(FaultKind::UnknownTableType(value.to_owned()), self.place());
                    Algorithm::Lalr
                }
            };
            // A GLR parser accepts the same texts on any of the three.
            if !matches!(self.file.algorithm, Some((Algorithm::Glr, _))) {
                self.file.algorithm = Some((algorithm, start.to(self.place())));
            }
        }
        self.skip_arguments();
    }
}
