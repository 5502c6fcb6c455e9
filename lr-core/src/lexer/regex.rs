//! Reads a regex, and refuses what makes no sense under longest match.

use std::ops::Range;

use regex_syntax::ast::{self, AssertionKind, Ast, GroupKind, Span};
use regex_syntax::hir::translate::TranslatorBuilder;

use super::branches::{self, AHEAD, Branch, NOT_AHEAD};
use super::limits::Budget;
use super::survey::Survey;
use super::{FaultKind, Lexicon, Limit, patterns, rewrite};

/// The ways in which `written` can match. Only a `%skip` `may_be_empty`.
pub(super) fn parse(
    written: &str,
    lexicon: &Lexicon,
    may_be_empty: bool,
    budget: &mut Budget,
) -> Result<Vec<Branch>, FaultKind> {
    let pattern = &patterns::expand(written, lexicon)?;
    if pattern.len() > Limit::Length.value() {
        return Err(Limit::Length.into());
    }
    let invalid = |reason: String, span: &Span| {
        patterns::undefined_at(pattern, span.start.offset, lexicon).unwrap_or_else(|| {
            FaultKind::InvalidRegex {
                reason,
                part: pattern[range(span)].into(),
                column: pattern[..span.start.offset].chars().count() + 1,
            }
        })
    };
    let (mut ast, look_aheads) =
        parse_with_look_ahead(pattern, budget)?.map_err(|error| match error.kind() {
            ast::ErrorKind::NestLimitExceeded(_) => Limit::Nesting.into(),
            kind => invalid(kind.to_string(), error.span()),
        })?;
    mark_look_aheads(&mut ast, &look_aheads);
    let survey = Survey::of(&ast);
    budget.spend(survey.steps)?;
    let mut translator = TranslatorBuilder::new()
        .unicode(!lexicon.bytes)
        .utf8(!lexicon.bytes)
        .build();
    let hir = (translator.translate(pattern, &ast))
        .map_err(|error| invalid(error.kind().to_string(), error.span()))?;

    let is_unsupported = |kind: &AssertionKind| {
        use AssertionKind::{EndLine, EndText, NotWordBoundary, StartLine, WordBoundary};
        !matches!(
            kind,
            StartLine | EndLine | EndText | WordBoundary | NotWordBoundary
        )
    };
    if let Some(assertion) = survey.assertions.iter().find(|it| is_unsupported(&it.kind)) {
        return Err(FaultKind::Assertion(pattern[range(&assertion.span)].into()));
    }
    let branches = branches::split(&hir, lexicon.bytes)?;
    // The help must read as the user's own regex does, with no pattern written out.
    let plain = (pattern == written
        && look_aheads.is_empty()
        && survey.assertions.is_empty()
        && !lexicon.bytes)
        .then_some(&ast);
    if branches.iter().any(|branch| rewrite::is_lazy(&branch.body)) {
        return Err(FaultKind::Lazy(
            plain.and_then(|ast| rewrite::without_laziness(pattern, ast, &hir)),
        ));
    }
    if !may_be_empty
        && branches
            .iter()
            .any(|branch| rewrite::matches_empty(&branch.body))
    {
        let instead = plain.and_then(|ast| rewrite::at_least_once(pattern, ast));
        return Err(FaultKind::MatchesEmpty { instead });
    }
    Ok(branches)
}

pub(super) fn range(span: &Span) -> Range<usize> {
    span.start.offset..span.end.offset
}

/// Where a look-ahead opens, and the number of the group that stands for it.
type LookAhead = (usize, u32);

/// regex-syntax has no look-ahead, but says where it meets one. Each `(?=` and `(?!` is read as
/// `(?:`, which is as long, so that errors keep their columns.
fn parse_with_look_ahead(
    pattern: &str,
    budget: &mut Budget,
) -> Result<Result<(Ast, Vec<LookAhead>), ast::Error>, Limit> {
    let (mut pattern, mut look_aheads) = (pattern.to_owned(), Vec::new());
    loop {
        let mut parser = ast::parse::ParserBuilder::new()
            .nest_limit(Limit::Nesting.value() as u32)
            .build();
        let error = match parser.parse(&pattern) {
            Ok(ast) => return Ok(Ok((ast, look_aheads))),
            Err(error) => error,
        };
        let Range { start, end } = range(error.span());
        let group = match error.kind() {
            ast::ErrorKind::UnsupportedLookAround if pattern[..end].ends_with("?=") => AHEAD,
            ast::ErrorKind::UnsupportedLookAround if pattern[..end].ends_with("?!") => NOT_AHEAD,
            _ => return Ok(Err(error)),
        };
        budget.spend(100 * end)?;
        pattern.replace_range(end - 1..end, ":");
        look_aheads.push((start, group));
    }
}

/// Gives those groups their numbers. [`Limit::Nesting`] bounds the recursion.
fn mark_look_aheads(ast: &mut Ast, look_aheads: &[LookAhead]) {
    let parts = match ast {
        Ast::Group(group) => {
            if let Some(&(_, number)) = look_aheads
                .iter()
                .find(|it| it.0 == group.span.start.offset)
            {
                group.kind = GroupKind::CaptureIndex(number);
            }
            std::slice::from_mut(&mut *group.ast)
        }
        Ast::Repetition(repetition) => std::slice::from_mut(&mut *repetition.ast),
        Ast::Concat(concat) => &mut concat.asts,
        Ast::Alternation(alternation) => &mut alternation.asts,
        _ => return,
    };
    for part in parts {
        mark_look_aheads(part, look_aheads);
    }
}
