//! What to do about a conflict.

use super::drawing::{passage, wrap};
use super::{Dialect, Message};
use crate::explain::{Edit, Effect, Kind, Line, Overlap, Reason};
use crate::grammar::{Algorithm, Grammar};
use crate::ids::{AlternativeId, NonterminalId};

/// With more declarations than this, those far from a change are left out.
const MOST_DECLARATIONS: usize = 10;

impl Message<'_> {
    pub(super) fn advice(&self) -> Vec<String> {
        let Some(fix) = &self.cause.fix else {
            let rewrite = self.read_the_wider().or_else(|| self.rewrite());
            return [rewrite, self.dprec(), self.escape()]
                .into_iter()
                .flatten()
                .collect();
        };
        let (mut inlined, mut shifted, mut advice) = (Vec::new(), Vec::new(), Vec::new());
        for edit in &fix.edits {
            match *edit {
                Edit::Inline(rule) => inlined.push(rule),
                Edit::Shift(alternative) => shifted.push(self.marked(alternative, "%shift")),
                Edit::Algorithm(algorithm) => advice.push(self.algorithm(algorithm)),
                Edit::Operand(alternative, rule) => advice.push(self.operand(alternative, rule)),
                Edit::Move(alternative, rule) => advice.push(self.moved(alternative, rule)),
                Edit::Precedence(ref lines, ref marks) => {
                    advice = self.precedence(lines, marks, !inlined.is_empty());
                    advice.push(self.meaning(&fix.effect));
                    advice.extend(guess(lines));
                }
            }
        }
        if !inlined.is_empty() {
            advice.insert(0, self.inline(&inlined));
        }
        if !shifted.is_empty() {
            advice.push(self.shift(shifted));
        }
        if let Some(sentence) = &fix.effect.rejects {
            advice.push(passage(
                "the parser then rejects inputs such as this:",
                self.input(sentence, None),
            ));
        }
        if matches!(self.cause.reason, Reason::SameText | Reason::Ambiguous) {
            advice.extend(self.dprec());
        }
        if self.cause.reason == Reason::Unknown {
            advice.extend(self.escape());
        }
        advice
    }

    fn name(&self, rule: NonterminalId) -> &str {
        &self.grammar.nonterminal(rule).name
    }

    /// An alternative with something after its symbols.
    fn marked(&self, id: AlternativeId, mark: &str) -> String {
        let alternative = &self.grammar.alternatives[id.index()];
        (self.dialect).alternative(
            self.grammar,
            &alternative.rule,
            &format!("{} {mark}", alternative.text),
        )
    }

    fn algorithm(&self, algorithm: Algorithm) -> String {
        let text = match algorithm {
            Algorithm::Ielr => "the rules need no change. This keeps such states apart:",
            _ => "the rules need no change. The default algorithm has no conflict here:",
        };
        passage(text, [self.dialect.algorithm(algorithm)])
    }

    fn inline(&self, rules: &[NonterminalId]) -> String {
        let effect = match self.cause.reason {
            Reason::Lookahead => "so that the choice waits until the parser has seen more",
            _ => "so that each use takes the precedence of the operator in it",
        };
        if self.dialect != Dialect::Native {
            let names = rules.iter().map(|&rule| format!("`{}`", self.name(rule)));
            let names = names.collect::<Vec<_>>().join(" and ");
            return passage(
                &format!("replace each use of {names} by its alternatives, {effect}"),
                [],
            );
        }
        let text = format!("write `#[inline]`, {effect}:");
        passage(
            &text,
            rules
                .iter()
                .map(|&rule| format!("#[inline] {} = …", self.name(rule))),
        )
    }

    fn shift(&self, alternatives: Vec<String>) -> String {
        let effect = match self.cause.reason {
            Reason::Dangling => format!("to give {} to the nearest one", self.token),
            _ if self.pair.is_ambiguous() => "to get the second reading always".into(),
            _ => "to shift always".into(),
        };
        match self.dialect {
            Dialect::Yacc | Dialect::Grmtools => {
                let how = self.expect().unwrap_or("change nothing".into());
                passage(&format!("{effect}, as yacc does, {how}"), [])
            }
            _ => passage(&format!("{effect}, add `%shift`:"), alternatives),
        }
    }

    fn operand(&self, id: AlternativeId, rule: NonterminalId) -> String {
        let (alternative, rule) = (&self.grammar.alternatives[id.index()], self.name(rule));
        let start = alternative
            .text
            .rsplit_once(' ')
            .map_or("", |(start, _)| start);
        let text = format!("to get the first reading, make the operand just one `{rule}`:");
        passage(
            &text,
            [self
                .dialect
                .alternative(self.grammar, &alternative.rule, &format!("{start} {rule}"))],
        )
    }

    fn moved(&self, id: AlternativeId, rule: NonterminalId) -> String {
        let (alternative, rule) = (&self.grammar.alternatives[id.index()], self.name(rule));
        let text = format!(
            "to get the second reading, move the alternative from `{}` to `{rule}`, after which it cannot be an operand itself:",
            alternative.rule
        );
        passage(
            &text,
            [self
                .dialect
                .alternative(self.grammar, rule, &format!("… | {}", alternative.text))],
        )
    }

    /// `follows`: it is not the first step of the fix.
    fn precedence(
        &self,
        lines: &[Line],
        marks: &[(AlternativeId, String)],
        follows: bool,
    ) -> Vec<String> {
        let mut advice = Vec::new();
        let and = |follows| if follows { "and " } else { "" };
        if lines.iter().any(|line| line.is_changed) {
            let verb = match self.grammar.levels.len() {
                0 => "declare precedence before the rules",
                _ => "extend the precedence declarations",
            };
            let order = if lines.len() > 1 {
                ", loosest first"
            } else {
                ""
            };
            advice.push(passage(
                &format!("{}{verb}{order}:", and(follows)),
                declarations(self.grammar, lines, self.dialect),
            ));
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
        advice
    }

    /// Which reading the declarations choose, and how to get the other.
    fn meaning(&self, effect: &Effect) -> String {
        let example = self.pair.example.as_ref();
        let token = &self.token;
        let text = match (self.cause.reason, effect.shifts) {
            _ if effect.rejects.as_ref() == example.map(|example| &example.tokens) => {
                "`%nonassoc` allows neither reading. `%left` gives the first, and `%right` the second".into()
            }
            (Reason::Associativity, false) => "that gives the first reading, and `%right` gives the second".into(),
            (Reason::Associativity, true) => "that gives the second reading, and `%left` gives the first".into(),
            (_, false) => format!("that gives the first reading. For the second, put {token} on a later line than the other operator"),
            (_, true) => format!("that gives the second reading. For the first, put {token} on an earlier line than the other operator"),
        };
        passage(&text, [])
    }

    /// Advice for two rules that look alike. It is no [`Edit`], because nothing can prove that one
    /// rule matches all that the other does.
    fn read_the_wider(&self) -> Option<String> {
        let is_undecided = matches!(self.cause.reason, Reason::Lookahead | Reason::Unknown);
        let Overlap {
            parent,
            narrow,
            wide,
        } = self.cause.overlap.filter(|_| is_undecided)?;
        let [parent, narrow, wide] = [parent, narrow, wide].map(|rule| self.name(rule));
        let text = format!(
            "in `{parent}`, `{narrow}` and `{wide}` look alike until a later token, as an assignment's target and an expression do. If `{wide}` can match all that `{narrow}` does, read `{wide}` in both places, and check in the action that it has the form of `{narrow}`"
        );
        Some(passage(&text, []))
    }

    /// How GLR can choose between the two readings of an ambiguity.
    fn dprec(&self) -> Option<String> {
        let competing = self
            .pair
            .example
            .as_ref()?
            .competing_productions(self.grammar)?;
        let [first, second] = competing.map(|id| self.grammar.production(id));
        if !self.cause.is_error
            || self.grammar.algorithm == Algorithm::Glr
            || self.dialect == Dialect::Grmtools
            || matches!(self.cause.reason, Reason::Cycle(_))
            || first.lhs != second.lhs
            || first.alternative == second.alternative
        {
            return None;
        }
        // Bison compares two alternatives only if both have a rank.
        let marks = match self.dialect {
            Dialect::Yacc => vec![
                self.marked(first.alternative, "%dprec 2"),
                self.marked(second.alternative, "%dprec 1"),
            ],
            _ => vec![self.marked(first.alternative, "%dprec 1")],
        };
        let text = format!(
            "or let the parser try both, with `{}`, and prefer the first reading where both fit:",
            self.dialect.algorithm(Algorithm::Glr)
        );
        Some(passage(&text, marks))
    }

    /// Advice where no edit is known to work.
    fn rewrite(&self) -> Option<String> {
        let text = match self.cause.reason {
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
                "change one of the two so that it no longer matches this text, or use one rule for both and tell the cases apart in an action"
            }
            Reason::Associativity | Reason::Precedence | Reason::LooseOperand(_) => {
                "give each level of precedence a rule of its own, whose operands are of that level or the next tighter one"
            }
            Reason::Dangling | Reason::Ambiguous => {
                "change the rules so that just one reading is left, for instance with a separator or a closing token"
            }
            Reason::Lookahead | Reason::Unknown => {
                "let the two share a rule for as long as they look alike, so that the choice comes later"
            }
            Reason::WeakAlgorithm | Reason::MergedStates => return None,
        };
        Some(passage(text, []))
    }

    /// How to live with the conflict.
    fn escape(&self) -> Option<String> {
        if !self.cause.is_error || self.grammar.expect.or(self.grammar.expect_rr).is_some() {
            return None;
        }
        match self.cause.reason {
            Reason::Cycle(_) | Reason::WeakAlgorithm | Reason::MergedStates => None,
            Reason::Lookahead | Reason::Unknown => {
                let glr = self.dialect.algorithm(Algorithm::Glr);
                Some(format!("or let the parser try both, with `{glr}`"))
            }
            // `%expect` would hide the other causes as well.
            _ if self.count_of_its_kind() > self.cause.conflicts.len() => None,
            _ => {
                let reading = match self.pair.kind() {
                    Kind::ShiftReduce => "second",
                    Kind::ReduceReduce => "first",
                };
                Some(passage(
                    &format!(
                        "or, to get the {reading} reading always, {}",
                        self.expect()?
                    ),
                    [],
                ))
            }
        }
    }

    fn count_of_its_kind(&self) -> usize {
        let conflicts = self.explanation.conflicts.iter();
        conflicts.filter(|it| it.kind() == self.pair.kind()).count()
    }

    /// `None` if Bison would refuse the count: outside GLR it allows no reduce/reduce conflict.
    fn expect(&self) -> Option<String> {
        let (kind, dialect) = (self.pair.kind(), self.dialect);
        let mut pairs = self.explanation.conflicts.iter();
        if dialect == Dialect::Yacc
            && self.grammar.algorithm != Algorithm::Glr
            && pairs.any(|it| it.kind() == Kind::ReduceReduce)
        {
            return None;
        }
        let count = self.count_of_its_kind();
        let text = format!(
            "keep the conflict with `{} {count}{}`",
            dialect.expect(kind),
            dialect.end()
        );
        match count > self.cause.conflicts.len() {
            true => Some(text + ", which lets the others of its kind pass too"),
            false => Some(text),
        }
    }
}

/// A warning, unless there is just one operator and so no order.
fn guess(lines: &[Line]) -> Option<String> {
    let operators: usize = lines.iter().map(|line| line.members.len()).sum();
    let text = "the order is a guess, from what such operators mean elsewhere: check it against your language";
    (operators > 1 && lines.iter().any(|line| line.is_changed)).then(|| passage(text, []))
}

fn declarations(grammar: &Grammar, lines: &[Line], dialect: Dialect) -> Vec<String> {
    const GAP: &str = "// …";
    let is_changed = |index: usize| lines.get(index).is_some_and(|line| line.is_changed);
    let has_old = lines.iter().any(|line| line.was.is_some());
    let mut block: Vec<String> = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        let is_near = (index.saturating_sub(1)..=index + 1).any(is_changed);
        if !is_near && lines.len() > MOST_DECLARATIONS {
            if block.last().is_none_or(|last| last != GAP) {
                block.push(GAP.into());
            }
            continue;
        }
        let remark = match line.was {
            _ if dialect == Dialect::Textbook => "",
            None if has_old => "  // new",
            Some(_) if line.is_changed => "  // changed",
            _ => "",
        };
        let members = line
            .members
            .iter()
            .map(|member| dialect.symbols(grammar, &member.spelling));
        let words: Vec<_> = [dialect.associativity(line.associativity).to_owned()]
            .into_iter()
            .chain(members)
            .collect();
        block.extend(wrap(words.iter().map(String::as_str)));
        if let Some(last) = block.last_mut() {
            *last = format!("{last}{}{remark}", dialect.end());
        }
    }
    block
}
