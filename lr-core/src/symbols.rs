//! Packs a grammar's names and rules for the runtime, whose `tables::symbols` describes the format.

use std::cmp::Reverse;
use std::mem;

use crate::analysis::{Sets, closers};
use crate::blob::Blob;
use crate::grammar::{Grammar, Hint, Nonterminal, Symbol, TerminalKind};
use crate::ids::{ActionId, NonterminalId, ProductionId, StackId, TerminalId};
use crate::lean::Sort;
use crate::node_table::NodeTable;

/// How generated code keeps the values of a grammar's symbols.
#[derive(Clone, Debug, Default)]
pub struct Storage {
    /// For each terminal, the stack that holds its value. Only `%extern` tokens have one.
    pub terminal_stacks: Vec<Option<StackId>>,
    /// For each nonterminal, the same. One of type `()` has none.
    pub nonterminal_stacks: Vec<Option<StackId>>,
    /// For each terminal, whether an action needs a text or value that only the input can supply.
    pub needs_value: Vec<bool>,
    /// The rules that have a `%recover`, with its action.
    pub recovers: Vec<(NonterminalId, ActionId)>,
}

impl Storage {
    pub fn stack_of(&self, symbol: Symbol) -> Option<StackId> {
        match symbol {
            Symbol::Terminal(id) => self.terminal_stacks[id.index()],
            Symbol::Nonterminal(id) => self.nonterminal_stacks[id.index()],
        }
    }
}

pub fn pack(grammar: &Grammar, storage: &Storage) -> Vec<u8> {
    if let Some(grammar) = grammar.with_end_as_rule() {
        let mut storage = storage.clone();
        storage.nonterminal_stacks.push(None);
        return pack(&grammar, &storage);
    }
    let (terminals, nonterminals) = (&grammar.terminals, &grammar.nonterminals);
    let mut blob = Blob::default();
    blob.number(terminals.len());
    blob.number(grammar.error_terminal().map_or(0, TerminalId::index));

    let names = terminals.iter().map(|terminal| terminal.name.as_str());
    let names = names.chain(nonterminals.iter().map(Nonterminal::rule_name));
    let nodes = NodeTable::new(grammar);
    blob.strings(names.chain(nodes.names.iter().copied()));
    let rule_names = nonterminals
        .iter()
        .map(|rule| rule.display_name.as_deref().unwrap_or(""));
    blob.strings(
        terminals
            .iter()
            .map(|terminal| terminal.expected_as())
            .chain(rule_names),
    );

    let terminal_flags = terminals
        .iter()
        .zip(&storage.needs_value)
        .map(|(terminal, &needed)| {
            let quoted = terminal.literal.is_some() || terminal.kind == TerminalKind::Regex;
            let is_named = terminal.kind == TerminalKind::Named;
            u32::from(quoted && terminal.display_name.is_none())
                | u32::from(needed) << 1
                | u32::from(is_named) << 3
        });
    let nonterminal_flags = nonterminals
        .iter()
        .map(|nonterminal| u32::from(nonterminal.kind.is_made_up()) << 2);
    cells(&mut blob, terminal_flags.chain(nonterminal_flags));
    let stacks = storage
        .terminal_stacks
        .iter()
        .chain(&storage.nonterminal_stacks);
    cells(
        &mut blob,
        stacks.map(|stack| stack.map_or(0, |id| id.index() as u32 + 1)),
    );
    cells(
        &mut blob,
        grammar.starts.iter().map(|start| start.index() as u32),
    );

    let mut bounds = vec![0];
    let mut right_sides = Vec::new();
    for production in &grammar.productions {
        right_sides.extend(production.rhs.iter().map(|&symbol| code(grammar, symbol)));
        bounds.push(right_sides.len() as u32);
    }
    blob.cells(&bounds);
    blob.cells(&right_sides);
    cells(
        &mut blob,
        grammar
            .productions
            .iter()
            .map(|p| p.alternative.index() as u32),
    );
    cells(
        &mut blob,
        grammar
            .productions
            .iter()
            .map(|production| production.dprec),
    );
    pack_named_rules(&mut blob, grammar);
    nodes.pack(&mut blob);
    pack_recovers(&mut blob, grammar, storage);
    pack_wording(&mut blob, grammar, storage);
    blob.finish()
}

/// For each terminal, the rules with a `#[name]` that can start with it, outermost first.
fn pack_named_rules(blob: &mut Blob, grammar: &Grammar) {
    let mut named: Vec<_> = grammar.nonterminal_ids().collect();
    named.retain(|&id| grammar.nonterminal(id).display_name.is_some());
    let mut bounds = vec![0; grammar.terminals.len() + 1];
    let mut rules = Vec::new();
    if !named.is_empty() {
        let sets = Sets::new(grammar);
        let by_lhs = grammar.productions_by_lhs();
        // A rule has all the left corners of a rule that it can start with.
        named.order_by(|&id| Reverse(count_left_corners(grammar, &sets, &by_lhs, id)));
        for terminal in grammar.terminal_ids() {
            let starting = named
                .iter()
                .filter(|&&id| sets.first(id).contains(terminal));
            rules.extend(starting.map(|id| id.index() as u32));
            bounds[terminal.index() + 1] = rules.len() as u32;
        }
    }
    blob.cells(&bounds);
    blob.cells(&rules);
}

/// How many nonterminals `rule` can start with, itself among them.
fn count_left_corners(
    grammar: &Grammar,
    sets: &Sets,
    by_lhs: &[Vec<ProductionId>],
    rule: NonterminalId,
) -> usize {
    let mut seen = vec![false; by_lhs.len()];
    seen[rule.index()] = true;
    let mut corners = vec![rule];
    let mut done = 0;
    while let Some(corner) = corners.get(done) {
        for &production in &by_lhs[corner.index()] {
            for &symbol in &grammar.production(production).rhs {
                let Symbol::Nonterminal(id) = symbol else {
                    break;
                };
                if !mem::replace(&mut seen[id.index()], true) {
                    corners.push(id);
                }
                if !sets.is_nullable(id) {
                    break;
                }
            }
        }
        done += 1;
    }
    done
}

/// For each nonterminal, the runtime's `Lack`. Empty without a `%recover`.
fn pack_recovers(blob: &mut Blob, grammar: &Grammar, storage: &Storage) {
    const SPREADS: u32 = 0;
    const RECOVERS: u32 = 1;
    const SHIELDED: u32 = 2;
    if storage.recovers.is_empty() {
        return blob.cells(&[]);
    }
    let mut kinds = vec![SHIELDED; grammar.nonterminals.len()];
    for (rule, _) in &storage.recovers {
        kinds[rule.index()] = RECOVERS;
    }
    let mut users = vec![Vec::new(); kinds.len()];
    let mut lacking = Vec::new();
    for production in &grammar.productions {
        for symbol in &production.rhs {
            match symbol {
                Symbol::Nonterminal(id) => users[id.index()].push(production.lhs),
                Symbol::Terminal(id) if storage.needs_value[id.index()] => {
                    lacking.push(production.lhs);
                }
                Symbol::Terminal(_) => {}
            }
        }
    }
    while let Some(rule) = lacking.pop() {
        if kinds[rule.index()] == SHIELDED {
            kinds[rule.index()] = SPREADS;
            lacking.append(&mut users[rule.index()]);
        }
    }
    blob.cells(&kinds);
}

/// The closers, the hints, and the names of `#[inline]` rules.
fn pack_wording(blob: &mut Blob, grammar: &Grammar, storage: &Storage) {
    // A name or a number may end every production that it is in, yet closes nothing.
    let has_no_value = |closer: &TerminalId| !storage.needs_value[closer.index()];
    let closers = closers(grammar).into_iter();
    cells(
        blob,
        closers.map(|it| it.filter(has_no_value).map_or(0, |id| id.index() as u32)),
    );

    let hints = &grammar.wording.hints;
    blob.strings(hints.iter().map(|hint| hint.text.as_str()));
    let token = |hint: &Hint| hint.token.map_or(0, |id| id.index() as u32);
    cells(blob, hints.iter().map(token));
    let stack = |hint: &Hint| hint.stack.iter().map(|&it| code(grammar, it)).collect();
    lists(blob, hints.iter().map(stack));

    let mut named = Vec::new();
    if !grammar.wording.inline_names.is_empty() {
        let sets = Sets::new(grammar);
        for (name, ways) in &grammar.wording.inline_names {
            let firsts: Vec<_> = ways.iter().map(|way| sets.first_of(way)).collect();
            let starts = |&id: &TerminalId| firsts.iter().any(|first| first.contains(id));
            let first = grammar.terminal_ids().filter(starts);
            let first: Vec<_> = first.map(|id| id.index() as u32).collect();
            named.push((name.as_str(), first));
        }
    }
    named.order_by(|(_, first)| first.len());
    blob.strings(named.iter().map(|&(name, _)| name));
    lists(blob, named.into_iter().map(|(_, first)| first));
}

fn code(grammar: &Grammar, symbol: Symbol) -> u32 {
    match symbol {
        Symbol::Terminal(id) => id.index() as u32,
        Symbol::Nonterminal(id) => (grammar.terminals.len() + id.index()) as u32,
    }
}

/// Writes the bounds between the lists, and then all their members.
fn lists(blob: &mut Blob, lists: impl Iterator<Item = Vec<u32>>) {
    let (mut bounds, mut members) = (vec![0], Vec::new());
    for mut list in lists {
        members.append(&mut list);
        bounds.push(members.len() as u32);
    }
    blob.cells(&bounds);
    blob.cells(&members);
}

fn cells(blob: &mut Blob, values: impl Iterator<Item = u32>) {
    blob.cells(&values.collect::<Vec<_>>());
}
