//! What the stack adds to a syntax error: a `%hint`, and the bracket that is still open.

use alloc::vec;
use alloc::vec::Vec;

use super::SymbolName;
use crate::tables::{Action, Goto, Language, Symbol, Terminal};
use crate::token::Span;

/// How many symbols of a stack are examined. More would let each error cost the stack's depth.
const REACH: usize = 256;
/// How many reductions of one stack are tried, to see whether a hint fits.
const MOST_REDUCTIONS: usize = 128;

/// The top of a stack before any reduction on the wrong token: where each symbol leads, and its
/// span. Only the last can lead to a fused state. The first serves only as a state to reduce to.
#[derive(Clone, Debug)]
pub(crate) struct StackTop(Vec<(Goto, Span)>);

/// A token whose closer is expected, or was inserted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Opener {
    pub(super) span: Span,
    pub(super) name: SymbolName,
    pub(super) closer: SymbolName,
    pub(super) is_closed_by_repair: bool,
    /// Known once the error has a line and column.
    pub(super) line: Option<usize>,
}

impl StackTop {
    pub(crate) fn new(from_top: impl Iterator<Item = (Goto, Span)>) -> Self {
        // The lowest is there only for its state.
        let mut symbols: Vec<_> = from_top.take(REACH + 1).collect();
        symbols.reverse();
        Self(symbols)
    }

    /// The innermost token that is still open, among those whose closer `is_wanted`.
    pub(super) fn opener(
        &self,
        language: &Language,
        is_wanted: impl Fn(Terminal) -> bool,
    ) -> Option<Opener> {
        // The closers above, as the `)` in `"(" params ")" block`, that no opener has matched yet.
        let mut unmatched = Vec::new();
        for &(target, span) in self.0[1..].iter().rev() {
            let Symbol::Terminal(token) = language.symbol_before(target) else {
                continue;
            };
            match language.symbols.closer(token) {
                Some(closer) if unmatched.last() == Some(&closer) => _ = unmatched.pop(),
                Some(closer) if is_wanted(closer) => {
                    return Some(Opener {
                        span,
                        name: SymbolName::of(language, token),
                        closer: SymbolName::of(language, closer),
                        is_closed_by_repair: false,
                        line: None,
                    });
                }
                _ => {}
            }
            unmatched.extend(is_wanted(token).then_some(token));
        }
        None
    }

    /// The stack as it is, and after each run of reductions that some tokens would call for.
    fn reductions(&self, language: &Language) -> Vec<Vec<Goto>> {
        let tables = &language.tables;
        let mut stacks = vec![Vec::from_iter(self.0.iter().map(|symbol| symbol.0))];
        let mut done = 0;
        while done < stacks.len().min(MOST_REDUCTIONS) {
            let stack = stacks[done].clone();
            done += 1;
            let mut productions = Vec::new();
            let mut note = |action| match action {
                Action::Reduce(it) if !productions.contains(&it) => productions.push(it),
                _ => {}
            };
            match stack[stack.len() - 1] {
                Goto::Reduce(production) => note(Action::Reduce(production)),
                Goto::State(state) => {
                    for terminal in tables.terminals() {
                        match tables.action(state, terminal) {
                            Action::Split(split) => tables.choices(split).for_each(&mut note),
                            action => note(action),
                        }
                    }
                }
            }
            for production in productions {
                let kept = &stack[..stack.len().saturating_sub(tables.length(production))];
                if let Some(&Goto::State(exposed)) = kept.last() {
                    let reduced = [kept, &[tables.goto(exposed, tables.left_side(production))]];
                    let reduced = reduced.concat();
                    if !stacks.contains(&reduced) {
                        stacks.push(reduced);
                    }
                }
            }
        }
        stacks
    }
}

/// The text of the first hint that fits one of the stacks.
pub(super) fn hint(
    language: &Language,
    wrong: Terminal,
    tops: &[StackTop],
) -> Option<&'static str> {
    let mut hints = language.symbols.hints(wrong).peekable();
    hints.peek()?;
    let stacks = Vec::from_iter(tops.iter().flat_map(|top| top.reductions(language)));
    let ends_in = |stack: &[Goto], end: &[Symbol]| {
        let symbols = stack.iter().rev().map(|&it| language.symbol_before(it));
        end.len() < stack.len() && symbols.take(end.len()).eq(end.iter().rev().copied())
    };
    let (text, _) = hints.find(|(_, end)| stacks.iter().any(|stack| ends_in(stack, end)))?;
    Some(text)
}
