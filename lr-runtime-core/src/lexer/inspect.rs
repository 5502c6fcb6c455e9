//! The lexer's automaton, for those who write text and not only read it.

use alloc::vec::Vec;

use super::general::Questions;
use super::longest::{Answers, Scanner};
use super::tables::DEAD;
use super::{LexerTables, Source};
use crate::tables::Terminal;
use crate::token::{NO_GUARDS, Span};

impl LexerTables {
    /// The start state of each context.
    pub(crate) fn start_states(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.starts.len()).map(|context| self.starts.get(context))
    }

    pub(crate) fn successor(&self, state: usize, character: char) -> Option<usize> {
        let target = (state < self.closed).then(|| self.after_character(state, character));
        target.filter(|&target| target != DEAD)
    }

    /// All of ASCII, and one character of each other class: a letter, if one is at hand.
    pub(crate) fn alphabet(&self) -> Vec<char> {
        let ranges = self.wide_starts.len();
        let mut wide = Vec::new();
        for range in 0..ranges {
            let end = match range + 1 {
                next if next < ranges => self.wide_starts.get(next),
                _ if self.is_bytes() => 256,
                _ => char::MAX as usize + 1,
            };
            let codes = self.wide_starts.get(range).max(0x80) as u32..end as u32;
            let characters = codes.filter_map(char::from_u32).take(128);
            let best = characters.min_by_key(|it| (!it.is_lowercase(), it.is_control()));
            wide.extend(best.map(|it| (self.wide_columns.get(range), !it.is_lowercase(), it)));
        }
        wide.sort_unstable();
        wide.dedup_by_key(|&mut (column, ..)| column);
        let wide = wide.into_iter().map(|(.., character)| character);
        ('\0'..='\x7f').chain(wide).collect()
    }

    /// The matchers that can win in `state`, best first.
    pub(crate) fn possible_winners(&self, state: usize) -> impl Iterator<Item = usize> {
        self.candidates.get(state)
    }

    pub(crate) fn has_conditions(&self, matcher: usize) -> bool {
        self.conditions(matcher).next().is_some()
    }

    /// The string and character literals in the code of callbacks and guards.
    pub(crate) fn code_strings(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.code_strings.all()
    }

    /// Calls `read` on `text`. Under `%bytes` each character of it stands for a byte.
    pub(crate) fn with_source<R>(&self, text: &str, read: impl FnOnce(Source<'_>) -> R) -> R {
        if !self.is_bytes() {
            return read(Source::Text(text));
        }
        let bytes: Vec<u8> = text.chars().map(|character| character as u8).collect();
        read(Source::Bytes(&bytes))
    }

    /// The length in `text` of the token that `opening` starts there, by the callback.
    pub(crate) fn length_by_callback(
        &self,
        callback: usize,
        text: &str,
        opening: &str,
    ) -> Option<usize> {
        let end = self.with_source(opening, |it| it.len());
        let end = self.with_source(text, |source| {
            self.end_by_callback(callback, source, Span { start: 0, end })
        })?;
        Some(self.offset_in(text, end))
    }

    /// The token that the guards make of this text of `base`, if the parser takes only `wanted`.
    pub(crate) fn guarded_as(&self, base: Terminal, text: &str, wanted: Terminal) -> Terminal {
        let parser = &mut Questions {
            can_take: &mut |it| it == wanted,
            guards: NO_GUARDS,
        };
        self.with_source(text, |source| {
            self.guarded(
                source,
                base,
                Span {
                    start: 0,
                    end: source.len(),
                },
                parser,
            )
        })
    }

    /// The matcher that wins at the start of `text`, and its length, where the parser takes no
    /// contextual token but `wanted`.
    pub(crate) fn first_match(
        &self,
        text: &str,
        context: usize,
        wanted: Option<Terminal>,
    ) -> Option<(usize, usize)> {
        self.with_source(text, |source| {
            let mut scanner = Scanner {
                tables: self,
                source,
                rare: &mut None,
                declined: &[],
                examined: 0,
            };
            let (matcher, mut end) = scanner.longest(
                self.starts.get(context),
                0,
                &mut Answers::new(&mut |it| Some(it) == wanted),
            )?;
            if let Some(callback) = self.matcher(matcher).callback {
                end = self.end_by_callback(callback, source, Span { start: 0, end })?;
            }
            Some((matcher, self.offset_in(text, end)))
        })
    }

    /// From a position in the source of `text` to one in `text` itself.
    fn offset_in(&self, text: &str, position: usize) -> usize {
        if self.is_bytes() {
            text.chars().take(position).map(char::len_utf8).sum()
        } else {
            position
        }
    }
}
