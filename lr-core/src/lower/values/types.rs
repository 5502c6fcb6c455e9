//! The type of each term. Equal types share an id, and so a stack.

use super::{RANGE, TEXT, UNIT, Values};
use crate::ast::{Code, RuleParam};
use crate::grammar::TerminalKind;
use crate::ids::{NodeId, TypeId};
use crate::lower::nodes::Node;
use crate::lower::semantics::Type;

impl Values<'_> {
    fn intern(&mut self, key: String, ty: impl FnOnce() -> Type) -> TypeId {
        *self.type_ids.get_or_insert(key, || {
            self.types.push(ty());
            TypeId::new(self.types.len() - 1)
        })
    }

    fn compose(&mut self, ty: Type) -> TypeId {
        self.intern(format!("#{ty:?}"), || ty)
    }

    pub(in crate::lower) fn tuple(&mut self, fields: Vec<TypeId>) -> TypeId {
        if fields.is_empty() {
            UNIT
        } else {
            self.compose(Type::Tuple(fields))
        }
    }

    pub(super) fn written(
        &mut self,
        code: &Code,
        params: &[RuleParam],
        arguments: &[NodeId],
    ) -> TypeId {
        let mut key = code.tokens.to_string();
        let words: Vec<_> = key
            .split(|c: char| c != '_' && !c.is_alphanumeric())
            .collect();
        let params: Vec<_> = std::iter::zip(params, arguments)
            .filter(|(param, _)| !param.is_const && words.contains(&param.name.text.as_str()))
            .map(|(param, &argument)| (param.name.text.clone(), self.type_of(argument)))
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
    pub(super) fn describe(&mut self, node: &Node) -> (TypeId, bool) {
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
            Node::Constant(_) | Node::Missing => (UNIT, false),
        }
    }
}
