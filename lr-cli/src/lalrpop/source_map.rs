//! From places in a translation back to those in the `.lalrpop` file.

use lr_core::ast::{File, Rule, Term, TermKind};
use lr_core::diagnostic::Diagnostic;
use lr_core::source::Place;

/// Offsets in the translation, in order, each with the origin of the text from there to the next.
#[derive(Default)]
pub struct SourceMap(Vec<(usize, Place)>);

impl SourceMap {
    pub fn mark(&mut self, offset: usize, origin: Place) {
        self.0.push((offset, origin));
    }

    fn restore(&self, place: &mut Place) {
        let origin = |offset: u32| {
            let count = self
                .0
                .partition_point(|&(start, _)| start <= offset as usize);
            count
                .checked_sub(1)
                .map_or(Place::NOWHERE, |last| self.0[last].1)
        };
        *place = origin(place.start).to(origin(place.end.saturating_sub(1).max(place.start)));
    }

    pub fn restore_diagnostic(&self, diagnostic: &mut Diagnostic) {
        self.restore(&mut diagnostic.place);
        diagnostic
            .related
            .iter_mut()
            .for_each(|(place, _)| self.restore(place));
    }

    /// Covers what a translation can have, and a diagnostic can point at.
    pub fn restore_file(&self, file: &mut File) {
        let mut places: Vec<&mut Place> = Vec::new();
        places.extend(file.algorithm.as_mut().map(|(_, place)| place));
        for token in &mut file.tokens {
            places.push(&mut token.place);
            places.extend(
                token
                    .name
                    .iter_mut()
                    .chain(&mut token.display_name)
                    .map(|it| &mut it.place),
            );
            places.extend(token.pattern.as_mut().map(|it| &mut it.place));
        }
        if let Some(external) = &mut file.external {
            places.push(&mut external.place);
            places.extend(external.tokens.iter_mut().map(|it| &mut it.atom.place));
        }
        places.into_iter().for_each(|place| self.restore(place));
        file.rules
            .iter_mut()
            .for_each(|rule| self.restore_rule(rule));
    }

    fn restore_rule(&self, rule: &mut Rule) {
        self.restore(&mut rule.name.place);
        rule.inline.iter_mut().for_each(|place| self.restore(place));
        rule.params
            .iter_mut()
            .for_each(|it| self.restore(&mut it.name.place));
        for alternative in &mut rule.alternatives {
            self.restore(&mut alternative.place);
            alternative
                .action
                .iter_mut()
                .for_each(|it| self.restore(&mut it.place));
            for element in &mut alternative.elements {
                element
                    .binding
                    .iter_mut()
                    .for_each(|it| self.restore(&mut it.place));
                self.restore_term(&mut element.term);
            }
        }
    }

    fn restore_term(&self, term: &mut Term) {
        self.restore(&mut term.place);
        match &mut term.kind {
            TermKind::Atom(atom) => self.restore(&mut atom.place),
            TermKind::Apply(name, arguments) => {
                self.restore(&mut name.place);
                arguments.iter_mut().for_each(|it| self.restore_term(it));
            }
            TermKind::Group(choices) => choices
                .iter_mut()
                .flatten()
                .for_each(|it| self.restore_term(it)),
            TermKind::Optional(inner)
            | TermKind::ZeroOrMore(inner)
            | TermKind::OneOrMore(inner) => self.restore_term(inner),
        }
    }
}
