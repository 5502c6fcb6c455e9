//! Turns a text into tokens: by the grammar's lexer if it has one, and else as names.

use std::cell::Cell;

use lr_core::grammar::Grammar;
use lr_core::ids::TerminalId;
use lr_core::lexer::Lexicon;
use lr_runtime::__private::{
    self as runtime, Actions, Language, LexError, Lexer, LexerTables, Queue, Relexer, Source, Span,
    Terminal, TokenSource, Vocabulary,
};
use lr_runtime::{Recovered, Recovery};

use super::callbacks::Callbacks;
use super::input::{self, Input, MOST_NODES, NameTokens, Token};
use super::stream::TokenStream;
use crate::failure::Failure;
use crate::load::{self, Loaded, Notation};
use crate::output::Output;

pub struct Tokenizer<'g> {
    grammar: &'g Grammar,
    lexer: Option<(&'static LexerTables, &'static Callbacks)>,
    /// Under `%bytes`, the file that the next text stands for.
    bytes: Cell<Option<&'static [u8]>>,
}

/// The tokens of one text. Those of a lexer are found as the parser asks for them, because a
/// `%contextual` one depends on the parser's state.
pub struct Tokens<'t> {
    input: Input<'t>,
    /// Until it has reached the end.
    lexer: Option<Lexer<'t>>,
    /// Where each invalid token starts, and what is wrong with it.
    lex_errors: Vec<(usize, LexError)>,
    invalid: Terminal,
    given: usize,
}

/// A yacc file has no lexer, even if all its tokens are literals.
pub fn lexicon(loaded: &Loaded) -> Option<&Lexicon> {
    let is_yacc = loaded.notation == Notation::Yacc;
    loaded.lowered.lexicon.as_ref().filter(|_| !is_yacc)
}

impl<'g> Tokenizer<'g> {
    /// For texts that are the names of terminals.
    pub fn of_names(grammar: &'g Grammar) -> Self {
        Self {
            grammar,
            lexer: None,
            bytes: Cell::default(),
        }
    }

    pub fn new(loaded: &'g Loaded, out: &mut Output) -> Result<Self, Failure> {
        let grammar = loaded.grammar();
        let Some(lexicon) = lexicon(loaded) else {
            return Ok(Self::of_names(grammar));
        };
        // `lr` has no params, so it asks every guard as one that needs none.
        let mut lexicon = lexicon.clone();
        lexicon
            .guarded
            .iter_mut()
            .for_each(|token| token.needs_params = false);
        let blob = lr_core::lexer::build(&lexicon, grammar).map_err(|faults| {
            let diagnostics: Vec<_> = faults.into_iter().map(Into::into).collect();
            load::report(&diagnostics, &loaded.sources, out);
            Failure::Reported
        })?;
        // The runtime's tables are made for statics, and these are needed until `lr` ends.
        let callbacks: &Callbacks = Box::leak(Box::new(Callbacks::new(loaded)));
        let call = Box::leak(Box::new(|id, source: Source<'_>, span| {
            callbacks.call(id, source, span)
        }));
        let guard = Box::leak(Box::new(|id, _: Source<'_>, _| callbacks.guard(id)));
        let tables = Box::leak(Box::new(
            LexerTables::load(blob.leak(), call).with_guards(guard),
        ));
        Ok(Self {
            grammar,
            lexer: Some((tables, callbacks)),
            bytes: Cell::default(),
        })
    }

    /// How to write what this reads.
    pub fn vocabulary(&self) -> Vocabulary {
        match self.lexer {
            Some((tables, _)) => Vocabulary::Lexer(tables),
            None => Vocabulary::Names(input::names_that_read_back(self.grammar)),
        }
    }

    /// Forgets the unknown callbacks that were asked for something other than an input.
    pub fn forget_missed_callbacks(&self) {
        if let Some((_, callbacks)) = self.lexer {
            let _ = callbacks.check();
        }
    }

    /// Under `%bytes`, keeps a file to be lexed as it is, and gives a text as long to show in its
    /// place, with a dot for each byte past ASCII.
    pub fn stand_in_for(&self, bytes: &[u8]) -> Option<String> {
        self.lexer.filter(|(tables, _)| tables.is_bytes())?;
        self.bytes.set(Some(bytes.to_vec().leak()));
        Some(
            bytes
                .iter()
                .map(|&byte| if byte.is_ascii() { byte.into() } else { '.' })
                .collect(),
        )
    }

    fn lexer_on<'t>(&self, tables: &'static LexerTables, text: &'t str) -> Lexer<'t> {
        if tables.is_bytes() {
            return Lexer::of(
                tables,
                Source::Bytes(self.bytes.get().unwrap_or(text.as_bytes())),
            );
        }
        Lexer::new(tables, text)
    }

    pub fn open<'t>(&self, text: &'t str) -> Tokens<'t> {
        let unread = Input {
            text,
            tokens: Vec::new(),
            is_names: false,
        };
        Tokens {
            input: self
                .lexer
                .map_or_else(|| Input::of_names(self.grammar, text), |_| unread),
            lexer: self.lexer.map(|(tables, _)| self.lexer_on(tables, text)),
            lex_errors: Vec::new(),
            invalid: Terminal::new(self.grammar.terminals.len()),
            given: 0,
        }
    }

    /// The tokens of a text, of which none is kept.
    pub fn stream<'t>(&self, text: &'t str) -> TokenStream<'t> {
        match self.lexer {
            Some((tables, _)) => TokenStream::Lexed(Lexer::new(tables, text), 0),
            None => {
                let invalid = Terminal::new(self.grammar.terminals.len());
                TokenStream::Names(NameTokens::new(self.grammar, text), invalid)
            }
        }
    }

    /// Fails if a text needed a callback that `lr` cannot run.
    pub fn check_callbacks(&self) -> Result<(), Failure> {
        self.lexer
            .map_or(Ok(()), |(_, callbacks)| callbacks.check())
    }

    /// Reads what the parser left. It fails if the text needed a callback that `lr` cannot run.
    pub fn close<'t>(&self, mut tokens: Tokens<'t>) -> Result<Input<'t>, Failure> {
        while tokens.lexer.is_some() {
            tokens.lex(|_| true);
        }
        self.check_callbacks()?;
        if tokens.input.tokens.len() > MOST_NODES {
            return Err(super::too_large(&format!(
                "the text has more than {MOST_NODES} tokens"
            )));
        }
        Ok(tokens.input)
    }
}

impl Tokens<'_> {
    /// Parses them all, whatever errors they have.
    pub fn recover(
        &mut self,
        language: &Language,
        recovery: Option<Recovery>,
        actions: &mut impl Actions<String, Value = ()>,
    ) -> Recovered<()> {
        let limits = super::LIMITS;
        let Some(lexer) = &mut self.lexer else {
            let queue = &mut Queue::new(language, self);
            return runtime::recover(language, 0, limits, recovery, queue, actions);
        };
        let mut relexer = Relexer::new(language, lexer);
        let result = runtime::recover(language, 0, limits, recovery, &mut relexer, actions);
        relexer.unread_last();
        result
    }

    /// After [`Self::recover`], takes the tokens that the parser `passed` as those of the text so
    /// far. Recovery lexes ahead along each path that it tries, so only the parser knows them.
    pub fn resume_after(&mut self, passed: &[runtime::Token<()>]) {
        if self.lexer.is_some() {
            passed
                .iter()
                .for_each(|token| self.note(token.terminal, token.span));
        }
    }

    fn lex(&mut self, can_take: impl FnMut(Terminal) -> bool) {
        let Some(lexer) = &mut self.lexer else {
            return;
        };
        let runtime::Token { terminal, span, .. } = lexer.next(can_take);
        if terminal == Terminal::END || self.input.tokens.len() > MOST_NODES {
            self.lexer = None;
            return;
        }
        if terminal == self.invalid {
            self.lex_errors.push((span.start, lexer.lex_error(span)));
        }
        self.note(terminal, span);
    }

    fn note(&mut self, terminal: Terminal, span: Span) {
        // After recovery, the lexer may give the last token again.
        if self
            .input
            .tokens
            .last()
            .is_some_and(|last| last.span.end > span.start)
        {
            return;
        }
        self.input.tokens.push(Token {
            terminal: (terminal != self.invalid).then(|| TerminalId::new(terminal.index())),
            span: span.range(),
        });
    }
}

impl TokenSource for &mut Tokens<'_> {
    type Value = ();

    fn next(&mut self, can_take: impl FnMut(Terminal) -> bool) -> runtime::Token<()> {
        self.lex(can_take);
        let (terminal, span) = (self.input.terminal(self.given), self.input.span(self.given));
        self.given += 1;
        runtime::Token {
            terminal: terminal.map_or(self.invalid, |id| Terminal::new(id.index())),
            span: Span {
                start: span.start,
                end: span.end,
            },
            value: (),
        }
    }

    fn lex_error(&self, span: Span) -> LexError {
        let found = self.lex_errors.binary_search_by_key(&span.start, |it| it.0);
        found.map_or(LexError::NoMatch, |index| self.lex_errors[index].1.clone())
    }

    fn text(&self) -> Option<&str> {
        Some(self.input.text)
    }
}
