//! Follows the lexer's mode through the rules, to find modes and tokens that it can never reach.
//!
//! It errs on the side of silence: wherever the mode cannot be told from the rules, any token may
//! come.

use super::{Fault, FaultKind, Lexicon, ModeChange};
use crate::grammar::{Grammar, Production, Symbol};
use crate::ids::{ModeId, TerminalId};
use crate::lean::Set;

/// Warnings for each mode that nothing enters, and each token that a rule needs in a mode without it.
pub fn unreachable(lexicon: &Lexicon, grammar: &Grammar) -> Vec<Fault> {
    if lexicon.modes.len() == 1 {
        return Vec::new();
    }
    let mut used = Set::from_iter(lexicon.modes.iter().filter_map(|mode| mode.parent));
    for rule in &lexicon.rules {
        if let Some(ModeChange::Push(mode)) = rule.mode_change {
            used.insert(mode);
        }
    }
    let unused = lexicon.mode_ids().skip(1).filter(|id| !used.contains(id));
    let mut faults: Vec<_> = unused
        .map(|id| &lexicon.modes[id.index()])
        .filter(|mode| !mode.allow_unused)
        .map(|mode| Fault {
            kind: FaultKind::ModeNeverEntered(mode.name.clone()),
            place: mode.place,
        })
        .collect();
    // The rules do not show when a hook gives a token, or when skipped text leaves a mode of tokens.
    let is_hidden = lexicon.rules.iter().any(|rule| match rule.mode_change {
        _ if rule.terminal.is_some() => false,
        Some(ModeChange::Push(mode)) => !lexicon.is_comment_mode(mode),
        Some(ModeChange::Pop) => !lexicon.is_comment_mode(rule.mode),
        None => false,
    });
    if faults.is_empty() && !is_hidden && lexicon.hook.is_none() {
        faults = Flow::new(lexicon, grammar).missing_tokens();
    }
    faults
}

struct Flow<'a> {
    lexicon: &'a Lexicon,
    grammar: &'a Grammar,
    /// For each terminal, the modes that have a rule for it, each with that rule's change of mode.
    rules: Vec<Vec<(ModeId, Option<ModeChange>)>>,
    /// For each nonterminal, whether it always ends in the mode that it starts in.
    is_balanced: Vec<bool>,
}

impl<'a> Flow<'a> {
    fn new(lexicon: &'a Lexicon, grammar: &'a Grammar) -> Self {
        let mut rules = vec![Vec::new(); grammar.terminals.len()];
        for rule in &lexicon.rules {
            if let Some(id) = rule.terminal {
                rules[id.index()].push((rule.mode, rule.mode_change));
            }
        }
        for token in &lexicon.guarded {
            rules[token.terminal.index()] = rules[token.base.index()].clone();
        }
        let mut flow = Self {
            lexicon,
            grammar,
            rules,
            is_balanced: vec![true; grammar.nonterminals.len()],
        };
        loop {
            let mut has_changed = false;
            for production in &grammar.productions {
                if flow.is_balanced[production.lhs.index()]
                    && !flow.walk(production, None, &mut |_, _| {})
                {
                    (flow.is_balanced[production.lhs.index()], has_changed) = (false, true);
                }
            }
            if !has_changed {
                return flow;
            }
        }
    }

    /// The changes of mode that the token may make in `mode`, or in any mode. Empty if it is not there.
    fn changes(&self, token: TerminalId, mode: Option<ModeId>) -> Vec<Option<ModeChange>> {
        let has = |owner| mode.is_none_or(|mode| self.lexicon.lineage(mode).any(|it| it == owner));
        let mut changes: Vec<_> = self.rules[token.index()]
            .iter()
            .filter(|rule| has(rule.0))
            .map(|rule| rule.1)
            .collect();
        changes.dedup();
        changes
    }

    /// Tells `visit` the mode before each symbol, if it is known, and gives whether the production
    /// ends in the mode that it starts in.
    fn walk(
        &self,
        production: &Production,
        start: Option<ModeId>,
        visit: &mut dyn FnMut(usize, Option<ModeId>),
    ) -> bool {
        let (mut stack, mut is_balanced) = (vec![start], true);
        for (position, &symbol) in production.rhs.iter().enumerate() {
            let mode = stack[stack.len() - 1];
            visit(position, mode);
            let is_known = match symbol {
                Symbol::Nonterminal(id) => self.is_balanced[id.index()],
                Symbol::Terminal(id) => match self.changes(id, mode)[..] {
                    [] | [None] => true,
                    [Some(ModeChange::Push(mode))] => {
                        stack.push(Some(mode));
                        true
                    }
                    [Some(ModeChange::Pop)] => stack.pop().is_some() && !stack.is_empty(),
                    _ => false,
                },
            };
            if !is_known {
                (stack, is_balanced) = (vec![None], false);
            }
        }
        is_balanced && stack.len() == 1
    }

    /// A rule may be shared by several modes, so a use of a token is wrong only if it is in all.
    fn missing_tokens(&self) -> Vec<Fault> {
        let (grammar, by_lhs) = (self.grammar, self.grammar.productions_by_lhs());
        let mut pending: Vec<_> = grammar
            .starts
            .iter()
            .map(|&start| (start, Some(ModeId::MAIN)))
            .collect();
        let (mut seen, mut reachable, mut lacking) = (Set::default(), Set::default(), Vec::new());
        while let Some((rule, start)) = pending.pop() {
            if !seen.insert((rule, start)) {
                continue;
            }
            for &id in &by_lhs[rule.index()] {
                let production = grammar.production(id);
                // Inlining and repetition copy an alternative, and the copies share its place.
                let place = grammar.alternatives[production.alternative.index()].place;
                self.walk(production, start, &mut |position, mode| match (
                    production.rhs[position],
                    mode,
                ) {
                    (Symbol::Nonterminal(rule), _) => pending.push((rule, mode)),
                    (Symbol::Terminal(token), Some(mode))
                        if !self.rules[token.index()].is_empty()
                            && self.changes(token, Some(mode)).is_empty() =>
                    {
                        lacking.push((place, token, mode));
                    }
                    (Symbol::Terminal(token), _) => _ = reachable.insert((place, token)),
                });
            }
        }
        let mut reported = Set::default();
        lacking.retain(|&(place, token, mode)| {
            !reachable.contains(&(place, token)) && reported.insert((token, mode))
        });
        let fault = |(place, token, mode): (_, _, ModeId)| Fault {
            kind: FaultKind::NotInMode {
                token: grammar.terminal(token).spelling(),
                mode: self.lexicon.modes[mode.index()].name.clone(),
            },
            place,
        };
        lacking.into_iter().map(fault).collect()
    }
}
