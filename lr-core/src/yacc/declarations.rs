//! The directives outside rules.

use super::FaultKind;
use super::reader::Reader;
use super::scan::Kind;
use crate::ast::{Atom, Name, Precedence};
use crate::grammar::{Algorithm, Associativity, Expectation};
use crate::source::Place;

/// Those that bear on the grammar, here or inside a rule.
const HONOURED: &str = "token term left right nonassoc binary precedence start expect expect-rr \
    define glr-parser default-prec no-default-prec prec empty dprec merge nterm";

/// Those that bear only on the generated code.
const SKIPPED: &str = "code debug defines destructor error-verbose file-prefix fixed-output-files \
    header ident initial-action language lex-param locations name-prefix no-lines \
    nondeterministic-parser output param parse-param printer pure-parser require skeleton \
    token-table type union verbose yacc";

/// Those that only grmtools has.
pub(super) const GRMTOOLS: [&str; 7] = [
    "grmtools",
    "actiontype",
    "avoid_insert",
    "epp",
    "expect-unused",
    "implicit_tokens",
    "parse-generics",
];

/// Every directive, without its `%`.
pub(crate) fn directives() -> impl Iterator<Item = &'static str> {
    HONOURED
        .split(' ')
        .chain(SKIPPED.split(' '))
        .chain(GRMTOOLS)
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
            "nterm" => {
                let names = self.symbol_list().into_iter().map(|it| Name {
                    text: it.text,
                    place: it.place,
                });
                self.symbols.nonterminals.extend(names);
            }
            "expect-unused" => {
                let symbols = self.symbol_list();
                self.symbols.may_be_unused.extend(symbols);
            }
            "epp" => match &self.symbol_list()[..] {
                [token, text] if text.text.starts_with(['"', '\'']) => self
                    .symbols
                    .display_names
                    .push((token.clone(), text.text[1..].to_owned())),
                _ => self.expected("a token, and its name in errors"),
            },
            "expect" => self.file.expect = self.expectation(place),
            "expect-rr" => self.file.expect_rr = self.expectation(place),
            "define" => self.define(place),
            "glr-parser" => self.file.algorithm = Some((Algorithm::Glr, place)),
            "default-prec" => self.symbols.no_default_prec = false,
            "no-default-prec" => self.symbols.no_default_prec = true,
            _ => {
                if !directives().any(|known| known.replace('_', "-") == name) {
                    self.report(FaultKind::UnknownDirective(name), place);
                }
                self.skip_arguments();
            }
        }
    }

    fn symbol_list(&mut self) -> Vec<Atom> {
        let next = || {
            self.eat(Kind::Tag);
            self.symbol()
        };
        std::iter::from_fn(next).collect()
    }

    /// `<type> NAME number`. `by_token` tells `%token` from a precedence declaration.
    fn declared_token(&mut self, by_token: bool) -> Option<Atom> {
        self.eat(Kind::Tag);
        let token = self.symbol()?;
        self.symbols.declare(&token, by_token);
        if self.number() == Some(0)
            && let Err(first) = self.symbols.declare_end(&token)
        {
            self.report(FaultKind::SecondEnd { first }, token.place);
        }
        Some(token)
    }

    /// `<type> NAME number "alias" …`. grmtools has no aliases: there a string is one more token.
    fn tokens(&mut self) {
        while let Some(token) = self.declared_token(true) {
            if self.kind() == Kind::String
                && !self.dialect.is_grmtools
                && let Some(alias) = self.symbol()
            {
                self.symbols.alias(alias.text, token);
            }
        }
    }

    fn precedence(&mut self, associativity: Associativity, start: Place) {
        let members: Vec<_> = std::iter::from_fn(|| self.declared_token(false)).collect();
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

    /// `%define variable value`, where the value may be bare, quoted, in braces or missing.
    fn define(&mut self, start: Place) {
        if self.ends_item() {
            return;
        }
        let variable = self.text().trim_matches('"').replace('_', "-");
        self.at += 1;
        let value = (!self.ends_item()).then(|| self.text().trim_matches(['"', '{', '}', ' ']));
        match (&*variable, value) {
            ("lr.type", Some(value)) => self.table_type(value, start),
            ("lr.keep-unreachable-state" | "lr.keep-unreachable-states", _) => {
                self.dialect.keeps_unreachable_states = value != Some("false");
            }
            _ => {}
        }
        self.skip_arguments();
    }

    fn table_type(&mut self, value: &str, start: Place) {
        let algorithm = match &*value.to_ascii_lowercase() {
            "lalr" => Algorithm::Lalr,
            "ielr" => Algorithm::Ielr,
            "canonical-lr" => Algorithm::Lr1,
            _ => return self.report(FaultKind::UnknownTableType(value.to_owned()), self.place()),
        };
        // A GLR parser accepts the same texts on any of the three.
        if !matches!(self.file.algorithm, Some((Algorithm::Glr, _))) {
            self.file.algorithm = Some((algorithm, start.to(self.place())));
        }
    }
}
