//! Names and rules: what errors, recovery and trees need, and a right parse never reads.
//!
//! # Format
//! Symbols are numbered terminals first, then nonterminals.
//!
//! | Field | Kind | Holds |
//! |---|---|---|
//! | terminals | number | how many, with the end of input |
//! | error | number | yacc's `error` terminal, or 0 |
//! | names | strings | of each symbol, and then those that `nodes` adds |
//! | display names | strings | of each terminal, as `expected` lists it; of each nonterminal, its `#[name]` or nothing |
//! | flags | cells | of each symbol: 1 a literal, 2 its value is used, 4 made up, 8 a token declared by name |
//! | value stacks | cells | of each symbol: 1 + the stack that holds its value, or 0 |
//! | starts | cells | the nonterminal of each entry point |
//! | right side bounds | cells | production `p` has the symbols from bound `p` to bound `p + 1` |
//! | right sides | cells | symbols |
//! | alternatives | cells | for each production, the alternative that it writes out |
//! | dprecs | cells | for each production, its `%dprec` or 0 |
//! | named bounds | cells | terminal `t` has the named rules from bound `t` to bound `t + 1` |
//! | named rules | cells | the nonterminals with a `#[name]` that can start with it, outermost first |
//! | nodes | see `nodes` | the kinds and fields of a tree's nodes |
//! | lacks | cells | of each nonterminal, its [`Lack`] from 0; empty if the grammar has no `%recover` |
//! | closers | cells | of each terminal, the terminal that closes it, or 0 |
//! | hint texts | strings | of each `%hint` |
//! | hint tokens | cells | its wrong token, or 0 for any |
//! | hint bounds, hint stacks | cells | the symbols before that token, as for right sides |
//! | inline names | strings | the `#[name]` of each `#[inline]` rule, those with the fewest first tokens first |
//! | inline bounds, inline firsts | cells | the terminals that it can start with, as for right sides |

use alloc::vec::Vec;

use super::blob::{Cells, Reader, Strings};
use super::nodes::NodeTable;
use super::{Nonterminal, Production, Symbol, Terminal};

const LITERAL: usize = 1;
const VALUE_USED: usize = 2;
const MADE_UP: usize = 4;
const NAMED: usize = 8;

/// What a rule does when one of its symbols lacks a value, in a grammar that has a `%recover`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Lack {
    /// It has no value in turn.
    Spreads,
    /// It takes the value of its `%recover`.
    Recovers,
    /// No token that recovery makes up can cause that, for a `%recover` always comes between.
    Shielded,
}

#[derive(Clone, Copy, Debug)]
pub struct Symbols {
    terminals: usize,
    error: usize,
    pub(crate) names: Strings,
    display_names: Strings,
    flags: Cells,
    value_stacks: Cells,
    starts: Cells,
    right_side_bounds: Cells,
    right_sides: Cells,
    alternatives: Cells,
    dprecs: Cells,
    named_bounds: Cells,
    named_rules: Cells,
    pub(crate) nodes: NodeTable,
    lacks: Cells,
    closers: Cells,
    hint_texts: Strings,
    hint_tokens: Cells,
    hint_bounds: Cells,
    hint_stacks: Cells,
    inline_names: Strings,
    inline_bounds: Cells,
    inline_firsts: Cells,
}

impl Symbols {
    pub const fn load(blob: &'static [u8]) -> Self {
        let mut reader = Reader::new(blob);
        Self {
            terminals: reader.number(),
            error: reader.number(),
            names: reader.strings(),
            display_names: reader.strings(),
            flags: reader.cells(),
            value_stacks: reader.cells(),
            starts: reader.cells(),
            right_side_bounds: reader.cells(),
            right_sides: reader.cells(),
            alternatives: reader.cells(),
            dprecs: reader.cells(),
            named_bounds: reader.cells(),
            named_rules: reader.cells(),
            nodes: NodeTable::load(&mut reader),
            lacks: reader.cells(),
            closers: reader.cells(),
            hint_texts: reader.strings(),
            hint_tokens: reader.cells(),
            hint_bounds: reader.cells(),
            hint_stacks: reader.cells(),
            inline_names: reader.strings(),
            inline_bounds: reader.cells(),
            inline_firsts: reader.cells(),
        }
    }

    /// yacc's `error`, if the grammar uses it.
    pub const fn error_terminal(&self) -> Option<Terminal> {
        if self.error == 0 {
            None
        } else {
            Some(Terminal::new(self.error))
        }
    }

    /// The rule's or token's name; for a token declared by use, its text.
    pub fn name(&self, symbol: Symbol) -> &'static str {
        self.names.get(self.code(symbol))
    }

    /// As `ParseError::expected` lists it.
    pub fn expected_as(&self, terminal: Terminal) -> &'static str {
        self.display_names.get(terminal.index())
    }

    /// The rule's `#[name]`, or nothing.
    pub fn display_name(&self, rule: Nonterminal) -> &'static str {
        self.display_names.get(self.terminals + rule.index())
    }

    /// The rules with a `#[name]` whose first token `terminal` can be, outermost first.
    pub fn named_rules_starting_with(
        &self,
        terminal: Terminal,
    ) -> impl Iterator<Item = Nonterminal> + '_ {
        let bound = |index| self.named_bounds.get(index);
        (bound(terminal.index())..bound(terminal.index() + 1))
            .map(|index| Nonterminal::new(self.named_rules.get(index)))
    }

    /// Whether [`Self::expected_as`] is the token's own text.
    pub fn is_literal(&self, terminal: Terminal) -> bool {
        self.flags.get(terminal.index()) & LITERAL != 0
    }

    /// Whether some action needs a text or value of this token that only the input can supply.
    pub fn needs_value(&self, terminal: Terminal) -> bool {
        self.flags.get(terminal.index()) & VALUE_USED != 0
    }

    /// Whether lowering made it up, so that it adds no node to a tree.
    pub fn is_made_up(&self, nonterminal: Nonterminal) -> bool {
        self.flags.get(self.terminals + nonterminal.index()) & MADE_UP != 0
    }

    /// The stack that holds the symbol's value, for [`crate::driver::Actions::discard`].
    pub fn value_stack(&self, symbol: Symbol) -> Option<usize> {
        self.value_stacks.get(self.code(symbol)).checked_sub(1)
    }

    pub fn start_symbol(&self, entry: usize) -> Nonterminal {
        Nonterminal::new(self.starts.get(entry))
    }

    pub fn right_side(
        &self,
        production: Production,
    ) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + '_ {
        self.list(self.right_side_bounds, self.right_sides, production.index())
    }

    /// The alternative that the production writes out, counted from 0.
    pub fn alternative(&self, production: Production) -> usize {
        self.alternatives.get(production.index())
    }

    pub fn dprec(&self, production: Production) -> usize {
        self.dprecs.get(production.index())
    }

    /// The number of the kind that a grammar spells as this name, or else as this literal or regex.
    pub(crate) const fn find_kind(&self, text: &str, is_name: bool) -> Option<usize> {
        let mut code = 1;
        while code < self.nodes.kind_count {
            let flags = if code < self.flags.len() {
                self.flags.get(code)
            } else {
                0
            };
            let has_name = flags & NAMED != 0 || (code >= self.terminals && flags & MADE_UP == 0);
            let is_match = if is_name || (code < self.terminals && !has_name) {
                is_name == has_name && self.names.is(code, text)
            } else {
                flags & LITERAL != 0 && self.display_names.is(code, text)
            };
            if is_match {
                return Some(code);
            }
            code += 1;
        }
        None
    }

    /// Whether any rule has a `%recover`.
    #[inline(always)]
    pub(crate) const fn has_recover(&self) -> bool {
        self.lacks.len() > 0
    }

    pub(crate) fn lack(&self, rule: Nonterminal) -> Lack {
        match self.has_recover().then(|| self.lacks.get(rule.index())) {
            Some(1) => Lack::Recovers,
            Some(2) => Lack::Shielded,
            _ => Lack::Spreads,
        }
    }

    /// The token that closes what `terminal` opens.
    pub(crate) fn closer(&self, terminal: Terminal) -> Option<Terminal> {
        Some(Terminal::new(self.closers.get(terminal.index()))).filter(|&it| it != Terminal::END)
    }

    /// The hints for this wrong token in order: each one's text, and what the stack must end in.
    pub(crate) fn hints(
        &self,
        token: Terminal,
    ) -> impl Iterator<Item = (&'static str, Vec<Symbol>)> + '_ {
        (0..self.hint_tokens.len())
            .filter(move |&hint| [0, token.index()].contains(&self.hint_tokens.get(hint)))
            .map(|hint| {
                let stack = self.list(self.hint_bounds, self.hint_stacks, hint);
                (self.hint_texts.get(hint), stack.collect())
            })
    }

    /// The `#[name]` of each `#[inline]` rule, and the tokens that it can start with.
    pub(crate) fn inline_names(&self) -> impl Iterator<Item = (&'static str, Vec<Symbol>)> + '_ {
        (0..self.inline_bounds.len() - 1).map(|rule| {
            let firsts = self.list(self.inline_bounds, self.inline_firsts, rule);
            (self.inline_names.get(rule), firsts.collect())
        })
    }

    /// The symbols of `members` from bound `index` to the next.
    fn list(
        &self,
        bounds: Cells,
        members: Cells,
        index: usize,
    ) -> impl DoubleEndedIterator<Item = Symbol> + ExactSizeIterator + '_ {
        (bounds.get(index)..bounds.get(index + 1)).map(move |index| {
            let code = members.get(index);
            match code.checked_sub(self.terminals) {
                None => Symbol::Terminal(Terminal::new(code)),
                Some(index) => Symbol::Nonterminal(Nonterminal::new(index)),
            }
        })
    }

    /// The symbol's number among all, terminals first.
    pub(crate) fn code(&self, symbol: Symbol) -> usize {
        match symbol {
            Symbol::Terminal(terminal) => terminal.index(),
            Symbol::Nonterminal(nonterminal) => self.terminals + nonterminal.index(),
        }
    }
}
