//! Checks on an explanation that share no code with the search or with the trial of fixes.

use std::collections::BTreeSet;

use lr_core::actions::Action;
use lr_core::explain::{Cause, Clash, Edit, Reading, Rival};
use lr_core::grammar::{Algorithm, Grammar, Symbol};
use lr_core::ids::{AlternativeId, StateId, TerminalId};

use crate::support::{Explained, counts, tables};

impl Explained {
    /// Runs each reading on the table, action by action.
    pub fn check_readings(&self) {
        for clash in &self.explanation.conflicts {
            let Some(example) = &clash.example else {
                continue;
            };
            for (side, reading) in example.readings.iter().enumerate() {
                let Some(reading) = reading else { continue };
                let (state, next, action) = self.replay(reading);
                assert_eq!(
                    (state, next),
                    (clash.state, clash.terminal),
                    "{}",
                    self.text
                );
                let is_right = match (side, clash.rival) {
                    (0, _) => action == Action::Reduce(clash.reduce),
                    (_, Rival::Reduce(rival)) => action == Action::Reduce(rival),
                    (_, Rival::Shift(_)) => matches!(action, Action::Shift(_)),
                    (_, Rival::Accept) => action == Action::Accept,
                };
                assert!(is_right, "{action:?} in\n{}", self.text);
            }
        }
    }

    /// The state, lookahead and action at the reading's decision.
    fn replay(&self, reading: &Reading) -> (StateId, TerminalId, Action) {
        let is_root = |&start| Symbol::Nonterminal(start) == reading.root().symbol;
        let start = self.grammar.starts.iter().position(is_root).unwrap();
        let (mut stack, mut read, mut steps) = (vec![StateId::new(start)], 0, Vec::new());
        for index in 0..=reading.nodes.len() {
            let (top, next) = (stack[stack.len() - 1], lookahead(&reading.tokens, read));
            let is_meant = |action: &Action| match (reading.nodes.get(index), *action) {
                (Some(node), Action::Reduce(id)) => node.production == Some(id),
                (Some(node), Action::Shift(_)) => node.symbol == Symbol::Terminal(next),
                (node, action) => node.is_none() && action == Action::Accept,
            };
            let action = self.table.actions(top, next).find(is_meant);
            let action =
                action.unwrap_or_else(|| panic!("the table forbids a reading of\n{}", self.text));
            assert!(index != reading.decision || read == reading.point);
            steps.push((top, next, action));
            read += usize::from(matches!(action, Action::Shift(_)));
            self.act(&mut stack, action);
        }
        steps[reading.decision]
    }

    fn act(&self, stack: &mut Vec<StateId>, action: Action) {
        match action {
            Action::Shift(target) => stack.push(target),
            Action::Reduce(id) => {
                let production = self.grammar.production(id);
                stack.truncate(stack.len() - production.rhs.len());
                let below = self.table.automaton.state(stack[stack.len() - 1]);
                stack.push(
                    below
                        .successor(Symbol::Nonterminal(production.lhs))
                        .unwrap(),
                );
            }
            Action::Accept => {}
        }
    }

    /// Whether some run on `prefix`, with the conflict's token after it, comes to the conflict.
    /// It tries every choice, on stacks up to `depth`.
    pub fn reaches(&self, prefix: &[TerminalId], clash: &Clash, depth: usize) -> bool {
        let tokens = [prefix, &[clash.terminal]].concat();
        let mut seen = BTreeSet::new();
        let mut pending = vec![(0, vec![StateId::new(0)])];
        while let Some((read, stack)) = pending.pop() {
            if read > prefix.len() || stack.len() > depth || !seen.insert((read, stack.clone())) {
                continue;
            }
            let top = stack[stack.len() - 1];
            if read == prefix.len() && top == clash.state {
                return true;
            }
            for action in self.table.actions(top, tokens[read]) {
                let mut stack = stack.clone();
                self.act(&mut stack, action);
                pending.push((
                    read + usize::from(matches!(action, Action::Shift(_))),
                    stack,
                ));
            }
        }
        false
    }

    /// Makes each fix in the grammar's text, as a user would, and builds that. Returns how many
    /// there were.
    pub fn check_fixes(&self) -> usize {
        let causes = self
            .explanation
            .causes
            .iter()
            .filter(|cause| cause.fix.is_some());
        causes.map(|cause| self.check_fix(cause)).count()
    }

    fn check_fix(&self, cause: &Cause) {
        let text = self.fixed(cause);
        let ((grammar, table), (sr, rr)) = (tables(&text), self.counts());
        let context = format!("{}\nbecame\n{text}", self.text);
        if grammar.algorithm == self.grammar.algorithm {
            let left = counts(&table);
            assert!(
                left.0 + left.1 + cause.conflicts.len() <= sr + rr,
                "{context}"
            );
            return;
        }
        // Splitting states can multiply the conflicts of other causes.
        for clash in cause
            .conflicts
            .iter()
            .map(|&index| &self.explanation.conflicts[index])
        {
            let kernel = &self.table.automaton.state(clash.state).kernel;
            let mut alike = (table.conflicts.iter())
                .filter(|cell| table.automaton.state(cell.state).kernel == *kernel)
                .filter(|cell| {
                    grammar.terminal(cell.terminal).name
                        == self.grammar.terminal(clash.terminal).name
                })
                .filter(|cell| cell.reductions.contains(&clash.reduce));
            let remains = alike.any(|cell| match clash.rival {
                Rival::Reduce(rival) => cell.reductions.contains(&rival),
                _ => cell.shift,
            });
            assert!(!remains, "{context}");
        }
    }

    /// The grammar with a cause's fix. Its rules may have no parameters or attributes.
    pub fn fixed(&self, cause: &Cause) -> String {
        let mut draft = Draft::of(&self.grammar);
        let name = |rule| self.grammar.nonterminal(rule).name.clone();
        for edit in &cause.fix.as_ref().unwrap().edits {
            match edit {
                Edit::Algorithm(algorithm) => draft.algorithm = *algorithm,
                Edit::Inline(rule) => draft.inlined.push(name(*rule)),
                Edit::Shift(id) => draft.alternatives[id.index()].marks += " %shift",
                Edit::Move(id, rule) => draft.alternatives[id.index()].rule = name(*rule),
                Edit::Operand(id, rule) => {
                    let symbols = &mut draft.alternatives[id.index()].symbols;
                    symbols.replace_range(symbols.rfind(' ').unwrap() + 1.., &name(*rule));
                }
                Edit::Precedence(lines, marks) => {
                    let lines = lines.iter().map(|line| {
                        let members = line.members.iter().map(|it| it.spelling.as_str());
                        declaration(line.associativity.directive(), members)
                    });
                    draft.declarations = lines.collect();
                    for (id, level) in marks {
                        draft.alternatives[id.index()].prec = Some(level.clone());
                    }
                }
            }
        }
        draft.text(&self.grammar)
    }
}

pub fn lookahead(tokens: &[TerminalId], at: usize) -> TerminalId {
    tokens.get(at).copied().unwrap_or(TerminalId::END)
}

fn declaration<'a>(directive: &str, members: impl Iterator<Item = &'a str>) -> String {
    format!("{directive} {};\n", members.collect::<Vec<_>>().join(" "))
}

/// The text of a grammar, in pieces.
struct Draft {
    algorithm: Algorithm,
    declarations: String,
    inlined: Vec<String>,
    alternatives: Vec<Alternative>,
}

struct Alternative {
    rule: String,
    symbols: String,
    prec: Option<String>,
    marks: String,
}

impl Draft {
    fn of(grammar: &Grammar) -> Self {
        let levels = grammar.levels.iter().map(|level| {
            let members = level.members.iter().map(|it| it.spelling.as_str());
            declaration(level.associativity.directive(), members)
        });
        let alternatives = grammar
            .alternatives
            .iter()
            .enumerate()
            .map(|(index, written)| {
                let shifts = (grammar.productions.iter())
                    .any(|it| it.alternative == AlternativeId::new(index) && it.yields_to_shift);
                Alternative {
                    rule: written.rule.clone(),
                    symbols: written.text.clone(),
                    prec: written.prec.clone(),
                    marks: if shifts { " %shift" } else { "" }.into(),
                }
            });
        Self {
            algorithm: grammar.algorithm,
            declarations: levels.collect(),
            inlined: Vec::new(),
            alternatives: alternatives.collect(),
        }
    }

    fn text(&self, grammar: &Grammar) -> String {
        let mut text = format!(
            "%algorithm {};\n{}",
            self.algorithm.name(),
            self.declarations
        );
        let mut written = BTreeSet::new();
        for rule in grammar
            .alternatives
            .iter()
            .map(|it| &it.rule)
            .filter(|&rule| written.insert(rule))
        {
            if self.inlined.contains(rule) {
                text += "#[inline] ";
            }
            if grammar
                .starts
                .iter()
                .any(|&id| grammar.nonterminal(id).name == *rule)
            {
                text += "pub ";
            }
            text += &format!("{rule} =");
            for it in self.alternatives.iter().filter(|it| it.rule == *rule) {
                let prec = it.prec.as_ref().map(|level| format!(" %prec {level}"));
                text += &format!(" | {}{}{}", it.symbols, prec.unwrap_or_default(), it.marks);
            }
            text += ";\n";
        }
        text
    }
}
