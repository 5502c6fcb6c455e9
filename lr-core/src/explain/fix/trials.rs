//! Trying fixes, by building the tables again.

use super::{Edit, Effect, Fix, inline, precedence};
use crate::actions::{ActionTable, resolve};
use crate::analysis::Usefulness;
use crate::audit::endless_reduction;
use crate::automaton::build;
use crate::explain::budget::size;
use crate::explain::operators::Operators;
use crate::explain::{ConflictPair, Kind, RivalAction};
use crate::grammar::{Algorithm, Grammar, Symbol};
use crate::ids::{NonterminalId, ProductionId, TerminalId};
use crate::lean::{Map, Set};

/// How many times as long as other tables of its size IELR takes, roughly.
const SPLITTING: usize = 4;

/// Writing out one rule may only move the conflict to the rule that uses it.
const INLINING_ROUNDS: usize = 3;

/// How many edits of one fix are tested for being needless. Each test builds the tables.
const MOST_EDITS_TO_TRY: usize = 6;

pub(in crate::explain) struct Trials<'a> {
    grammar: &'a Grammar,
    table: &'a ActionTable,
    /// What one trial costs.
    size: usize,
    budget: usize,
}

impl<'a> Trials<'a> {
    pub fn new(grammar: &'a Grammar, table: &'a ActionTable, budget: usize) -> Self {
        Self {
            grammar,
            table,
            size: size(grammar, table),
            budget,
        }
    }

    /// Those of the `wanted` conflicts that another algorithm does not have.
    pub fn gone_under(
        &mut self,
        algorithm: Algorithm,
        conflicts: &[ConflictPair],
        wanted: &[usize],
    ) -> Option<Vec<usize>> {
        let (_, table) = self.rebuild(&Fix::of(Edit::Algorithm(algorithm)))?;
        let mut cells: Map<_, Vec<_>> = Map::default();
        for cell in &table.conflicts {
            let kernel = &table.automaton.state(cell.state).kernel;
            cells
                .get_or_insert((cell.terminal, kernel), Default::default)
                .push(cell);
        }
        let is_gone = |&index: &usize| {
            let pair = &conflicts[index];
            let kernel = &self.table.automaton.state(pair.state).kernel;
            let mut alike = cells.get(&(pair.terminal, kernel)).into_iter().flatten();
            !alike.any(|cell| match pair.rival {
                RivalAction::Reduce(rival) => cell.reductions[1..].contains(&rival),
                RivalAction::Shift(_) | RivalAction::Accept => cell.shift,
            })
        };
        Some(wanted.iter().copied().filter(is_gone).collect())
    }

    pub fn shift(&mut self, pairs: &[&ConflictPair]) -> Option<Fix> {
        if pairs.iter().any(|pair| pair.kind() != Kind::ShiftReduce) {
            return None;
        }
        // Any other reduction in the cell would meet the shift next.
        let cells = pairs.iter().filter_map(|pair| {
            let cells = self.table.conflicts_in(pair.state);
            cells.get(cells.partition_point(|cell| cell.terminal < pair.terminal))
        });
        let reduced = cells.flat_map(|cell| &cell.reductions);
        let alternatives: Set<_> = reduced
            .map(|&id| self.grammar.production(id).alternative)
            .collect();
        let edits = alternatives.iter().copied().map(Edit::Shift).collect();
        let fix = self.verify(Fix::all(edits), pairs)?;
        // A choice between two readings must leave one of them.
        let example = pairs[0].example.as_ref().filter(|it| it.is_ambiguous());
        let loses_both = example.is_some_and(|it| fix.effect.rejects.as_ref() == Some(&it.tokens));
        (!loses_both).then_some(fix)
    }

    /// Lets the operand be no looser than the production, or the production as loose as that.
    pub fn layer(
        &mut self,
        operators: &Operators,
        id: ProductionId,
        pairs: &[&ConflictPair],
    ) -> Option<Fix> {
        let production = self.grammar.production(id);
        let Some(&Symbol::Nonterminal(operand)) = production.rhs.last() else {
            return None;
        };
        let last_word = self.grammar.alternative_of(id).text.rsplit(' ').next();
        let is_operator =
            production.rhs.len() <= 3 && last_word == Some(&self.grammar.nonterminal(operand).name);
        let tighter = [production.lhs]
            .into_iter()
            .chain(operators.layers_under(production.lhs));
        let tighter = tighter.take(if is_operator { 2 } else { 0 });
        let edits = tighter.map(|rule| Edit::Operand(production.alternative, rule));
        (edits.chain([Edit::Move(production.alternative, operand)])).find_map(|edit| {
            let fix = Fix::of(edit);
            let usefulness = Usefulness::new(&fix.applied_to(self.grammar)?);
            let mut layers = self
                .grammar
                .production_ids()
                .filter(|&id| self.grammar.production(id).lhs == production.lhs);
            layers
                .all(|id| usefulness.production_is_useful(id))
                .then(|| self.verify(fix, pairs))?
        })
    }

    /// Declares precedence, after writing out any rule that stands for a choice of operators.
    pub fn precedence(&mut self, operators: &Operators, pairs: &[&ConflictPair]) -> Option<Fix> {
        let mut choices = Set::default();
        for production in pairs
            .iter()
            .map(|pair| self.grammar.production(pair.reduce))
        {
            if let [ref before @ .., symbol @ Symbol::Nonterminal(rule), _] = production.rhs[..]
                && production.level.is_none()
                && !operators.is_operand(production.lhs, symbol)
            {
                choices.insert((rule, before.is_empty()));
            }
        }
        // One `%prec` does for a choice of prefix operators, unless they have levels of their own.
        let choices = (choices.iter().copied()).filter(|&(rule, is_prefix)| {
            self.is_choice_of_tokens(rule) && (!is_prefix || self.has_prefix_levels(rule, pairs))
        });
        let choices: Set<_> = choices.map(|(rule, _)| rule).collect();
        let choices = choices.iter().copied();
        let mut fix = Fix::all(choices.map(Edit::Inline).collect());
        if fix.edits.is_empty() {
            fix.edits.extend(precedence::propose(operators, pairs));
            return self.verify(fix, pairs);
        }
        let (grammar, table) = self.rebuild(&fix)?;
        let family = self.grammar.production(pairs[0].reduce).lhs;
        let operators = Operators::new(&grammar, &table);
        let left = table
            .conflicts
            .iter()
            .flat_map(|cell| ConflictPair::all_in(&grammar, &table, cell));
        let left: Vec<_> = left
            .filter(|pair| operators.operator_after(pair).is_some())
            .filter(|pair| {
                operators.family(grammar.production(pair.reduce).lhs) == operators.family(family)
            })
            .collect();
        fix.edits.extend(precedence::propose(
            &operators,
            &left.iter().collect::<Vec<_>>(),
        ));
        self.verify(fix, pairs)
    }

    fn is_choice_of_tokens(&self, rule: NonterminalId) -> bool {
        let mut productions = self.grammar.productions.iter().filter(|it| it.lhs == rule);
        inline::is_possible(self.grammar, rule)
            && productions.all(|production| matches!(production.rhs[..], [Symbol::Terminal(_), ..]))
    }

    /// Whether each token of a choice has a level, and none has it for being an infix operator.
    fn has_prefix_levels(&self, rule: NonterminalId, pairs: &[&ConflictPair]) -> bool {
        let mut productions = self.grammar.productions.iter().filter(|it| it.lhs == rule);
        productions.all(|production| {
            production.last_terminal().is_some_and(|token| {
                self.grammar.terminal(token).level.is_some()
                    && pairs.iter().all(|pair| pair.terminal != token)
                    && self.table.settled.iter().all(|it| it.0 != token)
            })
        })
    }

    /// Writes out the rules that would be reduced, which puts the decision off.
    pub fn inline(&mut self, pairs: &[&ConflictPair]) -> Option<Fix> {
        let tokens: Set<_> = pairs.iter().map(|pair| pair.terminal).collect();
        let reduced = pairs.iter().flat_map(|pair| match pair.rival {
            RivalAction::Reduce(rival) => [pair.reduce, rival],
            _ => [pair.reduce; 2],
        });
        let mut rules: Set<_> = reduced.map(|id| self.grammar.production(id).lhs).collect();
        let unrelated = reduced_on(self.grammar, self.table, &tokens, &rules);
        let mut fix = Fix::all(Vec::new());
        for _ in 0..INLINING_ROUNDS {
            rules = (rules.iter().copied())
                .filter(|&rule| inline::is_possible(self.grammar, rule))
                .collect();
            if rules.is_empty() {
                break;
            }
            fix.edits.extend(rules.iter().copied().map(Edit::Inline));
            let (grammar, table) = self.rebuild(&fix)?;
            if self.removes_conflicts(&grammar, &table, pairs) {
                fix.effect = Effect::of(self.grammar, &grammar, &table, pairs);
                return Some(self.minimal(fix, pairs));
            }
            rules = reduced_on(&grammar, &table, &tokens, &unrelated);
        }
        None
    }

    /// Leaves out each edit that the fix works without, as far as the budget lets that be tried.
    fn minimal(&mut self, mut fix: Fix, pairs: &[&ConflictPair]) -> Fix {
        for index in (0..fix.edits.len().min(MOST_EDITS_TO_TRY)).rev() {
            let mut edits = fix.edits.clone();
            edits.remove(index);
            if !edits.is_empty()
                && let Some(smaller) = self.verify(Fix::all(edits), pairs)
            {
                fix = smaller;
            }
        }
        fix
    }

    fn verify(&mut self, mut fix: Fix, pairs: &[&ConflictPair]) -> Option<Fix> {
        let (grammar, table) = self.rebuild(&fix)?;
        self.removes_conflicts(&grammar, &table, pairs).then(|| {
            fix.effect = Effect::of(self.grammar, &grammar, &table, pairs);
            fix
        })
    }

    /// Each token has at least as many conflicts fewer as the group has on it, and none has more.
    /// An edit renumbers states and productions, but not tokens.
    fn removes_conflicts(
        &self,
        grammar: &Grammar,
        table: &ActionTable,
        pairs: &[&ConflictPair],
    ) -> bool {
        let (before, mut after) = (tally(grammar, self.table), tally(grammar, table));
        for pair in pairs {
            after[pair.terminal.index()][pair.kind() as usize] += 1;
        }
        (after.as_flattened().iter().zip(before.as_flattened()))
            .all(|(after, before)| after <= before)
            && (grammar.algorithm == Algorithm::Glr || endless_reduction(grammar, table).is_none())
    }

    fn rebuild(&mut self, fix: &Fix) -> Option<(Grammar, ActionTable)> {
        let grammar = fix.applied_to(self.grammar)?;
        let splits = grammar.algorithm == Algorithm::Ielr;
        let cost = self.size * if splits { SPLITTING } else { 1 };
        self.budget = self.budget.checked_sub(cost)?;
        let table = resolve(&grammar, build(&grammar, grammar.algorithm).ok()?);
        Some((grammar, table))
    }
}

/// For each token, its conflicts of each [`Kind`].
fn tally(grammar: &Grammar, table: &ActionTable) -> Vec<[usize; 2]> {
    let mut tally = vec![[0; 2]; grammar.terminals.len()];
    for cell in &table.conflicts {
        let counts = &mut tally[cell.terminal.index()];
        counts[Kind::ShiftReduce as usize] += usize::from(cell.shift);
        counts[Kind::ReduceReduce as usize] += cell.reductions.len() - 1;
    }
    tally
}

/// The rules that conflicts on these tokens would reduce.
fn reduced_on(
    grammar: &Grammar,
    table: &ActionTable,
    tokens: &Set<TerminalId>,
    except: &Set<NonterminalId>,
) -> Set<NonterminalId> {
    let cells = table
        .conflicts
        .iter()
        .filter(|cell| tokens.contains(&cell.terminal));
    let reduced = cells.flat_map(|cell| &cell.reductions);
    let rules = reduced.map(|&id| grammar.production(id).lhs);
    rules.filter(|rule| !except.contains(rule)).collect()
}
