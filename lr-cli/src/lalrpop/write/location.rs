//! `@L` and `@R`, from the spans of the symbols around them.
//!
//! `@L` is the start of the symbol after it, and `@R` the end of the one before. At an end of the
//! alternative, where there is no such symbol, each takes the other's meaning. The rest of this file
//! is about neighbours that match nothing, for which it gives what LALRPOP's parsers give.

use lr_core::ast::AtomKind;
use lr_core::diagnostic::Diagnostic;

use super::Writer;
use super::action::Bindings;
use super::interface::Locations;
use crate::lalrpop::code;
use crate::lalrpop::tree::{Rule, Side, Symbol, SymbolKind};

/// The most symbols that may be empty over which a location looks for a token.
const MAX_SKIPPED: usize = 16;

/// Where LALRPOP puts a symbol that matches nothing.
#[derive(Clone, Copy, PartialEq, Eq)]
enum WhenEmpty {
    /// It always matches a token.
    Never,
    /// Nowhere: a location sees past it.
    Vanishes,
    /// From the end of the token before to the start of the next.
    SpansGap,
    /// At the start of the next token.
    AtNextToken,
}

impl Writer<'_> {
    /// The expression for the `@L` or `@R` at this position.
    pub(super) fn location(&mut self, at: usize, bindings: &mut Bindings, rule: &Rule) -> String {
        let symbols = bindings.symbols;
        let SymbolKind::Location(side, wrapper) = &symbols[at].kind else {
            return String::new();
        };
        self.warn_of_lookahead(symbols, at, *side, rule);
        let offset = self.offset(at, *side, bindings, rule);
        let location = match &self.interface.locations {
            Locations::Offsets => offset,
            Locations::Integers(ty) if offset.starts_with("if ") => format!("({offset}) as {ty}"),
            Locations::Integers(ty) => format!("{offset} as {ty}"),
            Locations::Table(param) => format!("{param}.at({offset})"),
        };
        match wrapper {
            Some(it) => {
                code::inline_argument(&it.code, &it.variable, &location).unwrap_or_else(|| {
                    format!(
                        "{{ let {} = {location}; {} }}",
                        it.variable,
                        code::without_braces(&it.code)
                    )
                })
            }
            None => location,
        }
    }

    fn offset(&self, at: usize, side: Side, bindings: &mut Bindings, rule: &Rule) -> String {
        let symbols = bindings.symbols;
        let neighbour = |at: usize| {
            (!symbols[at].is_location()).then(|| (at, self.when_empty(&symbols[at], rule)))
        };
        let before: Vec<_> = (0..at)
            .rev()
            .filter_map(neighbour)
            .take(MAX_SKIPPED)
            .collect();
        let after: Vec<_> = (at..symbols.len())
            .filter_map(neighbour)
            .take(MAX_SKIPPED)
            .collect();
        let Some(&(previous, _)) = before.first() else {
            return "span!().start".to_owned();
        };
        if after.is_empty() {
            return "span!().end".to_owned();
        }
        if side == Side::Left {
            return first_start(&after, &[WhenEmpty::Never, WhenEmpty::SpansGap], bindings);
        }
        // An `@R` is never before the `@L` that opens its range.
        let opening = symbols[..at]
            .iter()
            .rposition(|it| matches!(it.kind, SymbolKind::Location(Side::Left, _)));
        let next = |bindings: &mut Bindings| first_start(&after, &[WhenEmpty::Never], bindings);
        if opening > Some(previous) {
            return next(bindings);
        }
        let span = bindings.span(previous);
        let is_stop = |&&(at, it): &&(usize, WhenEmpty)| {
            it != WhenEmpty::Vanishes || at > 0 && opening == Some(at - 1)
        };
        match before.iter().find(is_stop) {
            None => format!("{span}.end.max(span!().start)"),
            Some((_, WhenEmpty::Never)) => format!("{span}.end"),
            Some(&(first, _)) => {
                let has_token = match first == previous {
                    true => format!("!{span}.is_empty()"),
                    false => format!("{}.start < {span}.end", bindings.span(first)),
                };
                format!(
                    "if {has_token} {{ {span}.end }} else {}",
                    as_else_branch(next(bindings))
                )
            }
        }
    }

    fn when_empty(&self, symbol: &Symbol, rule: &Rule) -> WhenEmpty {
        let mut innermost = symbol;
        while let SymbolKind::Repeat(item, _) = &innermost.kind {
            innermost = item;
        }
        // LALRPOP inlines rules in the order of their names. One that starts with `"` or `(` is gone
        // when `@L` and `@R` get their turn, and any other is still there.
        match &innermost.kind {
            _ if !self.analysis.is_nullable(symbol, rule) => WhenEmpty::Never,
            _ if self.analysis.is_nullable_rule(symbol) => WhenEmpty::AtNextToken,
            SymbolKind::Group(_) => WhenEmpty::Vanishes,
            SymbolKind::Atom(atom) if atom.kind == AtomKind::Literal => WhenEmpty::Vanishes,
            _ => WhenEmpty::SpansGap,
        }
    }

    /// An action of `grammar!` cannot see a token beyond its alternative.
    fn warn_of_lookahead(&mut self, symbols: &[Symbol], at: usize, side: Side, rule: &Rule) {
        let is_nullable = |it: &Symbol| self.analysis.is_nullable(it, rule);
        let is_last = symbols[at..].iter().all(Symbol::is_location);
        let previous = symbols[..at].iter().rfind(|it| !it.is_location());
        let case = if symbols.iter().all(is_nullable) && (side == Side::Left || !rule.is_inline) {
            "the alternative"
        } else if is_last && previous.is_some_and(|it| self.analysis.is_nullable_rule(it)) {
            "the rule before it"
        } else {
            return;
        };
        let headline = format!(
            "where {case} matches nothing, this is now the end of the last token, and not the start of the next"
        );
        self.warnings
            .push(Diagnostic::warning(symbols[at].place, headline));
    }
}

/// The start of the first of `symbols` that is not empty, or that is of a kind at which to `stop`.
fn first_start(
    symbols: &[(usize, WhenEmpty)],
    stop: &[WhenEmpty],
    bindings: &mut Bindings,
) -> String {
    let span = bindings.span(symbols[0].0);
    if symbols.len() == 1 || stop.contains(&symbols[0].1) {
        return format!("{span}.start");
    }
    let rest = as_else_branch(first_start(&symbols[1..], stop, bindings));
    format!("if !{span}.is_empty() {{ {span}.start }} else {rest}")
}

fn as_else_branch(expression: String) -> String {
    if expression.starts_with("if ") {
        expression
    } else {
        format!("{{ {expression} }}")
    }
}
