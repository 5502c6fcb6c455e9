//! The parser that `Name::rule(…)` gives.

use alloc::vec::Vec;
#[cfg(feature = "testing")]
use core::marker::PhantomData;
use core::ops::Range;

use super::engine::{self, Stepper};
use super::entry::{Classify, Evaluate, EvaluateText, LexesWithoutParams, Pushable, ReadsText};
use super::prefix::Prefix;
use super::push::EntryOf;
use super::{Forest, Push};
use crate::driver::{self, Actions, Limits, NoActions};
use crate::error::{ParseError, locate_all};
use crate::glr::{GlrParser, Parses};
use crate::lexer::{
    BuiltInLexer, ConstantLexer, Items, Lexer, LexerErrorOf, LexerErrors, Source, Text, TokenItem,
    Trivia,
};
use crate::recovery::{self, Recovered, Recovery, Resumable};
#[cfg(feature = "testing")]
use crate::sentences::{Generator, Sentences, Vocabulary};
use crate::tables::Terminal;
use crate::token::{LexError, Span, TokenSource};
use crate::tree::{HotLoop, Tree, TreeConfig, tree_from_tokens};

/// A parser for one `pub` rule, made by `Name::rule(params…)`. It costs nothing to make, and is
/// `Copy` when its params are.
///
/// In the methods, `T` is the rule's type, `E` is the `%error` type or else `String`, and `Tok` is
/// the `%extern` type. They are always inferred. `S` stands for the rule, and the bounds on it are
/// internal: they say only whether a method is for the built-in lexer or for `%extern` tokens.
///
/// ```
/// lr_runtime::grammar! {
///     parser Sum;
///     %skip " ";
///     pub sum: u32 = terms:sep1<number, "+"> { terms.iter().sum() };
///     number: u32 = digits:r"[0-9]+" { digits.parse()? };
/// }
///
/// let parser = Sum::sum().max_depth(100);
/// assert_eq!(parser.parse("1 + 2"), Ok(3));
/// assert_eq!(parser.parse("40 + 2"), Ok(42));
/// ```
#[derive(Clone, Copy, Debug)]
#[must_use = "a parser does nothing until it is given input"]
pub struct Parser<S> {
    entry: S,
    limits: Limits,
    /// `None` is the grammar's default.
    recovery: Option<Recovery>,
}

impl<S> Parser<S> {
    #[inline]
    pub(crate) const fn new(entry: S) -> Self {
        Self {
            entry,
            limits: Limits::DEFAULT,
            recovery: None,
        }
    }

    /// Limits the parser's stack to `symbols`, in place of 100,000. Past it a parse fails with
    /// [`TooDeep`](crate::ErrorKind::TooDeep).
    ///
    /// This bounds nesting, not the depth of values: left recursion builds a deep tree on a shallow
    /// stack, and dropping that tree recurses.
    ///
    /// ```
    /// use lr_runtime::ErrorKind;
    ///
    /// lr_runtime::grammar! {
    ///     parser Nest;
    ///     pub nest = "(" nest ")" | "x";
    /// }
    ///
    /// let parser = Nest::nest().max_depth(5);
    /// assert!(parser.parse("(x)").is_ok());
    /// assert_eq!(parser.parse("((((((x))))))").unwrap_err().kind(), ErrorKind::TooDeep);
    /// ```
    pub fn max_depth(mut self, symbols: usize) -> Self {
        self.limits.max_depth = symbols;
        self
    }

    /// Under `%algorithm glr`, limits the work on input that keeps several stacks alive to `steps`,
    /// in place of 30 million. Past it a parse fails with
    /// [`TooComplex`](crate::ErrorKind::TooComplex).
    ///
    /// A step is one shift, or one symbol popped, on one stack. It keeps some tens of bytes until
    /// a single stack is left; then 1,000 steps are given back for each token since the split.
    ///
    /// ```
    /// use lr_runtime::ErrorKind;
    ///
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %algorithm glr;
    ///     pub e = e "+" e | "n";
    /// }
    ///
    /// let text = "n+".repeat(50) + "n";
    /// let error = Sum::e().max_steps(1_000).parse(&text).unwrap_err();
    /// assert_eq!(error.kind(), ErrorKind::TooComplex);
    /// ```
    pub fn max_steps(mut self, steps: usize) -> Self {
        self.limits.max_steps = steps;
        self
    }

    /// Chooses how to go on after a syntax error.
    ///
    /// ```
    /// use lr_runtime::Recovery;
    ///
    /// lr_runtime::grammar! {
    ///     parser Steps;
    ///     pub steps: Vec<bool> = step*;
    ///     step: bool = "go" ";" { true } | error ";" { false };
    /// }
    ///
    /// // This grammar uses `error`, so by default it looks for a `;`, and finds none.
    /// let parser = Steps::steps();
    /// assert_eq!(parser.parse_recovering("go;go").value, None);
    /// assert_eq!(parser.recovery(Recovery::Repair).parse_recovering("go;go").value, Some(vec![true, true]));
    /// ```
    pub fn recovery(mut self, recovery: Recovery) -> Self {
        self.recovery = Some(recovery);
        self
    }

    /// Parses all of `text`.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %skip " ";
    ///     pub sum: u32 = terms:sep1<number, "+"> { terms.iter().sum() };
    ///     number: u32 = digits:r"[0-9]+" { digits.parse()? };
    /// }
    ///
    /// assert_eq!(Sum::sum().parse("1 + 2"), Ok(3));
    /// assert_eq!(Sum::sum().parse("1 + + 2").unwrap_err().span(), 4..5);
    /// ```
    ///
    /// # Errors
    /// The first error in the text, or that of an action.
    pub fn parse<'input, T, E>(self, text: &'input S::Text) -> Result<T, ParseError<E>>
    where
        S: EvaluateText<'input, T, E>,
    {
        self.evaluate(text, ConstantLexer::<S>::new(text))
    }

    /// Parses the start of `text`, and gives the rest, which starts just after the last token. It stops
    /// before the first text that the parser cannot take, if what it has by then is whole.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %skip " ";
    ///     pub sum: usize = ones:sep1<"1", "+"> { ones.len() };
    /// }
    ///
    /// assert_eq!(Sum::sum().parse_prefix("1 + 1 }} and so on"), Ok((2, " }} and so on")));
    /// assert!(Sum::sum().parse_prefix("1 + }}").is_err());
    /// ```
    ///
    /// # Errors
    /// The error at that text if what comes before it is not whole, or that of an action.
    pub fn parse_prefix<'input, T, E>(
        self,
        text: &'input S::Text,
    ) -> Result<(T, &'input S::Text), ParseError<E>>
    where
        S: EvaluateText<'input, T, E>,
    {
        let mut prefix = Prefix::<S>::new(text);
        let value = self.evaluate(text, &mut prefix)?;
        Ok((
            value,
            text.slice(Span {
                start: prefix.end,
                end: text.as_ref().len(),
            }),
        ))
    }

    /// The built-in lexer alone: the name and span of each token of `text`, or an error for text that
    /// is no token. It goes on after an error.
    ///
    /// No parser is there to ask, so a `%contextual` token matches only where nothing else does. No
    /// action runs, so a guard sees the params as they are given.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %skip " ";
    ///     %token NUM = r"[0-9]+";
    ///     pub sum = sep1<NUM, "+">;
    /// }
    ///
    /// let tokens: Result<Vec<_>, _> = Sum::sum().tokens("+ 12").collect();
    /// assert_eq!(tokens, Ok(vec![("+", 0..1), ("NUM", 2..4)]));
    /// ```
    pub fn tokens<'input, T, E>(
        self,
        text: &'input S::Text,
    ) -> impl Iterator<Item = Result<(&'static str, Range<usize>), ParseError<E>>>
    where
        S: EvaluateText<'input, T, E>,
    {
        let actions = self.entry.actions(text);
        super::tokens::tokens::<S, E>(text, move |guard, span| actions.guard(guard, span))
    }

    /// Parses the tokens of your own lexer, for a grammar with `%extern`. [`TokenItem`] lists the
    /// forms that they may have.
    ///
    /// ```
    /// enum Tok { Number(u32), Plus }
    ///
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %extern Tok { NUM: u32 = Tok::Number(n) => n, "+" = Tok::Plus }
    ///     pub sum: u32 = terms:sep1<NUM, "+"> { terms.iter().sum() };
    /// }
    ///
    /// let tokens = [Tok::Number(1), Tok::Plus, Tok::Number(2)];
    /// assert_eq!(Sum::sum().parse_tokens(tokens), Ok(3));
    /// ```
    ///
    /// # Errors
    /// The first error in the tokens, or that of an action.
    pub fn parse_tokens<'input, Tok, T, E>(
        self,
        tokens: impl IntoIterator<Item: TokenItem<Tok, Error: LexerErrorOf<S::Actions, E>>>,
    ) -> Result<T, ParseError<E>>
    where
        S: Evaluate<'input, T, E, Actions: Classify<Tok, E>>,
    {
        let (invalid, mut errors) = (S::LANGUAGE.tables.invalid(), LexerErrors::new());
        let items = Items::new(
            tokens.into_iter(),
            invalid,
            S::Actions::classify,
            &mut errors,
        );
        self.evaluate(S::Text::EMPTY, items).map_err(|mut error| {
            error.type_lexer_error(|span, shown| errors.take(span, shown));
            error
        })
    }

    /// Parses all of `text`, and goes on after each error as [`Self::recovery`] says.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %skip " ";
    ///     pub sum: u32 = terms:sep1<number, "+"> { terms.iter().sum() };
    ///     number: u32 = digits:r"[0-9]+" { digits.parse()? };
    /// }
    ///
    /// let recovered = Sum::sum().parse_recovering("1 + + 2 + 3");
    /// assert_eq!(recovered.errors[0].to_string(), "line 1, column 5: unexpected `+`");
    /// assert_eq!(recovered.value, Some(6));
    /// ```
    pub fn parse_recovering<'input, T, E>(self, text: &'input S::Text) -> Recovered<T, E>
    where
        S: EvaluateText<'input, T, E>,
    {
        self.evaluate_recovering(text, ConstantLexer::<S>::new(text))
    }

    /// Parses the tokens of your own lexer, as [`Self::parse_tokens`] does, and goes on after each error.
    ///
    /// ```
    /// enum Tok { Number(u32), Plus }
    ///
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %extern Tok { NUM: u32 = Tok::Number(n) => n, "+" = Tok::Plus }
    ///     pub sum: u32 = terms:sep1<NUM, "+"> { terms.iter().sum() };
    /// }
    ///
    /// let tokens = [Tok::Number(1), Tok::Plus, Tok::Plus, Tok::Number(2)];
    /// let recovered = Sum::sum().parse_tokens_recovering(tokens);
    /// assert_eq!((recovered.value, recovered.errors.len()), (Some(3), 1));
    /// ```
    pub fn parse_tokens_recovering<'input, Tok, T, E>(
        self,
        tokens: impl IntoIterator<Item: TokenItem<Tok, Error: LexerErrorOf<S::Actions, E>>>,
    ) -> Recovered<T, E>
    where
        S: Evaluate<'input, T, E, Actions: Classify<Tok, E>>,
    {
        let (invalid, mut errors) = (S::LANGUAGE.tables.invalid(), LexerErrors::new());
        let items = Items::new(
            tokens.into_iter(),
            invalid,
            S::Actions::classify,
            &mut errors,
        );
        let mut recovered = self.evaluate_recovering(S::Text::EMPTY, items);
        for error in &mut recovered.errors {
            error.type_lexer_error(|span, shown| errors.take(span, shown));
        }
        recovered
    }

    /// The tokens that may come after `text`, as [`ParseError::expected`] lists them. No action runs, so a
    /// guard sees the params as they are given.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Query;
    ///     %skip " ";
    ///     pub query = "show" ("tables" | "users") "sorted"?;
    /// }
    ///
    /// assert_eq!(Query::query().expected_after("show"), Ok(vec!["tables", "users"]));
    /// assert!(Query::query().expected_after("users").is_err());
    /// ```
    ///
    /// # Errors
    /// The first syntax error, if nothing that starts with the tokens of `text` parses.
    pub fn expected_after<'input, T, E>(
        self,
        text: &'input S::Text,
    ) -> Result<Vec<&'static str>, ParseError<E>>
    where
        S: BuiltInLexer + Evaluate<'input, T, E>,
    {
        let (language, mut lexer) = (S::LANGUAGE, Lexer::of(S::LEXER, text.source()));
        let (mut stepper, actions) = (
            Stepper::new(language, S::INDEX, self.limits),
            self.entry.actions(text),
        );
        loop {
            let guards = &|guard, span| actions.guard(guard, span);
            let token = lexer.next_guarded(|terminal| stepper.can_take(language, terminal), guards);
            if lexer.reported_as(token.terminal) == Terminal::END {
                return Ok(stepper.expected(language).names);
            }
            let mut stop = stepper.offer(language, &mut NoActions, token);
            let lex_error = stop.explain(&lexer);
            if let Some(error) = stepper.error(language, stop, lex_error, lexer.text()) {
                return Err(error.located_in_bytes(text));
            }
        }
    }

    /// A parser that is fed tokens one at a time, for a grammar with `%extern`.
    ///
    /// ```
    /// enum Tok { Number(u32), Plus }
    ///
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %extern Tok { NUM: u32 = Tok::Number(n) => n, "+" = Tok::Plus }
    ///     pub sum: u32 = terms:sep1<NUM, "+"> { terms.iter().sum() };
    /// }
    ///
    /// let mut parser = Sum::sum().push();
    /// for token in [Tok::Number(1), Tok::Plus, Tok::Number(2)] {
    ///     parser.feed(token).unwrap();
    /// }
    /// assert_eq!(parser.finish(), Ok(3));
    /// ```
    pub fn push<'a, 'input, Name, T, E>(self) -> Push<'a, Name, T>
    where
        S: EntryOf<Name> + Evaluate<'input, T, E>,
        Name: Pushable<'a, Actions = S::Actions>,
    {
        let stepper = Stepper::new(S::LANGUAGE, S::INDEX, self.limits);
        Push::new(stepper, self.entry.actions(S::Text::EMPTY), S::value)
    }

    /// A lossless [`Tree`] of any text. It goes past errors as [`Self::parse_recovering`] does, and
    /// runs no action. Past [`Self::max_depth`], the rest of the text is one error node.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Pairs;
    ///     %skip " ";
    ///     pub pair = "(" "x" "," "x" ")";
    /// }
    ///
    /// let tree = Pairs::pair().tree("(x, x");
    /// assert_eq!(tree.sexp(), r#"(pair "(" "x" "," "x" (missing ")"))"#);
    /// assert_eq!(tree.errors().len(), 1);
    /// ```
    ///
    /// # Panics
    /// If one token, or the text that one error drops, is 4 GiB or longer.
    #[must_use]
    pub fn tree(self, text: &str) -> Tree
    where
        S: BuiltInLexer + ReadsText + LexesWithoutParams,
    {
        TreeConfig::of(&self).tree(text)
    }

    /// A lossless [`Tree`] for a grammar with `%extern`, from `text` and your lexer's tokens in it.
    /// What lies between their spans is skipped text. Such a tree cannot be [edited](Tree::edit).
    ///
    /// The tokens need spans, in bytes of `text`. A span is cut to fit the text and to start no
    /// earlier than the one before it ends, and widened to whole characters.
    ///
    /// ```
    /// enum Tok { Number(u32), Plus }
    ///
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %extern Tok { NUM: u32 = Tok::Number(n) => n, "+" = Tok::Plus }
    ///     pub sum: u32 = terms:sep1<NUM, "+"> { terms.iter().sum() };
    /// }
    ///
    /// let tokens = [(Tok::Number(1), 0..1), (Tok::Plus, 2..3), (Tok::Number(2), 4..5)];
    /// let tree = Sum::sum().tree_from_tokens("1 + 2", tokens);
    /// assert_eq!(tree.sexp(), r#"(sum (NUM "1") "+" (NUM "2"))"#);
    /// ```
    ///
    /// # Panics
    /// As [`Self::tree`] does.
    #[must_use]
    pub fn tree_from_tokens<'input, Tok, T, E>(
        self,
        text: &str,
        tokens: impl IntoIterator<Item: TokenItem<Tok, Error: LexerErrorOf<S::Actions, E>>>,
    ) -> Tree
    where
        S: Evaluate<'input, T, E, Actions: Classify<Tok, E>>,
    {
        let (language, invalid) = (S::LANGUAGE, S::LANGUAGE.tables.invalid());
        let errors = &mut LexerErrors::new();
        let mut items = Items::new(tokens.into_iter(), invalid, S::Actions::classify, errors);
        let source = &mut || {
            let token = items.next(|_| true).without_value();
            let lex_error = (token.terminal == invalid).then(|| items.lex_error(token.span));
            (token, lex_error.unwrap_or(LexError::Unknown))
        };
        tree_from_tokens((language, S::INDEX), text, source, |input, builder| {
            engine::recover(
                language,
                S::INDEX,
                self.limits,
                self.recovery,
                input,
                builder,
            )
        })
    }

    /// All parses of `text`, for a grammar with `%algorithm glr`. No action runs. Under any other
    /// algorithm the forest has one tree.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Sum;
    ///     %algorithm glr;
    ///     pub e = e "+" e | "n";
    /// }
    ///
    /// assert_eq!(Sum::e().forest("n+n+n+n").unwrap().count(), Some(5));
    /// ```
    ///
    /// # Errors
    /// The first syntax error in the text, or a limit that it passes. An ambiguity is no error.
    pub fn forest(self, text: &str) -> Result<Forest, ParseError>
    where
        S: BuiltInLexer + ReadsText + LexesWithoutParams,
    {
        let (mut lexer, mut trivia) = (Lexer::new(S::LEXER, text), Vec::new());
        lexer.keep_trivia();
        let parses = Parses::of(S::LANGUAGE, S::INDEX, self.limits, &mut lexer)?;
        lexer.move_trivia_to(&mut trivia);
        Trivia::sort_by_place(&mut trivia);
        Ok(Forest {
            parses,
            trivia,
            config: TreeConfig::of(&self),
            text: text.into(),
        })
    }

    /// Endless texts that parse without a syntax error. The first ones cover every alternative that
    /// a sentence can reach, and the rest are random. A seed gives the same texts on every machine.
    ///
    /// No action runs, so one may still refuse a text; and under `glr` a text may be ambiguous.
    /// If the parser accepts nothing at all, the iterator is empty.
    ///
    /// ```
    /// lr_runtime::grammar! {
    ///     parser Lists;
    ///     pub list = "[" sep<list, ","> "]" | r"[a-z]+";
    /// }
    ///
    /// for text in Lists::list().sentences(1).take(100) {
    ///     assert_eq!(Lists::list().parse(&text), Ok(()));
    /// }
    /// ```
    #[cfg(feature = "testing")]
    pub fn sentences(self, seed: u64) -> Sentences<S::Text>
    where
        S: BuiltInLexer + LexesWithoutParams,
    {
        let vocabulary = Vocabulary::Lexer(S::LEXER);
        let generator = Generator::new(S::LANGUAGE, S::INDEX, self.limits, vocabulary, seed);
        Sentences(generator, PhantomData)
    }

    #[inline(always)]
    fn evaluate<'input, T, E>(
        self,
        text: &'input S::Text,
        source: impl TokenSource<Value = <S::Actions as Actions<E>>::Value>,
    ) -> Result<T, ParseError<E>>
    where
        S: Evaluate<'input, T, E>,
    {
        let mut actions = self.entry.actions(text);
        let outcome = if const { S::LANGUAGE.tables.is_glr() } {
            engine::parse_glr(S::LANGUAGE, S::INDEX, self.limits, source, &mut actions)
        } else {
            driver::parse(
                S::LANGUAGE,
                S::INDEX,
                self.limits.max_depth,
                source,
                &mut actions,
            )
        };
        // The engines know the lines of text only.
        outcome.map_err(|error| match text.source() {
            Source::Bytes(bytes) => error.located_in_bytes(bytes),
            Source::Text(_) => error,
        })?;
        Ok(S::value(&mut actions))
    }

    #[inline(always)]
    fn evaluate_recovering<'input, T, E>(
        self,
        text: &'input S::Text,
        source: impl Resumable<Value = <S::Actions as Actions<E>>::Value>,
    ) -> Recovered<T, E>
    where
        S: Evaluate<'input, T, E>,
    {
        let (language, mut actions) = (S::LANGUAGE, self.entry.actions(text));
        // As `engine::recover`, but `const` spares even an unoptimised build the other engine.
        let Recovered { value, mut errors } = if const { S::LANGUAGE.tables.is_glr() } {
            let parser = GlrParser::new(language, S::INDEX, self.limits, &mut actions);
            let start = source.mark();
            source.recover(start, parser, language, self.recovery)
        } else {
            let max_depth = self.limits.max_depth;
            recovery::parse_recovering::<S, _, _, E>(max_depth, self.recovery, source, &mut actions)
        };
        if let Source::Bytes(bytes) = text.source() {
            locate_all(&mut errors, bytes);
        }
        let value = value.map(|()| S::value(&mut actions));
        Recovered { value, errors }
    }
}

impl TreeConfig {
    pub fn of<S: BuiltInLexer>(parser: &Parser<S>) -> Self {
        Self {
            language: S::LANGUAGE,
            lexer: S::LEXER,
            hot_loop: HotLoop::of::<S>(),
            entry: S::INDEX,
            limits: parser.limits,
            recovery: parser.recovery,
            chunk_weight: Self::CHUNK_WEIGHT,
        }
    }
}
