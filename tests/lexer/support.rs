//! Lexers built at run time, from declarations in the `grammar!` language.

use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::Grammar;
use lr_core::lexer::{self, Fault};
use lr_core::source::{Source, Sources};
use lr_core::{lower, syntax};
use lr_runtime::__private::{Lexer, LexerTables, Terminal, Text, TokenSource};

pub struct Built {
    pub tables: &'static LexerTables,
    pub size: usize,
    grammar: Grammar,
}

/// Every callback reads up to a `b`.
pub fn callback(_: usize, _: &str, rest: &str) -> Option<usize> {
    rest.find('b').map(|at| at + 1)
}

/// The grammar gets one more rule, which uses no token.
pub fn lowered(declarations: &str) -> lower::Lowered {
    let mut sources = Sources::default();
    let source = sources.add(Source::File {
        name: "test.lr".into(),
        text: format!("{declarations}\npub s = %empty;"),
        included_at: None,
    });
    let (file, faults) = syntax::read_text(source, &mut sources, &mut syntax::NoFiles);
    let faults: Vec<_> = faults.into_iter().map(Diagnostic::from).collect();
    assert_eq!(faults, [], "{declarations}");
    lower::lower(&file)
}

impl Built {
    pub fn try_new(declarations: &str) -> Result<Self, Vec<Fault>> {
        let lowered = lowered(declarations);
        let blob = lexer::build(&lowered.lexicon.unwrap(), &lowered.grammar)?.leak();
        Ok(Self {
            tables: Box::leak(Box::new(LexerTables::load(blob, &|_, source, span| {
                callback(0, "", &str::of(source)[span.end..])
            }))),
            size: blob.len(),
            grammar: lowered.grammar,
        })
    }

    pub fn new(declarations: &str) -> Self {
        Self::try_new(declarations).unwrap()
    }

    /// An invalid token is called `?`.
    pub fn name(&self, terminal: Terminal) -> &str {
        let terminal = self.grammar.terminals.get(terminal.index());
        terminal.map_or("?", |terminal| &terminal.name)
    }

    /// The names of the tokens, with a space between two.
    pub fn names(&self, text: &str) -> String {
        let tokens = self.tokens(text, |_, _| true);
        tokens
            .iter()
            .map(|token| token.0)
            .collect::<Vec<_>>()
            .join(" ")
    }

    /// The name and text of each token. `allows` is told how many came before.
    pub fn tokens<'t>(
        &self,
        text: &'t str,
        allows: impl Fn(&str, usize) -> bool,
    ) -> Vec<(&str, &'t str)> {
        let mut lexer = Lexer::new(self.tables, text);
        let mut tokens = Vec::new();
        loop {
            let token = lexer.next(|terminal| allows(self.name(terminal), tokens.len()));
            if token.terminal == Terminal::END {
                assert_eq!(token.span.range(), text.len()..text.len());
                return tokens;
            }
            tokens.push((self.name(token.terminal), &text[token.span.range()]));
        }
    }
}
