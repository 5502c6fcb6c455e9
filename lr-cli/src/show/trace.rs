//! The stack, the input and the action of each step.

use std::borrow::Cow;

use lr_core::ids::TerminalId;

use super::escape::visible;
use super::grid::{Cell, Column, Grid};
use super::names::Names;
use crate::output::Style;
use crate::parse::input::Input;
use crate::parse::trace::{Entry, Move, StackKind, Step, Trace};

/// How much of a deep stack and of a long input a row shows.
const WINDOW: usize = 24;

pub struct TraceView<'a> {
    pub names: &'a Names<'a>,
    pub input: &'a Input<'a>,
    pub trace: &'a Trace,
}

impl TraceView<'_> {
    pub fn grid(&self) -> Grid {
        let mut columns = vec![Column::right("Step")];
        columns.extend(match self.trace.kind {
            StackKind::States => vec![Column::left("Stack"), Column::left("Symbols")],
            StackKind::Goals => vec![Column::right("Stack")],
            StackKind::Calls => vec![Column::left("Calls")],
        });
        columns.extend([Column::right("Input"), Column::left("Action")]);
        if self.trace.kind == StackKind::States {
            columns.push(Column::left("Handle"));
        }
        let mut grid = Grid::new(columns);
        for (index, step) in self.trace.steps.iter().enumerate() {
            let mut cells = vec![Cell::from((index + 1).to_string())];
            cells.extend(self.states(step).map(Cell::from));
            let (symbols, handle) = (self.symbols(step), self.handle(step));
            let marked = handle.as_deref().and_then(|it| symbols.strip_suffix(it));
            let style = marked.map(|before| (Style::Marked, before.len()));
            cells.push(Cell {
                text: symbols,
                style,
            });
            cells.push(self.rest(step).into());
            cells.push(match step.action {
                Move::Accept => Cell::styled(Style::Good, self.action(step)),
                Move::Error | Move::Mismatch(_) => Cell::styled(Style::Bad, self.action(step)),
                _ => self.action(step).into(),
            });
            cells.extend(handle.map(Cell::from));
            grid.row(cells);
        }
        grid
    }

    /// The stack with its top first, and under it `bottom`, or `…` if it is too deep to show.
    fn stack<'s>(
        &self,
        step: &Step,
        bottom: &'s str,
        word: impl Fn(Entry) -> Cow<'s, str>,
    ) -> Vec<Cow<'s, str>> {
        let mut entries = self.trace.stacks.top_down(step.stack);
        let mut words: Vec<_> = entries.by_ref().take(WINDOW).map(word).collect();
        let bottom = entries.next().map_or(bottom, |_| "…");
        words.extend((!bottom.is_empty()).then_some(bottom.into()));
        words
    }

    /// The states of an LR parser's stack.
    pub fn states(&self, step: &Step) -> Option<String> {
        (self.trace.kind == StackKind::States).then(|| {
            let number = |entry: Entry| entry.state.map_or(0, |it| it.index()).to_string().into();
            let mut words = self.stack(step, "0", number);
            words.reverse();
            words.join(" ")
        })
    }

    /// The symbols on the stack. As in the Dragon book, the top is on the left for a predictive
    /// parser, and else on the right.
    pub fn symbols(&self, step: &Step) -> String {
        let (bottom, separator) = match self.trace.kind {
            StackKind::States | StackKind::Goals => ("$", " "),
            StackKind::Calls => ("", " > "),
        };
        let mut words = self.stack(step, bottom, |it| self.names.symbol(it.symbol).into());
        if self.trace.kind != StackKind::Goals {
            words.reverse();
        }
        words.join(separator)
    }

    fn token(&self, index: usize) -> Cow<'_, str> {
        match self.input.terminal(index) {
            Some(id) => self.names.terminal(id).into(),
            None => {
                let text: String = self.input.text_of(index).chars().take(WINDOW).collect();
                visible(&text).into_owned().into()
            }
        }
    }

    /// The input that is still to be read.
    pub fn rest(&self, step: &Step) -> String {
        let count = self.input.tokens.len();
        let end = count.min(step.position + WINDOW);
        let mut words: Vec<_> = (step.position..end).map(|it| self.token(it)).collect();
        words.push(if end < count { "…" } else { "$" }.into());
        words.join(" ")
    }

    pub fn handle(&self, step: &Step) -> Option<String> {
        let Move::Reduce(id, _) = step.action else {
            return None;
        };
        Some(self.names.symbols(&self.names.grammar.production(id).rhs))
    }

    pub fn action(&self, step: &Step) -> String {
        let names = self.names;
        let top = self.trace.stacks.pop(step.stack);
        let top = top.map_or("", |(entry, _)| names.symbol(entry.symbol));
        let next = self.token(step.position);
        match step.action {
            Move::Shift(state) => format!("shift {}", state.index()),
            Move::Reduce(id, state) => {
                format!("reduce {}, goto {}", names.numbered(id), state.index())
            }
            Move::Pop => format!("pop {top}"),
            Move::Skip => format!("skip {next}"),
            Move::Insert(symbol, state) => {
                format!("insert {}, goto {}", names.symbol(symbol), state.index())
            }
            Move::Expand(id) => format!("expand {}", names.numbered(id)),
            Move::Match(id) => format!("match {}", names.terminal(id)),
            Move::Try(id) => format!("try {}", names.numbered(id)),
            Move::Mismatch(TerminalId::END) => format!("fail: {next} is left over"),
            Move::Mismatch(id) => format!("fail: {next} is not {}", names.terminal(id)),
            Move::Undo(id) => format!("undo {}", names.numbered(id)),
            Move::Call(id) => format!("call {top}: {}", names.numbered(id)),
            Move::Return => format!("return from {top}"),
            Move::Extend(id) => format!("operator {next}: {}", names.numbered(id)),
            Move::Yield(id) => {
                format!(
                    "return from {top}: {} goes before {next}",
                    names.numbered(id)
                )
            }
            Move::Accept => "accept".to_owned(),
            Move::Error => "error".to_owned(),
        }
    }
}
