//! Runs the passes of the reader.

use lr_core::ast::File;
use lr_core::diagnostic::Diagnostic;
use lr_core::ids::SourceId;
use lr_core::source::{Place, Sources};

use super::build::Builder;
use super::fault::{FaultKind, Findings};
use super::guess::{Guess, GuessKind};
use super::layout::{Lines, Survey, clean, remove_endings};
use super::rule::{Expr, Rule, symbols};
use super::settings::{Dialect, Settings};
use super::{bnf, ebnf, undefined};

/// What is known of a file from outside it.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// The dialect that the file's extension names.
    pub dialect: Option<Dialect>,
    /// The rule that the user asked to start from.
    pub start: Option<&'a str>,
}

pub struct Reading {
    pub file: File,
    pub diagnostics: Vec<Diagnostic>,
    /// In the order of the file.
    pub guesses: Vec<Guess>,
}

pub fn read(source: SourceId, sources: &Sources, options: Options) -> Reading {
    let mut findings = Findings::default();
    let file = read_file(source, sources.text(source), options, &mut findings);
    findings.faults.sort_by_key(|it| it.place.start);
    findings.guesses.sort_by_key(|it| it.place.start);
    Reading {
        file,
        diagnostics: findings.faults.into_iter().map(Diagnostic::from).collect(),
        guesses: findings.guesses,
    }
}

fn read_file(source: SourceId, text: &str, options: Options, findings: &mut Findings) -> File {
    let settings = Settings::read(source, text, findings);
    let survey = Survey::new(text, &settings, options.dialect);
    let cleaned = clean(source, text, &survey, &settings, findings);
    let mut lines = Lines::new(cleaned.whole(), &survey, &settings, findings);
    if lines.rules.is_empty() {
        // The file is in some other notation, which one error says as well as one for each line.
        findings.fault(FaultKind::NoRules, Place::new(source, 0..0));
        findings.faults.truncate(1);
        return File::default();
    }
    remove_endings(&mut lines.rules, &survey, &settings, findings);

    let nonterminals = lines.nonterminals();
    let (dialect, mut rules) =
        match ebnf::rules(&lines.rules, &nonterminals, &survey, &settings, findings) {
            Some(rules) => (survey.dialect.unwrap_or(Dialect::Ebnf), rules),
            None => (
                Dialect::Bnf,
                bnf::rules(&lines.rules, &nonterminals, &settings, findings),
            ),
        };
    lines.check_unjoined(dialect, &survey, findings);
    if !findings.faults.iter().any(|it| it.kind.is_error()) {
        undefined::check(&rules, &nonterminals, dialect, &settings, findings);
    }

    let has_start = lines
        .directives
        .iter()
        .any(|it| it.text.starts_with("%start"));
    let first = rules.first().map(|it| it.name.name.clone());
    let is_asked_for = |name: &String| {
        options
            .start
            .is_some_and(|it| it == name.trim_matches(['<', '>']) || it == name)
    };
    let is_kept = has_start || first.as_ref().is_some_and(is_asked_for);
    let start = if is_kept {
        None
    } else {
        remove_augmenting_rule(&mut rules, findings)
    }
    .or(first);

    let mut builder = Builder::new(&rules, &nonterminals, dialect, findings);
    for &line in &lines.directives {
        builder.apply_directive(line);
    }
    let mut file = builder.file;
    let start = file
        .rules
        .iter_mut()
        .find(|it| Some(&it.name.text) == start.as_ref());
    if let Some(rule) = start.filter(|_| !has_start) {
        rule.make_public();
    }
    file
}

/// Removes a first rule such as `S' -> S` or `S' -> S $`, and gives the `S`. Every LR construction
/// adds that rule itself, and a second one would make states that the book does not have.
fn remove_augmenting_rule(rules: &mut Vec<Rule>, findings: &mut Findings) -> Option<String> {
    let (first, others) = rules.split_first()?;
    let name = &first.name.name;
    let start = match &first.alternatives[..] {
        [only] if only.modifiers.is_empty() => match &only.parts[..] {
            [Expr::Symbol(start)] => start,
            [Expr::Symbol(start), Expr::Symbol(end)] if end.is("$") => start,
            _ => return None,
        },
        _ => return None,
    };
    let is_marked = name.trim_end_matches('>').ends_with('\'')
        || first.label.trim_matches(|it: char| !it.is_ascii_digit()) == "0";
    let is_defined = |name: &String| others.iter().any(|it| it.name.name == *name);
    let is_used = symbols(others).any(|it| it.name == *name || it.name == "$");
    if !is_marked || is_used || is_defined(name) || start.is_quoted || !is_defined(&start.name) {
        return None;
    }
    let (name, start) = (name.clone(), start.name.clone());
    findings.guess(
        GuessKind::Augmented {
            name,
            start: start.clone(),
        },
        first.name.written.place(),
    );
    rules.remove(0);
    Some(start)
}
