//! Writes out one term: as a symbol, or as each of the things that it stands for.

use super::Expander;
use super::sequence::TermUse;
use crate::grammar::{NonterminalKind, Symbol, TerminalKind};
use crate::ids::{NonterminalId, TermId, TerminalId, TypeId};
use crate::lower::expansion::{Disambiguation, Expansion};
use crate::lower::semantics::{SymbolRange, Value};
use crate::lower::terms::ResolvedTerm;
use crate::lower::values::UNIT;
use crate::lower::{Fault, Limit};

impl Expander<'_, '_> {
    /// The expansions of a term. Each has its value as its one output if that is `wanted`, else none.
    pub(super) fn term(&mut self, term: TermId, wanted: bool) -> Result<Vec<Expansion>, Fault> {
        if let Some(expansion) = self.symbol(term, wanted) {
            return Ok(vec![expansion]);
        }
        if let (&ResolvedTerm::Rule(_), true) =
            (self.terms.get(term), self.in_progress.contains(&term))
        {
            let entry = &self.terms.entries[term.index()];
            return Err(Fault::RecursiveInline {
                name: entry.text.clone(),
                place: entry.place,
            });
        }
        if self.in_progress.len() == Limit::InlineDepth.value() {
            return Err(self.too_large(Limit::InlineDepth));
        }
        self.in_progress.push(term);
        // Inline rules nest deepest, so their recursion leaves out the large frame of `compound_term`.
        let mut expansions = match *self.terms.get(term) {
            ResolvedTerm::Rule(id) => self.inline_rule(id),
            _ => self.compound_term(term, wanted),
        }?;
        self.in_progress.pop();
        if !wanted {
            expansions
                .iter_mut()
                .for_each(|expansion| expansion.outputs.clear());
        }
        Ok(expansions)
    }

    /// The expansion of a term that is one symbol, or `None` for any other term.
    fn symbol(&mut self, term: TermId, wanted: bool) -> Option<Expansion> {
        let ty = self.values.type_of(term);
        let id = match (self.terms.get(term), self.nonterminal_of[term.index()]) {
            (_, Some(id)) => id,
            (&ResolvedTerm::Token { id, .. }, _) => {
                let outputs = if wanted {
                    vec![self.token_value(id, ty)]
                } else {
                    Vec::new()
                };
                let mut expansion = Expansion::of(Symbol::Terminal(id), outputs);
                expansion.disambiguation.level = Some(self.tokens.terminals[id.index()].level);
                return Some(expansion);
            }
            (ResolvedTerm::List { .. }, _) => {
                self.pending_lists.push((term, self.provenance));
                let ty = if self.values.value_is_used[term.index()] {
                    ty
                } else {
                    UNIT
                };
                self.nonterminal_for(term, NonterminalKind::Repetition, ty)
            }
            _ => return None,
        };
        Some(nonterminal_expansion(id, ty, wanted))
    }

    fn token_value(&mut self, id: TerminalId, ty: TypeId) -> Value {
        let terminal = &self.tokens.terminals[id.index()];
        if ty == UNIT {
            Value::Unit
        } else if self.values.extern_types[id.index()].is_some() {
            Value::Symbol(0)
        } else if terminal.kind == TerminalKind::Error {
            Value::Range(SymbolRange { start: 0, count: 1 })
        } else if terminal.literal.is_none() {
            self.out.read_texts[id.index()] = true;
            Value::Text(0)
        } else if self.tokens.caseless {
            Value::CaselessText(0, id)
        } else {
            Value::Spelling(id)
        }
    }

    /// The expansions of a group or an option. They may have an output even if none is `wanted`.
    fn compound_term(&mut self, term: TermId, wanted: bool) -> Result<Vec<Expansion>, Fault> {
        let mut all = Vec::new();
        match *self.terms.get(term) {
            ResolvedTerm::Group(ref sequences) => {
                for members in sequences {
                    let mut uses: Vec<_> = members
                        .iter()
                        .map(|&member| TermUse::ignored(member))
                        .collect();
                    self.values
                        .counted(members)
                        .into_iter()
                        .for_each(|i| uses[i].value = wanted);
                    self.mark_separators(&mut uses);
                    for mut expansion in self.sequence(&uses, Disambiguation::default())? {
                        expansion.combine(value_or_tuple);
                        all.push(expansion);
                    }
                }
            }
            ResolvedTerm::Optional(inner) => {
                all.push(Expansion::empty(vec![Value::None]));
                for mut expansion in self.term(inner, wanted)? {
                    expansion.combine(|value| Value::Some(value_or_tuple(value).into()));
                    all.push(expansion);
                }
            }
            ResolvedTerm::MaybeList { list, trailing } => {
                all.push(Expansion::empty(vec![Value::EmptyList]));
                all.append(&mut self.term(list, wanted)?);
                if let Some(separator) = trailing {
                    let uses = [TermUse::new(list, wanted), TermUse::separator(separator)];
                    all.append(&mut self.sequence(&uses, Disambiguation::default())?);
                }
            }
            ResolvedTerm::Rule(_)
            | ResolvedTerm::Token { .. }
            | ResolvedTerm::List { .. }
            | ResolvedTerm::Constant(_)
            | ResolvedTerm::Unresolved => {}
        }
        Ok(all)
    }
}

/// The expansion that is one nonterminal of type `ty`.
pub(super) fn nonterminal_expansion(id: NonterminalId, ty: TypeId, wanted: bool) -> Expansion {
    let value = if ty == UNIT {
        Value::Unit
    } else {
        Value::Symbol(0)
    };
    Expansion::of(
        Symbol::Nonterminal(id),
        if wanted { vec![value] } else { Vec::new() },
    )
}

/// The one value, or a tuple of them.
pub(super) fn value_or_tuple(mut values: Vec<Value>) -> Value {
    match values.len() {
        0 | 1 => values.pop().unwrap_or(Value::Unit),
        _ => Value::Tuple(values),
    }
}
