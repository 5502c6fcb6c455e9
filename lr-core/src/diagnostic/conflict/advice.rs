//! What to do about a conflict.

use super::drawing::passage;
use super::{Message, directive};
use crate::explain::{Edit, Kind, Line, Reason};
use crate::grammar::Algorithm;
use crate::ids::AlternativeId;

/// With more declarations than this, those far from a change are left out.
const MOST_DECLARATIONS: usize = 10;

impl Message<'_> {
    pub(super) fn advice(&self) -> Vec<String> {
        let Some(fix) = &self.cause.fix else {
            return self.without_a_fix();
        };
        let (mut inlined, mut shifted, mut rest) = (Vec::new(), Vec::new(), Vec::new());
        for edit in &fix.edits {
            match *edit {
                Edit::Inline(rule) => {
                    inlined.push(format!("`{}`", self.grammar.nonterminal(rule).name))
                }
                Edit::Shift(alternative) => shifted.push(self.marked(alternative, "%shift")),
                Edit::Algorithm(algorithm) => rest.push(self.algorithm(algorithm)),
                Edit::Operand(id, rule) => {
                    let (alternative, rule) = (
                        &self.grammar.alternatives[id.index()],
                        &self.grammar.nonterminal(rule).name,
                    );
                    let start = alternative
                        .text
                        .rsplit_once(' ')
                        .map_or("", |(start, _)| start);
                    let text =
                        format!("to get the first reading, make the operand just one `{rule}`:");
                    rest.push(passage(
                        &text,
                        [format!("{} = {start} {rule}", alternative.rule)],
                    ));
                }
                Edit::Precedence(ref lines, ref marks) => {
                    rest.extend(self.precedence(lines, marks, !inlined.is_empty()))
                }
            }
        }
        let mut advice = Vec::new();
        if !inlined.is_empty() {
            let effect = match self.cause.reason {
                Reason::Precedence => {
                    "so that an alternative takes the precedence of the operator in it"
                }
                _ => {
                    "which puts the choice off until the parser has seen more. The language and the actions stay the same"
                }
            };
            let last = inlined.pop().unwrap_or_default();
            let rules = if inlined.is_empty() {
                last
            } else {
                format!("{} and {last}", inlined.join(", "))
            };
            advice.push(passage(
                &format!("put `#[inline]` on {rules}, {effect}"),
                [],
            ));
        }
        if !shifted.is_empty() {
            let effect = match self.cause.reason {
                Reason::Dangling => format!(
                    "to give {} to the nearest, as most languages do,",
                    self.token
                ),
                Reason::Unknown => {
                    "to shift always, which may reject inputs that need the reduction,".into()
                }
                _ => "to get the second reading always,".into(),
            };
            advice.push(passage(&format!("{effect} add `%shift`:"), shifted));
        }
        advice.append(&mut rest);
        advice
    }

    /// An alternative with something after its symbols.
    fn marked(&self, id: AlternativeId, mark: &str) -> String {
        let alternative = &self.grammar.alternatives[id.index()];
        format!("{} = {} {mark}", alternative.rule, alternative.text)
    }

    fn algorithm(&self, algorithm: Algorithm) -> String {
        let text = match algorithm {
            Algorithm::Ielr => "the grammar needs no change. This keeps such states apart:",
            _ => "the grammar needs no change. The default algorithm has no conflict here:",
        };
        passage(text, [format!("%algorithm {};", algorithm.name())])
    }

    fn precedence(
        &self,
        lines: &[Line],
        marks: &[(AlternativeId, String)],
        follows: bool,
    ) -> Vec<String> {
        let is_changed = |index: usize| lines.get(index).is_some_and(|line| line.is_changed);
        let has_old = lines.iter().any(|line| line.was.is_some());
        let mut block: Vec<String> = Vec::new();
        for (index, line) in lines.iter().enumerate() {
            let is_near = (index.saturating_sub(1)..=index + 1).any(is_changed);
            let members: Vec<_> = line.members.iter().map(|it| it.spelling.as_str()).collect();
            let remark = match line.was {
                None if has_old => "  // new",
                Some(_) if line.is_changed => "  // changed",
                _ => "",
            };
            if is_near || lines.len() <= MOST_DECLARATIONS {
                let words = [line.associativity.directive()].into_iter().chain(members);
                let mut wrapped = super::drawing::wrap(words);
                let last = wrapped.pop().unwrap_or_default();
                block.append(&mut wrapped);
                block.push(format!("{last};{remark}"));
            } else if block.last().is_none_or(|last| last != "// …") {
                block.push("// …".into());
            }
        }
        let mut advice = Vec::new();
        let and = |follows| if follows { "and " } else { "" };
        if (0..lines.len()).any(is_changed) {
            let verb = if has_old {
                "extend the precedence declarations"
            } else {
                "declare precedence before the rules"
            };
            let order = if lines.len() > 1 {
                ", loosest first"
            } else {
                ""
            };
            advice.push(passage(&format!("{}{verb}{order}:", and(follows)), block));
        }
        if !marks.is_empty() {
            let marked = marks
                .iter()
                .map(|(id, name)| self.marked(*id, &format!("%prec {name}")));
            let text = format!(
                "{}name a level with `%prec`:",
                and(follows || !advice.is_empty())
            );
            advice.push(passage(&text, marked));
        }
        let meaning = if self.is_tie() {
            "`%left` chooses the first reading, `%right` the second, and `%nonassoc` rejects the input".into()
        } else {
            format!(
                "you get the second reading if {} is on a later line than the other operator, or on the same `%right` line, and else the first",
                self.token
            )
        };
        advice.push(passage(&meaning, []));
        advice
    }

    fn without_a_fix(&self) -> Vec<String> {
        let rewrite = match self.cause.reason {
            Reason::Cycle(id) if self.grammar.nonterminal(id).kind.is_made_up() => {
                "make what is repeated match at least one token"
            }
            Reason::Cycle(_) => {
                "a rule must not derive itself alone: remove that alternative, or make the symbols beside the rule match at least one token"
            }
            Reason::SameText if self.is_within_one_alternative() => {
                "rewrite the alternative so that each input matches it in just one way"
            }
            Reason::SameText => {
                "remove one of the two, or use one rule for both and tell the cases apart in an action. Precedence never chooses between two reductions"
            }
            Reason::Precedence | Reason::LooseOperand(_) => {
                "give each level of precedence a rule of its own, whose operands are of that level or the next tighter one"
            }
            Reason::Dangling | Reason::Ambiguous => {
                "change the rules so that just one reading is left, for instance with a separator or a closing token"
            }
            Reason::Lookahead | Reason::Unknown => {
                "let the two share a rule for as long as they look alike, so that the choice comes later"
            }
            Reason::WeakAlgorithm | Reason::MergedStates => return Vec::new(),
        };
        let mut advice = vec![passage(rewrite, [])];
        let kind = self.clash.kind();
        let is_stated = self.grammar.expect.or(self.grammar.expect_rr).is_some();
        match self.cause.reason {
            _ if !self.cause.is_error || is_stated => {}
            Reason::Cycle(_) => {}
            Reason::Lookahead | Reason::Unknown => {
                advice.push("or let the parser try both, with `%algorithm glr;`".into());
            }
            _ => {
                let count = self
                    .explanation
                    .conflicts
                    .iter()
                    .filter(|it| it.kind() == kind)
                    .count();
                let reading = if kind == Kind::ShiftReduce {
                    "second"
                } else {
                    "first"
                };
                let all = if count > self.cause.conflicts.len() {
                    ", and accepts the other conflicts of its kind too"
                } else {
                    ""
                };
                let text = format!(
                    "or keep the conflict: `{} {count};` chooses the {reading} reading{all}",
                    directive(kind)
                );
                advice.push(passage(&text, []));
            }
        }
        advice
    }
}
