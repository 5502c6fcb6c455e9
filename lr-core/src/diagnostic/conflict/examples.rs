//! The notes that show a conflict's inputs and their trees.

use super::Message;
use super::drawing::{POINT, draw, passage, wrap};
use crate::diagnostic::phrases::written;
use crate::explain::{Reason, RivalAction};
use crate::grammar::{NonterminalKind, Symbol};
use crate::ids::{ProductionId, TerminalId};

/// How many tokens of a long example show, on each side of the point.
const CONTEXT: usize = 40;

impl Message<'_> {
    pub(super) fn examples(&self) -> Vec<String> {
        let choices = self.choices();
        let Some(example) = &self.pair.example else {
            let text = format!(
                "with {} next, the parser can {}, or {}. No short input leads there",
                self.token, choices[0], choices[1]
            );
            return vec![passage(&text, [])];
        };
        let input = self.input(&example.tokens, Some(example.point));
        let trees = (example.sketches(self.grammar))
            .map(|sketch| sketch.map_or(Vec::new(), |it| draw(&it)));
        if example.is_ambiguous() {
            let intro = format!(
                "this input can be read in two ways, and the parser must choose at the {POINT}"
            );
            let mut notes = vec![passage(&intro, input)];
            if trees[0] == trees[1] {
                let text = format!(
                    "both are {}, but they differ in which of its optional or repeated parts match",
                    written(self.grammar, self.written_productions[0])
                );
                let text = if self.is_within_one_alternative() {
                    text
                } else {
                    format!("the parser can {}, or {}", choices[0], choices[1])
                };
                notes.push(passage(&text, trees[0].clone()));
                return notes;
            }
            let [first, second] = trees;
            notes.push(passage(&format!("first reading: {}", choices[0]), first));
            notes.push(passage(&format!("second reading: {}", choices[1]), second));
            return notes;
        }
        let mut notes = Vec::new();
        for ((derivation, choice), tree) in example.derivations.iter().zip(&choices).zip(trees) {
            let Some(derivation) = derivation else {
                continue;
            };
            let opening = if notes.is_empty() {
                "at the • in this input"
            } else {
                "but in this one"
            };
            let mut block = self.input(&derivation.tokens, Some(derivation.point));
            let is_input = |line: &String| {
                block.len() == 1 && line.split_whitespace().eq(block[0].split_whitespace())
            };
            if tree.first().is_some_and(is_input) {
                block = tree;
            } else {
                block.push("read as".into());
                block.extend(tree);
            }
            notes.push(passage(
                &format!("{opening} the parser must {choice}:"),
                block,
            ));
        }
        match example.derivations.each_ref().map(Option::is_some) {
            [true, true] => {}
            [false, false] => {
                let text = format!(
                    "at the {POINT} in this input the parser can {}, or {}:",
                    choices[0], choices[1]
                );
                notes.push(passage(&text, input));
            }
            [has_first, _] => {
                let unused = &choices[usize::from(has_first)];
                let though = match self.cause.reason {
                    Reason::WeakAlgorithm => "that is never right",
                    _ => "no short input needs that",
                };
                notes.push(passage(
                    &format!("the tables also let it {unused}, though {though}"),
                    [],
                ));
            }
        }
        notes
    }

    /// The two actions, to follow "the parser can".
    fn choices(&self) -> [String; 2] {
        let parts = |side: usize, id: ProductionId| {
            let lhs = self.grammar.nonterminal(self.grammar.production(id).lhs);
            (
                lhs.kind,
                written(self.grammar, self.written_productions[side]),
            )
        };
        let reduce = |side, id| match parts(side, id) {
            (NonterminalKind::Rule | NonterminalKind::Instance, host) => {
                format!("finish {host} (reduce)")
            }
            (NonterminalKind::Repetition, host)
                if self.grammar.production(id).rhs.first()
                    == Some(&Symbol::Nonterminal(self.grammar.production(id).lhs)) =>
            {
                format!("add to a list in {host} (reduce)")
            }
            (NonterminalKind::Repetition, host) => format!("begin a list in {host} (reduce)"),
            (NonterminalKind::Fragment, host) => format!("finish a part of {host} (reduce)"),
            (NonterminalKind::MidRuleAction, host) => {
                format!("run the action in the middle of {host} (reduce)")
            }
        };
        let rival = match self.pair.rival {
            RivalAction::Shift(id) => {
                format!("take {} as part of {} (shift)", self.token, parts(1, id).1)
            }
            RivalAction::Accept => "accept the input as it is".into(),
            RivalAction::Reduce(id) => reduce(1, id),
        };
        [reduce(0, self.pair.reduce), rival]
    }

    pub(super) fn input(&self, tokens: &[TerminalId], marked: Option<usize>) -> Vec<String> {
        let point = marked.unwrap_or(0);
        let spelling = |&id: &TerminalId| self.grammar.spelling(Symbol::Terminal(id));
        let (start, end) = (
            point.saturating_sub(CONTEXT),
            tokens.len().min(point + CONTEXT),
        );
        let mut words = Vec::from_iter((start > 0).then(|| "…".to_owned()));
        words.extend(tokens[start..point].iter().map(spelling));
        words.extend(marked.map(|_| POINT.into()));
        words.extend(tokens[point..end].iter().map(spelling));
        words.extend((end < tokens.len()).then(|| "…".to_owned()));
        words.extend(tokens.is_empty().then(|| "(no tokens)".to_owned()));
        wrap(words.iter().map(String::as_str))
    }
}
