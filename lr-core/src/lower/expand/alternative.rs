//! Writes out one alternative, with its precedence and the call of its action.

use super::sequence::TermUse;
use super::{Expander, fields};
use crate::ids::InstanceId;
use crate::lower::Fault;
use crate::lower::expansion::{Disambiguation, Expansion};
use crate::lower::semantics::{Call, Value};
use crate::lower::values::ValueSource;

impl Expander<'_, '_> {
    /// The expansions of an alternative, each with its value as its output.
    pub(super) fn alternative(
        &mut self,
        instance: InstanceId,
        position: usize,
    ) -> Result<Vec<Expansion>, Fault> {
        let elements = &self.terms.instance(instance).alternatives[position].elements;
        let source = self.values.sources[instance.index()][position].clone();
        let mut uses: Vec<_> = elements
            .iter()
            .map(|&term| TermUse::ignored(term))
            .collect();
        match &source {
            ValueSource::Unit => {}
            ValueSource::Element(position) => uses[*position].value = true,
            ValueSource::Action { bound, spans, .. } => {
                bound
                    .iter()
                    .for_each(|&position| uses[position].value = true);
                spans
                    .iter()
                    .flatten()
                    .for_each(|&position| uses[position].span = true);
            }
        }
        let syntax = self.alternative_at(instance, position).syntax;
        for (term_use, element) in uses.iter_mut().zip(&syntax.elements) {
            term_use.field = fields::field_of(element);
        }
        let definition = self.terms.instance(instance).definition;
        if self.rules.definitions[definition].rule.inline.is_some() {
            self.mark_separators(&mut uses);
        }
        let disambiguation = Disambiguation {
            level: if syntax.has_no_level {
                Some(None)
            } else {
                syntax
                    .prec
                    .as_ref()
                    .map(|atom| self.levels.of(atom, self.tokens))
            },
            yields_to_shift: syntax.shift.is_some(),
        };
        let mut expansions = self.sequence(&uses, disambiguation)?;
        for expansion in &mut expansions {
            expansion.kind = syntax.kind.as_ref().map(|kind| kind.text.clone());
            match &source {
                ValueSource::Unit => expansion.outputs.push(Value::Unit),
                ValueSource::Element(_) => {}
                ValueSource::Action { id, spans, .. } => {
                    let arguments = arguments(expansion, &uses, spans);
                    expansion.outputs.push(Value::Called(expansion.calls.len()));
                    expansion.calls.push(Call {
                        action: *id,
                        arguments,
                        covers: expansion.whole(),
                    });
                }
            }
        }
        Ok(expansions)
    }
}

/// Takes an expansion's outputs, and puts them in the order of an action's arguments.
fn arguments(expansion: &mut Expansion, uses: &[TermUse], spans: &[Option<usize>]) -> Vec<Value> {
    let mut values = std::mem::take(&mut expansion.outputs);
    if spans.is_empty() {
        return values;
    }
    let mut outputs = std::mem::take(&mut values).into_iter();
    let mut element_spans = Vec::new();
    for term_use in uses {
        values.extend(term_use.value.then(|| outputs.next()).flatten());
        element_spans.push(term_use.span.then(|| outputs.next()).flatten());
    }
    let span = |of: &Option<usize>| of.and_then(|position| element_spans[position].clone());
    values.extend(
        spans
            .iter()
            .map(|of| span(of).unwrap_or(Value::Span(expansion.whole()))),
    );
    values
}
