//! Takes the text of a grammar to tables that lr-runtime's own driver runs, with no macro between.

use lr_core::actions::{ActionTable, resolve};
use lr_core::ast;
use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::source::{Source, Sources};
use lr_core::syntax::{self, NoFiles};
use lr_core::{automaton, lower, pack, symbols, yacc};
use lr_runtime::__private::{
    Actions, Handle, Language, Production, Span, Symbols, Tables, Terminal, Token, TokenSource,
};
use lr_runtime::ParseError;

/// Reads the `grammar!` language, or yacc if the text has a line `%%`.
pub fn read(text: &str) -> ast::File {
    let mut sources = Sources::default();
    let source = sources.add(Source::File {
        name: "test".into(),
        text: text.into(),
        included_at: None,
    });
    if text.lines().any(|line| line == "%%") {
        faultless(yacc::read(source, &sources), text)
    } else {
        faultless(syntax::read_text(source, &mut sources, &mut NoFiles), text)
    }
}

/// The plain BNF of a text that [`read`] takes.
pub fn grammar(text: &str) -> Grammar {
    let lowered = lower::lower(&read(text));
    faultless((lowered.grammar, lowered.faults), text)
}

fn faultless<T>((value, faults): (T, Vec<impl Into<Diagnostic>>), text: &str) -> T {
    let errors: Vec<Diagnostic> = (faults.into_iter().map(Into::into))
        .filter(Diagnostic::is_error)
        .collect();
    assert!(errors.is_empty(), "{errors:#?}\nin\n{text}");
    value
}

/// A grammar with its tables, whatever conflicts they have. The tables' bytes are never freed.
pub struct Built {
    pub grammar: Grammar,
    pub table: ActionTable,
    pub language: Language,
}

impl Built {
    pub fn new(text: &str) -> Self {
        let grammar = grammar(text);
        Self::with(&grammar, grammar.algorithm, pack::Options::default())
    }

    pub fn with(grammar: &Grammar, algorithm: Algorithm, options: pack::Options) -> Self {
        let grammar = Grammar {
            algorithm,
            ..grammar.clone()
        };
        let automaton = automaton::build(&grammar, algorithm).expect("it is within the limits");
        let table = resolve(&grammar, automaton);
        let storage = symbols::Storage {
            terminal_stacks: vec![None; grammar.terminals.len()],
            nonterminal_stacks: vec![None; grammar.nonterminals.len()],
            needs_value: vec![false; grammar.terminals.len()],
            recovers: Vec::new(),
        };
        let language = Language {
            tables: Tables::load(pack::pack(&grammar, &table, options).leak()),
            symbols: Symbols::load(symbols::pack(&grammar, &storage).leak()),
        };
        Self {
            grammar,
            table,
            language,
        }
    }

    /// Splits `input` into the longest literals or names of terminals, and skips spaces.
    pub fn tokens<'a>(&'a self, input: &'a str) -> Tokens<'a> {
        Tokens {
            grammar: &self.grammar,
            input,
            at: 0,
        }
    }

    /// The productions that the deterministic driver reduces, from the first entry point.
    pub fn parse(&self, input: &str) -> Result<Vec<usize>, ParseError> {
        let mut reductions = Reductions::default();
        lr_runtime::__private::parse(
            &self.language,
            0,
            100_000,
            self.tokens(input),
            &mut reductions,
        )?;
        Ok(reductions.0)
    }
}

pub struct Tokens<'a> {
    grammar: &'a Grammar,
    input: &'a str,
    at: usize,
}

impl TokenSource for Tokens<'_> {
    type Value = ();

    fn next(&mut self, _: impl FnMut(Terminal) -> bool) -> Token<()> {
        let rest = self.input[self.at..].trim_start();
        let start = self.input.len() - rest.len();
        let terminals = &self.grammar.terminals;
        let matches = (1..terminals.len()).filter_map(|index| {
            let text = terminals[index]
                .literal
                .as_ref()
                .unwrap_or(&terminals[index].name);
            rest.starts_with(text).then_some((text.len(), index))
        });
        let otherwise =
            (rest.chars().next()).map_or((0, 0), |first| (first.len_utf8(), terminals.len()));
        let (length, terminal) = matches.max().unwrap_or(otherwise);
        self.at = start + length;
        Token {
            terminal: Terminal::new(terminal),
            span: Span {
                start,
                end: self.at,
            },
            value: (),
        }
    }

    fn text(&self) -> Option<&str> {
        Some(self.input)
    }
}

/// Actions that list the productions reduced, by index.
#[derive(Default)]
pub struct Reductions(pub Vec<usize>);

impl Actions<String> for Reductions {
    type Value = ();

    fn shift(&mut self, _: Token<()>) {}

    fn reduce(&mut self, production: Production, _: Handle<'_>) -> Result<(), String> {
        self.0.push(production.index());
        Ok(())
    }
}
