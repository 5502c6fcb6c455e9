//! `%indent`: where lines end, and how their indentation opens and closes blocks, by Python's rule.
//!
//! ```text
//! if a:⏎··b⏎⏎c      "if" a ":" NEWLINE INDENT b NEWLINE DEDENT c NEWLINE
//! ```
//!
//! A `NEWLINE` is its line break, or empty at the end of the text. An `INDENT` lies just before the
//! first token of its line. A `DEDENT` lies just after the `NEWLINE` before it, so that the span of a
//! block leaves out the blank lines and comments that follow it.

use super::state::{LexState, LexStates, ListId, Lists, Queued};
use super::{LexerTables, runs};
use crate::tables::Terminal;
use crate::token::IndentError;

const TAB_STOP: usize = 8;
const FORM_FEED: u8 = 0x0c;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) enum Line {
    /// It has no token yet, so its indentation is still to be compared with the open blocks.
    #[default]
    Start,
    /// Its indentation has been dealt with, and its first token comes next.
    Indented,
    Within,
    /// Within, but recovery has dropped symbols, so the brackets that are open may never close.
    InDoubt,
    /// The text has ended, and the tokens that close it are being given.
    Ended,
}

/// The white space at the start of a line. Comparing it in two ways, with a tab as up to eight
/// columns and as one, shows when the order of two lines depends on the width of a tab.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Indentation {
    columns: u16,
    characters: u16,
}

impl Indentation {
    /// That of the line that starts at `start`, and where it ends. `u16::MAX` stands for too much.
    #[inline(always)]
    pub(super) fn measure(bytes: &[u8], start: usize) -> (Self, usize) {
        let mut end = runs::pass_repeats(b' ', bytes, start);
        let (mut columns, mut characters) = (end - start, end - start);
        loop {
            (columns, characters) = match bytes.get(end) {
                Some(b' ') => (columns + 1, characters + 1),
                Some(b'\t') => ((columns / TAB_STOP + 1) * TAB_STOP, characters + 1),
                Some(&FORM_FEED) => (0, 0),
                _ => break,
            };
            end += 1;
        }
        let [columns, characters] =
            [columns, characters].map(|it| u16::try_from(it).unwrap_or(u16::MAX));
        (
            Self {
                columns,
                characters,
            },
            end,
        )
    }
}

/// An open block. The default is the text as a whole.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Level {
    indentation: Indentation,
    /// A wrong indentation that has been reported, and now passes for the right one.
    tolerated: Indentation,
    /// Whether it ends with no `DEDENT`, because recovery has given the parser no block for it.
    is_silent: bool,
}

impl Level {
    fn new(indentation: Indentation) -> Self {
        Self {
            indentation,
            tolerated: indentation,
            is_silent: false,
        }
    }

    #[inline(always)]
    fn has(self, indentation: Indentation) -> bool {
        indentation == self.indentation || indentation == self.tolerated
    }
}

impl Lists<Level> {
    #[inline(always)]
    fn top(&self, levels: ListId) -> Level {
        self.split(levels)
            .map(|(level, _)| level)
            .unwrap_or_default()
    }

    /// `levels` with a changed top. The text as a whole has no entry, so gets a silent one.
    fn with_top(&mut self, levels: ListId, change: impl FnOnce(&mut Level)) -> ListId {
        let whole_text = Level {
            is_silent: true,
            ..Level::default()
        };
        let (mut top, below) = self.split(levels).unwrap_or((whole_text, levels));
        change(&mut top);
        self.push(below, top)
    }
}

/// The token that the indentation of a line calls for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum LevelChange {
    Indent,
    Dedent,
    Wrong(IndentError),
}

impl LexStates {
    /// Whether a line with this indentation belongs to the innermost open block.
    #[inline(always)]
    pub(super) fn is_in_block(&self, levels: ListId, indentation: Indentation) -> bool {
        self.levels.top(levels).has(indentation)
    }

    /// Whether it is indented no further than that block.
    pub(super) fn could_start_statement(&self, levels: ListId, indentation: Indentation) -> bool {
        indentation.columns <= self.levels.top(levels).indentation.columns
    }

    /// Opens or closes blocks for a line with this indentation, or closes all at the end of the text.
    /// Gives the first token that this calls for, and queues any further `DEDENT`s.
    pub(super) fn change_level(
        &mut self,
        state: &mut LexState,
        tables: &LexerTables,
        line: Option<Indentation>,
    ) -> Option<LevelChange> {
        let (mut dedents, mut error) = (0_usize, None);
        while let Some(line) = line.filter(|&line| !self.is_in_block(state.levels, line)) {
            let (top, below) = self.levels.split(state.levels).unwrap_or_default();
            let (here, outer) = (top.indentation, self.levels.top(below));
            let is_deeper = line.columns > here.columns && line.characters > here.characters;
            if line.columns == u16::MAX {
                error = Some(IndentError::TooWide);
            } else if is_deeper && error.is_none() {
                state.levels = self.levels.push(state.levels, Level::new(line));
                return Some(LevelChange::Indent);
            } else if line.columns >= here.columns {
                error = error.or(Some(IndentError::MixedTabs));
            } else {
                if line.columns > outer.indentation.columns && !outer.has(line) {
                    error = Some(IndentError::NoSuchLevel);
                }
                // A line between two levels goes with the nearer one.
                if error.is_none()
                    || here.columns - line.columns > line.columns - outer.indentation.columns
                {
                    dedents += usize::from(!top.is_silent);
                    state.levels = below;
                    continue;
                }
            }
            state.levels = self
                .levels
                .with_top(state.levels, |top| top.tolerated = line);
        }
        while let Some((top, below)) = self.levels.split(state.levels).filter(|_| line.is_none()) {
            dedents += usize::from(!top.is_silent);
            state.levels = below;
        }
        let first = error.map(LevelChange::Wrong).or_else(|| {
            dedents = dedents.checked_sub(1)?;
            Some(LevelChange::Dedent)
        });
        let dedent = Queued {
            terminal: tables.dedent(),
            before: 0,
            length: 0,
            after: 0,
        };
        state.queue = (0..dedents).fold(state.queue, |queue, _| self.queues.push(queue, dedent));
        first
    }

    /// Keeps the levels in step with the parser, to which recovery has given a `terminal` that the
    /// lexer did not, or from which it has taken one.
    pub(super) fn adjust_levels(
        &mut self,
        state: &mut LexState,
        tables: &LexerTables,
        terminal: Terminal,
        is_inserted: bool,
    ) {
        if terminal != tables.indent() && terminal != tables.dedent() {
            return;
        }
        let (top, lists) = (self.levels.top(state.levels), &mut self.levels);
        if is_inserted == (terminal == tables.indent()) {
            // The parser has a block that the text does not show. It ends with the one around it.
            state.levels = lists.push(
                state.levels,
                Level {
                    is_silent: false,
                    ..top
                },
            );
            return;
        }
        while let Some((level, below)) = lists.split(state.levels) {
            state.levels = below;
            if !level.is_silent {
                break;
            }
        }
        if !lists.top(state.levels).has(top.indentation) {
            state.levels = lists.push(
                state.levels,
                Level {
                    is_silent: true,
                    ..top
                },
            );
        }
    }
}
