//! `name : alternative | alternative ;`

use super::FaultKind;
use super::reader::Reader;
use super::scan::Kind;
use crate::ast::{Alternative, Atom, AtomKind, Element, Name, Rule, RuleOrigin};
use crate::grammar::{Expectation, RuleExpectation};
use crate::source::Place;

impl Reader<'_> {
    pub(super) fn rule(&mut self) {
        let name = Name {
            text: self.text().to_owned(),
            place: self.place(),
        };
        self.at += 2;
        let mut rule = Rule::new(name.clone(), RuleOrigin::Foreign);
        loop {
            let mut markers = Vec::new();
            let alternative = self.alternative(&mut markers);
            // yacc numbers the rule of an action just before the alternative that holds it, and
            // that order settles reduce/reduce conflicts.
            if !markers.is_empty() && !rule.alternatives.is_empty() {
                let rest = Rule::new(name.clone(), RuleOrigin::Foreign);
                self.file.rules.push(std::mem::replace(&mut rule, rest));
            }
            self.file.rules.append(&mut markers);
            rule.alternatives.push(alternative);
            // A `|` goes on with the rule even after a `;`.
            while self.eat(Kind::Semicolon).is_some() {}
            if self.eat(Kind::Bar).is_none() {
                break;
            }
        }
        self.file.rules.push(rule);
    }

    /// Adds to `markers` the empty rule of each action in the middle.
    fn alternative(&mut self, markers: &mut Vec<Rule>) -> Alternative {
        let mut alternative = Alternative::new(Vec::new(), self.last_place());
        let (mut action, mut empty) = (None, None);
        let mut expected = [None; 2];
        loop {
            let place = self.place();
            let symbol = self.symbol();
            if (symbol.is_some() || self.kind() == Kind::Code)
                && let Some(action) = action.take()
            {
                alternative.elements.push(self.marker(action, markers));
                self.expect_of(action, std::mem::take(&mut expected));
            }
            match (symbol, self.kind()) {
                (Some(symbol), _) => alternative.elements.push(symbol.into()),
                (_, Kind::Code) => (action, self.at) = (Some(place), self.at + 1),
                // The type of an action, and the `=` that the oldest yacc put before one.
                (_, Kind::Tag | Kind::Equals) => {
                    self.at += 1;
                    if self.kind() != Kind::Code {
                        self.at -= 1;
                        self.skip_alternative();
                    }
                }
                (_, Kind::Directive) => {
                    if !self.modifier(&mut alternative, &mut empty, &mut expected) {
                        break;
                    }
                }
                (_, Kind::Colon | Kind::Number | Kind::Other) => self.skip_alternative(),
                _ => break,
            }
        }
        match (&alternative.elements[..], empty) {
            ([], empty) => alternative.place = empty.or(action).unwrap_or(alternative.place),
            (_, Some(empty)) => self.report(FaultKind::EmptyWithSymbols, empty),
            (all, None) => alternative.place = all[0].term.place.to(all[all.len() - 1].term.place),
        }
        self.expect_of(alternative.place, expected);
        alternative
    }

    fn expect_of(&mut self, owner: Place, [expect, expect_rr]: [Option<Expectation>; 2]) {
        if expect.or(expect_rr).is_some() {
            self.dialect.rule_expectations.push(RuleExpectation {
                owner,
                expect,
                expect_rr,
            });
        }
    }

    fn skip_alternative(&mut self) {
        self.expected("a symbol, an action, `|` or `;`");
        while !self.ends_item() && self.kind() != Kind::Bar {
            self.at += 1;
        }
    }

    fn marker(&mut self, place: Place, markers: &mut Vec<Rule>) -> Element {
        self.mid_rule_actions += 1;
        let text = format!("$@{}", self.mid_rule_actions);
        let name = Name {
            text: text.clone(),
            place,
        };
        let mut rule = Rule::new(name, RuleOrigin::MidRuleAction);
        rule.alternatives.push(Alternative::new(Vec::new(), place));
        markers.push(rule);
        let kind = AtomKind::Name;
        Atom { kind, text, place }.into()
    }

    /// Takes the directive here if it belongs to an alternative.
    fn modifier(
        &mut self,
        alternative: &mut Alternative,
        empty: &mut Option<Place>,
        expected: &mut [Option<Expectation>; 2],
    ) -> bool {
        let (name, place) = (self.directive_name(), self.place());
        self.at += 1;
        match &*name {
            "empty" => *empty = Some(place),
            "prec" => match self.symbol() {
                Some(_) if alternative.prec.is_some() => self.report(FaultKind::SecondPrec, place),
                Some(token) => alternative.prec = Some(token),
                None => self.expected("a token"),
            },
            "dprec" => match self.number() {
                Some(rank) => alternative.dprec = Some((rank, self.place_from(place))),
                None => self.expected("a number"),
            },
            "merge" if self.eat(Kind::Tag).is_none() => self.expected("a function in `<…>`"),
            "merge" => {}
            "expect" => expected[0] = self.expectation(place),
            "expect-rr" => expected[1] = self.expectation(place),
            _ => {
                self.at -= 1;
                return false;
            }
        }
        true
    }
}
