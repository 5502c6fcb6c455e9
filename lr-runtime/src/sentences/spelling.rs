//! Makes a text that the lexer reads as the given tokens.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;
use core::ops::Range;

use super::Random;
use super::lexemes::Lexemes;
use crate::lexer::{LexerTables, ModeChange};
use crate::tables::{Language, Symbols, Terminal};

/// Samples that are tried for one rule, or with one separator.
const SAMPLES: usize = 6;
/// How many pieces are read again after a token is added, which may have run into them.
const LOOK_BACK: usize = 5;

pub(super) struct Speller {
    pub lexer: &'static LexerTables,
    symbols: Symbols,
    modes: Vec<Mode>,
}

struct Mode {
    lexemes: Lexemes,
    /// For each terminal, the rules that give it.
    rules: Vec<Vec<usize>>,
    /// What may stand before a token, best first: nothing, or a `%skip` rule and a text of it.
    separators: Vec<Option<(usize, String)>>,
}

/// A token, or skipped text.
struct Piece {
    span: Range<usize>,
    rule: usize,
    mode: usize,
}

#[derive(Default)]
struct Draft {
    text: String,
    pieces: Vec<Piece>,
    /// The stack of modes above `main`.
    modes: Vec<usize>,
}

impl Speller {
    pub fn new(language: &Language, lexer: &'static LexerTables, random: &mut Random) -> Self {
        let alphabet = lexer.alphabet();
        let modes = lexer.mode_starts().enumerate().map(|(mode, start)| {
            let lexemes = Lexemes::new(lexer, start, &alphabet);
            let mut rules = vec![Vec::new(); language.tables.invalid().index()];
            let mut separators = vec![None];
            for blank in [" ", "\t", "\n"] {
                if let Some((rule, _)) = lexer.first_match(blank, mode, None)
                    && lexer.rule(rule).terminal.is_none()
                    && lexer.rule(rule).mode_change.is_none()
                {
                    let place = if blank == " " { 0 } else { separators.len() };
                    separators.insert(place, Some((rule, blank.into())));
                }
            }
            for rule in lexemes.rules() {
                let mut samples = (0..SAMPLES).filter_map(|_| lexemes.sample(rule, random));
                match lexer.rule(rule).terminal {
                    Some(terminal) => rules[terminal.index()].extend(samples.next().map(|_| rule)),
                    None => separators.extend(samples.take(2).map(|text| Some((rule, text)))),
                }
            }
            Mode {
                lexemes,
                rules,
                separators,
            }
        });
        Self {
            lexer,
            symbols: language.symbols,
            modes: modes.collect(),
        }
    }

    pub fn can_spell(&self, terminal: Terminal) -> bool {
        (self.modes.iter()).any(|mode| !mode.rules[terminal.index()].is_empty())
    }

    /// With `prefers_spaces`, each token gets the best separator that works. Otherwise separators
    /// are random, which helps where a space misleads the lexer about a contextual token.
    pub fn spell(
        &self,
        tokens: &[Terminal],
        prefers_spaces: bool,
        random: &mut Random,
    ) -> Option<String> {
        let mut draft = Draft::default();
        for &terminal in tokens {
            let separators = &self.modes[draft.mode()].separators;
            let first = match separators.iter().position(Option::is_none) {
                Some(nothing) if draft.text.is_empty() => nothing,
                _ if prefers_spaces => 0,
                _ => random.below(separators.len()),
            };
            let mut separators = separators[first..].iter().chain(&separators[..first]);
            separators.find(|separator| {
                (0..SAMPLES).any(|_| self.add(&mut draft, separator, terminal, random))
            })?;
        }
        Some(draft.text)
    }

    /// Adds the separator and a text of `terminal`, if the lexer reads them back as such.
    fn add(
        &self,
        draft: &mut Draft,
        separator: &Option<(usize, String)>,
        terminal: Terminal,
        random: &mut Random,
    ) -> bool {
        let before = (draft.text.len(), draft.pieces.len(), draft.modes.clone());
        if let Some((rule, text)) = separator {
            draft.push(self.lexer, *rule, text);
        }
        if let Some((rule, text)) = self.sample(draft.mode(), terminal, random) {
            draft.push(self.lexer, rule, &text);
            if draft.reads_back(self.lexer) {
                return true;
            }
        }
        draft.text.truncate(before.0);
        draft.pieces.truncate(before.1);
        draft.modes = before.2;
        false
    }

    fn sample(
        &self,
        mode: usize,
        terminal: Terminal,
        random: &mut Random,
    ) -> Option<(usize, String)> {
        let Mode { lexemes, rules, .. } = &self.modes[mode];
        let rule = random.weighted(rules[terminal.index()].iter().copied(), |_| 1)?;
        let text = lexemes.sample(rule, random)?;
        // A `%caseless` literal reads best as the grammar has it.
        let written = self.symbols.expected_as(terminal);
        let is_literal = written.eq_ignore_ascii_case(&text)
            && self.lexer.first_match(written, mode, Some(terminal)) == Some((rule, text.len()));
        Some((rule, if is_literal { written.into() } else { text }))
    }
}

impl Draft {
    fn mode(&self) -> usize {
        self.modes.last().copied().unwrap_or(0)
    }

    fn push(&mut self, lexer: &LexerTables, rule: usize, text: &str) {
        let (start, mode) = (self.text.len(), self.mode());
        self.text.push_str(text);
        let span = start..self.text.len();
        self.pieces.push(Piece { span, rule, mode });
        match lexer.rule(rule).mode_change {
            Some(ModeChange::Push(mode)) => self.modes.push(mode),
            Some(ModeChange::Pop) => _ = self.modes.pop(),
            None => {}
        }
    }

    fn reads_back(&self, lexer: &LexerTables) -> bool {
        self.pieces.iter().rev().take(LOOK_BACK).all(|piece| {
            let rest = &self.text[piece.span.start..];
            let terminal = lexer.rule(piece.rule).terminal;
            lexer.first_match(rest, piece.mode, terminal) == Some((piece.rule, piece.span.len()))
        })
    }
}
