//! The lexer's automaton.
//!
//! # Format
//! State 0 is dead, and the plain states follow. Then come the *running* states, which lead back
//! to themselves; the *gated* ones, of which nothing can come but one contextual token; and the
//! *closed* ones, which match, lead nowhere and have no row. The last state stands for "undecided"
//! on the quick path.
//!
//! Column 0 of a row is for a byte past ASCII, and only the quick path uses it. Each other column
//! is for a class of characters.
//!
//! | Field | Kind | Holds |
//! |---|---|---|
//! | invalid | number | the invalid terminal |
//! | asks parser, bytes, line starts | numbers | 1 under `%contextual` or `%hook`; under `%bytes`; if some regex has `^` |
//! | after classes | number | how many classes of tokens `after` tells apart |
//! | run bounds | cells | the states from bound `i` to bound `i + 1` have run `i`; the gated ones follow |
//! | closed | number | the first closed state |
//! | blank | number | a state of skipped text that may be cut anywhere, as white space is; or 0 |
//! | runs | bytes | each [`Run`], at most six |
//! | wide starts | cells | the first code point of each range past ASCII |
//! | wide columns | cells | the column of each such range |
//! | starts | cells | the start state of each context: by mode, then by class, then with the start of a line last |
//! | first | cells | for each context and byte: the state after it, undecided for dead; or the number of states + the terminal that it is |
//! | direct | bytes | with at most 256 states: each row again, with a target for each byte |
//! | byte columns | bytes | the column of each of the 256 bytes |
//! | columns | number | the length of a row |
//! | rows | cells | target states |
//! | shared | cells | where each state's row starts; empty if each has its own, in order |
//! | odd columns | cells | with shared rows: the one column in which a state departs from its row |
//! | odd targets | cells | and its target there |
//! | words | see `words` | the keywords, by a hash |
//! | outcomes | cells | for each state, the terminal that ends there; or invalid + [`SKIP`], [`LINE_BREAK`] or [`ASK_PARSER`]; invalid for the general path |
//! | gates | cells | the terminal of each gated state |
//! | candidates | lists | for each state, the matchers that can win there, best first |
//! | conditions | lists | for each matcher, its conditions: 4 × the start state of a test + 2 if it looks behind + 1 if it is negated |
//! | matchers | cells | five each: the terminal; a change of mode; 0 or 1 + a callback; 0 or 1 + a name of trivia; flags, as in [`Matcher`] |
//! | must close | cells | for each mode, 1 if the text may not end in it |
//! | mode changes | lists | for each mode, pairs of a terminal and its change: 1 to pop, or 2 + a mode to push |
//! | after, brackets, hooked, guard bases | cells | four tables by terminal, each empty if unused: its class; 1 to open or 255 to close; 1 if so; 1 if so |
//! | indent | cells | the three terminals of `%indent`, or nothing |
//! | guarded | cells | three for each guard: its base, its terminal, and 1 if that is contextual + 2 if it needs params |
//! | trivia | strings | the names of `%skip`s |
//! | code strings | strings | the literals in the code of callbacks and guards |
//!
//! A *matcher* is a regex with what a match of it means. *Lists* are cells for the bounds between
//! them, from 0, and then cells for their items.

use alloc::boxed::Box;
use core::fmt;

use super::Source;
use super::general::Questions;
use super::hook::Hook;
use super::runs::Run;
use super::state::ModeChange;
use super::words::Words;
use crate::tables::blob::{Cells, Reader, Strings};
use crate::tables::{Terminal, steps};
use crate::token::Span;

pub(super) const DEAD: usize = 0;
const MOST_RUNS: usize = 6;

/// The outcomes that are no token, as their distance from the invalid terminal.
pub(super) const SKIP: usize = 1;
pub(super) const LINE_BREAK: usize = 2;
/// One of several tokens, some of which are contextual.
pub(super) const ASK_PARSER: usize = 3;

/// Runs the callback with this number on the match at a span.
pub type Callbacks = &'static (dyn Fn(usize, Source<'_>, Span) -> Option<usize> + Sync);
/// The same for a guard that needs no params.
type PlainGuards = &'static (dyn Fn(usize, Source<'_>, Span) -> bool + Sync);

/// The name of a `%skip`, as an index of [`LexerTables::trivia_names`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TriviaId(u32);

impl TriviaId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy)]
pub struct LexerTables {
    pub(super) invalid: usize,
    asks_parser: bool,
    is_bytes: bool,
    has_line_starts: bool,
    after_class_count: usize,
    /// The runs are held by value, so that the optimiser sees them wherever the tables are used.
    /// Spare bounds are 0.
    pub(super) run_bounds: [usize; MOST_RUNS + 1],
    pub(super) closed: usize,
    blank: usize,
    pub(super) runs: [Run; MOST_RUNS],
    pub(super) wide_starts: Cells,
    pub(super) wide_columns: Cells,
    pub(super) starts: Cells,
    first: Cells,
    direct: &'static [[u8; 256]],
    byte_columns: &'static [u8],
    columns: usize,
    rows: Cells,
    shared: Cells,
    odd_columns: Cells,
    odd_targets: Cells,
    pub(super) words: Words,
    pub(super) outcomes: Cells,
    gates: Cells,
    pub(super) candidates: Lists,
    conditions: Lists,
    matchers: Cells,
    must_close: Cells,
    mode_changes: Lists,
    after_classes: Cells,
    brackets: Cells,
    hooked: Cells,
    guard_bases: Cells,
    indent: Cells,
    guarded: Cells,
    pub(crate) trivia: Strings,
    #[cfg(feature = "testing")]
    pub(super) code_strings: Strings,
    callbacks: Callbacks,
    guards: PlainGuards,
    /// Makes the hook, for one text.
    pub(super) hook: Option<fn() -> Box<dyn Hook>>,
}

#[derive(Clone, Copy)]
pub(super) struct Lists {
    bounds: Cells,
    items: Cells,
}

impl Lists {
    const fn load(reader: &mut Reader) -> Self {
        Self {
            bounds: reader.cells(),
            items: reader.cells(),
        }
    }

    #[inline]
    pub(super) fn get(&self, index: usize) -> impl Iterator<Item = usize> {
        (self.bounds.get(index)..self.bounds.get(index + 1)).map(|at| self.items.get(at))
    }
}

/// What a match means.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matcher {
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    pub mode_change: Option<ModeChange>,
    pub callback: Option<usize>,
    pub trivia: Option<TriviaId>,
    /// Flag 1.
    pub is_contextual: bool,
    /// Flag 2: the line breaks in its text count for `%indent`.
    pub has_line_breaks: bool,
    /// Flag 4.
    pub is_hooked_skip: bool,
}

impl Matcher {
    pub(super) fn gives_the_same_as(self, other: Self) -> bool {
        (self.terminal, self.trivia) == (other.terminal, other.trivia)
    }
}

/// A test of the text at the end of a match.
#[derive(Clone, Copy, Debug)]
pub(super) struct Condition {
    /// The state from which the test succeeds if any match can be found.
    pub start: usize,
    pub is_behind: bool,
    pub is_negated: bool,
}

impl LexerTables {
    pub const fn load(blob: &'static [u8], callbacks: Callbacks) -> Self {
        let mut reader = Reader::new(blob);
        let (invalid, asks_parser, is_bytes) =
            (reader.number(), reader.number() != 0, reader.number() != 0);
        let (has_line_starts, after_class_count) = (reader.number() != 0, reader.number());
        let (bounds, closed, blank) = (reader.cells(), reader.number(), reader.number());
        let packed_runs: &[Run] = reader.bytes().as_chunks().0;
        let (mut runs, mut run_bounds) = ([[0; 10]; MOST_RUNS], [0; MOST_RUNS + 1]);
        let mut count = 0;
        while count + 1 < bounds.len() {
            (runs[count], run_bounds[count]) = (packed_runs[count], bounds.get(count));
            count += 1;
        }
        run_bounds[count] = bounds.get(count);
        Self {
            invalid,
            asks_parser,
            is_bytes,
            has_line_starts,
            after_class_count,
            run_bounds,
            closed,
            blank,
            runs,
            wide_starts: reader.cells(),
            wide_columns: reader.cells(),
            starts: reader.cells(),
            first: reader.cells(),
            direct: reader.bytes().as_chunks().0,
            byte_columns: reader.bytes(),
            columns: reader.number(),
            rows: reader.cells(),
            shared: reader.cells(),
            odd_columns: reader.cells(),
            odd_targets: reader.cells(),
            words: Words::load(&mut reader, &runs),
            outcomes: reader.cells(),
            gates: reader.cells(),
            candidates: Lists::load(&mut reader),
            conditions: Lists::load(&mut reader),
            matchers: reader.cells(),
            must_close: reader.cells(),
            mode_changes: Lists::load(&mut reader),
            after_classes: reader.cells(),
            brackets: reader.cells(),
            hooked: reader.cells(),
            guard_bases: reader.cells(),
            indent: reader.cells(),
            guarded: reader.cells(),
            trivia: reader.strings(),
            #[cfg(feature = "testing")]
            code_strings: reader.strings(),
            callbacks,
            guards: &|_, _, _| false,
            hook: None,
        }
    }

    #[must_use]
    pub const fn with_guards(self, guards: PlainGuards) -> Self {
        Self { guards, ..self }
    }

    #[must_use]
    pub const fn with_hook(self, hook: fn() -> Box<dyn Hook>) -> Self {
        Self {
            hook: Some(hook),
            ..self
        }
    }

    /// Whether the lexer may ask which tokens the parser can take.
    #[inline(always)]
    pub const fn asks_parser(&self) -> bool {
        self.asks_parser
    }

    pub const fn is_bytes(&self) -> bool {
        self.is_bytes
    }

    #[inline(always)]
    pub(crate) const fn has_modes(&self) -> bool {
        self.must_close.len() > 1
    }

    #[inline(always)]
    pub(crate) const fn has_after(&self) -> bool {
        self.after_classes.len() > 0
    }

    #[inline(always)]
    pub(crate) const fn has_line_starts(&self) -> bool {
        self.has_line_starts
    }

    #[inline(always)]
    pub(crate) const fn has_indent(&self) -> bool {
        self.indent.len() > 0
    }

    #[inline(always)]
    pub(crate) const fn has_guards(&self) -> bool {
        self.guarded.len() > 0
    }

    #[inline(always)]
    pub(crate) const fn has_hook(&self) -> bool {
        self.hooked.len() > 0
    }

    /// Whether a tree must read a token in one go with the gap before it. With modes it must, since
    /// repair may insert a token after which the gap is lexed in another mode.
    #[inline(always)]
    pub(crate) const fn keeps_gaps_whole(&self) -> bool {
        self.is_stateful() || self.has_modes()
    }

    /// Whether a token is more than its match. It is then read in one go with the gap before it.
    #[inline(always)]
    pub(crate) const fn is_stateful(&self) -> bool {
        self.has_after()
            || self.has_line_starts
            || self.has_indent()
            || self.has_guards()
            || self.has_hook()
    }

    /// The index of a start state.
    #[inline(always)]
    pub(crate) fn context(&self, mode: usize, after_class: u8, is_line_start: bool) -> usize {
        let class = if self.has_after() {
            after_class.into()
        } else {
            0
        };
        (mode * self.after_class_count + class) * (1 + usize::from(self.has_line_starts))
            + usize::from(is_line_start)
    }

    #[inline(always)]
    pub(super) fn first(&self, context: usize, byte: u8) -> usize {
        self.first.get(context * 256 + byte as usize)
    }

    /// The token of one byte that an entry of `first` stands for, if it is not a state.
    #[inline(always)]
    pub(super) fn sole_terminal(&self, first: usize) -> Option<usize> {
        first.checked_sub(self.outcomes.len())
    }

    #[inline(always)]
    pub(super) fn is_blank(&self, state: usize) -> bool {
        self.blank != DEAD && state == self.blank
    }

    #[inline(always)]
    pub(super) fn after_byte(&self, state: usize, byte: u8) -> usize {
        steps::count();
        if !self.direct.is_empty() {
            return self.direct[state][byte as usize] as usize;
        }
        self.target(state, self.byte_columns[byte as usize] as usize)
    }

    #[inline]
    pub(super) fn after_character(&self, state: usize, character: char) -> usize {
        if character.is_ascii() {
            return self.after_byte(state, character as u8);
        }
        steps::count();
        let (mut range, mut count) = (0, self.wide_starts.len());
        while count > 1 {
            let half = count / 2;
            if self.wide_starts.get(range + half) <= character as usize {
                range += half;
            }
            count -= half;
        }
        self.target(state, self.wide_columns.get(range))
    }

    #[inline(always)]
    fn target(&self, state: usize, column: usize) -> usize {
        if self.shared.len() == 0 {
            return self.rows.get(state * self.columns + column);
        }
        let usual = self.rows.get(self.shared.get(state) + column);
        let odd = self.odd_targets.get(state);
        if column == self.odd_columns.get(state) {
            odd
        } else {
            usual
        }
    }

    /// The contextual token that alone can come of a state that is not closed.
    #[inline]
    pub(super) fn gate(&self, state: usize) -> Option<Terminal> {
        let index = (state + self.gates.len()).checked_sub(self.closed)?;
        Some(Terminal::new(self.gates.get(index)))
    }

    /// The best of the matchers in `state` that are `eligible`. A contextual one wins if the parser
    /// `allows` it, and does not allow a better one.
    #[inline]
    pub(super) fn winner(
        &self,
        state: usize,
        mut eligible: impl FnMut(usize) -> bool,
        mut allows: impl FnMut(Terminal) -> bool,
    ) -> Option<usize> {
        let mut best: Option<(usize, Terminal)> = None;
        for index in self.candidates.get(state) {
            let Matcher {
                terminal,
                is_contextual,
                ..
            } = self.matcher(index);
            if best.is_some() && !is_contextual || !eligible(index) {
                continue;
            }
            match terminal {
                None => return Some(index),
                Some(terminal) if !is_contextual => best = Some((index, terminal)),
                Some(terminal) if allows(terminal) => {
                    return Some(
                        best.filter(|best| allows(best.1))
                            .map_or(index, |best| best.0),
                    );
                }
                Some(_) => {}
            }
        }
        best.map(|best| best.0)
    }

    /// The token in a state whose outcome is [`ASK_PARSER`].
    #[inline(never)]
    pub(super) fn soft_winner(&self, state: usize, parser: &mut Questions<'_>) -> Terminal {
        let winner = self.winner(state, |_| true, &mut *parser.can_take);
        winner
            .and_then(|it| self.matcher(it).terminal)
            .unwrap_or(Terminal::new(self.invalid))
    }

    #[inline]
    pub(crate) fn matcher(&self, index: usize) -> Matcher {
        let field = |field| self.matchers.get(index * 5 + field);
        Matcher {
            terminal: (field(0) < self.invalid).then(|| Terminal::new(field(0))),
            mode_change: mode_change(field(1)),
            callback: field(2).checked_sub(1),
            trivia: field(3).checked_sub(1).map(|id| TriviaId(id as u32)),
            is_contextual: field(4) & 1 != 0,
            has_line_breaks: field(4) & 2 != 0,
            is_hooked_skip: field(4) & 4 != 0,
        }
    }

    #[inline]
    pub(super) fn conditions(&self, matcher: usize) -> impl Iterator<Item = Condition> {
        self.conditions.get(matcher).map(|code| Condition {
            start: code >> 2,
            is_behind: code & 2 != 0,
            is_negated: code & 1 != 0,
        })
    }

    /// Where a callback ends the token that starts with the match at `span`. An answer within a
    /// character takes all of it, and one past the end of the text is no end at all.
    pub(super) fn end_by_callback(
        &self,
        callback: usize,
        source: Source<'_>,
        span: Span,
    ) -> Option<usize> {
        source.boundary_from(
            span.end
                .checked_add((self.callbacks)(callback, source, span)?)?,
        )
    }

    /// The names of the `%skip`s that have one.
    pub fn trivia_names(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.trivia.all()
    }

    /// The name of the skipped text in a state whose outcome is [`SKIP`].
    #[inline(always)]
    pub(super) fn trivia_at(&self, state: usize) -> Option<TriviaId> {
        if self.trivia.is_empty() {
            return None;
        }
        self.matcher(self.candidates.get(state).next()?).trivia
    }

    pub(super) fn must_close(&self, mode: usize) -> bool {
        self.must_close.get(mode) == 1
    }

    /// The change that `terminal` makes when it is matched in `mode`.
    pub(super) fn mode_change(&self, mode: usize, terminal: Terminal) -> Option<ModeChange> {
        let (terminal, mut cells) = (self.unguarded(terminal), self.mode_changes.get(mode));
        let mut pairs = core::iter::from_fn(|| cells.next().zip(cells.next()));
        mode_change(pairs.find(|pair| pair.0 == terminal.index())?.1)
    }

    #[inline(always)]
    pub(crate) fn after_class(&self, terminal: Terminal) -> u8 {
        self.after_classes.get(terminal.index()) as u8
    }

    /// 1 if `terminal` opens a bracket of `%indent`, and -1 if it closes one.
    #[inline(always)]
    pub(crate) fn bracket_change(&self, terminal: Terminal) -> i8 {
        self.brackets.get(terminal.index()) as i8
    }

    #[inline(always)]
    pub(crate) fn newline(&self) -> Terminal {
        Terminal::new(self.indent.get(0))
    }

    #[inline(always)]
    pub(crate) fn indent(&self) -> Terminal {
        Terminal::new(self.indent.get(1))
    }

    #[inline(always)]
    pub(crate) fn dedent(&self) -> Terminal {
        Terminal::new(self.indent.get(2))
    }

    pub(super) fn is_hooked(&self, terminal: Terminal) -> bool {
        self.has_hook() && self.hooked.get(terminal.index()) == 1
    }

    /// Whether some guard chooses among the matches of `terminal`.
    #[inline(always)]
    pub(super) fn has_guard(&self, terminal: Terminal) -> bool {
        self.has_guards() && self.guard_bases.get(terminal.index()) == 1
    }

    /// The token that a match of `terminal` is, once the guards have been asked in order.
    #[inline(never)]
    pub(super) fn guarded(
        &self,
        source: Source<'_>,
        mut terminal: Terminal,
        span: Span,
        parser: &mut Questions<'_>,
    ) -> Terminal {
        for guard in 0..self.guarded.len() / 3 {
            let [base, guarded, flags] = [0, 1, 2].map(|field| self.guarded.get(guard * 3 + field));
            let agrees = || {
                if flags & 2 == 0 {
                    (self.guards)(guard, source, span)
                } else {
                    (parser.guards)(guard, span)
                }
            };
            if base == terminal.index()
                && agrees()
                && (flags & 1 == 0 || (parser.can_take)(Terminal::new(guarded)))
            {
                terminal = Terminal::new(guarded);
            }
        }
        terminal
    }

    /// The token whose pattern `terminal` has.
    pub(crate) fn unguarded(&self, terminal: Terminal) -> Terminal {
        let guards = (0..self.guarded.len() / 3).rev();
        guards.fold(terminal, |terminal, guard| {
            match self.guarded.get(guard * 3 + 1) == terminal.index() {
                true => Terminal::new(self.guarded.get(guard * 3)),
                false => terminal,
            }
        })
    }
}

fn mode_change(code: usize) -> Option<ModeChange> {
    match code {
        0 => None,
        1 => Some(ModeChange::Pop),
        push => Some(ModeChange::Push(push - 2)),
    }
}

impl fmt::Debug for LexerTables {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LexerTables").finish_non_exhaustive()
    }
}
