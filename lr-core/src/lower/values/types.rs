//! The type of each term. Equal types share an id, and therefore a stack of values.

use super::{RANGE, TEXT, UNIT, Values};
use crate::ast::{Code, RuleParam};
use crate::grammar::TerminalKind;
use crate::ids::{TermId, TypeId};
use crate::lower::semantics::Type;
use crate::lower::terms::ResolvedTerm;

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

    pub(super) fn declared_type(
        &mut self,
        code: &Code,
        params: &[RuleParam],
        arguments: &[TermId],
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
        self.intern(key, || Type::Declared {
            tokens: code.tokens.clone(),
            params,
        })
    }

    /// A term's type, and whether it counts for the value of an alternative or group around it.
    pub(super) fn type_and_counts(&mut self, term: &ResolvedTerm) -> (TypeId, bool) {
        match *term {
            ResolvedTerm::Token { id, quoted } => match self.extern_types[id.index()] {
                Some(ty) => (ty, ty != UNIT),
                None if self.tokens.terminals[id.index()].kind == TerminalKind::Error => {
                    (RANGE, true)
                }
                None if id == crate::ids::TerminalId::END => (UNIT, false),
                None if self.tokens.external && !quoted => (UNIT, false),
                None => (TEXT, !quoted && !self.tokens.layout.contains(&id)),
            },
            ResolvedTerm::Rule(id) => {
                let instance = self.terms.instance(id);
                let rule = self.rules.definitions[instance.definition].rule;
                let declared = |code| self.declared_type(code, &rule.params, &instance.arguments);
                let ty = rule.ty.as_ref().map_or(UNIT, declared);
                (ty, ty != UNIT)
            }
            ResolvedTerm::Group(ref sequences) => {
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
            ResolvedTerm::Optional(inner) => (
                self.compose(Type::Option(self.type_of(inner))),
                self.counts[inner.index()],
            ),
            ResolvedTerm::List { item, .. } => (
                self.compose(Type::List(self.type_of(item))),
                self.counts[item.index()],
            ),
            ResolvedTerm::MaybeList { list, .. } => (self.type_of(list), self.counts[list.index()]),
            ResolvedTerm::Constant(_) | ResolvedTerm::Unresolved => (UNIT, false),
        }
    }
}
