//! Runs lr-runtime's own driver, on tables that keep the states and errors of the textbook's.

use lr_core::grammar::{Algorithm, Symbol};
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};
use lr_core::{pack, symbols};
use lr_runtime::__private::{
    self as runtime, Actions, Event, Generator, Handle, Language, Production, Symbols, Tables, glr,
};
use lr_runtime::{ErrorKind, ParseError, Recovery};

use super::replay::{Deed, replay};
use super::table::LrTable;
use crate::budget::Budget;
use crate::failure::Failure;
use crate::parse::input::{self, Input};
use crate::parse::tokens::{Tokenizer, Tokens};
use crate::parse::{Count, Parse, Parsed, SyntaxError};

pub struct Driver<'g> {
    pub table: LrTable<'g>,
    language: Language,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub recovery: Option<Recovery>,
    pub traced: bool,
    /// Under `glr`, how many of the parses to give.
    pub max_parses: usize,
}

/// Stands where a compiled parser has its actions.
struct Log {
    deeds: Vec<Deed>,
    /// The token that recovery has made up for the next shift.
    inserted: Option<TerminalId>,
    budget: Budget,
}

impl<'g> Driver<'g> {
    /// Unless the algorithm is `glr`, the table must not be able to reduce for ever.
    pub fn new(table: LrTable<'g>, storage: &symbols::Storage) -> Self {
        let options = pack::Options {
            plain: true,
            layout: None,
        };
        // The runtime's tables are made for statics, and these are needed until `lr` ends.
        let language = Language {
            tables: Tables::load(pack::pack(table.grammar, &table.actions, options).leak()),
            symbols: Symbols::load(symbols::pack(table.grammar, storage).leak()),
        };
        Self { table, language }
    }

    /// Makes texts that [`Self::parse`] accepts.
    pub fn generator(&self, tokenizer: &Tokenizer, seed: u64) -> Generator {
        let limits = glr::Limits::default();
        Generator::new(&self.language, 0, limits, tokenizer.vocabulary(), seed)
    }

    pub fn parse<'t>(
        &self,
        tokenizer: &Tokenizer,
        text: &'t str,
        options: Options,
    ) -> Result<Parsed<'t>, Failure> {
        let mut tokens = tokenizer.open(text);
        let (mut count, mut runs, mut errors) = (None, Vec::new(), Vec::new());
        if self.table.grammar.algorithm == Algorithm::Glr {
            let limits = glr::Limits {
                max_depth: usize::MAX,
                ..glr::Limits::default()
            };
            count = Some(Count::Exactly(0));
            match glr::Parses::of(&self.language, 0, limits, &mut tokens) {
                Ok(parses) => {
                    count = Some(parses.count().map_or(Count::TooMany, Count::Exactly));
                    runs.extend(parses.readings().take(options.max_parses).map(deeds));
                }
                Err(_) if options.recovery.is_some() => tokens = tokenizer.open(text),
                Err(error) => (runs, errors) = (vec![Vec::new()], vec![error]),
            }
        }
        if runs.is_empty() {
            let deeds;
            (deeds, errors) = self.run(&mut tokens, text.len(), options.recovery);
            runs.push(deeds);
        }
        let input = tokenizer.close(tokens)?;
        let errors = errors.into_iter().map(|error| syntax_error(&input, error));
        let errors = errors.collect::<Result<Vec<_>, _>>()?;
        let parses = runs.into_iter().map(|deeds| {
            let (tree, trace) = replay(&self.table, &input, &deeds, options.traced);
            let errors = errors.clone();
            Parse {
                tree,
                errors,
                trace,
            }
        });
        let parses = parses.collect();
        Ok(Parsed {
            input,
            parses,
            count,
        })
    }

    /// One parse of at most `length` tokens.
    fn run(
        &self,
        tokens: &mut Tokens,
        length: usize,
        recovery: Option<Recovery>,
    ) -> (Vec<Deed>, Vec<ParseError>) {
        let language = &self.language;
        let mut log = Log {
            deeds: Vec::new(),
            inserted: None,
            budget: input::budget(length),
        };
        if recovery.is_none() {
            let error = runtime::parse(language, 0, usize::MAX, tokens, &mut log).err();
            log.deeds
                .push(error.as_ref().map_or(Deed::Accept, |_| Deed::Balk));
            return (log.deeds, Vec::from_iter(error));
        }
        let mut result = tokens.recover(language, recovery, &mut log);
        log.deeds.extend(result.value.map(|()| Deed::Accept));
        // `lr` takes an ambiguous input as it takes any other.
        result
            .errors
            .retain(|error| error.kind() != ErrorKind::Ambiguous);
        (log.deeds, result.errors)
    }
}

fn reduction(production: Production) -> Deed {
    Deed::Reduce(ProductionId::new(production.index()))
}

fn deeds(reading: Vec<glr::Step>) -> Vec<Deed> {
    let deeds = reading.into_iter().map(|step| match step {
        glr::Step::Shift(_) => Deed::Shift,
        glr::Step::Reduce(production) => reduction(production),
    });
    deeds.chain([Deed::Accept]).collect()
}

/// A limit is a failure, because it says nothing of whether the input is right.
fn syntax_error(input: &Input, error: ParseError) -> Result<SyntaxError, Failure> {
    let token_index = match error.kind() {
        ErrorKind::UnexpectedEnd => input.tokens.len(),
        ErrorKind::UnexpectedToken | ErrorKind::InvalidToken => input
            .tokens
            .partition_point(|it| it.span.end <= error.span().start),
        _ => return Err(Failure::new(format!("the parse gave up: {error}"))),
    };
    Ok(SyntaxError {
        token_index,
        expected: error.expected().iter().map(|&it| it.to_owned()).collect(),
        runtime: Some(error),
    })
}

impl Actions<String> for Log {
    type Value = ();

    fn shift(&mut self, (): ()) {
        let inserted = self.inserted.take().map(Symbol::Terminal);
        self.deeds.push(inserted.map_or(Deed::Shift, Deed::Insert));
    }

    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), String> {
        self.deeds.push(reduction(production));
        let spent = self.budget.spend(1);
        spent.map_err(|it| format!("its tree has more than {} nodes", it.limit))
    }

    fn observe(&mut self, event: Event) {
        match event {
            Event::Rejected(..) => self.deeds.push(Deed::Balk),
            Event::Popped(_) => self.deeds.push(Deed::Pop),
            Event::Deleted(..) => self.deeds.push(Deed::Skip),
            Event::Inserted(terminal) => self.inserted = Some(TerminalId::new(terminal.index())),
            Event::Finished(rule) => {
                let rule = Symbol::Nonterminal(NonterminalId::new(rule.index()));
                self.deeds.push(Deed::Insert(rule));
            }
            Event::GaveUp | Event::Guessed => {}
        }
    }

    fn needs_values(&self) -> bool {
        false
    }
}
