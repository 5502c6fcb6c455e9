//! Gets the chosen method ready for a grammar, or says why it does not fit.

use lr_core::lexer::{Pattern, TokenRule};

use super::Arguments;
use crate::analysis::left_corners::LeftRecursion;
use crate::analysis::ll_table::LlTable;
use crate::analysis::{Analysis, llk};
use crate::bottomup::driver::{Driver, Options};
use crate::budget::{Budget, Exhausted};
use crate::commands::method::{self, Method};
use crate::failure::Failure;
use crate::load::Loaded;
use crate::output::Output;
use crate::parse::input::{self, Input};
use crate::parse::tokens::{self, Tokenizer};
use crate::parse::tree::Tree;
use crate::parse::{Parse, Parsed, too_large};
use crate::show::names::Names;
use crate::show::reason;
use crate::topdown::operators::Operators;
use crate::topdown::{backtrack, descent, pratt, predictive};

/// A line of a trace or a derivation takes up to a kilobyte.
const MOST_LISTED_STEPS: usize = 1_000_000;

pub struct Parser<'a> {
    arguments: &'a Arguments,
    analysis: Analysis<'a>,
    /// Empty where the input is names.
    token_rules: &'a [TokenRule],
    tokenizer: Tokenizer<'a>,
    engine: Engine<'a>,
}

enum Engine<'g> {
    BottomUp(Box<Driver<'g>>),
    TopDown(TopDown),
}

enum TopDown {
    Predictive(LlTable),
    Descent(LlTable),
    Backtrack,
    Pratt(Operators),
}

impl<'a> Parser<'a> {
    pub fn new(
        arguments: &'a Arguments,
        loaded: &'a Loaded,
        method: Method,
        out: &mut Output,
    ) -> Result<Self, Failure> {
        let analysis = Analysis::reduced(loaded.grammar());
        let lexicon = tokens::lexicon(loaded).filter(|_| !arguments.names);
        let (token_rules, tokenizer) = match lexicon {
            Some(lexicon) => (&lexicon.rules[..], Tokenizer::new(loaded, out)?),
            None => (&[][..], Tokenizer::of_names(loaded.grammar())),
        };
        let engine = match method {
            Method::BottomUp(_) => Engine::BottomUp(Box::new(method::driver(loaded, out)?)),
            _ if arguments.recovery.is_some() => {
                return Err(
                    Failure::new("only the bottom-up methods can recover from errors")
                        .help("leave out `--recovery`, or use `--algorithm lalr`"),
                );
            }
            _ if lexicon.is_some_and(|lexicon| lexicon.asks_parser()) => {
                return Err(Failure::new("only a bottom-up parser can tell the lexer where `%contextual` tokens may stand")
                    .help("with `--names` the input is the names of terminals, and needs no lexer"));
            }
            _ => Engine::TopDown(TopDown::new(&analysis, method)?),
        };
        Ok(Self {
            arguments,
            analysis,
            token_rules,
            tokenizer,
            engine,
        })
    }

    /// As a grammar file is read, except that a lexer which knows of `\r` gets to see it.
    pub fn decode(&self, bytes: &[u8]) -> String {
        if let Some(text) = self.tokenizer.stand_in_for(bytes) {
            return text;
        }
        let knows_returns = self.token_rules.iter().any(|rule| match &rule.pattern {
            Pattern::Literal(text) => text.contains('\r'),
            Pattern::Regex(regex) => rule.terminal.is_some() && regex.starts_with("\\r"),
        });
        if knows_returns {
            lr_core::text::decode_keeping_line_ends(bytes)
        } else {
            lr_core::text::decode(bytes)
        }
    }

    pub fn parse<'t>(&self, text: &'t str) -> Result<Parsed<'t>, Failure> {
        if self.arguments.quiet
            && let Some(parsed) = self.recognize(text)?
        {
            return Ok(parsed);
        }
        let parsed = self.parse_keeping_tree(text)?;
        let Arguments {
            trace,
            derivation,
            ast,
            json,
            ..
        } = *self.arguments;
        let size = |parse: &Parse| {
            parse
                .trace
                .steps
                .len()
                .max(parse.tree.as_ref().map_or(0, Tree::len))
        };
        if (trace || derivation.is_some() || ast && json)
            && parsed.parses.iter().any(|it| size(it) > MOST_LISTED_STEPS)
        {
            return Err(too_large(&format!(
                "it has more than {MOST_LISTED_STEPS} steps to list"
            )));
        }
        Ok(parsed)
    }

    /// A parse that keeps only its errors, if the method has one.
    fn recognize<'t>(&self, text: &'t str) -> Result<Option<Parsed<'t>>, Failure> {
        let table = match &self.engine {
            Engine::BottomUp(driver) => {
                let recovery = self.arguments.recovery.map(Into::into);
                return driver.recognize(&self.tokenizer, text, recovery);
            }
            Engine::TopDown(TopDown::Predictive(table) | TopDown::Descent(table)) => table,
            Engine::TopDown(_) => return Ok(None),
        };
        let (mut stream, budget) = (
            self.tokenizer.stream(text),
            Budget::new(input::most_steps(text.len())),
        );
        let error = predictive::recognize(&self.analysis, table, &mut stream, budget)
            .map_err(too_many_nodes)?;
        self.tokenizer.check_callbacks()?;
        Ok(Some(stream.into_parsed(text, Vec::from_iter(error))))
    }

    fn parse_keeping_tree<'t>(&self, text: &'t str) -> Result<Parsed<'t>, Failure> {
        let options = Options {
            recovery: self.arguments.recovery.map(Into::into),
            traced: self.arguments.trace,
            max_parses: self.arguments.max_parses.into(),
        };
        match &self.engine {
            Engine::BottomUp(driver) => driver.parse(&self.tokenizer, text, options),
            Engine::TopDown(method) => {
                let input = self.tokenizer.close(self.tokenizer.open(text))?;
                let parses = vec![method.parse(&self.analysis, &input, options.traced)?];
                Ok(Parsed {
                    input,
                    parses,
                    count: None,
                })
            }
        }
    }
}

impl TopDown {
    fn new(analysis: &Analysis, method: Method) -> Result<Self, Failure> {
        method::refuse_end_in_rules(analysis.grammar)?;
        let names = &Names::new(analysis.grammar);
        let table = |method| {
            llk::ll1_table(analysis)
                .map_err(|it| reason::not_ll(analysis, names, &it).refusal(method))
        };
        match method {
            Method::Descent => table("recursive descent").map(Self::Descent),
            Method::Backtrack => LeftRecursion::find(analysis).map_or(Ok(Self::Backtrack), |it| {
                Err(reason::left_recursion(analysis, names, &it).refusal("backtracking"))
            }),
            Method::Pratt => Operators::new(analysis)
                .map(Self::Pratt)
                .map_err(|it| reason::not_pratt(analysis, names, &it).refusal("Pratt parsing")),
            _ => table("LL(1) parsing").map(Self::Predictive),
        }
    }

    fn parse(&self, analysis: &Analysis, input: &Input, traced: bool) -> Result<Parse, Failure> {
        let result = match self {
            Self::Predictive(table) => predictive::parse(analysis, table, input, traced),
            Self::Descent(table) => descent::parse(analysis, table, input, traced),
            Self::Backtrack => backtrack::parse(analysis, input, traced),
            Self::Pratt(operators) => pratt::parse(analysis, operators, input, traced),
        };
        result.map_err(|Exhausted { limit }| match self {
            Self::Backtrack => Failure::new(format!("backtracking gave up at its limit of {limit} steps"))
                .note("it reads the same input again for each alternative, which can take exponential time")
                .help("`lr transform --left-factor` leaves less to undo, and `--algorithm glr` shares the work"),
            _ => too_many_nodes(Exhausted { limit }),
        })
    }
}

fn too_many_nodes(Exhausted { limit }: Exhausted) -> Failure {
    Failure::new(format!(
        "the parse gave up: its tree has more than {limit} nodes"
    ))
}
