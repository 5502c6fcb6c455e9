//! Tokens from text, by the built-in lexer, or from the user's own ([`external`]).
//!
//! The built-in lexer has two paths over one automaton. The [`quick`] one takes a token that ends
//! where the automaton stops, which most do. The [`general`] one knows every feature. All that either
//! remembers from one token to the next is a [`LexState`].

mod bad_string;
pub mod callbacks;
mod constant;
mod dead_ends;
mod external;
mod general;
mod hook;
mod indent;
#[cfg(feature = "testing")]
mod inspect;
mod lexeme;
mod longest;
mod quick;
mod rewind;
mod runs;
mod scan;
mod state;
mod tables;
mod text;
mod trivia;
mod words;

use alloc::boxed::Box;
use alloc::vec::Vec;

pub use constant::{BuiltInLexer, ConstantLexer, Entry};
pub use external::{ConvertLexerError, LexerErrorOf, NoLexerError, TokenItem};
pub(crate) use external::{ItemReader, Items, LexerErrors};
pub use hook::hook;
pub use lexeme::Lexeme;
pub use rewind::Checkpoint;
pub(crate) use state::ModeChange;
pub use state::{LexState, LexStates};
pub use tables::{Callbacks, LexerTables};
pub use text::{Source, Text};
pub(crate) use trivia::Trivia;

use crate::tables::Terminal;
use crate::token::{Guards, LexError, NO_GUARDS, Span, Token, TokenSource};
use dead_ends::DeadEnds;
use general::Questions;
use indent::Line;

#[derive(Clone, Debug)]
pub struct Lexer<'input> {
    tables: &'static LexerTables,
    source: Source<'input>,
    /// What the quick path may read: all the text, or none while dead ends lie ahead, into which
    /// it would run again and again.
    window: &'input [u8],
    position: usize,
    state: LexState,
    /// The top of the state's modes.
    mode: usize,
    rare: Option<Box<RareState>>,
}

/// The part of a lexer that most texts never need.
#[derive(Clone, Debug, Default)]
struct RareState {
    states: LexStates,
    dead_ends: DeadEnds,
    /// What is wrong with the last invalid token.
    lex_error: Option<LexError>,
    is_excerpt: bool,
    /// Only for a tree.
    trivia: Option<Vec<Trivia>>,
    /// How far the lexer had looked when it last left the quick path or went back.
    examined: usize,
}

impl<'input> Lexer<'input> {
    #[inline(always)]
    pub fn new(tables: &'static LexerTables, text: &'input str) -> Self {
        Self::of(tables, Source::Text(text))
    }

    #[inline(always)]
    pub fn of(tables: &'static LexerTables, source: Source<'input>) -> Self {
        Self {
            tables,
            source,
            window: source.bytes(),
            position: 0,
            state: LexState::default(),
            mode: 0,
            rare: None,
        }
    }

    /// Starts within a text, with the `states` of the lexer that the checkpoint comes from.
    pub fn resume(
        tables: &'static LexerTables,
        text: &'input str,
        states: LexStates,
        checkpoint: Checkpoint,
    ) -> Self {
        let mut lexer = Self::new(tables, text);
        lexer.rare().states = states;
        lexer.restore(checkpoint);
        lexer
    }

    /// Says that the text is cut from the middle of a longer one, so has no byte-order mark.
    pub fn mark_as_excerpt(&mut self) {
        self.rare().is_excerpt = true;
    }

    pub fn into_states(self) -> LexStates {
        self.rare.map(|rare| rare.states).unwrap_or_default()
    }

    /// The next token by the general path, or with `stops_at_skips` the next skipped text, where
    /// lexing could go on from a checkpoint after it.
    pub(crate) fn scan(
        &mut self,
        stops_at_skips: bool,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> Lexeme {
        self.general(
            stops_at_skips,
            &mut Questions {
                can_take,
                guards: NO_GUARDS,
            },
        )
    }

    /// No text from here on has had a bearing on any token so far, even on one that was taken back.
    /// The end of the text counts as one byte.
    pub(crate) fn examined(&self) -> usize {
        let earlier = self.rare.as_ref().map_or(0, |rare| rare.examined);
        earlier.max(self.position + 1)
    }

    /// Has [`Self::examined`] count from here.
    pub(crate) fn reset_examined(&mut self) {
        self.rare().examined = 0;
    }

    /// Goes on as if the text ended at `checkpoint`.
    pub(crate) fn end_at(&mut self, mut checkpoint: Checkpoint) {
        self.source = self.source.up_to(checkpoint.position);
        self.rare().dead_ends = DeadEnds::default();
        checkpoint.state.queue = Default::default();
        self.restore(checkpoint);
    }

    #[inline]
    fn move_to(&mut self, position: usize) {
        let horizon = self
            .rare
            .as_ref()
            .map_or(0, |rare| rare.dead_ends.horizon());
        self.window = if position < horizon {
            &[]
        } else {
            self.source.bytes()
        };
        self.position = position;
    }

    fn set_state(&mut self, state: LexState) {
        self.state = state;
        self.mode = self
            .rare
            .as_ref()
            .map_or(0, |rare| rare.states.mode(state.modes));
    }

    fn change_mode(&mut self, change: ModeChange) {
        let mut state = self.state;
        state.modes = self.rare().states.change_mode(state.modes, change);
        self.set_state(state);
    }

    /// Does to the state what a match of `terminal` would.
    fn assume(&mut self, terminal: Terminal) {
        if let Some(change) = self.tables.mode_change(self.mode, terminal) {
            self.change_mode(change);
        }
        self.state.note(self.tables, terminal);
    }

    fn is_at_text_start(&self) -> bool {
        self.position == 0 && !self.rare.as_ref().is_some_and(|rare| rare.is_excerpt)
    }

    /// A byte-order mark takes no place on the first line.
    fn is_at_line_start(&self) -> bool {
        let is_excerpt = self.rare.as_ref().is_some_and(|rare| rare.is_excerpt);
        let follows_mark = !is_excerpt
            && self
                .source
                .text()
                .is_some_and(|text| text.get(..self.position) == Some("\u{feff}"));
        follows_mark
            || quick::starts_line(
                self.source.bytes(),
                self.position,
                self.state.is_within_line,
            )
    }

    fn rare(&mut self) -> &mut RareState {
        self.rare.get_or_insert_default()
    }
}

impl TokenSource for Lexer<'_> {
    type Value = ();

    #[inline(always)]
    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> Token<()> {
        self.next_guarded(can_take, NO_GUARDS)
    }

    #[inline(always)]
    fn next_guarded(
        &mut self,
        can_take: impl FnMut(Terminal) -> bool,
        guards: Guards<'_>,
    ) -> Token<()> {
        self.next_by(self.tables, can_take, guards)
    }

    #[inline(always)]
    fn lex_error(&self, _: Span) -> LexError {
        let error = self.rare.as_ref().and_then(|rare| rare.lex_error.clone());
        error.unwrap_or(LexError::NoMatch)
    }

    #[inline(always)]
    fn reported_as(&self, last: Terminal) -> Terminal {
        let has_ended = self.state.line == Line::Ended && last.index() != self.tables.invalid;
        if has_ended { Terminal::END } else { last }
    }

    #[inline(always)]
    fn text(&self) -> Option<&str> {
        self.source.text()
    }
}
