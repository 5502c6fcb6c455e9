//! What to write in place of a regex that is refused.

use regex_syntax::ast::{Ast, RepetitionKind, RepetitionRange};
use regex_syntax::hir::{Dot, Hir, HirKind};

use super::Rewrite;
use super::regex::range;

/// Whether a regex is fit to be suggested.
fn is_token(pattern: &str) -> bool {
    regex_syntax::parse(pattern).is_ok_and(|hir| !matches_empty(&hir) && !is_lazy(&hir))
}

pub(super) fn matches_empty(hir: &Hir) -> bool {
    match hir.kind() {
        HirKind::Empty | HirKind::Look(_) => true,
        HirKind::Literal(_) | HirKind::Class(_) => false,
        HirKind::Repetition(repetition) => repetition.min == 0 || matches_empty(&repetition.sub),
        HirKind::Capture(capture) => matches_empty(&capture.sub),
        HirKind::Concat(parts) => parts.iter().all(matches_empty),
        HirKind::Alternation(choices) => choices.iter().any(matches_empty),
    }
}

pub(super) fn is_lazy(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Repetition(repetition) if !repetition.greedy)
        || hir.kind().subs().iter().any(is_lazy)
}

/// For the usual shape: a fixed opening, any text lazily, and a closing text. What it gives matches
/// just what the lazy regex would.
pub(super) fn without_laziness(pattern: &str, ast: &Ast, hir: &Hir) -> Option<Rewrite> {
    let (Ast::Concat(written), HirKind::Concat(parts)) = (ast, hir.kind()) else {
        return None;
    };
    let [opening @ .., lazy, closing] = &parts[..] else {
        return None;
    };
    let is_fixed = |part: &Hir| matches!(part.kind(), HirKind::Literal(_) | HirKind::Class(_));
    let (HirKind::Repetition(lazy), HirKind::Literal(close)) = (lazy.kind(), closing.kind()) else {
        return None;
    };
    let repetition = written.asts.iter().find_map(|part| match part {
        Ast::Repetition(repetition) if !repetition.greedy => Some(repetition),
        _ => None,
    })?;
    if !opening.iter().all(is_fixed) || lazy.greedy || lazy.min > 1 || lazy.max.is_some() {
        return None;
    }
    let is_any = |dot| *without_groups(&lazy.sub) == Hir::dot(dot);
    let dot_or_newline = [Hir::dot(Dot::AnyCharExceptLF), Hir::literal(*b"\n")];
    let spans_lines = is_any(Dot::AnyChar)
        || matches!(without_groups(&lazy.sub).kind(), HirKind::Alternation(both) if *both == dot_or_newline);
    if !spans_lines && !is_any(Dot::AnyCharExceptLF) {
        return None;
    }
    let close = String::from_utf8_lossy(&close.0).into_owned();
    // `+?` takes one character whatever it is, even the closing one.
    let open = &pattern[..if lazy.min == 0 {
        repetition.span.start.offset
    } else {
        repetition.ast.span().end.offset
    }];
    let tail = &pattern[repetition.span.end.offset..];
    if close.chars().count() > 1 {
        let open = open.to_owned();
        return (spans_lines && is_token(&open)).then_some(Rewrite::Until { open, close });
    }
    let mut excluded = if close == "\n" {
        r"\n".into()
    } else {
        regex_syntax::escape(&close).replace(' ', r"\x20")
    };
    excluded += if spans_lines || close == "\n" {
        ""
    } else {
        r"\n"
    };
    let regex = format!("{open}[^{excluded}]*{tail}");
    is_token(&regex).then_some(Rewrite::Regex(regex))
}

pub(super) fn without_groups(mut hir: &Hir) -> &Hir {
    while let HirKind::Capture(group) = hir.kind() {
        hir = &group.sub;
    }
    hir
}

/// For a regex that is one repetition.
pub(super) fn at_least_once(pattern: &str, ast: &Ast) -> Option<String> {
    let Ast::Repetition(repetition) = ast else {
        return None;
    };
    let times = match repetition.op.kind {
        RepetitionKind::ZeroOrOne => String::new(),
        RepetitionKind::Range(RepetitionRange::Bounded(_, most)) => format!("{{1,{most}}}"),
        RepetitionKind::Range(RepetitionRange::Exactly(_)) => return None,
        _ => "+".into(),
    };
    Some(format!("{}{times}", &pattern[range(repetition.ast.span())])).filter(|it| is_token(it))
}
