//! `VIS name<params>: Type = alternative | alternative;`

use proc_macro2::TokenStream;

use super::attributes::Attribute;
use super::fault::{FaultKind, ForeignSyntax};
use super::mistakes::Mistake;
use super::reader::{Read, Reader};
use super::tokens::{BRACE, Kind};
use crate::ast::{Limit, Rule, RuleOrigin, RuleParam};

/// What other notations put where we have `=`. The first match wins, so `::=` comes before `:`.
const RULE_OPERATORS: [&str; 8] = ["::=", ":=", "->", "=>", "<-", "→", "←", ":"];

impl Reader<'_, '_> {
    pub(super) fn rule(
        &mut self,
        attributes: &[Attribute],
        visibility: Option<TokenStream>,
    ) -> Read<()> {
        let name = self.name("a rule or a directive")?;
        let mut rule = Rule::new(name, RuleOrigin::Native);
        rule.visibility = visibility;
        self.apply_to_rule(attributes, &mut rule);
        let head = self.rule_head(&mut rule);
        if head.is_ok() {
            self.alternatives(&mut rule);
        }
        // A stray word defines no rule. A faulty `pub` rule is kept, so that its calls raise no
        // errors.
        if head.is_ok() || rule.visibility.is_some() {
            self.reading.file.rules.push(rule);
        }
        head
    }

    /// Reads the parameters, the type and the `=`.
    fn rule_head(&mut self, rule: &mut Rule) -> Read<()> {
        let tokens = self.tokens;
        if self.rule_operator().is_none() && self.eat('<') {
            loop {
                let is_const = tokens.is_name(self.at + 1) && self.eat_word("const");
                let name = self.name("the name of a parameter")?;
                if rule.params.len() == Limit::Parameters.most() {
                    return Err(self.stop(FaultKind::TooMuch(Limit::Parameters), name.place));
                }
                rule.params.push(RuleParam { name, is_const });
                let has_comma = self.eat(',');
                if self.eat('>') {
                    break;
                }
                if !has_comma {
                    return Err(self.expected("`,` or `>`"));
                }
            }
        }
        if self.rule_operator() == Some(":") {
            let end = tokens.type_run(self.at + 1, |at| {
                tokens.is(at, '=')
                    || tokens.is_pair(at, ':', ':') && tokens.is(at + 2, '=')
                    || matches!(tokens.kind(at), Kind::Literal | BRACE)
            });
            let has_unclosed_angle = || (self.at..end).any(|at| tokens.is(at, '='));
            if tokens.is(end, '=') || tokens.is(end, ':') {
                self.at += 1;
                // The alternatives are worth reading even if the type is faulty.
                rule.ty = self.ty(end).ok();
            } else if has_unclosed_angle() {
                self.at += 1;
                let end = (self.at..end).find(|&at| tokens.is(at, '=')).unwrap_or(end);
                self.missing_angle(end);
            }
        }
        if self.rule_operator() == Some("->") && tokens.is_equals(tokens.end_of_type(self.at + 2)) {
            let mistake = Mistake::ArrowType(rule.name.text.clone());
            self.stop(
                FaultKind::Mistake(mistake),
                tokens.place_of(self.at..self.at + 2),
            );
            self.at += 2;
            rule.ty = self.ty(tokens.end_of_type(self.at)).ok();
        }
        if let Some(written) = self.rule_operator() {
            let start = self.at;
            self.at += written.chars().count();
            let (rule, written) = (rule.name.text.clone(), written.to_owned());
            self.foreign_syntax(
                ForeignSyntax::RuleOperator { rule, written },
                self.place_from(start),
            );
        } else if !self.eat('=') {
            return Err(self.expected("`=` after the name of a rule"));
        }
        Ok(())
    }

    fn missing_angle(&mut self, end: usize) {
        self.at = end;
        self.missing('>', "this type");
        self.reading.file.incomplete = true;
    }

    fn rule_operator(&self) -> Option<&'static str> {
        RULE_OPERATORS.into_iter().find(|operator| {
            let mut characters = operator.chars().enumerate();
            characters.all(|(offset, character)| self.tokens.is(self.at + offset, character))
        })
    }

    fn alternatives(&mut self, rule: &mut Rule) {
        if self.holds_alternatives() {
            self.foreign_syntax(ForeignSyntax::BracedAlternatives, self.place());
            self.bump();
            return;
        }
        // The attributes of an alternative may stand on either side of the `|` before it.
        let mut attributes = self.attributes();
        self.eat('|');
        loop {
            attributes.append(&mut self.attributes());
            let is_enabled = self.is_enabled(&mut attributes);
            if self.starts_recover() {
                let read = self.recover(rule, is_enabled);
                while read.is_err() && !self.ends_alternative() {
                    self.bump();
                }
            } else {
                let mut alternative = self.alternative();
                self.apply_to_alternative(&attributes, &mut alternative);
                rule.alternatives.extend(is_enabled.then_some(alternative));
            }
            let last = self.at;
            attributes = self.attributes();
            if !self.eat('|') {
                self.at = last;
                break;
            }
        }
        if !self.eat(';') {
            self.missing(';', "this rule");
        }
    }

    /// Whether braces stand here that no Rust block could be: they hold `=>` or `,` directly.
    fn holds_alternatives(&self) -> bool {
        let tokens = self.tokens;
        if self.kind() != BRACE {
            return false;
        }
        let mut at = self.at + 1;
        while !tokens.is_end(at) {
            if tokens.is_pair(at, '=', '>') || tokens.is(at, ',') && tokens.is_end(at + 1) {
                return true;
            }
            at = tokens.after(at);
        }
        false
    }
}
