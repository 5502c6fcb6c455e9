//! Writes alternatives out as productions. Groups, options, `#[inline]` rules and the empty case of
//! a repetition get no rule of their own, since reducing one early is what adds conflicts.

mod alternative;
mod fields;
mod hint;
mod inline;
mod sequence;
mod term;

use super::expansion::{Disambiguation, Expansion};
use super::precedence::Levels;
use super::rules::{NumberedAlternative, Rules};
use super::semantics::{Recipe, Value};
use super::terms::{ResolvedTerm, TermTable};
use super::tokens::Tokens;
use super::values::Values;
use super::written_out::WrittenOut;
use super::{Fault, Limit};
use crate::ast::RuleOrigin;
use crate::grammar::{NodeShape, Nonterminal, NonterminalKind, Production, Symbol};
use crate::ids::{AlternativeId, InstanceId, NonterminalId, TermId, TypeId};
use crate::lean::{Map, Set, Sort};
use crate::source::Place;
use sequence::TermUse;

struct Expander<'a, 'v> {
    rules: &'a Rules<'a>,
    tokens: &'a Tokens,
    levels: &'a Levels,
    terms: &'a TermTable,
    values: &'a mut Values<'v>,
    out: WrittenOut,
    /// The productions so far, each with the position of its alternative in the file.
    productions: Vec<(usize, Production, Recipe)>,
    /// The nonterminal of each term that has one.
    nonterminal_of: Vec<Option<NonterminalId>>,
    /// Lists that have no productions yet, with the alternative that first used them.
    pending_lists: Vec<(TermId, Provenance)>,
    /// The alternative being written out.
    provenance: Provenance,
    /// The terms being written out, outermost first.
    in_progress: Vec<TermId>,
    /// The symbols and values written out so far, for [`Limit::WrittenOut`].
    size: usize,
    /// Whether `%dprec` counts, which it does only under `%algorithm glr`.
    is_glr: bool,
    /// For each `#[inline]` rule that `%dprec` keeps whole, the expansion that stands for it.
    kept_whole: Map<InstanceId, Expansion>,
    /// The `#[inline]` rules whose `#[name]` has been noted.
    named_inlines: Set<InstanceId>,
}

/// The alternative that a production comes from.
#[derive(Clone, Copy)]
struct Provenance {
    alternative: AlternativeId,
    order: usize,
    place: Place,
}

/// Makes the productions. It makes none if `faults` has an error, which would only lead to more.
pub(super) fn expand(
    rules: &Rules<'_>,
    tokens: &Tokens,
    levels: &Levels,
    terms: &TermTable,
    values: &mut Values<'_>,
    is_glr: bool,
    faults: &mut Vec<Fault>,
) -> WrittenOut {
    let read_texts = vec![false; tokens.terminals.len()];
    let mut expander = Expander {
        rules,
        tokens,
        levels,
        terms,
        values,
        out: WrittenOut {
            read_texts,
            ..WrittenOut::default()
        },
        productions: Vec::new(),
        nonterminal_of: vec![None; terms.entries.len()],
        pending_lists: Vec::new(),
        provenance: Provenance {
            alternative: AlternativeId::new(0),
            order: 0,
            place: Place::NOWHERE,
        },
        in_progress: Vec::new(),
        size: 0,
        is_glr,
        kept_whole: Map::default(),
        named_inlines: Set::default(),
    };
    if !faults.iter().any(Fault::is_error) {
        faults.extend(expander.run().err());
    }
    let Expander {
        mut out,
        mut productions,
        ..
    } = expander;
    productions.order_by(|&(order, ..)| order);
    (out.productions, out.recipes) = productions
        .into_iter()
        .map(|(_, productions, recipe)| (productions, recipe))
        .unzip();
    number_mid_rule_actions(&mut out);
    out
}

/// Gives the empty production of each mid-rule action the number of the alternative that uses it.
fn number_mid_rule_actions(out: &mut WrittenOut) {
    let is_mid_rule =
        |id: NonterminalId| out.nonterminals[id.index()].kind == NonterminalKind::MidRuleAction;
    if !out
        .productions
        .iter()
        .any(|production| is_mid_rule(production.lhs))
    {
        return;
    }
    let mut users = vec![AlternativeId::new(0); out.nonterminals.len()];
    for production in &out.productions {
        for symbol in &production.rhs {
            if let Symbol::Nonterminal(id) = symbol {
                users[id.index()] = production.alternative;
            }
        }
    }
    for production in out
        .productions
        .iter_mut()
        .filter(|production| is_mid_rule(production.lhs))
    {
        production.alternative = users[production.lhs.index()];
    }
}

impl<'a> Expander<'a, '_> {
    fn run(&mut self) -> Result<(), Fault> {
        let (rules, terms) = (self.rules, self.terms);
        for instance in &terms.instances {
            let definition = &rules.definitions[instance.definition];
            let rule = definition.rule;
            if rule.inline.is_some() {
                continue;
            }
            let kind = match rule.origin {
                RuleOrigin::MidRuleAction => NonterminalKind::MidRuleAction,
                _ if rule.params.is_empty() => NonterminalKind::Rule,
                _ => NonterminalKind::Instance,
            };
            let id = self.nonterminal_for(instance.term, kind, self.values.type_of(instance.term));
            let nonterminal = &mut self.out.nonterminals[id.index()];
            nonterminal.display_name.clone_from(&rule.display_name);
            // A rule that `#[cfg]` or `%if` has emptied matches nothing, and is meant to.
            let is_emptied = instance.alternatives.is_empty() && rule.origin == RuleOrigin::Native;
            nonterminal.allow_unused = rule.allow_unused || is_emptied;
            if definition.entry.is_some() {
                self.out.starts.push(id);
            }
        }
        for (index, instance) in terms.instances.iter().enumerate() {
            let Some(lhs) = self.nonterminal_of[instance.term.index()] else {
                continue;
            };
            let id = InstanceId::new(index);
            let recover = self.values.recovers[index];
            (self.out.recovers).extend(recover.map(|action| (lhs, action)));
            for position in 0..instance.alternatives.len() {
                let numbered = self.alternative_at(id, position);
                self.provenance = Provenance {
                    alternative: numbered.id,
                    order: numbered.order,
                    place: numbered.syntax.place,
                };
                for expansion in self.alternative(id, position)? {
                    self.add_production(lhs, expansion, numbered.dprec());
                }
            }
        }
        for hint in &terms.hints {
            self.hint(hint)?;
        }
        while let Some((list, provenance)) = self.pending_lists.pop() {
            self.provenance = Provenance {
                place: terms.entries[list.index()].place,
                ..provenance
            };
            self.list_productions(list)?;
        }
        Ok(())
    }

    /// The alternative at `position` among those that an instance has.
    fn alternative_at(&self, id: InstanceId, position: usize) -> NumberedAlternative<'a> {
        let instance = self.terms.instance(id);
        self.rules.definitions[instance.definition].alternatives
            [instance.alternatives[position].index]
    }

    fn add_nonterminal(
        &mut self,
        name: String,
        kind: NonterminalKind,
        place: Place,
        ty: TypeId,
    ) -> NonterminalId {
        self.out.nonterminals.push(Nonterminal {
            name,
            kind,
            display_name: None,
            place,
            allow_unused: false,
        });
        self.out.types.push(ty);
        NonterminalId::new(self.out.types.len() - 1)
    }

    fn nonterminal_for(
        &mut self,
        term: TermId,
        kind: NonterminalKind,
        ty: TypeId,
    ) -> NonterminalId {
        let entry = &self.terms.entries[term.index()];
        let id = self.add_nonterminal(entry.text.clone(), kind, entry.place, ty);
        self.nonterminal_of[term.index()] = Some(id);
        id
    }

    /// Makes a production of an expansion whose one output, if it has any, is its value.
    fn add_production(&mut self, lhs: NonterminalId, mut expansion: Expansion, dprec: u32) {
        let Disambiguation {
            level,
            yields_to_shift,
        } = expansion.disambiguation;
        let Provenance {
            alternative,
            order,
            place,
        } = self.provenance;
        let result = expansion.outputs.pop().unwrap_or(Value::Unit);
        let (rhs, level) = (expansion.symbols, level.flatten());
        let production = Production {
            lhs,
            rhs,
            level,
            yields_to_shift,
            dprec,
            alternative,
            node: NodeShape {
                kind: expansion.kind,
                labels: expansion.labels,
            },
        };
        self.productions.push((
            order,
            production,
            Recipe {
                calls: expansion.calls,
                result,
                place,
            },
        ));
    }

    /// Adds the productions of a repetition: `list → item | list separator item`.
    fn list_productions(&mut self, list: TermId) -> Result<(), Fault> {
        let (&ResolvedTerm::List { item, separator }, Some(lhs)) =
            (self.terms.get(list), self.nonterminal_of[list.index()])
        else {
            return Ok(());
        };
        let wanted = self.values.value_is_used[list.index()];
        let item = TermUse::new(item, wanted);
        let mut longer = vec![TermUse::new(list, wanted)];
        longer.extend(separator.map(TermUse::separator));
        longer.push(item.clone());
        for uses in [&[item][..], &longer] {
            for mut expansion in self.sequence(uses, Disambiguation::default())? {
                if let Some(item) = expansion.outputs.pop() {
                    let list = expansion.outputs.pop().unwrap_or(Value::EmptyList);
                    expansion
                        .outputs
                        .push(Value::Appended(list.into(), item.into()));
                }
                self.add_production(lhs, expansion, 0);
            }
        }
        Ok(())
    }

    fn too_large(&self, limit: Limit) -> Fault {
        Fault::TooLarge {
            limit,
            place: self.provenance.place,
        }
    }
}
