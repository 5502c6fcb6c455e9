//! Runs lr-runtime's own driver, on tables that keep the states and errors of the textbook's.

use lr_core::grammar::{Algorithm, Symbol};
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};
use lr_core::{pack, symbols};
use lr_runtime::__private::{
    self as runtime, Actions, Generator, Handle, Language, Limits, ParseStep, Parses, Production,
    RecoveryEvent, Symbols, Tables, Token,
};
use lr_runtime::{ErrorKind, ParseError, Recovery};

use super::replay::{ParserAction, replay};
use super::table::LrTable;
use crate::budget::Budget;
use crate::failure::Failure;
use crate::parse::input::{self, Input, MOST_NODES};
use crate::parse::tokens::{Tokenizer, Tokens};
use crate::parse::{Count, LIMITS, Parse, Parsed, SyntaxError, too_large};

pub struct Driver<'g> {
    pub table: LrTable<'g>,
    pub(super) language: Language,
}

#[derive(Clone, Copy)]
pub struct Options {
    pub recovery: Option<Recovery>,
    pub traced: bool,
    /// Under `glr`, how many of the parses to give.
    pub max_parses: usize,
}

/// Stands where a compiled parser has its actions.
struct ActionLog {
    actions: Vec<ParserAction>,
    /// The token that recovery has made up for the next shift.
    inserted: Option<TerminalId>,
    /// The tokens of the input that the parser has shifted or deleted.
    passed: Vec<Token<()>>,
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
        let limits = Limits::DEFAULT;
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
            count = Some(Count::Exactly(0));
            match Parses::of(&self.language, 0, LIMITS, &mut tokens) {
                Ok(parses) => {
                    count = Some(parses.count().map_or(Count::TooMany, Count::Exactly));
                    let mut room = 2 * MOST_NODES;
                    for reading in parses.readings().take(options.max_parses) {
                        room = room.saturating_sub(reading.len());
                        runs.push(actions(reading));
                        if room == 0 {
                            break;
                        }
                    }
                }
                Err(_) if options.recovery.is_some() => tokens = tokenizer.open(text),
                Err(error) => (runs, errors) = (vec![Vec::new()], vec![error]),
            }
        }
        if runs.is_empty() {
            let actions;
            (actions, errors) = self.run(&mut tokens, text.len(), options.recovery);
            runs.push(actions);
        }
        let input = tokenizer.close(tokens)?;
        if runs.iter().map(Vec::len).sum::<usize>() > input.tokens.len() + MOST_NODES {
            return Err(too_large(&format!(
                "its tree has more than {MOST_NODES} nodes"
            )));
        }
        let errors = errors
            .into_iter()
            .map(|error| syntax_error(token_index(&input, &error), error));
        let errors = errors.collect::<Result<Vec<_>, _>>()?;
        let parses = runs.into_iter().map(|actions| {
            let (tree, trace) = replay(&self.table, &input, &actions, options.traced);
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
    ) -> (Vec<ParserAction>, Vec<ParseError>) {
        let language = &self.language;
        let mut log = ActionLog {
            actions: Vec::new(),
            inserted: None,
            passed: Vec::new(),
            budget: input::budget(length),
        };
        if recovery.is_none() {
            let error = runtime::parse(language, 0, LIMITS.max_depth, tokens, &mut log).err();
            log.actions.push(
                error
                    .as_ref()
                    .map_or(ParserAction::Accept, |_| ParserAction::Error),
            );
            return (log.actions, Vec::from_iter(error));
        }
        let mut result = tokens.recover(language, recovery, &mut log);
        tokens.resume_after(&log.passed);
        log.actions
            .extend(result.value.map(|()| ParserAction::Accept));
        // `lr` takes an ambiguous input as it takes any other.
        result
            .errors
            .retain(|error| error.kind() != ErrorKind::Ambiguous);
        (log.actions, result.errors)
    }
}

fn reduction(production: Production) -> ParserAction {
    ParserAction::Reduce(ProductionId::new(production.index()))
}

fn actions(reading: Vec<ParseStep>) -> Vec<ParserAction> {
    let actions = reading.into_iter().map(|step| match step {
        ParseStep::Shift(_) => ParserAction::Shift,
        ParseStep::Reduce(production) => reduction(production),
    });
    actions.chain([ParserAction::Accept]).collect()
}

fn token_index(input: &Input, error: &ParseError) -> usize {
    match error.kind() {
        ErrorKind::UnexpectedEnd => input.tokens.len(),
        _ => (input.tokens).partition_point(|it| it.span.end <= error.span().start),
    }
}

/// A limit is a failure, because it says nothing of whether the input is right.
pub(super) fn syntax_error(token_index: usize, error: ParseError) -> Result<SyntaxError, Failure> {
    match error.kind() {
        ErrorKind::UnexpectedEnd | ErrorKind::UnexpectedToken | ErrorKind::InvalidToken => {}
        _ => return Err(Failure::new(format!("the parse gave up: {error}"))),
    }
    Ok(SyntaxError {
        token_index,
        expected: error.expected().iter().map(|&it| it.to_owned()).collect(),
        runtime: Some(error),
    })
}

impl Actions<String> for ActionLog {
    type Value = ();

    fn shift(&mut self, token: Token<()>) {
        // Past the limit the parse fails, but a shift cannot stop it.
        if self.passed.len() > MOST_NODES {
            return;
        }
        if self.inserted.is_none() {
            self.passed.push(token);
        }
        let inserted = self.inserted.take().map(Symbol::Terminal);
        self.actions
            .push(inserted.map_or(ParserAction::Shift, ParserAction::Insert));
    }

    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), String> {
        self.actions.push(reduction(production));
        let spent = self.budget.spend(1);
        spent.map_err(|it| format!("its tree has more than {} nodes", it.limit))
    }

    fn observe(&mut self, event: RecoveryEvent) {
        match event {
            _ if self.passed.len() > MOST_NODES => {}
            RecoveryEvent::Rejected => self.actions.push(ParserAction::Error),
            RecoveryEvent::Popped(_) => self.actions.push(ParserAction::Pop),
            RecoveryEvent::Deleted(token) => {
                self.actions.push(ParserAction::Skip);
                self.passed.push(token);
            }
            RecoveryEvent::Inserted(terminal) => {
                self.inserted = Some(TerminalId::new(terminal.index()))
            }
            RecoveryEvent::Finished(rule) => {
                let rule = Symbol::Nonterminal(NonterminalId::new(rule.index()));
                self.actions.push(ParserAction::Insert(rule));
            }
            RecoveryEvent::GaveUp | RecoveryEvent::Guessed => {}
        }
    }

    fn needs_values(&self) -> bool {
        false
    }
}
