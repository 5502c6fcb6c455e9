//! Reads a regex, and refuses what makes no sense under longest match.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, RepetitionKind, RepetitionRange, Span};
use regex_syntax::hir::{self, Hir, HirKind};

use super::limits::Budget;
use super::survey::Survey;
use super::{FaultKind, Limit, Rewrite};

pub(super) fn parse(
    pattern: &str,
    may_be_empty: bool,
    budget: &mut Budget,
) -> Result<Hir, FaultKind> {
    if pattern.len() > Limit::Length.value() {
        return Err(Limit::Length.into());
    }
    let invalid = |reason: String, span: &Span| FaultKind::InvalidRegex {
        reason,
        part: pattern[range(span)].into(),
        column: pattern[..span.start.offset].chars().count() + 1,
    };
    let ast = ast::parse::ParserBuilder::new()
        .nest_limit(Limit::Nesting.value() as u32)
        .build()
        .parse(pattern)
        .map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => Limit::Nesting.into(),
            kind => invalid(kind.to_string(), error.span()),
        })?;
    let survey = Survey::of(&ast);
    budget.spend(survey.steps)?;
    let hir = hir::translate::Translator::new()
        .translate(pattern, &ast)
        .map_err(|error| invalid(error.kind().to_string(), error.span()))?;

    if is_lazy(&hir) {
        return Err(FaultKind::Lazy(without_laziness(pattern, &ast)));
    }
    if let Some(first) = survey.assertions.first() {
        let mut without = pattern.to_owned();
        for assertion in survey.assertions.iter().rev() {
            without.replace_range(range(assertion), "");
        }
        return Err(FaultKind::Assertion {
            written: pattern[range(first)].into(),
            without: is_token(&without).then_some(without),
        });
    }
    if !may_be_empty && matches_empty(&hir) {
        let instead = at_least_once(pattern, &ast).filter(|instead| is_token(instead));
        return Err(FaultKind::MatchesEmpty { instead });
    }
    Ok(hir)
}

fn range(span: &Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Whether a regex is fit to be suggested.
fn is_token(pattern: &str) -> bool {
    regex_syntax::parse(pattern).is_ok_and(|hir| !matches_empty(&hir) && !is_lazy(&hir))
}

// Not `minimum_len`, which is unknown once any branch can match nothing.
fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || matches_empty(&repetition.sub),
        HirKind::Capture(capture) => matches_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(matches_empty),
        HirKind::Alternation(choices) => choices.iter().any(matches_empty),
    }
}

fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

/// For the usual shape: an opening, anything lazily, and a closing text.
fn without_laziness(pattern: &str, ast: &Ast) -> Option<Rewrite> {
    let Ast::Concat(concat) = ast else {
        return None;
    };
    let mut parts = concat.asts.iter();
    let lazy = parts.find_map(|part| match part {
        Ast::Repetition(repetition) if !repetition.greedy => Some(repetition),
        _ => None,
    })?;
    let close = parts.map(|part| match part {
        Ast::Literal(literal) => Some(literal.c),
        _ => None,
    });
    let close: String = close.collect::<Option<_>>()?;
    let (open, tail) = (
        &pattern[..lazy.span.start.offset],
        &pattern[lazy.span.end.offset..],
    );
    let has_flags = pattern.contains("(?s");
    let newline = match &pattern[range(lazy.ast.span())] {
        "." if !has_flags && close != "\n" => r"\n",
        "." | "(?s:.)" | r"[\s\S]" | r"[\S\s]" | r"(.|\n)" | r"(?:.|\n)" => "",
        _ => return None,
    };
    let open = open.trim_start_matches("(?s)");
    match close.chars().count() {
        0 => None,
        1 => {
            let times = pattern[range(&lazy.op.span)].strip_suffix('?')?;
            let excluded = if matches!(tail, "]" | "-") { "\\" } else { "" };
            let regex = format!("{open}[^{excluded}{tail}{newline}]{times}{tail}");
            is_token(&regex).then_some(Rewrite::Regex(regex))
        }
        _ => is_token(open).then(|| Rewrite::Until {
            open: open.into(),
            close,
        }),
    }
}

/// For a regex that is one repetition.
fn at_least_once(pattern: &str, ast: &Ast) -> Option<String> {
    let Ast::Repetition(repetition) = ast else {
        return None;
    };
    let times = match repetition.op.kind {
        RepetitionKind::ZeroOrOne => String::new(),
        RepetitionKind::Range(RepetitionRange::Bounded(_, most)) => format!("{{1,{most}}}"),
        RepetitionKind::Range(RepetitionRange::Exactly(_)) => return None,
        _ => "+".into(),
    };
    Some(format!("{}{times}", &pattern[range(repetition.ast.span())]))
}
