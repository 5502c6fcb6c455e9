//! The type of each term, where each alternative's value comes from, and which values are used.

mod mistakes;
mod sources;
mod types;

use super::Fault;
use super::rules::Rules;
use super::semantics::{Action, EntryPoint, Semantics, Type};
use super::terms::{Instance, TermTable};
use super::tokens::Tokens;
use super::written_out::WrittenOut;
use crate::ast::File;
use crate::ids::{ActionId, StackId, TermId, TerminalId, TypeId};
use crate::lean::Map;
use crate::source::Place;
use crate::symbols::Storage;

pub(super) const UNIT: TypeId = TypeId::new(0);
const TEXT: TypeId = TypeId::new(1);
const RANGE: TypeId = TypeId::new(2);
pub(super) const SPAN: TypeId = TypeId::new(3);

pub(super) struct Values<'a> {
    rules: &'a Rules<'a>,
    tokens: &'a Tokens,
    terms: &'a TermTable,
    types: Vec<Type>,
    type_ids: Map<String, TypeId>,
    /// For each terminal, the type that `%extern` gives it.
    pub(super) extern_types: Vec<Option<TypeId>>,
    term_types: Vec<TypeId>,
    /// For each term, whether it counts for the value of a sequence that has other terms too. In
    /// `"(" expr ")"`, only `expr` counts.
    counts: Vec<bool>,
    /// For each term, whether some use of it needs its value. A list that none needs is not built.
    pub(super) value_is_used: Vec<bool>,
    /// The source of the value of each alternative of each instance.
    pub(super) sources: Vec<Vec<ValueSource>>,
    /// The action of each instance's `%recover`.
    pub(super) recovers: Vec<Option<ActionId>>,
    actions: Vec<Action>,
    /// Each action by its place and the types of its bindings and result. The instances of a rule
    /// that agree in those types share one function, which rustc then compiles once.
    action_ids: Map<(Place, Vec<TypeId>), ActionId>,
}

/// Where an alternative's value comes from. Elements are named by their position.
#[derive(Clone, Debug)]
pub(super) enum ValueSource {
    Unit,
    Element(usize),
    /// The action takes the values of `bound`, then the spans of `spans`. A `None` there stands for
    /// the whole alternative.
    Action {
        id: ActionId,
        bound: Vec<usize>,
        spans: Vec<Option<usize>>,
    },
}

impl<'a> Values<'a> {
    pub(super) fn analyse(
        file: &File,
        rules: &'a Rules<'a>,
        tokens: &'a Tokens,
        terms: &'a TermTable,
        faults: &mut Vec<Fault>,
    ) -> Self {
        let mut values = Self {
            rules,
            tokens,
            terms,
            types: vec![Type::Unit, Type::Text, Type::Range, Type::Span],
            type_ids: Map::from_iter([("()".to_owned(), UNIT)]),
            extern_types: vec![None; tokens.terminals.len()],
            term_types: Vec::new(),
            counts: Vec::new(),
            value_is_used: vec![false; terms.entries.len()],
            sources: Vec::new(),
            recovers: Vec::new(),
            actions: Vec::new(),
            action_ids: Map::default(),
        };
        let declared = file.external.iter().flat_map(|external| &external.tokens);
        for (token, id) in declared.zip(&tokens.extern_terminals) {
            values.extern_types[id.index()] = token
                .ty
                .as_ref()
                .map(|ty| values.declared_type(ty, &[], &[]));
        }
        // A term comes after those that it is made of.
        for entry in &terms.entries {
            let (ty, counts) = values.type_and_counts(&entry.term);
            values.term_types.push(ty);
            values.counts.push(counts);
        }
        let mut faulty = vec![false; rules.definitions.len()];
        for instance in &terms.instances {
            let mut found = Vec::new();
            let sources = values.sources_of(instance, file, &mut found);
            values.find_mistakes(instance, &sources, file, &mut found);
            values.sources.push(sources);
            let recover = values.recover_of(instance, &mut found);
            values.recovers.push(recover);
            // The other instances of a faulty rule would only say the same.
            if !found.is_empty() && !std::mem::replace(&mut faulty[instance.definition], true) {
                faults.append(&mut found);
            }
        }
        values
    }

    pub(super) fn type_of(&self, term: TermId) -> TypeId {
        self.term_types[term.index()]
    }

    /// Whether `term` counts for the value of a sequence that has other terms too.
    pub(super) fn counts(&self, term: TermId) -> bool {
        self.counts[term.index()]
    }

    /// The positions of the symbols that count.
    pub(super) fn counted(&self, sequence: &[TermId]) -> Vec<usize> {
        let counts = |&position: &usize| sequence.len() == 1 || self.counts(sequence[position]);
        (0..sequence.len()).filter(counts).collect()
    }

    /// Finishes the analysis, and gives a stack of values to every type that some symbol has.
    pub(super) fn into_semantics(self, written_out: &WrittenOut) -> Semantics {
        let mut stacks = Vec::new();
        let mut stack_of_type = vec![None; self.types.len()];
        let mut stack = |ty: TypeId| {
            (ty != UNIT).then(|| {
                *stack_of_type[ty.index()].get_or_insert_with(|| {
                    stacks.push(ty);
                    StackId::new(stacks.len() - 1)
                })
            })
        };
        let terminal_stacks: Vec<_> = self
            .extern_types
            .iter()
            .map(|ty| ty.and_then(&mut stack))
            .collect();
        let nonterminal_stacks = written_out.types.iter().map(|&ty| stack(ty)).collect();
        let entry = |instance: &Instance| {
            let (rule, ty) = (
                self.rules.definitions[instance.definition].entry?,
                self.type_of(instance.term),
            );
            instance.arguments.is_empty().then(|| EntryPoint {
                rule,
                ty,
                stack: stack(ty),
            })
        };
        let entries = self.terms.instances.iter().filter_map(entry).collect();
        let needs_value = (0..terminal_stacks.len()).map(|index| {
            terminal_stacks[index].is_some() || written_out.text_is_read(TerminalId::new(index))
        });
        Semantics {
            storage: Storage {
                needs_value: needs_value.collect(),
                terminal_stacks,
                nonterminal_stacks,
                recovers: written_out.recovers.clone(),
            },
            types: self.types,
            stacks,
            actions: self.actions,
            recipes: written_out.recipes.clone(),
            entries,
            extern_terminals: self.tokens.extern_terminals.clone(),
            lexer_code: self.tokens.code.clone(),
        }
    }
}
