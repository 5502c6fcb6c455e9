//! Writes out one term: as a symbol, or as each of the things that it stands for.

use super::Expander;
use super::sequence::Part;
use crate::grammar::{NonterminalKind, Symbol, TerminalKind};
use crate::ids::{NodeId, NonterminalId, TerminalId, TypeId};
use crate::lower::nodes::Node;
use crate::lower::semantics::{Stretch, Value};
use crate::lower::values::UNIT;
use crate::lower::variant::{Marks, Variant};
use crate::lower::{Fault, Limit};

impl Expander<'_, '_> {
    /// The variants of a term. Each has its value as its one output if that is `wanted`, else none.
    pub(super) fn term(&mut self, node: NodeId, wanted: bool) -> Result<Vec<Variant>, Fault> {
        if let Some(variant) = self.symbol(node, wanted) {
            return Ok(vec![variant]);
        }
        if let (&Node::Rule(_), true) = (self.nodes.node(node), self.open.contains(&node)) {
            let entry = &self.nodes.entries[node.index()];
            return Err(Fault::RecursiveInline {
                name: entry.text.clone(),
                place: entry.place,
            });
        }
        if self.open.len() == Limit::InlineDepth.value() {
            return Err(self.too_large(Limit::InlineDepth));
        }
        self.open.push(node);
        let mut variants = self.written_out(node, wanted)?;
        self.open.pop();
        if !wanted {
            variants
                .iter_mut()
                .for_each(|variant| variant.outputs.clear());
        }
        Ok(variants)
    }

    /// The variant of a term that is one symbol.
    fn symbol(&mut self, node: NodeId, wanted: bool) -> Option<Variant> {
        let ty = self.values.type_of(node);
        let id = match (self.nodes.node(node), self.nonterminal_of[node.index()]) {
            (_, Some(id)) => id,
            (&Node::Token { id, .. }, _) => {
                let outputs = if wanted {
                    vec![self.token_value(id, ty)]
                } else {
                    Vec::new()
                };
                let mut variant = Variant::of(Symbol::Terminal(id), outputs);
                variant.marks.level = Some(self.tokens.terminals[id.index()].level);
                return Some(variant);
            }
            (Node::List { .. }, _) => {
                self.pending_lists.push((node, self.origin));
                let ty = if self.values.demanded[node.index()] {
                    ty
                } else {
                    UNIT
                };
                self.nonterminal_for(node, NonterminalKind::Repetition, ty)
            }
            _ => return None,
        };
        Some(nonterminal_variant(id, ty, wanted))
    }

    fn token_value(&mut self, id: TerminalId, ty: TypeId) -> Value {
        let terminal = &self.tokens.terminals[id.index()];
        if ty == UNIT {
            Value::Unit
        } else if self.values.extern_types[id.index()].is_some() {
            Value::Symbol(0)
        } else if terminal.kind == TerminalKind::Error {
            Value::Range(Stretch { start: 0, count: 1 })
        } else if terminal.literal.is_none() {
            self.out.read_texts[id.index()] = true;
            Value::Text(0)
        } else if self.tokens.caseless {
            Value::CaselessText(0, id)
        } else {
            Value::Spelling(id)
        }
    }

    /// The variants of a term that is no symbol. They may have an output that is not `wanted`.
    fn written_out(&mut self, node: NodeId, wanted: bool) -> Result<Vec<Variant>, Fault> {
        let mut all = Vec::new();
        match *self.nodes.node(node) {
            Node::Rule(id) => return self.inline_rule(id),
            Node::Group(ref sequences) => {
                for members in sequences {
                    let mut parts: Vec<_> = members
                        .iter()
                        .map(|&member| Part::ignored(member))
                        .collect();
                    self.values
                        .counted(members)
                        .into_iter()
                        .for_each(|i| parts[i].value = wanted);
                    for mut variant in self.sequence(&parts, Marks::default())? {
                        variant.combine(only);
                        all.push(variant);
                    }
                }
            }
            Node::Optional(inner) => {
                all.push(Variant::empty(vec![Value::None]));
                for mut variant in self.term(inner, wanted)? {
                    variant.combine(|value| Value::Some(only(value).into()));
                    all.push(variant);
                }
            }
            Node::MaybeList { list, trailing } => {
                all.push(Variant::empty(vec![Value::EmptyList]));
                all.append(&mut self.term(list, wanted)?);
                if let Some(separator) = trailing {
                    let parts = [Part::new(list, wanted), Part::ignored(separator)];
                    all.append(&mut self.sequence(&parts, Marks::default())?);
                }
            }
            Node::Token { .. } | Node::List { .. } | Node::Constant(_) | Node::Missing => {}
        }
        Ok(all)
    }
}

/// The variant that is one nonterminal of type `ty`.
pub(super) fn nonterminal_variant(id: NonterminalId, ty: TypeId, wanted: bool) -> Variant {
    let value = if ty == UNIT {
        Value::Unit
    } else {
        Value::Symbol(0)
    };
    Variant::of(
        Symbol::Nonterminal(id),
        if wanted { vec![value] } else { Vec::new() },
    )
}

/// The one value, or a tuple of them.
pub(super) fn only(mut values: Vec<Value>) -> Value {
    match values.len() {
        0 | 1 => values.pop().unwrap_or(Value::Unit),
        _ => Value::Tuple(values),
    }
}
