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
/// Samples that are tried on a guard.
const GUARD_SAMPLES: usize = 32;

pub(super) struct Speller {
    pub lexer: &'static LexerTables,
    symbols: Symbols,
    contexts: Vec<Context>,
}

/// What can be written from one start state of the lexer.
struct Context {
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
    context: usize,
}

#[derive(Default)]
struct Draft {
    text: String,
    pieces: Vec<Piece>,
    state: DraftState,
}

/// What the lexer will know at the end of a draft.
#[derive(Clone, Default)]
struct DraftState {
    /// The stack of modes above `main`.
    modes: Vec<usize>,
    after_class: u8,
    /// For `%indent`, the open blocks, and whether the line has a token.
    depth: usize,
    is_within_line: bool,
}

impl Speller {
    pub fn new(language: &Language, lexer: &'static LexerTables, random: &mut Random) -> Self {
        let alphabet = lexer.alphabet();
        let contexts = lexer.start_states().enumerate().map(|(context, start)| {
            let lexemes = Lexemes::new(lexer, start, &alphabet);
            let mut rules = vec![Vec::new(); language.tables.invalid().index()];
            let mut separators = vec![None];
            for blank in [" ", "\t", "\n"] {
                if let Some((rule, _)) = lexer.first_match(blank, context, None)
                    && lexer.matcher(rule).terminal.is_none()
                    && lexer.matcher(rule).mode_change.is_none()
                {
                    let place = if blank == " " { 0 } else { separators.len() };
                    separators.insert(place, Some((rule, blank.into())));
                }
            }
            for rule in lexemes.rules() {
                let mut samples = (0..SAMPLES).filter_map(|_| lexemes.sample(rule, random));
                match lexer.matcher(rule).terminal {
                    Some(terminal) => rules[terminal.index()].extend(samples.next().map(|_| rule)),
                    None => separators.extend(samples.take(2).map(|text| Some((rule, text)))),
                }
            }
            // Under `%indent` a line break is a token.
            separators.retain(|it| {
                it.as_ref()
                    .is_none_or(|(_, text)| !lexer.has_indent() || !text.contains(['\n', '\r']))
            });
            Context {
                lexemes,
                rules,
                separators,
            }
        });
        Self {
            lexer,
            symbols: language.symbols,
            contexts: contexts.collect(),
        }
    }

    /// A token that only the hook can give is written as nothing, which serves where the hook inserts it.
    pub fn can_spell(&self, terminal: Terminal) -> bool {
        self.has_pattern(terminal) || self.lexer.has_hook() || self.is_layout(terminal)
    }

    fn has_pattern(&self, terminal: Terminal) -> bool {
        let base = self.lexer.unguarded(terminal);
        (self.contexts.iter()).any(|context| !context.rules[base.index()].is_empty())
    }

    fn is_layout(&self, terminal: Terminal) -> bool {
        let lexer = self.lexer;
        lexer.has_indent() && [lexer.newline(), lexer.indent(), lexer.dedent()].contains(&terminal)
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
            if self.has_pattern(terminal) {
                self.write(&mut draft, terminal, prefers_spaces, random)?;
            } else if self.is_layout(terminal) {
                draft.lay_out(self.lexer, terminal);
            }
            if self.lexer.has_after() {
                draft.state.after_class = self.lexer.after_class(terminal);
            }
        }
        Some(draft.text)
    }

    fn write(
        &self,
        draft: &mut Draft,
        terminal: Terminal,
        prefers_spaces: bool,
        random: &mut Random,
    ) -> Option<()> {
        let starts_line =
            self.lexer.has_indent() && !core::mem::replace(&mut draft.state.is_within_line, true);
        if starts_line {
            draft
                .text
                .extend(core::iter::repeat_n("    ", draft.state.depth));
        }
        let separators = &self.contexts[draft.context(self.lexer)].separators;
        let first = match separators.iter().position(Option::is_none) {
            Some(nothing) if starts_line || draft.text.is_empty() => nothing,
            _ if prefers_spaces => 0,
            _ => random.below(separators.len()),
        };
        let mut separators = separators[first..].iter().chain(&separators[..first]);
        separators
            .find(|separator| (0..SAMPLES).any(|_| self.add(draft, separator, terminal, random)))?;
        Some(())
    }

    /// Adds the separator and a text of `terminal`, if the lexer reads them back as such.
    fn add(
        &self,
        draft: &mut Draft,
        separator: &Option<(usize, String)>,
        terminal: Terminal,
        random: &mut Random,
    ) -> bool {
        let before = (draft.text.len(), draft.pieces.len(), draft.state.clone());
        if let Some((rule, text)) = separator {
            draft.push(self.lexer, *rule, text);
        }
        if let Some((rule, text)) = self.sample(draft.context(self.lexer), terminal, random) {
            draft.push(self.lexer, rule, &text);
            if draft.reads_back(self.lexer) {
                return true;
            }
        }
        draft.text.truncate(before.0);
        draft.pieces.truncate(before.1);
        draft.state = before.2;
        false
    }

    fn sample(
        &self,
        context: usize,
        terminal: Terminal,
        random: &mut Random,
    ) -> Option<(usize, String)> {
        let (Context { lexemes, rules, .. }, base) =
            (&self.contexts[context], self.lexer.unguarded(terminal));
        let rule = random.weighted(rules[base.index()].iter().copied(), |_| 1)?;
        let mut text = lexemes.sample(rule, random)?;
        // A `%caseless` literal reads best as the grammar has it.
        let written = self.symbols.expected_as(terminal);
        if written.eq_ignore_ascii_case(&text)
            && self.lexer.first_match(written, context, Some(terminal)) == Some((rule, text.len()))
        {
            text = written.into();
        }
        if self.lexer.has_guards() {
            let matches = |it: &String| {
                self.lexer.first_match(it, context, Some(base)) == Some((rule, it.len()))
            };
            let mentioned = self.lexer.code_strings().map(String::from).filter(matches);
            let others = (0..GUARD_SAMPLES).filter_map(|_| lexemes.sample(rule, random));
            let mut texts = [text].into_iter().chain(others).chain(mentioned);
            text = texts.find(|it| self.lexer.guarded_as(base, it, terminal) == terminal)?;
        }
        Some((rule, text))
    }
}

impl Draft {
    fn context(&self, lexer: &LexerTables) -> usize {
        let mode = self.state.modes.last().copied().unwrap_or(0);
        let is_line_start =
            lexer.has_line_starts() && (self.text.is_empty() || self.text.ends_with('\n'));
        lexer.context(mode, self.state.after_class, is_line_start)
    }

    /// Writes a token of `%indent`.
    fn lay_out(&mut self, lexer: &LexerTables, terminal: Terminal) {
        if terminal == lexer.newline() {
            self.text.push('\n');
            self.state.is_within_line = false;
        } else {
            let change = if terminal == lexer.indent() { 1 } else { -1 };
            self.state.depth = self.state.depth.saturating_add_signed(change);
        }
    }

    fn push(&mut self, lexer: &LexerTables, rule: usize, text: &str) {
        let (start, context) = (self.text.len(), self.context(lexer));
        self.text.push_str(text);
        let span = start..self.text.len();
        self.pieces.push(Piece {
            span,
            rule,
            context,
        });
        match lexer.matcher(rule).mode_change {
            Some(ModeChange::Push(mode)) => self.state.modes.push(mode),
            Some(ModeChange::Pop) => _ = self.state.modes.pop(),
            None => {}
        }
    }

    fn reads_back(&self, lexer: &LexerTables) -> bool {
        // What the last piece looks ahead at is yet to be written.
        let is_early = self
            .pieces
            .last()
            .is_some_and(|last| lexer.has_conditions(last.rule));
        self.pieces
            .iter()
            .rev()
            .take(LOOK_BACK)
            .skip(is_early.into())
            .all(|piece| {
                let rest = &self.text[piece.span.start..];
                let terminal = lexer.matcher(piece.rule).terminal;
                lexer.first_match(rest, piece.context, terminal)
                    == Some((piece.rule, piece.span.len()))
            })
    }
}
