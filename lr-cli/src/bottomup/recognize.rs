//! A parse that keeps nothing but its errors.

use lr_core::grammar::Algorithm;
use lr_core::ids::TerminalId;
use lr_runtime::__private::{
    self as runtime, Actions, Handle, Production, Queue, RecoveryEvent, Relexer,
};
use lr_runtime::{ErrorKind, ParseError, Recovery};

use super::driver::{Driver, syntax_error};
use crate::budget::Budget;
use crate::failure::Failure;
use crate::parse::input::{self, Token};
use crate::parse::stream::TokenStream;
use crate::parse::tokens::Tokenizer;
use crate::parse::{LIMITS, Parsed};

/// A message quotes a wrong token's text, and asks of its terminal only that it is not the end.
const ANY_TOKEN: TerminalId = TerminalId::new(1);

/// Actions that only count, because empty rules can make a short text take exponential time.
struct Counter {
    budget: Budget,
    /// The end of the last token that was shifted or deleted.
    end: usize,
}

impl Actions<String> for Counter {
    type Value = ();

    fn shift(&mut self, token: runtime::Token<()>) {
        if token.span.start < token.span.end {
            self.end = token.span.end;
        }
    }

    fn observe(&mut self, event: RecoveryEvent) {
        if let RecoveryEvent::Deleted(token) = event {
            self.end = token.span.end;
        }
    }

    fn reduce(&mut self, _: Production, _: Handle<'_>) -> Result<(), String> {
        (self.budget.spend(1)).map_err(|it| format!("its tree has more than {} nodes", it.limit))
    }

    fn needs_values(&self) -> bool {
        false
    }
}

impl Driver<'_> {
    /// `None` if the text is ambiguous, which stops this kind of parse before any later error.
    pub fn recognize<'t>(
        &self,
        tokenizer: &Tokenizer,
        text: &'t str,
        recovery: Option<Recovery>,
    ) -> Result<Option<Parsed<'t>>, Failure> {
        let (language, mut stream) = (&self.language, tokenizer.stream(text));
        let counter = &mut Counter {
            budget: Budget::new(input::most_steps(text.len())),
            end: 0,
        };
        let is_ambiguity = |error: &ParseError| error.kind() == ErrorKind::Ambiguous;
        let mut errors = match (&mut stream, recovery) {
            (stream, None) if self.table.grammar.algorithm == Algorithm::Glr => {
                match runtime::parse_glr(language, 0, LIMITS, stream, counter) {
                    Err(error) if is_ambiguity(&error) => return Ok(None),
                    result => Vec::from_iter(result.err()),
                }
            }
            (stream, None) => {
                Vec::from_iter(runtime::parse(language, 0, LIMITS.max_depth, stream, counter).err())
            }
            (TokenStream::Lexed(lexer, end), _) => {
                let input = &mut Relexer::new(language, lexer);
                let errors = runtime::recover(language, 0, LIMITS, recovery, input, counter).errors;
                *end = counter.end;
                errors
            }
            (stream, _) => {
                let input = &mut Queue::new(language, stream);
                runtime::recover(language, 0, LIMITS, recovery, input, counter).errors
            }
        };
        tokenizer.check_callbacks()?;
        errors.retain(|error| !is_ambiguity(error));
        let with_token = |error: ParseError| {
            let terminal = match error.kind() {
                ErrorKind::UnexpectedEnd => Some(TerminalId::END),
                ErrorKind::InvalidToken => None,
                _ => Some(ANY_TOKEN),
            };
            let span = error.span();
            Ok((Token { terminal, span }, syntax_error(0, error)?))
        };
        let errors = errors
            .into_iter()
            .map(with_token)
            .collect::<Result<_, Failure>>()?;
        Ok(Some(stream.into_parsed(text, errors)))
    }
}
