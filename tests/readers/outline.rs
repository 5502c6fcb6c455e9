//! Runs a reader, and prints what it read in a form that is easy to compare.

use lr_core::ast::{Alternative, Atom, AtomKind, Code, File, Rule, Term, TermKind};
use lr_core::diagnostic::Diagnostic;
use lr_core::ids::SourceId;
use lr_core::source::{Source, Sources};
use lr_core::syntax::{self, Loader, NoFiles};

pub struct Read {
    pub file: File,
    pub diagnostics: Vec<Diagnostic>,
    pub sources: Sources,
}

pub fn source(text: &str) -> (SourceId, Sources) {
    let mut sources = Sources::default();
    let source = sources.add(Source::File {
        name: "grammar".to_owned(),
        text: text.to_owned(),
        included_at: None,
    });
    (source, sources)
}

impl Read {
    fn new<F: Into<Diagnostic>>((file, faults): (File, Vec<F>), sources: Sources) -> Self {
        let diagnostics = faults.into_iter().map(Into::into).collect();
        Self {
            file,
            diagnostics,
            sources,
        }
    }

    pub fn text(text: &str) -> Self {
        Self::including(text, &mut NoFiles)
    }

    pub fn including(text: &str, loader: &mut dyn Loader) -> Self {
        let (source, mut sources) = source(text);
        Self::new(syntax::read_text(source, &mut sources, loader), sources)
    }

    /// As the macro would get it, if Rust's lexer takes it.
    pub fn tokens(text: &str) -> Option<Self> {
        let mut sources = Sources::default();
        let read = syntax::read_tokens(text.parse().ok()?, &mut sources, &mut NoFiles);
        Some(Self::new(read, sources))
    }

    /// Reads it as text, and checks that reading it as tokens gives the same.
    #[track_caller]
    pub fn both_ways(text: &str) -> Self {
        let (read, as_tokens) = (Self::text(text), Self::tokens(text).unwrap());
        assert_eq!(read.rules(), as_tokens.rules(), "{text}");
        assert_eq!(read.headlines(), as_tokens.headlines(), "{text}");
        read
    }

    pub fn yacc(text: &str) -> Self {
        let (source, sources) = source(text);
        Self::new(lr_core::yacc::read(source, &sources), sources)
    }

    #[track_caller]
    pub fn sound(self) -> Self {
        assert_eq!(self.diagnostics, []);
        assert!(!self.file.incomplete);
        self
    }

    pub fn headlines(&self) -> Vec<&str> {
        self.diagnostics.iter().map(|it| &*it.headline).collect()
    }

    /// The text that each diagnostic points at.
    pub fn culprits(&self) -> Vec<&str> {
        let places = self.diagnostics.iter().map(|it| it.place);
        places
            .map(|it| &self.sources.text(it.source)[it.range()])
            .collect()
    }

    pub fn rules(&self) -> Vec<String> {
        self.file.rules.iter().map(rule).collect()
    }
}

/// Without any space.
pub fn tight(tokens: &impl ToString) -> String {
    tokens.to_string().replace(' ', "")
}

pub fn code(code: &Code) -> String {
    tight(&code.tokens)
}

pub fn atom(atom: &Atom) -> String {
    match atom.kind {
        AtomKind::Name => atom.text.clone(),
        AtomKind::Literal => format!("'{}'", atom.text),
        AtomKind::Regex => format!("/{}/", atom.text),
    }
}

fn joined<T>(all: &[T], show: impl Fn(&T) -> String, separator: &str) -> String {
    all.iter().map(show).collect::<Vec<_>>().join(separator)
}

fn rule(rule: &Rule) -> String {
    let mut text: String = rule.visibility.iter().map(|it| tight(it) + " ").collect();
    text += &rule.name.text;
    if !rule.params.is_empty() {
        text += &format!("<{}>", joined(&rule.params, |it| it.name.text.clone(), ","));
    }
    text.extend(rule.ty.iter().map(|ty| format!(": {}", code(ty))));
    format!(
        "{text} = {}",
        joined(&rule.alternatives, alternative, " | ")
    )
}

fn alternative(alternative: &Alternative) -> String {
    let mut words = Vec::new();
    for element in &alternative.elements {
        let binding: String = element.binding.iter().map(|it| code(it) + ":").collect();
        words.push(binding + &term(&element.term));
    }
    words.extend(words.is_empty().then(|| "ε".to_owned()));
    words.extend(
        alternative
            .prec
            .iter()
            .map(|it| format!("%prec {}", atom(it))),
    );
    words.extend(alternative.has_no_level.then(|| "%prec ε".to_owned()));
    words.extend(alternative.shift.map(|_| "%shift".to_owned()));
    words.extend(alternative.dprec.map(|(rank, _)| format!("%dprec {rank}")));
    words.extend(alternative.action.iter().map(|it| tight(&it.block)));
    words.join(" ")
}

fn term(whole: &Term) -> String {
    match &whole.kind {
        TermKind::Atom(it) => atom(it),
        TermKind::Apply(name, arguments) => {
            format!("{}<{}>", name.text, joined(arguments, term, ","))
        }
        TermKind::Group(choices) => {
            format!("({})", joined(choices, |it| joined(it, term, " "), "|"))
        }
        TermKind::Optional(inner) => term(inner) + "?",
        TermKind::ZeroOrMore(inner) => term(inner) + "*",
        TermKind::OneOrMore(inner) => term(inner) + "+",
    }
}
