//! Checks on an explanation that share no code with the search or with the trial of fixes.

use std::collections::BTreeSet;

use lr_core::actions::Action;
use lr_core::explain::{Cause, ConflictPair, Derivation, Edit, RivalAction};
use lr_core::grammar::{Algorithm, Grammar, Symbol};
use lr_core::ids::{AlternativeId, StateId, TerminalId};

use crate::support::{Explained, counts, tables};

impl Explained {
    /// Runs each reading on the table, action by action.
    pub fn check_readings(&self) {
        for pair in &self.explanation.conflicts {
            let Some(example) = &pair.example else {
                continue;
            };
            for (side, derivation) in example.derivations.iter().enumerate() {
                let Some(derivation) = derivation else {
                    continue;
                };
                let (state, next, action) = self.replay(derivation);
                assert_eq!((state, next), (pair.state, pair.terminal), "{}", self.text);
                let is_right = match (side, pair.rival) {
                    (0, _) => action == Action::Reduce(pair.reduce),
                    (_, RivalAction::Reduce(rival)) => action == Action::Reduce(rival),
                    (_, RivalAction::Shift(_)) => matches!(action, Action::Shift(_)),
                    (_, RivalAction::Accept) => action == Action::Accept,
                };
                assert!(is_right, "{action:?} in\n{}", self.text);
            }
        }
    }

    /// The state, lookahead and action at the reading's decision.
    fn replay(&self, derivation: &Derivation) -> (StateId, TerminalId, Action) {
        let is_root = |&start| Symbol::Nonterminal(start) == derivation.root().symbol;
        let start = self.grammar.starts.iter().position(is_root).unwrap();
        let (mut stack, mut read, mut steps) = (vec![StateId::new(start)], 0, Vec::new());
        for index in 0..=derivation.nodes.len() {
            let (top, next) = (stack[stack.len() - 1], lookahead(&derivation.tokens, read));
            let is_meant = |action: &Action| match (derivation.nodes.get(index), *action) {
                (Some(node), Action::Reduce(id)) => node.production == Some(id),
                (Some(node), Action::Shift(_)) => node.symbol == Symbol::Terminal(next),
                (node, action) => node.is_none() && action == Action::Accept,
            };
            let action = self.table.actions(top, next).find(is_meant);
            let action =
                action.unwrap_or_else(|| panic!("the table forbids a reading of\n{}", self.text));
            assert!(index != derivation.decision || read == derivation.point);
            steps.push((top, next, action));
            read += usize::from(matches!(action, Action::Shift(_)));
            self.act(&mut stack, action);
        }
        steps[derivation.decision]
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
    pub fn reaches(&self, prefix: &[TerminalId], pair: &ConflictPair, depth: usize) -> bool {
        let tokens = [prefix, &[pair.terminal]].concat();
        let mut seen = BTreeSet::new();
        let mut pending = vec![(0, vec![StateId::new(0)])];
        while let Some((read, stack)) = pending.pop() {
            if read > prefix.len() || stack.len() > depth || !seen.insert((read, stack.clone())) {
                continue;
            }
            let top = stack[stack.len() - 1];
            if read == prefix.len() && top == pair.state {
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
        for pair in cause
            .conflicts
            .iter()
            .map(|&index| &self.explanation.conflicts[index])
        {
            let kernel = &self.table.automaton.state(pair.state).kernel;
            let mut alike = (table.conflicts.iter())
                .filter(|cell| table.automaton.state(cell.state).kernel == *kernel)
                .filter(|cell| {
                    grammar.terminal(cell.terminal).name
                        == self.grammar.terminal(pair.terminal).name
                })
                .filter(|cell| cell.reductions.contains(&pair.reduce));
            let remains = alike.any(|cell| match pair.rival {
                RivalAction::Reduce(rival) => cell.reductions.contains(&rival),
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
