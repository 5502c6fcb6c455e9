//! The reader's state, and its loop over the two sections.

use super::scan::{Kind, Scanned, Token, unquote};
use super::symbols::Symbols;
use super::{Defaults, Fault, FaultKind};
use crate::ast::{Atom, AtomKind, File, Limit, Name};
use crate::grammar::{Algorithm, YaccFile};
use crate::ids::SourceId;
use crate::lean::Map;
use crate::source::Place;

/// Until [`Symbols::resolve`] has run, the text of a literal starts with its quote, since `'a'`
/// and `"a"` are two tokens and a string may turn out to be an alias.
pub(super) struct Reader<'a> {
    text: &'a str,
    tokens: &'a [Token],
    pub at: usize,
    pub file: File,
    pub dialect: YaccFile,
    pub symbols: Symbols,
    pub mid_rule_actions: usize,
    pub faults: Vec<Fault>,
}

impl<'a> Reader<'a> {
    pub fn new(source: SourceId, text: &'a str, scanned: &'a Scanned) -> Self {
        Self {
            text,
            tokens: &scanned.tokens,
            at: 0,
            file: File::default(),
            dialect: YaccFile {
                source,
                is_grmtools: scanned.is_grmtools,
                keeps_unreachable_states: false,
                rule_expectations: Vec::new(),
                spellings: Map::default(),
            },
            symbols: Symbols::default(),
            mid_rule_actions: 0,
            faults: Vec::new(),
        }
    }

    pub fn read(mut self) -> (File, Defaults, Vec<Fault>) {
        let mut in_rules = false;
        loop {
            match self.kind() {
                Kind::End => break,
                Kind::Separator => (self.at, in_rules) = (self.at + 1, true),
                Kind::Prologue | Kind::Semicolon => self.at += 1,
                Kind::Directive => self.declaration(),
                Kind::Name if self.starts_rule() => {
                    if !std::mem::replace(&mut in_rules, true) {
                        self.report(FaultKind::RuleAmongDeclarations, self.place());
                    }
                    self.rule();
                }
                Kind::Name if in_rules => {
                    self.at += 1;
                    self.skip("`:` after the name of a rule");
                }
                _ if in_rules => self.skip("a rule"),
                _ => self.skip("a declaration or `%%`"),
            }
        }
        if self.file.rules.is_empty() && self.faults.is_empty() {
            self.report(FaultKind::NoRules, self.place());
        }
        if self.faults.is_empty() {
            self.faults = self.symbols.check(&self.file);
        }
        if self.dialect.is_grmtools {
            // It builds Pager's tables, which like IELR's have none of LALR's extra conflicts.
            let place = self.tokens[0].place;
            self.file.algorithm.get_or_insert((Algorithm::Ielr, place));
        }
        let defaults = self
            .symbols
            .resolve(&mut self.file, &mut self.dialect, self.text);
        self.file.yacc_files.push(self.dialect);
        (self.file, defaults, self.faults)
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.tokens[self.at].kind
    }

    #[inline(always)]
    pub fn place(&self) -> Place {
        self.tokens[self.at].place
    }

    /// From `first` to the last token taken.
    pub fn place_from(&self, first: Place) -> Place {
        first.to(self.last_place())
    }

    pub fn last_place(&self) -> Place {
        self.tokens[self.at.saturating_sub(1)].place
    }

    pub fn text(&self) -> &'a str {
        &self.text[self.place().range()]
    }

    /// Takes a token of this kind, which is not the end.
    pub fn eat(&mut self, kind: Kind) -> Option<&'a str> {
        let text = (self.kind() == kind).then(|| self.text())?;
        self.at += 1;
        Some(text)
    }

    pub fn starts_rule(&self) -> bool {
        matches!(self.kind(), Kind::Name) && matches!(self.tokens[self.at + 1].kind, Kind::Colon)
    }

    /// A name that does not start the next rule.
    pub fn name(&mut self) -> Option<Name> {
        if self.starts_rule() {
            return None;
        }
        let place = self.place();
        let text = self.eat(Kind::Name)?.to_owned();
        Some(Name { text, place })
    }

    pub fn symbol(&mut self) -> Option<Atom> {
        let (written, place) = (self.text(), self.place());
        let (kind, text) = match self.kind() {
            Kind::Name if !self.starts_rule() => (AtomKind::Name, written.to_owned()),
            kind @ (Kind::Character | Kind::String) => {
                // To grmtools, `'a'` and `"a"` are one token.
                let is_string = kind == Kind::String && !self.dialect.is_grmtools;
                let quote = if is_string { '"' } else { '\'' };
                let value = unquote(written).unwrap_or_else(|escape| {
                    if !self.dialect.is_grmtools {
                        self.report(FaultKind::InvalidEscape(escape), place);
                    }
                    written[1..written.len() - 1].to_owned()
                });
                (AtomKind::Literal, format!("{quote}{value}"))
            }
            _ => return None,
        };
        self.at += 1;
        Some(Atom { kind, text, place })
    }

    pub fn number(&mut self) -> Option<u32> {
        let text = self.text();
        let number = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            Some(digits) => u32::from_str_radix(digits, 16).ok()?,
            None => text.parse().ok()?,
        };
        self.eat(Kind::Number).map(|_| number)
    }

    pub fn report(&mut self, kind: FaultKind, place: Place) {
        if self.faults.len() < Limit::Faults.most() {
            self.faults.push(Fault { kind, place });
        }
    }

    pub fn expected(&mut self, what: &'static str) {
        let found = (self.kind() != Kind::End).then(|| self.text().to_owned());
        self.report(FaultKind::Expected { what, found }, self.place());
    }

    fn skip(&mut self, what: &'static str) {
        self.expected(what);
        self.skip_arguments();
    }

    /// Goes to the end of a declaration or rule.
    pub fn skip_arguments(&mut self) {
        while !self.ends_item() {
            self.at += 1;
        }
    }

    pub fn ends_item(&self) -> bool {
        use Kind::{Directive, End, Prologue, Semicolon, Separator};
        matches!(
            self.kind(),
            Directive | Prologue | Semicolon | Separator | End
        ) || self.starts_rule()
    }
}
