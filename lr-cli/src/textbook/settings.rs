//! The directives that override the reader's guesses. They are read before anything else.

use std::collections::HashSet;

use lr_core::ids::SourceId;
use lr_core::source::Place;

use super::fault::{FaultKind, Findings, SETTINGS};

/// Each marker of `%comment` is looked for at every character of the file.
const MOST_MARKERS: usize = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    Bnf,
    Ebnf,
    Abnf,
}

/// Whether a word such as `aAd` is split into symbols.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Symbols {
    #[default]
    Guess,
    Words,
    Letters,
}

#[derive(Default)]
pub struct Settings<'a> {
    pub symbols: Symbols,
    /// From `%notation`.
    pub dialect: Option<Dialect>,
    /// From `%token`: these are terminals, whatever else they could be.
    tokens: HashSet<&'a str>,
    /// From `%comment`: each begins a comment that runs to the end of the line.
    pub comments: Vec<&'a str>,
    pub terminator: Option<char>,
    /// From `%epsilon`.
    pub epsilon: Option<&'a str>,
    pub has_leading_bars: bool,
}

impl<'a> Settings<'a> {
    pub fn read(source: SourceId, text: &'a str, findings: &mut Findings) -> Self {
        let (mut settings, mut start) = (Self::default(), 0);
        for line in text.split_inclusive('\n') {
            if is_setting(line)
                && let Err(example) = settings.apply(&line.split_whitespace().collect::<Vec<_>>())
            {
                let place = Place::new(source, start..start + line.trim_end().len());
                findings.fault(FaultKind::Malformed(example), place);
            }
            start += line.len();
        }
        settings
    }

    /// An error is an example of the directive's right form.
    fn apply(&mut self, words: &[&'a str]) -> Result<(), &'static str> {
        match *words {
            ["%symbols", "words"] => self.symbols = Symbols::Words,
            ["%symbols", "letters"] => self.symbols = Symbols::Letters,
            ["%symbols", ..] => return Err("`%symbols words` or `%symbols letters`"),
            ["%notation", "bnf"] => self.dialect = Some(Dialect::Bnf),
            ["%notation", "ebnf"] => self.dialect = Some(Dialect::Ebnf),
            ["%notation", "abnf"] => self.dialect = Some(Dialect::Abnf),
            ["%notation", ..] => {
                return Err("`%notation bnf`, `%notation ebnf` or `%notation abnf`");
            }
            ["%token"] => return Err("`%token # lambda`"),
            ["%token", ref tokens @ ..] => self.tokens.extend(tokens),
            ["%comment", marker] if self.comments.len() < MOST_MARKERS => {
                self.comments.push(marker)
            }
            ["%comment", _] => return Err("`%comment //`, on no more than 8 lines"),
            ["%comment", ..] => return Err("`%comment //`"),
            ["%terminator", sign] if sign.chars().count() == 1 => {
                self.terminator = sign.chars().next()
            }
            ["%terminator", ..] => return Err("`%terminator ;`"),
            ["%epsilon", spelling] => self.epsilon = Some(spelling),
            ["%epsilon", ..] => return Err("`%epsilon e`"),
            ["%leading_bar"] => self.has_leading_bars = true,
            _ => return Err("`%leading_bar`"),
        }
        Ok(())
    }

    pub fn is_token(&self, text: &str) -> bool {
        self.tokens.contains(text)
    }
}

/// Whether a line is one of these directives.
pub fn is_setting(line: &str) -> bool {
    let name = line.split_whitespace().next();
    name.is_some_and(|name| SETTINGS.contains(&name))
}
