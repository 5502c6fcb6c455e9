//! Every parse of a whole input.

use alloc::vec::Vec;
use core::mem;

use super::fork::{Fork, Rejection};
use super::level::Level;
use super::linearize::{Leaves, Linearizer, ParseStep};
use super::live_stacks::LiveStacks;
use super::packed::{Label, Packed, Packing};
use crate::driver::{Frame, Lac, Limits, Stack};
use crate::error::{Ambiguity, Expecting, ParseError};
use crate::tables::{Language, State, Terminal};
use crate::token::{Span, Token, TokenSource};

/// The parses that `%dprec` leaves: one fork, from the first token to the last.
#[derive(Clone, Debug)]
pub struct Parses {
    language: Language,
    start: [Frame; 1],
    tokens: Vec<Token<()>>,
    forest: Packed,
    root: Label,
}

impl Parses {
    /// Parses all of `source`.
    ///
    /// # Errors
    /// The first syntax error, or a limit. An ambiguity is none.
    pub fn of(
        language: &Language,
        entry: usize,
        limits: Limits,
        mut source: impl TokenSource<Value = ()>,
    ) -> Result<Self, ParseError> {
        let start = [Frame {
            state: State::new(entry),
            span: Span::default(),
        }];
        let (mut fork, mut lac, mut level) = (Fork::new(limits), Lac::default(), Level::default());
        loop {
            let mut stacks = LiveStacks {
                stack: Stack::new(&start, 0, &mut lac),
                fork: Some(&fork),
                level: &mut level,
            };
            let token = source.next(|terminal| stacks.can_take(language, terminal));
            let end = fork.token_end(&start);
            let error = match fork.take(language, &start, token) {
                Ok(()) if token.terminal == Terminal::END => break,
                Ok(()) => continue,
                Err(Rejection::Unexpected) => {
                    let (expected, lex_error) = (
                        fork.expected(language, &start),
                        source.lex_error(token.span),
                    );
                    let token = Token::bare(source.reported_as(token.terminal), token.span);
                    ParseError::syntax(language, token, end, expected, lex_error, source.text())
                }
                Err(Rejection::Limit) => fork.limit_error(token.span.or_after(end)),
            };
            return Err(error.located_in(source.text()));
        }
        let root = fork
            .graph
            .on(&start)
            .first_path(fork.heads(&start).first)
            .next();
        Ok(Self {
            language: *language,
            start,
            tokens: fork.tokens,
            forest: fork.forest,
            root: root.expect("the start symbol leads to the state that accepts"),
        })
    }

    /// The number of parses; `None` if they are endless, or more than a `u128` holds.
    pub fn count(&self) -> Option<u128> {
        self.forest.count(self.root)
    }

    /// The steps of each parse, worked out when it is asked for.
    pub fn readings(&self) -> Readings<'_> {
        Readings {
            parses: self,
            choices: Some(Vec::new()),
        }
    }

    /// The productions that some parse uses.
    #[cfg(feature = "testing")]
    pub(crate) fn productions(&self) -> Vec<crate::tables::Production> {
        let mut is_seen = alloc::vec![false; self.forest.node_count() as usize];
        let (mut productions, mut pending) = (Vec::new(), Vec::from_iter(self.root.as_node()));
        while let Some(node) = pending.pop() {
            if !mem::replace(&mut is_seen[node], true) {
                for packing in self.forest.packings(node) {
                    productions.push(packing.production);
                    pending.extend(packing.children());
                }
            }
        }
        productions
    }

    /// The `Ambiguous` error, if there is more than one parse. Spans index `text`.
    pub fn ambiguity(&self, text: Option<&str>) -> Option<ParseError> {
        let smallest = Ambiguity::smallest(&self.forest, self.leaves(), &[self.root])?;
        Some(ParseError::ambiguous(&self.language, &smallest, text).located_in(text))
    }

    fn leaves(&self) -> Leaves<'_> {
        Leaves {
            frames: &self.start,
            tokens: &self.tokens,
        }
    }
}

/// Lists the parses by advancing the last choice of a packing first, as an odometer does. Each parse
/// is finite, also where a cycle gives endlessly many.
#[derive(Clone, Debug)]
pub struct Readings<'a> {
    parses: &'a Parses,
    /// What the next parse takes at its first nodes with several packings. At later ones it takes
    /// the first packing.
    choices: Option<Vec<Packing>>,
}

impl Iterator for Readings<'_> {
    type Item = Vec<ParseStep>;

    fn next(&mut self) -> Option<Vec<ParseStep>> {
        let Parses { forest, root, .. } = self.parses;
        let mut choices = self.choices.take()?;
        let mut made = 0;
        let mut linearizer = Linearizer::default();
        linearizer.run(forest, self.parses.leaves(), &[*root], |first| {
            if made == choices.len() {
                choices.push(first);
            }
            made += 1;
            choices[made - 1]
        });
        while let Some(last) = choices.pop() {
            if let Some(next) = forest.next_packing(last) {
                choices.push(next);
                self.choices = Some(mem::take(&mut choices));
            }
        }
        Some(linearizer.steps)
    }
}
