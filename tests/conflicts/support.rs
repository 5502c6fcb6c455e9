use lr_core::actions::{ActionTable, resolve};
use lr_core::automaton::build;
use lr_core::diagnostic::conflict::{self, Dialect};
use lr_core::diagnostic::{Diagnostic, Remark};
use lr_core::explain::{Cause, ConflictPair, Effort, Explanation, explain};
use lr_core::grammar::Grammar;
use lr_core::ids::TerminalId;
use lr_tests::built;

pub struct Explained {
    pub text: String,
    pub grammar: Grammar,
    pub table: ActionTable,
    pub explanation: Explanation,
}

impl Explained {
    /// As `lr check` explains it.
    pub fn new(text: &str) -> Self {
        Self::with(text, Effort::Full)
    }

    pub fn with(text: &str, effort: Effort) -> Self {
        let (grammar, table) = tables(text);
        Self {
            text: text.into(),
            explanation: explain(&grammar, &table, effort),
            grammar,
            table,
        }
    }

    /// Shift/reduce and reduce/reduce.
    pub fn counts(&self) -> (usize, usize) {
        counts(&self.table)
    }

    /// The only one.
    pub fn cause(&self) -> &Cause {
        assert_eq!(self.explanation.causes.len(), 1, "{}", self.message());
        &self.explanation.causes[0]
    }

    /// The conflict that the only message shows.
    pub fn pair(&self) -> &ConflictPair {
        &self.explanation.conflicts[self.cause().conflicts[0]]
    }

    /// Its example, with the point of decision.
    pub fn example(&self) -> String {
        let example = self.pair().example.as_ref().unwrap();
        let mut words = self.names(&example.tokens);
        words.insert(example.point, "•");
        words.join(" ")
    }

    pub fn names(&self, tokens: &[TerminalId]) -> Vec<&str> {
        tokens
            .iter()
            .map(|&id| self.grammar.terminal(id).name.as_str())
            .collect()
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        conflict::diagnostics(&self.grammar, &self.explanation, Dialect::Native)
    }

    pub fn message(&self) -> String {
        render(&self.diagnostics())
    }

    #[track_caller]
    pub fn says(&self, words: &str) -> &Self {
        let message = self.message();
        assert!(
            squeezed(&message).contains(words),
            "no `{words}` in\n{message}"
        );
        self
    }
}

pub fn tables(text: &str) -> (Grammar, ActionTable) {
    let grammar = built::grammar(text);
    let table = resolve(&grammar, build(&grammar, grammar.algorithm).unwrap());
    (grammar, table)
}

pub fn counts(table: &ActionTable) -> (usize, usize) {
    (table.shift_reduce_count(), table.reduce_reduce_count())
}

/// With one space between words.
pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

/// As rustc shows them, without the lines of source.
pub fn render(diagnostics: &[Diagnostic]) -> String {
    let mut text = String::new();
    for diagnostic in diagnostics {
        let severity = if diagnostic.is_error() {
            "error"
        } else {
            "warning"
        };
        text += &format!("{severity}: {}\n", diagnostic.headline);
        for remark in &diagnostic.remarks {
            let (kind, remark) = match remark {
                Remark::Note(remark) => ("note", remark),
                Remark::Help(remark) => ("help", remark),
            };
            text += &format!("  = {kind}: {}\n", remark.replace('\n', "\n          "));
        }
    }
    text
}

/// `e0` to `e13` have two operators each, and a prefix operator leads back to the top.
pub fn layered() -> String {
    let layer = |n: usize| {
        let m = n + 1;
        format!("e{n} = e{n} \"a{n}\" e{m} | e{n} \"b{n}\" e{m} | e{m};\n")
    };
    let layers: String = (0..14).map(layer).collect();
    format!(r#"pub {layers} e14 = "n" | "(" e0 ")" | "-" e0;"#)
}
