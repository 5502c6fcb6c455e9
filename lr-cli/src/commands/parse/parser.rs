//! Gets the chosen method ready for a grammar, or says why it does not fit.

use lr_core::lexer::{Pattern, TokenRule};

use super::Arguments;
use crate::analysis::left_corners::LeftRecursion;
use crate::analysis::ll_table::LlTable;
use crate::analysis::{Analysis, llk};
use crate::bottomup::driver::{Driver, Options};
use crate::budget::Exhausted;
use crate::commands::method::{self, Method};
use crate::failure::Failure;
use crate::load::Loaded;
use crate::output::Output;
use crate::parse::input::Input;
use crate::parse::tokens::{self, Tokenizer};
use crate::parse::{Parse, Parsed};
use crate::show::names::Names;
use crate::show::reason;
use crate::topdown::operators::Operators;
use crate::topdown::{backtrack, descent, pratt, predictive};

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
            _ if token_rules.iter().any(|rule| rule.contextual) => {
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
            _ => Failure::new(format!("the parse gave up: its tree has more than {limit} nodes")),
        })
    }
}
