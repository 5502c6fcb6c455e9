//! Takes the assertions out of a regex, which leaves plain regexes with conditions on their ends.
//!
//! ```text
//! (?m)^a|b(?:c|$)   ──►   a   at the start of a line
//!                         bc
//!                         b   not before [^\n]
//! ```

use regex_syntax::ParserBuilder;
use regex_syntax::hir::{Hir, HirKind, Look};

use super::{FaultKind, Limit};

/// The numbers of the groups that stand for `(?=…)` and `(?!…)`.
pub(super) const AHEAD: u32 = u32::MAX;
pub(super) const NOT_AHEAD: u32 = u32::MAX - 1;

/// One way for a regex to match.
#[derive(Clone, Debug)]
pub(super) struct Branch {
    pub at_line_start: bool,
    /// It has no assertion.
    pub body: Hir,
    /// All must hold at its end.
    pub conditions: Vec<Condition>,
}

/// A test of the text at one position.
#[derive(Clone, Debug)]
pub(super) struct Condition {
    /// It holds if one of these matches there.
    pub branches: Vec<Branch>,
    /// Whether they are matched against the character before the position.
    pub is_behind: bool,
    pub is_negated: bool,
}

#[derive(Clone)]
enum Part<'a> {
    Plain(&'a Hir),
    LineStart,
    /// With the assertion that it comes from, as a message shows it.
    Condition(Condition, &'static str),
}

impl Branch {
    pub(super) fn plain(body: Hir) -> Self {
        Self {
            at_line_start: false,
            body,
            conditions: Vec::new(),
        }
    }
}

pub(super) fn split(hir: &Hir, is_bytes: bool) -> Result<Vec<Branch>, FaultKind> {
    let branch = |parts: Vec<Part<'_>>| {
        let (mut branch, mut body, mut last) = (Branch::plain(Hir::empty()), Vec::new(), None);
        for part in parts {
            match (part, last) {
                (Part::Plain(hir), _) if *hir.kind() == HirKind::Empty => {}
                (Part::Plain(hir), None) => body.push(hir.clone()),
                (Part::Plain(_), Some(written)) => return Err(misplaced(written)),
                (Part::LineStart, _) if body.is_empty() => branch.at_line_start = true,
                (Part::LineStart, _) => return Err(misplaced("^")),
                (Part::Condition(condition, written), _) => {
                    branch.conditions.push(condition);
                    last = last.or(Some(written));
                }
            }
        }
        branch.body = Hir::concat(body);
        Ok(branch)
    };
    sequences(hir, is_bytes)?.into_iter().map(branch).collect()
}

fn misplaced(written: &str) -> FaultKind {
    FaultKind::Assertion(written.into())
}

/// The choices of `hir`, as far as they differ in their assertions. [`Limit::Nesting`] bounds the
/// recursion.
fn sequences(hir: &Hir, is_bytes: bool) -> Result<Vec<Vec<Part<'_>>>, FaultKind> {
    let Some(written) = first_assertion(hir) else {
        return Ok(vec![vec![Part::Plain(hir)]]);
    };
    let mut all = Vec::new();
    match hir.kind() {
        HirKind::Look(look) => all = conditions(*look, written, is_bytes)?,
        HirKind::Capture(group) if group.index >= NOT_AHEAD => {
            let branches = split(&group.sub, is_bytes)?;
            if branches.iter().any(|branch| branch.at_line_start) {
                return Err(misplaced("^"));
            }
            let is_negated = group.index == NOT_AHEAD;
            all.push(vec![Part::Condition(
                Condition {
                    branches,
                    is_behind: false,
                    is_negated,
                },
                written,
            )]);
        }
        HirKind::Capture(group) => all = sequences(&group.sub, is_bytes)?,
        HirKind::Repetition(option) if (option.min, option.max) == (0, Some(1)) => {
            all = sequences(&option.sub, is_bytes)?;
            all.push(Vec::new());
        }
        HirKind::Alternation(choices) => {
            for choice in choices {
                all.extend(sequences(choice, is_bytes)?);
                within_limit(all.len())?;
            }
        }
        HirKind::Concat(parts) => {
            all.push(Vec::new());
            for part in parts {
                let tails = sequences(part, is_bytes)?;
                within_limit(all.len() * tails.len())?;
                if let [tail] = &tails[..] {
                    all.iter_mut()
                        .for_each(|head: &mut Vec<_>| head.extend_from_slice(tail));
                } else {
                    all = (all.iter())
                        .flat_map(|head| tails.iter().map(|tail| [&head[..], tail].concat()))
                        .collect();
                }
            }
        }
        _ => return Err(misplaced(written)),
    }
    Ok(all)
}

fn within_limit(count: usize) -> Result<(), Limit> {
    if count > Limit::Branches.value() {
        Err(Limit::Branches)
    } else {
        Ok(())
    }
}

fn first_assertion(hir: &Hir) -> Option<&'static str> {
    match hir.kind() {
        HirKind::Look(Look::Start | Look::StartLF | Look::StartCRLF) => Some("^"),
        HirKind::Look(Look::End | Look::EndLF | Look::EndCRLF) => Some("$"),
        HirKind::Look(Look::WordAsciiNegate | Look::WordUnicodeNegate) => Some(r"\B"),
        HirKind::Look(_) => Some(r"\b"),
        HirKind::Capture(group) if group.index == AHEAD => Some("(?=…)"),
        HirKind::Capture(group) if group.index == NOT_AHEAD => Some("(?!…)"),
        kind => kind.subs().iter().find_map(first_assertion),
    }
}

/// An anchor or a word boundary, as choices among tests of the characters on its two sides.
fn conditions(
    look: Look,
    written: &'static str,
    is_bytes: bool,
) -> Result<Vec<Vec<Part<'static>>>, FaultKind> {
    let test = |class: &str, is_behind, is_present: bool| {
        let mut parser = ParserBuilder::new()
            .unicode(!is_bytes)
            .utf8(!is_bytes)
            .build();
        let branches = vec![Branch::plain(
            parser
                .parse(class)
                .expect("the class is one of those below"),
        )];
        Part::Condition(
            Condition {
                branches,
                is_behind,
                is_negated: !is_present,
            },
            written,
        )
    };
    let not_before = |class| test(class, false, false);
    let boundary = |word: &str, is_boundary: bool| {
        let sides = |is_after_word| {
            vec![
                test(word, true, is_after_word),
                test(word, false, is_after_word != is_boundary),
            ]
        };
        vec![sides(true), sides(false)]
    };
    Ok(match look {
        Look::StartLF => vec![vec![Part::LineStart]],
        Look::End => vec![vec![not_before("(?s).")]],
        Look::EndLF => vec![vec![not_before(r"[^\n]")]],
        Look::EndCRLF => vec![
            vec![not_before(r"[^\r]")],
            vec![not_before(r"[^\n]"), test(r"\r", true, false)],
        ],
        Look::WordAscii | Look::WordAsciiNegate => {
            boundary("[0-9A-Za-z_]", look == Look::WordAscii)
        }
        Look::WordUnicode | Look::WordUnicodeNegate if !is_bytes => {
            boundary(r"\w", look == Look::WordUnicode)
        }
        _ => return Err(misplaced(written)),
    })
}
