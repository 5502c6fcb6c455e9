//! Writes out one alternative, with its precedence and the call of its action.

use super::Expander;
use super::sequence::Part;
use crate::ids::InstanceId;
use crate::lower::Fault;
use crate::lower::semantics::{Call, Value};
use crate::lower::values::Source;
use crate::lower::variant::{Marks, Variant};

impl Expander<'_, '_> {
    /// The variants of an alternative, each with its value as its output.
    pub(super) fn alternative(
        &mut self,
        instance: InstanceId,
        position: usize,
    ) -> Result<Vec<Variant>, Fault> {
        let elements = &self.nodes.instance(instance).alternatives[position].elements;
        let source = self.values.sources[instance.index()][position].clone();
        let mut parts: Vec<_> = elements.iter().map(|&node| Part::ignored(node)).collect();
        match &source {
            Source::Unit => {}
            Source::Element(position) => parts[*position].value = true,
            Source::Action { bound, spans, .. } => {
                bound
                    .iter()
                    .for_each(|&position| parts[position].value = true);
                spans
                    .iter()
                    .flatten()
                    .for_each(|&position| parts[position].span = true);
            }
        }
        let syntax = self.written(instance, position).syntax;
        let marks = Marks {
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
        let mut variants = self.sequence(&parts, marks)?;
        for variant in &mut variants {
            match &source {
                Source::Unit => variant.outputs.push(Value::Unit),
                Source::Element(_) => {}
                Source::Action { id, spans, .. } => {
                    let arguments = arguments(variant, &parts, spans);
                    variant.outputs.push(Value::Called(variant.calls.len()));
                    variant.calls.push(Call {
                        action: *id,
                        arguments,
                        covers: variant.whole(),
                    });
                }
            }
        }
        Ok(variants)
    }
}

/// Takes a variant's outputs, and puts them in the order of an action's arguments.
fn arguments(variant: &mut Variant, parts: &[Part], spans: &[Option<usize>]) -> Vec<Value> {
    let mut values = std::mem::take(&mut variant.outputs);
    if spans.is_empty() {
        return values;
    }
    let mut outputs = std::mem::take(&mut values).into_iter();
    let mut part_spans = Vec::new();
    for part in parts {
        values.extend(part.value.then(|| outputs.next()).flatten());
        part_spans.push(part.span.then(|| outputs.next()).flatten());
    }
    let span = |of: &Option<usize>| of.and_then(|position| part_spans[position].clone());
    values.extend(
        spans
            .iter()
            .map(|of| span(of).unwrap_or(Value::Span(variant.whole()))),
    );
    values
}
