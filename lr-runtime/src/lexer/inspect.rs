//! The lexer's automaton, for those who write text and not only read it.

use alloc::vec::Vec;

use super::LexerTables;
use super::longest::longest_match;
use super::tables::DEAD;
use crate::tables::Terminal;

impl LexerTables {
    /// The start state of each mode.
    pub(crate) fn mode_starts(&self) -> impl Iterator<Item = usize> + '_ {
        (0..self.starts.len()).map(|mode| self.starts.get(mode))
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

    /// The rules that can win in `state`. The first wins if the parser takes every token.
    pub(crate) fn possible_winners(&self, state: usize) -> Vec<usize> {
        let mut contextual = Vec::new();
        let last = self.winner(state, |terminal| {
            contextual.push(terminal);
            false
        });
        let alone = |terminal| self.winner(state, |it| it == terminal);
        let winners = contextual.into_iter().filter_map(alone);
        winners.chain(last).collect()
    }

    /// The string and character literals in the callbacks' code.
    pub(crate) fn callback_strings(&self) -> impl Iterator<Item = &'static str> + '_ {
        self.callback_strings.all()
    }

    /// How many bytes of `rest` the callback adds to `matched`.
    pub(crate) fn extension(&self, callback: usize, matched: &str, rest: &str) -> Option<usize> {
        let more = (self.callbacks)(callback, matched, rest)?;
        (more..=rest.len()).find(|&at| rest.is_char_boundary(at))
    }

    /// The rule that wins at the start of `text`, and its length, where the parser takes no
    /// contextual token but `wanted`.
    pub(crate) fn first_match(
        &self,
        text: &str,
        mode: usize,
        wanted: Option<Terminal>,
    ) -> Option<(usize, usize)> {
        let found = longest_match(self, text, 0, mode, &mut None, &mut |it| Some(it) == wanted);
        let (rule, (matched, rest)) = (found.rule?, text.split_at(found.end));
        let callback = self.rule(rule).callback;
        let more = callback.map_or(Some(0), |it| self.extension(it, matched, rest))?;
        Some((rule, found.end + more))
    }
}
