//! Finds the tokens that open and close things, so that an error can point at an opener.
//!
//! | Rule | Opener | Closer |
//! |---|---|---|
//! | `"(" expr ")"`, `"${" expr "}"` | has a bracket in its text | has the mirror image |
//! | `"if" expr "then" block "end"`, `QUOTE part* UNQUOTE` | never stands without the closer | ends a production, and always has an opener |
//! | `"function" body`, where `body = params block "end"` | is the keyword before a rule that lacks its opener | the same |

use crate::grammar::{Grammar, Production, Symbol, Terminal, TerminalKind};
use crate::ids::TerminalId;

/// How many symbols apart an opener and its closer may stand. It keeps the work linear.
const REACH: usize = 32;
const BRACKETS: [(char, char); 3] = [('(', ')'), ('[', ']'), ('{', '}')];
/// Parts of the names of tokens that end or separate things, but close nothing.
const SEPARATORS: [&str; 8] = [
    "SEMI", "COMMA", "COLON", "DOT", "NEWLINE", "NL", "EOL", "EOF",
];

/// For each terminal, the closer that it opens.
pub fn closers(grammar: &Grammar) -> Vec<Option<TerminalId>> {
    let mut closers = vec![None; grammar.terminals.len()];
    let mut followers: Vec<Option<Vec<TerminalId>>> = vec![None; closers.len()];
    let mut uses = vec![Vec::new(); closers.len()];
    for production in &grammar.productions {
        for (position, token) in terminals(&production.rhs) {
            let rest = &production.rhs[position + 1..];
            let rest = &rest[..rest.len().min(REACH)];
            match &mut followers[token.index()] {
                Some(always) => always.retain(|&it| rest.contains(&Symbol::Terminal(it))),
                unseen => *unseen = Some(terminals(rest).map(|(_, it)| it).collect()),
            }
            uses[token.index()].push((production, position));
        }
    }
    for opener in grammar.terminal_ids() {
        let text = grammar.terminal(opener).literal.as_deref().unwrap_or("");
        if let Some(&(_, mirror)) = BRACKETS.iter().find(|it| text.contains(it.0)) {
            let is_mirror = |&(_, id): &(usize, TerminalId)| {
                (grammar.terminal(id).literal.as_ref()).is_some_and(|text| text.contains(mirror))
            };
            let closer = |&(production, at): &(&Production, usize)| {
                let later = &production.rhs[at + 1..];
                terminals(&later[..later.len().min(REACH)]).find(is_mirror)
            };
            closers[opener.index()] = uses[opener.index()].iter().find_map(closer).map(|it| it.1);
        }
    }
    for closer in grammar.terminal_ids() {
        if may_close(grammar.terminal(closer)) {
            let always_before =
                |id: TerminalId| followers[id.index()].iter().any(|it| it.contains(&closer));
            let uses = &uses[closer.index()];
            let ends = uses.iter().all(|&(it, at)| at + 1 == it.rhs.len());
            for opener in openers(grammar, uses, always_before).unwrap_or_default() {
                // In `"if" expr "then" block "end"`, it is `end` that closes `if`.
                if ends || closers[opener.index()].is_none() {
                    closers[opener.index()] = Some(closer);
                }
            }
        }
    }
    closers
}

/// The openers of the token that has these `uses`, if it is a closer.
fn openers(
    grammar: &Grammar,
    uses: &[(&Production, usize)],
    always_before: impl Fn(TerminalId) -> bool,
) -> Option<Vec<TerminalId>> {
    let is_last = |&(production, at): &(&Production, usize)| at + 1 == production.rhs.len();
    if !uses.iter().any(|it| is_last(it) && it.1 > 1) {
        return None;
    }
    let (mut choices, mut without_opener) = (Vec::new(), Vec::new());
    for it @ &(production, at) in uses {
        let before = terminals(&production.rhs[at.saturating_sub(REACH)..at]).map(|it| it.1);
        let candidates: Vec<_> = before.filter(|&id| always_before(id)).collect();
        match (candidates.is_empty(), is_last(it)) {
            (false, _) => choices.push(candidates),
            (true, true) => without_opener.push(Symbol::Nonterminal(production.lhs)),
            (true, false) => return None,
        }
    }
    // Each production gets one opener. If `do` opens a block, `while` does not open it again.
    let mut openers = Vec::new();
    for is_forced in [true, false] {
        for candidates in choices.iter().filter(|it| (it.len() == 1) == is_forced) {
            if !candidates.iter().any(|it| openers.contains(it)) {
                openers.push(candidates[0]);
            }
        }
    }
    if openers.is_empty() || without_opener.len() > REACH {
        return None;
    }
    for rule in without_opener {
        for user in &grammar.productions {
            if let Some(at) = user.rhs.iter().position(|&symbol| symbol == rule) {
                let mut before = terminals(&user.rhs[..at]).map(|it| it.1);
                openers.push(before.rfind(|&id| is_word(grammar.terminal(id)))?);
            }
        }
    }
    Some(openers)
}

fn terminals(symbols: &[Symbol]) -> impl DoubleEndedIterator<Item = (usize, TerminalId)> {
    (symbols.iter().enumerate()).filter_map(|(position, symbol)| match *symbol {
        Symbol::Terminal(id) => Some((position, id)),
        Symbol::Nonterminal(_) => None,
    })
}

fn is_word(terminal: &Terminal) -> bool {
    (terminal.literal.as_ref()).is_some_and(|text| text.ends_with(char::is_alphabetic))
}

/// Whether the token looks like a closer, brackets aside.
fn may_close(terminal: &Terminal) -> bool {
    match &terminal.literal {
        Some(text) => is_word(terminal) || text.contains(['>', '"', '\'', '`']),
        None => {
            let name = terminal.name.to_uppercase();
            terminal.kind == TerminalKind::Named && !SEPARATORS.iter().any(|it| name.contains(it))
        }
    }
}
