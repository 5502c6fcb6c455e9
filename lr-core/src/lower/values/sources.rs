//! Where each alternative's value comes from: its action, or the one symbol that it passes on.

use proc_macro2::Ident;

use super::{UNIT, ValueSource, Values};
use crate::ast::{self, File};
use crate::ids::{ActionId, TermId};
use crate::lean::Map;
use crate::lower::semantics::{Action, Type};
use crate::lower::terms::{Instance, ResolvedAlternative, ResolvedTerm};
use crate::lower::{Fault, action_macros, suggestion};

impl Values<'_> {
    /// Notes that the value of a term is used, and so are those that it is made of.
    fn mark_value_used(&mut self, term: TermId) {
        if std::mem::replace(&mut self.value_is_used[term.index()], true) {
            return;
        }
        match *self.terms.get(term) {
            ResolvedTerm::Group(ref sequences) => {
                for sequence in sequences {
                    self.counted(sequence)
                        .into_iter()
                        .for_each(|i| self.mark_value_used(sequence[i]));
                }
            }
            ResolvedTerm::Optional(inner)
            | ResolvedTerm::List { item: inner, .. }
            | ResolvedTerm::MaybeList { list: inner, .. } => self.mark_value_used(inner),
            ResolvedTerm::Token { .. }
            | ResolvedTerm::Rule(_)
            | ResolvedTerm::Constant(_)
            | ResolvedTerm::Unresolved => {}
        }
    }

    pub(super) fn sources_of(
        &mut self,
        instance: &Instance,
        file: &File,
        faults: &mut Vec<Fault>,
    ) -> Vec<ValueSource> {
        let definition = &self.rules.definitions[instance.definition];
        let ty = self.type_of(instance.term);
        let mut sources = Vec::new();
        for ResolvedAlternative { index, elements } in &instance.alternatives {
            let alternative = definition.alternatives[*index].syntax;
            let is_bound = |&position: &usize| alternative.elements[position].binding.is_some();
            let bound: Vec<_> = (0..elements.len()).filter(is_bound).collect();
            sources.push(if let Some(action) = &alternative.action {
                bound
                    .iter()
                    .for_each(|&position| self.mark_value_used(elements[position]));
                self.action(instance, alternative, action, elements, bound, faults)
            } else if ty == UNIT {
                ValueSource::Unit
            } else {
                let candidates = if bound.is_empty() {
                    self.passed_on(instance, alternative, elements)
                } else {
                    bound
                };
                if let [only] = candidates[..] {
                    self.mark_value_used(elements[only]);
                    ValueSource::Element(only)
                } else {
                    let sound = !elements
                        .iter()
                        .any(|&id| *self.terms.get(id) == ResolvedTerm::Unresolved);
                    if sound && !file.incomplete {
                        let (rule, place) = (definition.rule.name.text.clone(), alternative.place);
                        faults.push(Fault::NoDefaultValue {
                            rule,
                            place,
                            candidates: candidates.len(),
                            is_list: self.is_item_then_list(elements),
                        });
                    }
                    ValueSource::Unit
                }
            });
        }
        sources
    }

    pub(super) fn recover_of(
        &mut self,
        instance: &Instance,
        faults: &mut Vec<Fault>,
    ) -> Option<ActionId> {
        let rule = self.rules.definitions[instance.definition].rule;
        let recover = rule.recover.as_ref()?;
        let action = recover.action.as_ref()?;
        match self.action(instance, recover, action, &[], Vec::new(), faults) {
            ValueSource::Action { id, .. } => Some(id),
            ValueSource::Unit | ValueSource::Element(_) => None,
        }
    }

    /// Whether an alternative has the shape of `x ("," x)*`.
    fn is_item_then_list(&self, elements: &[TermId]) -> bool {
        matches!(*elements, [first, rest] if matches!(
            self.types[self.type_of(rest).index()],
            Type::List(item) if item == self.type_of(first)
        ))
    }

    /// The positions of the symbols whose value an alternative without action or binding could pass
    /// on. These are the symbols that count, with two exceptions. In `OPEN expr CLOSE`, tokens that
    /// are named literals do not count. In `"(" X ")"`, the parameter counts even where its argument
    /// is a literal.
    fn passed_on(
        &self,
        instance: &Instance,
        alternative: &ast::Alternative,
        elements: &[TermId],
    ) -> Vec<usize> {
        let counted = self.counted(elements);
        if counted.is_empty() {
            let rule = self.rules.definitions[instance.definition].rule;
            let is_param = |&position: &usize| {
                let name = alternative.elements[position].term.as_name();
                name.is_some_and(|name| rule.param_index(name).is_some())
            };
            return (0..elements.len()).filter(is_param).collect();
        }
        let varies = |&position: &usize| match *self.terms.get(elements[position]) {
            ResolvedTerm::Token { id, .. } => self.tokens.terminals[id.index()].literal.is_none(),
            _ => true,
        };
        let varying: Vec<_> = counted.iter().copied().filter(varies).collect();
        if varying.len() == 1 { varying } else { counted }
    }

    fn action(
        &mut self,
        instance: &Instance,
        alternative: &ast::Alternative,
        action: &ast::Action,
        elements: &[TermId],
        bound: Vec<usize>,
        faults: &mut Vec<Fault>,
    ) -> ValueSource {
        let rule = self.rules.definitions[instance.definition].rule;
        let mut bindings = Vec::new();
        let mut variables: Vec<Ident> = Vec::new();
        // By name: the index of each variable, and the element that it is bound to.
        let mut owners = Map::default();
        for &position in &bound {
            let Some(pattern) = &alternative.elements[position].binding else {
                continue;
            };
            bindings.push((pattern.tokens.clone(), self.type_of(elements[position])));
            let first = variables.len();
            action_macros::variables(pattern.tokens.clone(), &mut variables);
            for (index, variable) in (first..).zip(&variables[first..]) {
                if !owners.insert(variable.to_string(), (index, position)) {
                    faults.push(Fault::BoundTwice {
                        name: variable.to_string(),
                        place: pattern.place,
                    });
                }
            }
        }
        let mut uses = action_macros::ActionUses::of(&action.block);
        let mut spans = Vec::new();
        for argument in &mut uses.spans {
            spans.push(argument.as_mut().and_then(|argument| {
                let name = argument.to_string();
                let Some(&(index, position)) = owners.get(&name) else {
                    let similar = suggestion(&name, owners.keys().map(String::as_str), faults);
                    faults.push(Fault::SpanOfUnbound {
                        name,
                        place: action.place,
                        similar,
                    });
                    return None;
                };
                argument.clone_from(&variables[index]);
                Some(position)
            }));
        }
        let ty = self.type_of(instance.term);
        let types = bindings.iter().map(|&(_, ty)| ty).chain([ty]).collect();
        let next = ActionId::new(self.actions.len());
        let id = *self
            .action_ids
            .get_or_insert((action.place, types), || next);
        if id == next {
            self.actions.push(Action {
                bindings,
                variables,
                spans: uses.spans,
                errok: uses.errok,
                fail_at: uses.fail_at,
                report_at: uses.report_at,
                may_fail: uses.may_fail,
                body: action.block.clone(),
                ty,
                lints: rule.lints.clone(),
            });
        }
        ValueSource::Action { id, bound, spans }
    }
}
