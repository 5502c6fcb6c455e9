//! Reads the strings of symbols and the items that a user gives on the command line.

use lr_core::automaton::{Item, ItemProduction};
use lr_core::bits::TerminalSet;
use lr_core::grammar::Symbol;

use crate::analysis::items::right_side;
use crate::failure::Failure;
use crate::show::escape::visible;
use crate::show::names::Names;
use crate::textbook::{ARROWS, PRIMES};

const DOTS: [char; 6] = ['.', '·', '•', '∙', '⋅', '●'];

/// What follows `symbol`, if `text` starts with it: as `lr` prints it, bare, or in quotes.
fn strip_symbol<'t>(names: &Names, text: &'t str, symbol: Symbol) -> Option<&'t str> {
    let raw = names.raw(symbol);
    let in_quotes = |quote| {
        text.strip_prefix(quote)?
            .strip_prefix(raw)?
            .strip_prefix(quote)
    };
    let quoted = || {
        in_quotes('\'')
            .or_else(|| in_quotes('"'))
            .filter(|_| matches!(symbol, Symbol::Terminal(_)))
    };
    let bare = text
        .strip_prefix(names.symbol(symbol))
        .or_else(|| text.strip_prefix(raw));
    bare.or_else(quoted).filter(|rest| rest.len() < text.len())
}

/// Reads symbols, spaced or run together. A lone `ε` is the empty string.
pub fn symbols(names: &Names, text: &str) -> Result<Vec<Symbol>, Failure> {
    let text = text.replace(PRIMES, "'");
    if text.trim() == "ε" {
        return Ok(Vec::new());
    }
    separated(names, &text, &[])
        .map_err(|word| Failure::new(format!("the grammar has no symbol `{}`", visible(word))))
}

/// The longest symbol wins, unless only a shorter one lets the rest be read. One of `separators`
/// may stand between two symbols. An error is the word that cannot be read.
fn separated<'t>(
    names: &Names,
    text: &'t str,
    separators: &[char],
) -> Result<Vec<Symbol>, &'t str> {
    let grammar = names.grammar;
    let all: Vec<_> = (grammar.nonterminal_ids().map(Symbol::Nonterminal))
        .chain(grammar.terminal_ids().map(Symbol::Terminal))
        .collect();
    let offset = |rest: &str| text.len() - rest.trim_start().len();
    // For each offset from which all the rest can be read, its first symbol and the next offset.
    let mut steps: Vec<Option<(Symbol, usize)>> = vec![None; text.len()];
    let mut unknown = text.trim();
    for (at, _) in text.char_indices().rev() {
        let step = |&symbol: &Symbol| {
            let rest = strip_symbol(names, &text[at..], symbol)?;
            let skipped = rest
                .trim_start()
                .strip_prefix(separators)
                .map(offset)
                .filter(|&it| it < text.len());
            // With a space on each side, a separator that is also a terminal is that terminal.
            let mut nexts = [skipped, Some(offset(rest))];
            if rest.starts_with(' ') {
                nexts.reverse();
            }
            let next = nexts
                .into_iter()
                .flatten()
                .find(|&it| steps.get(it).is_none_or(Option::is_some))?;
            Some((rest.len(), symbol, next))
        };
        steps[at] = all
            .iter()
            .filter_map(step)
            .min_by_key(|it| it.0)
            .map(|it| (it.1, it.2));
        if steps[at].is_some() && text[..at].ends_with(' ') {
            unknown = text[..at].trim();
        }
    }
    let (mut symbols, mut at) = (Vec::new(), offset(text));
    while at < text.len() {
        let (symbol, next) = steps[at].ok_or(unknown.rsplit(' ').next().unwrap_or(unknown))?;
        symbols.push(symbol);
        at = next;
    }
    Ok(symbols)
}

/// Reads `A -> a . B c` or `[A → a · B c, x/y]`. Without lookaheads, the set is empty.
pub fn item(names: &Names, written: &str) -> Result<(Item, TerminalSet), Failure> {
    let grammar = names.grammar;
    let text = written.trim().replace(PRIMES, "'");
    let text = (text.strip_prefix('[').and_then(|it| it.strip_suffix(']'))).unwrap_or(&text);
    let not_an_item = || Failure::new(format!("`{}` is no item of this grammar", visible(written)));
    let arrows = ARROWS
        .iter()
        .filter_map(|arrow| Some((text.find(arrow)?, arrow.len())));
    let Some((at, length)) = arrows.min() else {
        return Err(not_an_item()
            .help("write an item as `E -> E . + T`, and with lookaheads as `E -> E . + T, +/$`"));
    };
    let (left, right) = (text[..at].trim(), &text[at + length..]);

    let mut productions: Vec<_> = (grammar.production_ids())
        .filter(|&id| names.nonterminal(grammar.production(id).lhs) == left)
        .map(ItemProduction::Written)
        .collect();
    // A book may call the augmented start `S'` whatever the start is.
    if productions.is_empty() && left.ends_with('\'') {
        productions.push(ItemProduction::Start(0));
    }
    // An exact match comes first: in `L -> x . , x`, the last `x` is no lookahead.
    let mut found = Vec::new();
    for &production in &productions {
        let rhs = right_side(grammar, production);
        for dot in 0..=rhs.len() {
            let rest = strip_dotted(names, right, &rhs, dot);
            let item = Item {
                production,
                dot: dot as u32,
            };
            found.extend(rest.and_then(|rest| Some((rest.len(), item, lookaheads(names, rest)?))));
        }
    }
    if let Some((_, item, lookaheads)) = found.into_iter().min_by_key(|it| it.0) {
        return Ok((item, lookaheads));
    }
    let Some(&production) = productions.first() else {
        return Err(not_an_item().note(format!("`{}` has no rule", visible(left))));
    };
    let example = names.item(Item { production, dot: 0 });
    Err(not_an_item().help(format!(
        "write one alternative of `{left}` with a dot in it, as in `{example}`; terminals after a comma are its lookaheads"
    )))
}

/// What follows in `text`, if it starts with `rhs` and has a dot before the symbol at `dot`.
fn strip_dotted<'t>(names: &Names, text: &'t str, rhs: &[Symbol], dot: usize) -> Option<&'t str> {
    let strip_all = |text: &'t str, symbols: &[Symbol]| {
        let text = text.trim_start();
        let text = text
            .strip_prefix('ε')
            .filter(|_| rhs.is_empty())
            .unwrap_or(text);
        symbols.iter().try_fold(text.trim_start(), |text, &symbol| {
            Some(strip_symbol(names, text, symbol)?.trim_start())
        })
    };
    strip_all(
        strip_all(text, &rhs[..dot])?.strip_prefix(DOTS)?,
        &rhs[dot..],
    )
}

/// Reads nothing, `, a/b`, or `{ a b }` as `lr states` prints it.
fn lookaheads(names: &Names, text: &str) -> Option<TerminalSet> {
    let mut set = TerminalSet::new(names.grammar.terminals.len());
    if text.is_empty() {
        return Some(set);
    }
    let listed = text.strip_prefix(',').map(str::trim);
    let in_braces = listed
        .unwrap_or(text)
        .strip_prefix('{')
        .and_then(|it| it.strip_suffix('}'));
    for symbol in separated(names, in_braces.or(listed)?, &['/', ',', '|']).ok()? {
        match symbol {
            Symbol::Terminal(id) => set.insert(id),
            Symbol::Nonterminal(_) => return None,
        }
    }
    (!set.is_empty()).then_some(set)
}
