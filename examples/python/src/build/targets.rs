//! Targets. The grammar reads them as expressions, for it cannot know before the `=` that they are
//! not. These functions check them and set their contexts.

use crate::ast::{Constant, Context, Expr, ExprKind as E, Span};
use crate::mistake::{Mistake, Placed};

/// Makes `target` one that is assigned to or deleted.
pub(crate) fn mark_target(target: Expr<'_>, context: Context) -> Result<(), Placed> {
    let (mut next, mut waiting) = (Some(target), Vec::new());
    while let Some(target) = next {
        match &target.kind {
            E::Name(_, cell) | E::Attribute(_, _, cell) | E::Subscript(_, _, cell) => {
                cell.set(context)
            }
            E::List(elements, cell) | E::Tuple(elements, cell) => {
                cell.set(context);
                waiting.extend(elements.iter().rev());
            }
            E::Starred(inner, cell) if context == Context::Store => {
                cell.set(context);
                waiting.push(*inner);
            }
            E::Error => {}
            _ if context == Context::Del => {
                return Err(Mistake::CannotDelete(describe(target)).at(target.span));
            }
            _ => return Err(Mistake::CannotAssign(describe(target)).at(target.span)),
        }
        next = waiting.pop();
    }
    Ok(())
}

/// Makes `target` that of a `+=` or the like.
pub(crate) fn augment(target: Expr<'_>) -> Result<(), Mistake> {
    mark_single(target).map_err(Mistake::CannotAugment)
}

/// Makes `target`, which lies at `span` with its parentheses, that of an annotation. Tells whether
/// it is a bare name.
pub(crate) fn annotate(target: Expr<'_>, span: Span) -> Result<bool, Mistake> {
    mark_single(target).map_err(Mistake::CannotAnnotate)?;
    if target.span != span {
        return Ok(false);
    }
    // In `(a).b: int`, CPython takes `(a)` as the whole target, and does not try again.
    let mut first = target;
    while let E::Attribute(inner, ..) | E::Subscript(inner, ..) | E::Call(inner, _) = first.kind {
        first = inner;
        if first.span.start != span.start {
            if matches!(
                first.kind,
                E::Name(..) | E::Attribute(..) | E::Subscript(..)
            ) {
                return Err(Mistake::CannotAnnotate(
                    "a target that starts with one in parentheses",
                ));
            }
            break;
        }
    }
    Ok(matches!(target.kind, E::Name(..)))
}

/// Marks a name, an attribute or a subscript, and describes anything else.
fn mark_single(target: Expr<'_>) -> Result<(), &'static str> {
    match &target.kind {
        E::Name(_, cell) | E::Attribute(_, _, cell) | E::Subscript(_, _, cell) => {
            cell.set(Context::Store)
        }
        E::Error => {}
        _ => return Err(describe(target)),
    }
    Ok(())
}

fn describe(expr: Expr<'_>) -> &'static str {
    match expr.kind {
        E::Constant(Constant::None) => "`None`",
        E::Constant(Constant::Bool(true)) => "`True`",
        E::Constant(Constant::Bool(false)) => "`False`",
        E::Constant(_) => "a literal",
        E::JoinedStr(_) => "an f-string",
        E::Call(..) => "a function call",
        E::Compare(..) => "a comparison",
        E::IfExp { .. } => "a conditional expression",
        E::NamedExpr { .. } => "an assignment expression",
        E::Lambda(..) => "a lambda",
        E::Await(_) => "an `await` expression",
        E::Yield(_) | E::YieldFrom(_) => "a `yield` expression",
        E::Starred(..) => "a starred expression",
        E::Tuple(..) => "a tuple",
        E::List(..) => "a list",
        E::Dict(_) => "a dict",
        E::Set(_) => "a set",
        E::ListComp(..) | E::SetComp(..) | E::DictComp(..) => "a comprehension",
        E::GeneratorExp(..) => "a generator expression",
        _ => "an expression",
    }
}
