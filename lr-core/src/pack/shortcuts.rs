//! Gotos that lead straight past *idle* reductions: those of one symbol for which the actions have
//! nothing to do, as on the rungs of a ladder of rules.
//!
//! An idle reduction leaves the same state below it. So where a run of them ends depends only on that
//! state, on the rule that starts the run, and on the lookahead. A *shortcut* is a column of GOTO that
//! has those ends, for one rule and one class of lookaheads.
//!
//! ```text
//! sum     = sum "+" product | product         after `(`, with `)` ahead, the shortcut for `atom`
//! product = product "*" atom | atom           has the goto on `sum`; after `+`, that on `product`
//! ```

use super::rows::Rows;
use super::scatter;
use crate::grammar::Grammar;
use crate::ids::ProductionId;
use crate::lists::{Interner, Lists};

const NONE: u32 = u32::MAX;
/// A table that would need more ends than this worked out gets no shortcuts.
const MOST_ENDS: usize = 2_000_000;
/// A shortcut takes one more load than a goto, so there are none unless one goto in this many starts a run.
const LEAST_SHARE: usize = 32;
/// The most cells that [`Shortcuts::columns`] may have.
const MOST_COLUMN_CELLS: usize = 16_384;
/// No shortcut is added once they have this many entries.
const MOST_ENTRIES: usize = 100_000;

#[derive(Default)]
pub(super) struct Shortcuts {
    /// For each production, 1 if it is idle. Empty if none is.
    pub idle: Vec<u32>,
    /// For each terminal and the invalid token, where its class starts in `columns`.
    pub classes: Vec<u32>,
    /// For each class and nonterminal, the column of GOTO. Class 0 is for a token not yet read.
    pub columns: Vec<u32>,
    /// How many columns follow those of the nonterminals.
    pub count: usize,
}

impl Shortcuts {
    /// The actions of the `dense` rows, with each shift that is fused with an idle reduction replaced
    /// by the shortcut after it. Nothing if there is no such shift.
    pub fn actions_past_idle(&self, grammar: &Grammar, states: usize, dense: &[u32]) -> Vec<u32> {
        let (first_goto, mut actions) = (grammar.terminals.len() + 1, Vec::new());
        let mut has_changed = false;
        for row in dense
            .chunks(dense.len() / states)
            .filter(|_| !self.idle.is_empty())
        {
            actions.extend(row[..first_goto].iter().map(|&entry| {
                let fused = (entry as usize).wrapping_sub(states);
                if self.idle.get(fused) != Some(&1) {
                    return entry;
                }
                has_changed = true;
                let rule = grammar.productions[fused].lhs.index();
                row[first_goto
                    + self
                        .columns
                        .get(rule)
                        .map_or(rule, |&column| column as usize)]
            }));
        }
        if has_changed { actions } else { Vec::new() }
    }
}

/// Adds the shortcuts to the gotos of `rows`. The grammar must have no cycle.
pub(super) fn add(grammar: &Grammar, rows: &mut Rows, idle: &[ProductionId]) -> Shortcuts {
    if idle.is_empty() {
        return Shortcuts::default();
    }
    let mut shortcuts = Shortcuts {
        idle: vec![0; grammar.productions.len()],
        ..Shortcuts::default()
    };
    idle.iter().for_each(|id| shortcuts.idle[id.index()] = 1);
    let nonterminals = grammar.nonterminals.len();
    let steps = IdleSteps::new(grammar, rows, idle);
    let ends = steps.ends(rows, nonterminals);
    let gotos = rows.gotos.flat().1.len() / 2;
    let Some(ends) = ends.filter(|ends| ends.by_class.count() * LEAST_SHARE > gotos) else {
        return shortcuts;
    };
    let (columns, added) = share_columns(&ends, rows.states(), steps.class_count);
    let mut pairs = Vec::new();
    for shortcut in 0..added.count() {
        for &[state, end] in added.get(shortcut).as_chunks().0 {
            pairs.extend([(state, (nonterminals + shortcut) as u32), (state, end)]);
        }
    }
    let (more, mut gotos) = (Lists::grouped(rows.states(), &pairs), Lists::default());
    for state in 0..rows.states() {
        gotos.push(&[rows.gotos.get(state), more.get(state)].concat());
    }
    rows.gotos = gotos;
    let start = |class| class * nonterminals as u32;
    Shortcuts {
        classes: steps.classes.into_iter().map(start).collect(),
        columns,
        count: added.count(),
        ..shortcuts
    }
}

/// Which idle reduction follows each goto.
struct IdleSteps {
    /// For each terminal. Those of one class call for the same idle reductions in every state.
    classes: Vec<u32>,
    class_count: usize,
    /// For each class, the rule of the idle reduction that is made on it, or [`NONE`].
    rules: Lists,
    /// For each entry that a goto can be, its list in `rules`, or [`NONE`] if it has no such reduction.
    lists: Vec<u32>,
}

/// Where the runs of idle reductions end.
struct Ends {
    /// For each class, the entry at which a run ends.
    by_class: Lists,
    /// For each nonterminal, triples: a state, its goto, and its list in `by_class` or [`NONE`].
    by_rule: Lists,
}

impl IdleSteps {
    fn new(grammar: &Grammar, rows: &Rows, idle: &[ProductionId]) -> Self {
        let (states, productions) = (rows.states(), grammar.productions.len());
        let mut rule_of = vec![NONE; rows.error as usize + 1 + rows.splits.count()];
        for &id in idle {
            rule_of[states + productions + id.index()] = grammar.production(id).lhs.index() as u32;
        }

        // The same as `rules`, with a cell for the unread token and for each terminal.
        let (mut by_terminal, mut lists) = (Interner::default(), vec![NONE; states + productions]);
        let mut row = vec![NONE; 1 + grammar.terminals.len() + 1];
        for (state, list) in lists[..states].iter_mut().enumerate() {
            let (actions, default) = (rows.actions.get(state), rows.defaults[state]);
            let (mut at, mut has_idle) = (1, rule_of[default as usize] != NONE);
            while at < actions.len() && !has_idle {
                has_idle = rule_of[actions[at] as usize] != NONE;
                at += 2;
            }
            if has_idle {
                row[1..].fill(rule_of[default as usize]);
                for &[terminal, entry] in actions.as_chunks().0 {
                    row[1 + terminal as usize] = rule_of[entry as usize];
                }
                *list = by_terminal.intern(&row) as u32;
            }
        }

        let mut uses = vec![0; by_terminal.count()];
        for &[_, entry] in rows.gotos.flat().1.as_chunks().0 {
            if lists[entry as usize] != NONE {
                uses[lists[entry as usize] as usize] += 1;
            }
        }
        let most_classes = (MOST_COLUMN_CELLS / grammar.nonterminals.len()).max(2);
        let (mut classes, is_kept) = classify(&by_terminal, &uses, row.len(), most_classes);
        for list in lists.iter_mut().filter(|list| **list != NONE) {
            *list = if is_kept[*list as usize] { *list } else { NONE };
        }
        // Classes are numbered in the order of their first members.
        let mut members = Vec::new();
        for (cell, &class) in classes.iter().enumerate() {
            members.extend((class as usize == members.len()).then_some(cell));
        }
        classes.remove(0);

        let mut rules = Lists::default();
        for row in (0..by_terminal.count()).map(|list| by_terminal.get(list)) {
            members.iter().for_each(|&cell| rules.push_value(row[cell]));
            rules.end_list();
        }
        // A fused reduction is made whatever comes next.
        for &id in idle {
            lists[states + id.index()] = rules.count() as u32;
            rules.push(&vec![
                rule_of[states + productions + id.index()];
                members.len()
            ]);
        }
        Self {
            classes,
            class_count: members.len(),
            rules,
            lists,
        }
    }

    /// `None` if that is too much work.
    fn ends(&self, rows: &Rows, nonterminals: usize) -> Option<Ends> {
        let (mut by_class, mut pairs) = (Lists::default(), Vec::new());
        // For one state at a time: its goto on each nonterminal, and that goto's list in `by_class`.
        let (mut gotos, mut found) = (vec![0; nonterminals], vec![NONE; nonterminals]);
        let mut waiting = Vec::new();
        for state in 0..rows.states() {
            let (row, _) = rows.gotos.get(state).as_chunks::<2>();
            scatter(rows.gotos.get(state), &mut gotos);
            waiting.extend(row.iter().map(|&[rule, _]| rule as usize));
            let starts_run = |rule: usize| self.lists[gotos[rule] as usize] != NONE;
            while let Some(&rule) = waiting.last() {
                if found[rule] != NONE || !starts_run(rule) {
                    waiting.pop();
                    continue;
                }
                let next_rules = self.rules.get(self.lists[gotos[rule] as usize] as usize);
                let is_open = |&&next: &&u32| {
                    next != NONE && found[next as usize] == NONE && starts_run(next as usize)
                };
                if let Some(&next) = next_rules.iter().find(is_open) {
                    waiting.push(next as usize);
                    continue;
                }
                for (class, &next) in next_rules.iter().enumerate() {
                    by_class.push_value(match next {
                        NONE => gotos[rule],
                        _ if found[next as usize] == NONE => gotos[next as usize],
                        _ => by_class.get(found[next as usize] as usize)[class],
                    });
                }
                found[rule] = by_class.count() as u32;
                by_class.end_list();
                if by_class.count() * self.class_count > MOST_ENDS {
                    return None;
                }
            }
            for &[rule, goto] in row {
                let list = std::mem::replace(&mut found[rule as usize], NONE);
                pairs.extend([(rule, state as u32), (rule, goto), (rule, list)]);
            }
        }
        let by_rule = Lists::grouped(nonterminals, &pairs);
        Some(Ends { by_class, by_rule })
    }
}

/// The class of each cell, such that the cells of a class are equal in each row that is kept, and
/// whether each row is. The rows that are least used are left out where they make too many classes.
fn classify(rows: &Interner, uses: &[usize], cells: usize, most: usize) -> (Vec<u32>, Vec<bool>) {
    let mut classes = Vec::from_iter((0..cells).map(|cell| u32::from(cell > 0)));
    let mut is_kept = vec![false; rows.count()];
    for row in super::longest_first(uses) {
        let mut finer = Interner::default();
        let pairs = classes.iter().zip(rows.get(row as usize));
        let split = pairs.map(|(&class, &rule)| finer.intern(&[class, rule]) as u32);
        let split = split.collect();
        if finer.count() <= most {
            (classes, is_kept[row as usize]) = (split, true);
        }
    }
    (classes, is_kept)
}

/// [`Shortcuts::columns`], and the shortcuts as sparse columns. A rule is never asked for in a state
/// that has no goto on it, so it can use any column that agrees with it in the other states. The
/// column of a ladder's lowest rung thus serves all the rungs above.
fn share_columns(ends: &Ends, states: usize, classes: usize) -> (Vec<u32>, Lists) {
    let nonterminals = ends.by_rule.count();
    let mut columns = Vec::from_iter((0..classes).flat_map(|_| 0..nonterminals as u32));
    let (mut added, mut wanted) = (Lists::default(), Vec::new());
    // For each state, pairs of an end and a shortcut that has it.
    let mut holders = vec![Vec::<(u32, usize)>::new(); states];
    let sizes = Vec::from_iter((0..nonterminals).map(|rule| ends.by_rule.get(rule).len()));
    for rule in super::longest_first(&sizes) {
        let (gotos, _) = ends.by_rule.get(rule as usize).as_chunks::<3>();
        if gotos.iter().all(|&[.., list]| list == NONE) {
            continue;
        }
        for class in 0..classes {
            let mut is_plain = true;
            wanted.clear();
            for &[state, goto, list] in gotos {
                let end = match list {
                    NONE => goto,
                    _ => ends.by_class.get(list as usize)[class],
                };
                is_plain &= end == goto;
                wanted.extend_from_slice(&[state, end]);
            }
            if is_plain {
                continue;
            }
            let mut candidates = holders[wanted[0] as usize].iter().rev();
            let shortcut = match candidates
                .find(|&&(end, shortcut)| end == wanted[1] && covers(added.get(shortcut), &wanted))
            {
                Some(&(_, shortcut)) => shortcut,
                None if added.flat().1.len() > 2 * MOST_ENTRIES => continue,
                None => {
                    for &[state, end] in wanted.as_chunks().0 {
                        holders[state as usize].push((end, added.count()));
                    }
                    added.push(&wanted);
                    added.count() - 1
                }
            };
            columns[class * nonterminals + rule as usize] = (nonterminals + shortcut) as u32;
        }
    }
    (columns, added)
}

/// Whether `column` has all the entries of `part`. Both are sparse, and sorted.
fn covers(column: &[u32], part: &[u32]) -> bool {
    let (mut at, mut of_part) = (0, 0);
    while at < column.len() && of_part < part.len() {
        if column[at] >= part[of_part] {
            if column[at] != part[of_part] || column[at + 1] != part[of_part + 1] {
                return false;
            }
            of_part += 2;
        }
        at += 2;
    }
    of_part == part.len()
}
