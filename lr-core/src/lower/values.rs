//! The type of each term, where each alternative's value comes from, and which lists anyone reads.

use std::collections::BTreeMap;

use proc_macro2::Ident;

use super::expand::WrittenOut;
use super::nodes::{Instance, Node, Nodes};
use super::rules::Rules;
use super::semantics::{Action, EntryPoint, Semantics, Type};
use super::tokens::Tokens;
use super::{Fault, action_macros, suggestion};
use crate::grammar::TerminalKind;
use crate::ids::{ActionId, NodeId, StackId, TerminalId, TypeId};
use crate::symbols::Storage;
use crate::syntax::ast::{self, AtomKind, Code, File, Name, TermKind};

pub(super) const UNIT: TypeId = TypeId::new(0);
const TEXT: TypeId = TypeId::new(1);
const RANGE: TypeId = TypeId::new(2);
pub(super) const SPAN: TypeId = TypeId::new(3);

pub(super) struct Values<'a> {
    rules: &'a Rules<'a>,
    tokens: &'a Tokens,
    nodes: &'a Nodes,
    types: Vec<Type>,
    type_ids: BTreeMap<String, TypeId>,
    /// For each terminal, the type that `%extern` gives it.
    pub(super) extern_types: Vec<Option<TypeId>>,
    node_types: Vec<TypeId>,
    /// For each node, whether it counts when it does not stand alone.
    counts: Vec<bool>,
    /// For each node, whether some use of it needs its value. A list that none needs is not built.
    pub(super) demanded: Vec<bool>,
    /// For each alternative of each instance.
    pub(super) sources: Vec<Vec<Source>>,
    actions: Vec<Action>,
}

/// Where an alternative's value comes from. Elements are named by their position.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Unit,
    Element(usize),
    /// It takes the values of `bound`, then the spans of `spans`; `None` is the whole alternative.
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
        nodes: &'a Nodes,
        faults: &mut Vec<Fault>,
    ) -> Self {
        let mut values = Self {
            rules,
            tokens,
            nodes,
            types: vec![Type::Unit, Type::Text, Type::Range, Type::Span],
            type_ids: BTreeMap::from([("()".to_owned(), UNIT)]),
            extern_types: vec![None; tokens.terminals.len()],
            node_types: Vec::new(),
            counts: Vec::new(),
            demanded: vec![false; nodes.entries.len()],
            sources: Vec::new(),
            actions: Vec::new(),
        };
        let declared = file.external.iter().flat_map(|external| &external.tokens);
        for (token, id) in declared.zip(&tokens.extern_terminals) {
            values.extern_types[id.index()] =
                token.ty.as_ref().map(|ty| values.written(ty, &[], &[]));
        }
        // A node comes after those that it is made of.
        for entry in &nodes.entries {
            let (ty, counts) = values.describe(&entry.node);
            values.node_types.push(ty);
            values.counts.push(counts);
        }
        let mut faulty = vec![false; rules.definitions.len()];
        for instance in &nodes.instances {
            let mut found = Vec::new();
            let sources = values.sources_of(instance, file, &mut found);
            values.sources.push(sources);
            // The other instances of a faulty rule would only say the same.
            if !found.is_empty() && !std::mem::replace(&mut faulty[instance.definition], true) {
                faults.append(&mut found);
            }
        }
        values
    }

    pub(super) fn type_of(&self, node: NodeId) -> TypeId {
        self.node_types[node.index()]
    }

    fn intern(&mut self, key: String, ty: impl FnOnce() -> Type) -> TypeId {
        *self.type_ids.entry(key).or_insert_with(|| {
            self.types.push(ty());
            TypeId::new(self.types.len() - 1)
        })
    }

    fn compose(&mut self, ty: Type) -> TypeId {
        self.intern(format!("#{ty:?}"), || ty)
    }

    pub(super) fn tuple(&mut self, fields: Vec<TypeId>) -> TypeId {
        if fields.is_empty() {
            UNIT
        } else {
            self.compose(Type::Tuple(fields))
        }
    }

    fn written(&mut self, code: &Code, params: &[Name], arguments: &[NodeId]) -> TypeId {
        let mut key = code.tokens.to_string();
        let words: Vec<_> = key
            .split(|c: char| c != '_' && !c.is_alphanumeric())
            .collect();
        let params: Vec<_> = std::iter::zip(params, arguments)
            .filter(|(param, _)| words.contains(&param.text.as_str()))
            .map(|(param, &argument)| (param.text.clone(), self.type_of(argument)))
            .collect();
        match &params[..] {
            [] => {}
            [(name, ty)] if *name == key => return *ty,
            _ => key = format!("{key}{params:?}"),
        }
        self.intern(key, || Type::Written {
            tokens: code.tokens.clone(),
            params,
        })
    }

    /// A node's type, and whether it counts.
    fn describe(&mut self, node: &Node) -> (TypeId, bool) {
        match *node {
            Node::Token { id, quoted } => match self.extern_types[id.index()] {
                Some(ty) => (ty, ty != UNIT),
                None if self.tokens.terminals[id.index()].kind == TerminalKind::Error => {
                    (RANGE, true)
                }
                None if self.tokens.external && !quoted => (UNIT, false),
                None => (TEXT, !quoted),
            },
            Node::Rule(id) => {
                let instance = self.nodes.instance(id);
                let rule = self.rules.definitions[instance.definition].rule;
                let written = |code| self.written(code, &rule.params, &instance.arguments);
                let ty = rule.ty.as_ref().map_or(UNIT, written);
                (ty, ty != UNIT)
            }
            Node::Group(ref sequences) => {
                let first = sequences.first().map_or(&[][..], Vec::as_slice);
                let types: Vec<_> = self
                    .counted(first)
                    .iter()
                    .map(|&i| self.type_of(first[i]))
                    .collect();
                let ty = if let [only] = types[..] {
                    only
                } else {
                    self.tuple(types)
                };
                (
                    ty,
                    sequences
                        .iter()
                        .flatten()
                        .any(|member| self.counts[member.index()]),
                )
            }
            Node::Optional(inner) => (
                self.compose(Type::Option(self.type_of(inner))),
                self.counts[inner.index()],
            ),
            Node::List { item, .. } => (
                self.compose(Type::List(self.type_of(item))),
                self.counts[item.index()],
            ),
            Node::MaybeList { list, .. } => (self.type_of(list), self.counts[list.index()]),
            Node::Missing => (UNIT, false),
        }
    }

    /// The positions of the symbols that count.
    pub(super) fn counted(&self, sequence: &[NodeId]) -> Vec<usize> {
        let counts =
            |&position: &usize| sequence.len() == 1 || self.counts[sequence[position].index()];
        (0..sequence.len()).filter(counts).collect()
    }

    fn demand(&mut self, node: NodeId) {
        if std::mem::replace(&mut self.demanded[node.index()], true) {
            return;
        }
        match *self.nodes.node(node) {
            Node::Group(ref sequences) => {
                for sequence in sequences {
                    self.counted(sequence)
                        .into_iter()
                        .for_each(|i| self.demand(sequence[i]));
                }
            }
            Node::Optional(inner)
            | Node::List { item: inner, .. }
            | Node::MaybeList { list: inner, .. } => self.demand(inner),
            Node::Token { .. } | Node::Rule(_) | Node::Missing => {}
        }
    }

    fn sources_of(
        &mut self,
        instance: &Instance,
        file: &File,
        faults: &mut Vec<Fault>,
    ) -> Vec<Source> {
        let definition = &self.rules.definitions[instance.definition];
        let ty = self.type_of(instance.node);
        let mut sources = Vec::new();
        for (written, elements) in definition.alternatives.iter().zip(&instance.alternatives) {
            let alternative = written.syntax;
            let is_bound = |&position: &usize| alternative.elements[position].binding.is_some();
            let bound: Vec<_> = (0..elements.len()).filter(is_bound).collect();
            sources.push(if let Some(action) = &alternative.action {
                bound
                    .iter()
                    .for_each(|&position| self.demand(elements[position]));
                self.action(
                    definition.rule,
                    ty,
                    alternative,
                    action,
                    elements,
                    bound,
                    faults,
                )
            } else if ty == UNIT {
                Source::Unit
            } else {
                let candidates = if bound.is_empty() {
                    self.passed_on(instance, alternative, elements)
                } else {
                    bound
                };
                if let [only] = candidates[..] {
                    self.demand(elements[only]);
                    Source::Element(only)
                } else {
                    let sound = !elements
                        .iter()
                        .any(|&id| *self.nodes.node(id) == Node::Missing);
                    if sound && !file.incomplete {
                        let (rule, place) = (definition.rule.name.text.clone(), alternative.place);
                        faults.push(Fault::NoDefaultValue {
                            rule,
                            place,
                            candidates: candidates.len(),
                            is_list: self.is_item_and_list(elements),
                        });
                    }
                    Source::Unit
                }
            });
        }
        sources
    }

    /// Whether it has the shape of `x ("," x)*`.
    fn is_item_and_list(&self, elements: &[NodeId]) -> bool {
        matches!(*elements, [first, rest] if matches!(
            self.types[self.type_of(rest).index()],
            Type::List(item) if item == self.type_of(first)
        ))
    }

    /// The symbols that count; but in `OPEN expr CLOSE` named literals give way as literals do, and
    /// in `"(" X ")"` the parameter counts even where its argument is a literal.
    fn passed_on(
        &self,
        instance: &Instance,
        alternative: &ast::Alternative,
        elements: &[NodeId],
    ) -> Vec<usize> {
        let counted = self.counted(elements);
        if counted.is_empty() {
            let params = &self.rules.definitions[instance.definition].rule.params;
            let is_param = |&position: &usize| match &alternative.elements[position].term.kind {
                TermKind::Atom(atom) => {
                    atom.kind == AtomKind::Name
                        && params.iter().any(|param| param.text == atom.text)
                }
                _ => false,
            };
            return (0..elements.len()).filter(is_param).collect();
        }
        let varies = |&position: &usize| match *self.nodes.node(elements[position]) {
            Node::Token { id, .. } => self.tokens.terminals[id.index()].literal.is_none(),
            _ => true,
        };
        let varying: Vec<_> = counted.iter().copied().filter(varies).collect();
        if varying.len() == 1 { varying } else { counted }
    }

    #[expect(
        clippy::too_many_arguments,
        reason = "one call, which has them all at hand"
    )]
    fn action(
        &mut self,
        rule: &ast::Rule,
        ty: TypeId,
        alternative: &ast::Alternative,
        action: &ast::Action,
        elements: &[NodeId],
        bound: Vec<usize>,
        faults: &mut Vec<Fault>,
    ) -> Source {
        let mut bindings = Vec::new();
        let mut variables: Vec<Ident> = Vec::new();
        // By name: the index of each variable, and the element that it is bound to.
        let mut owners = BTreeMap::new();
        for &position in &bound {
            let Some(pattern) = &alternative.elements[position].binding else {
                continue;
            };
            bindings.push((pattern.tokens.clone(), self.type_of(elements[position])));
            let first = variables.len();
            action_macros::variables(pattern.tokens.clone(), &mut variables);
            for (index, variable) in (first..).zip(&variables[first..]) {
                if owners
                    .insert(variable.to_string(), (index, position))
                    .is_some()
                {
                    faults.push(Fault::BoundTwice {
                        name: variable.to_string(),
                        place: pattern.place,
                    });
                }
            }
        }
        let mut uses = action_macros::Uses::of(&action.block);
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
        self.actions.push(Action {
            bindings,
            variables,
            spans: uses.spans,
            errok: uses.errok,
            may_fail: uses.may_fail,
            body: action.block.clone(),
            ty,
            lints: rule.lints.clone(),
        });
        Source::Action {
            id: ActionId::new(self.actions.len() - 1),
            bound,
            spans,
        }
    }

    /// Gives each type that some symbol has a stack.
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
                self.type_of(instance.node),
            );
            instance.arguments.is_empty().then(|| EntryPoint {
                rule,
                ty,
                stack: stack(ty),
            })
        };
        let entries = self.nodes.instances.iter().filter_map(entry).collect();
        let needs_value = (0..terminal_stacks.len()).map(|index| {
            terminal_stacks[index].is_some() || written_out.text_is_read(TerminalId::new(index))
        });
        Semantics {
            storage: Storage {
                needs_value: needs_value.collect(),
                terminal_stacks,
                nonterminal_stacks,
            },
            types: self.types,
            stacks,
            actions: self.actions,
            recipes: written_out.recipes.clone(),
            entries,
            extern_terminals: self.tokens.extern_terminals.clone(),
            callbacks: self.tokens.callbacks.clone(),
        }
    }
}
