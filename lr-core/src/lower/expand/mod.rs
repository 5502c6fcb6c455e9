//! Writes alternatives out as productions. Groups, options, `#[inline]` rules and the empty case of
//! a repetition get no rule of their own, since reducing one early is what adds conflicts.

mod alternative;
mod inline;
mod sequence;
mod term;

use super::nodes::{Node, Nodes};
use super::precedence::Levels;
use super::rules::{Rules, Written};
use super::semantics::{Recipe, Value};
use super::tokens::Tokens;
use super::values::Values;
use super::variant::{Marks, Variant};
use super::written_out::WrittenOut;
use super::{Fault, Limit};
use crate::ast::RuleOrigin;
use crate::grammar::{Nonterminal, NonterminalKind, Production, Symbol};
use crate::ids::{AlternativeId, InstanceId, NodeId, NonterminalId, TypeId};
use crate::lean::{Map, Sort};
use crate::source::Place;
use sequence::Part;

struct Expander<'a, 'v> {
    rules: &'a Rules<'a>,
    tokens: &'a Tokens,
    levels: &'a Levels,
    nodes: &'a Nodes,
    values: &'a mut Values<'v>,
    out: WrittenOut,
    /// Productions with their position in the file.
    made: Vec<(usize, Production, Recipe)>,
    /// For each node that is a nonterminal.
    nonterminal_of: Vec<Option<NonterminalId>>,
    /// Lists that have no productions yet, with the alternative that first used them.
    pending_lists: Vec<(NodeId, Origin)>,
    /// The alternative being written out.
    origin: Origin,
    /// The nodes being written out, outermost first.
    open: Vec<NodeId>,
    weight: usize,
    /// Whether `%dprec` counts, which it does only under `%algorithm glr`.
    is_glr: bool,
    /// For each `#[inline]` rule that `%dprec` keeps whole, the variant that stands for it.
    kept_whole: Map<InstanceId, Variant>,
}

#[derive(Clone, Copy)]
struct Origin {
    alternative: AlternativeId,
    order: usize,
    place: Place,
}

/// Does nothing after an error, which would only lead to more.
pub(super) fn expand(
    rules: &Rules<'_>,
    tokens: &Tokens,
    levels: &Levels,
    nodes: &Nodes,
    values: &mut Values<'_>,
    is_glr: bool,
    faults: &mut Vec<Fault>,
) -> WrittenOut {
    let read_texts = vec![false; tokens.terminals.len()];
    let mut expander = Expander {
        rules,
        tokens,
        levels,
        nodes,
        values,
        out: WrittenOut {
            read_texts,
            ..WrittenOut::default()
        },
        made: Vec::new(),
        nonterminal_of: vec![None; nodes.entries.len()],
        pending_lists: Vec::new(),
        origin: Origin {
            alternative: AlternativeId::new(0),
            order: 0,
            place: Place::NOWHERE,
        },
        open: Vec::new(),
        weight: 0,
        is_glr,
        kept_whole: Map::default(),
    };
    if !faults.iter().any(Fault::is_error) {
        faults.extend(expander.run().err());
    }
    let Expander {
        mut out, mut made, ..
    } = expander;
    made.order_by(|&(order, ..)| order);
    (out.productions, out.recipes) = made
        .into_iter()
        .map(|(_, made, recipe)| (made, recipe))
        .unzip();
    credit_mid_rule_actions(&mut out);
    out
}

/// Gives the rule for an action in the middle of an alternative that alternative's number.
fn credit_mid_rule_actions(out: &mut WrittenOut) {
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
        let (rules, nodes) = (self.rules, self.nodes);
        for instance in &nodes.instances {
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
            let id = self.nonterminal_for(instance.node, kind, self.values.type_of(instance.node));
            let nonterminal = &mut self.out.nonterminals[id.index()];
            nonterminal.display_name.clone_from(&rule.display_name);
            // A rule that `#[cfg]` or `%if` has emptied matches nothing, and is meant to.
            let is_emptied = instance.alternatives.is_empty() && rule.origin == RuleOrigin::Native;
            nonterminal.allow_unused = rule.allow_unused || is_emptied;
            if definition.entry.is_some() {
                self.out.starts.push(id);
            }
        }
        for (index, instance) in nodes.instances.iter().enumerate() {
            let Some(lhs) = self.nonterminal_of[instance.node.index()] else {
                continue;
            };
            let id = InstanceId::new(index);
            for position in 0..instance.alternatives.len() {
                let written = self.written(id, position);
                self.origin = Origin {
                    alternative: written.id,
                    order: written.order,
                    place: written.syntax.place,
                };
                for variant in self.alternative(id, position)? {
                    self.produce(lhs, variant, written.dprec());
                }
            }
        }
        while let Some((list, origin)) = self.pending_lists.pop() {
            self.origin = Origin {
                place: nodes.entries[list.index()].place,
                ..origin
            };
            self.list_productions(list)?;
        }
        Ok(())
    }

    /// The alternative at `position` among those that an instance has.
    fn written(&self, id: InstanceId, position: usize) -> Written<'a> {
        let instance = self.nodes.instance(id);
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
        node: NodeId,
        kind: NonterminalKind,
        ty: TypeId,
    ) -> NonterminalId {
        let entry = &self.nodes.entries[node.index()];
        let id = self.add_nonterminal(entry.text.clone(), kind, entry.place, ty);
        self.nonterminal_of[node.index()] = Some(id);
        id
    }

    /// Makes a production of a variant whose one output, if it has any, is its value.
    fn produce(&mut self, lhs: NonterminalId, mut variant: Variant, dprec: u32) {
        let Marks {
            level,
            yields_to_shift,
        } = variant.marks;
        let Origin {
            alternative,
            order,
            place,
        } = self.origin;
        let result = variant.outputs.pop().unwrap_or(Value::Unit);
        let (rhs, level) = (variant.symbols, level.flatten());
        let production = Production {
            lhs,
            rhs,
            level,
            yields_to_shift,
            dprec,
            alternative,
        };
        self.made.push((
            order,
            production,
            Recipe {
                calls: variant.calls,
                result,
                place,
            },
        ));
    }

    /// `list → item | list separator item`
    fn list_productions(&mut self, list: NodeId) -> Result<(), Fault> {
        let (&Node::List { item, separator }, Some(lhs)) =
            (self.nodes.node(list), self.nonterminal_of[list.index()])
        else {
            return Ok(());
        };
        let wanted = self.values.demanded[list.index()];
        let item = Part::new(item, wanted);
        let mut longer = vec![Part::new(list, wanted)];
        longer.extend(separator.map(Part::ignored));
        longer.push(item);
        for parts in [&[item][..], &longer] {
            for mut variant in self.sequence(parts, Marks::default())? {
                if let Some(item) = variant.outputs.pop() {
                    let list = variant.outputs.pop().unwrap_or(Value::EmptyList);
                    variant
                        .outputs
                        .push(Value::Appended(list.into(), item.into()));
                }
                self.produce(lhs, variant, 0);
            }
        }
        Ok(())
    }

    fn too_large(&self, limit: Limit) -> Fault {
        Fault::TooLarge {
            limit,
            place: self.origin.place,
        }
    }
}
