//! Panic mode, after Aho, Sethi and Ullman: pop to a state with a goto on some rule, and drop tokens
//! up to one that can follow that rule there.

use alloc::vec;
use alloc::vec::Vec;

use super::{Cursor, Offer, Recognizer, Searcher, completion};
use crate::recovery::{ErrorCooldown, Plan, PlanKind, PlanStep};
use crate::tables::{Lack, Language, Nonterminal, Symbol, Terminal};

/// How many symbols may be popped before the end of input. More would let every error cost as much
/// as the stack is deep.
const REACH: usize = 48;
/// How many tokens must parse after a sync point. One alone too often fits by chance.
const NEEDED: usize = 2;
/// How many tokens tell sync points apart.
const ENOUGH: usize = 4;

/// A way to go on. The one without a rule leaves the stack as it is.
#[derive(Clone, Copy)]
struct SyncPoint<C> {
    popped: usize,
    rule: Option<Nonterminal>,
    config: C,
}

pub(super) fn plan<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
    cooldown: ErrorCooldown,
) -> Plan {
    Plan {
        steps: search(searcher, start, true),
        kind: PlanKind::Panic,
        cooldown,
    }
}

/// Deletes every token that is left, and finishes the parse.
pub(super) fn drop_the_rest<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
) -> Plan {
    Plan {
        steps: search(searcher, start, false),
        kind: PlanKind::Panic,
        cooldown: ErrorCooldown::default(),
    }
}

fn search<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
    may_resume: bool,
) -> Vec<PlanStep> {
    let rules = rules(searcher.language, false);
    let mut sync_points = SyncPoints::new(start, &rules);
    // For each terminal that has come up, the sync points that take it.
    let mut takers = vec![None; searcher.language.tables.invalid().index()];
    let mut steps = Vec::new();
    let mut at = Cursor::START;
    let found = loop {
        let (terminal, after) = searcher.read(start, at);
        if terminal == Terminal::END {
            // To close what is open keeps the values that popping would lose.
            if searcher.language.symbols.has_recover()
                && let Some(mut closing) = completion::search(searcher, start, at)
            {
                steps.append(&mut closing);
                return steps;
            }
            let found = sync_points.first_to_take(searcher.recognizer, terminal);
            break found.or_else(|| {
                let shielded = self::rules(searcher.language, true);
                SyncPoints::new(start, &shielded).first_to_take(searcher.recognizer, terminal)
            });
        }
        if let Some(takers) = takers.get_mut(terminal.index()).filter(|_| may_resume) {
            let takers: &Vec<_> = takers
                .get_or_insert_with(|| sync_points.all_to_take(searcher.recognizer, terminal));
            if let Some(best) = furthest(searcher, takers, at) {
                break Some(best);
            }
        }
        at = searcher.ahead.after_skipping(after);
        steps.push(PlanStep::Delete(at));
    };
    match found {
        None => steps.push(PlanStep::GiveUp),
        Some(SyncPoint { rule: None, .. }) => {}
        Some(SyncPoint {
            popped,
            rule: Some(rule),
            ..
        }) => {
            steps.insert(0, PlanStep::Pop(popped));
            steps.push(PlanStep::Finish(rule));
        }
    }
    steps
}

/// The user's rules. Those that need no value or have a `%recover` come first, since nothing around
/// them is lost. Those that a `%recover` shields are a last resort, since only panic can lose them.
fn rules(language: &Language, as_last_resort: bool) -> Vec<Nonterminal> {
    let symbols = &language.symbols;
    let keeps_value = |&rule: &Nonterminal| {
        symbols.value_stack(Symbol::Nonterminal(rule)).is_none()
            || symbols.lack(rule) == Lack::Recovers
    };
    let is_shielded = |rule| symbols.lack(rule) == Lack::Shielded && !keeps_value(&rule);
    let all = (0..language.tables.nonterminal_count()).map(Nonterminal::new);
    let (mut rules, others): (Vec<_>, Vec<_>) = all
        .filter(|&rule| !symbols.is_made_up(rule) && is_shielded(rule) == as_last_resort)
        .partition(keeps_value);
    rules.extend(others);
    rules
}

/// The first of the sync points after which the most tokens parse, if that is enough.
fn furthest<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    sync_points: &[SyncPoint<R::Config>],
    at: Cursor,
) -> Option<SyncPoint<R::Config>> {
    let (mut best, mut best_distance) = (None, NEEDED - 1);
    for &sync_point in sync_points {
        let distance = distance(searcher, sync_point.config, at);
        if distance > best_distance {
            (best, best_distance) = (Some(sync_point), distance);
        }
        if distance == ENOUGH {
            break;
        }
    }
    best
}

fn distance<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    mut config: R::Config,
    mut at: Cursor,
) -> usize {
    for shifted in 0..ENOUGH {
        match searcher.offer(config, at) {
            Offer::Shifted(next, after) => (config, at) = (next, after),
            Offer::Accepted => break,
            // Dropping more tokens would only hide this error.
            Offer::Invalid | Offer::Rejected(Terminal::END) if shifted > 0 => {
                return shifted.max(NEEDED);
            }
            Offer::Invalid | Offer::Rejected(_) => return shifted,
        }
    }
    ENOUGH
}

/// The sync points from the top of the stack down, found as they are needed.
struct SyncPoints<'a, C> {
    rules: &'a [Nonterminal],
    found: Vec<SyncPoint<C>>,
    /// The stack without the symbols that `found` accounts for.
    rest: Option<C>,
    popped: usize,
}

impl<'a, C: Copy> SyncPoints<'a, C> {
    fn new(start: C, rules: &'a [Nonterminal]) -> Self {
        let found = vec![SyncPoint {
            popped: 0,
            rule: None,
            config: start,
        }];
        Self {
            rules,
            found,
            rest: Some(start),
            popped: 0,
        }
    }

    /// Finds those one symbol deeper, unless that is past the bottom.
    fn deepen(&mut self, recognizer: &mut impl Recognizer<Config = C>) -> Option<()> {
        let (rest, popped) = (self.rest?, self.popped);
        for &rule in self.rules {
            let finished = recognizer.finish(rest, rule);
            self.found.extend(finished.map(|config| SyncPoint {
                popped,
                rule: Some(rule),
                config,
            }));
        }
        self.rest = recognizer.pop(rest);
        self.popped += 1;
        Some(())
    }

    fn all_to_take(
        &mut self,
        recognizer: &mut impl Recognizer<Config = C>,
        terminal: Terminal,
    ) -> Vec<SyncPoint<C>> {
        while self.popped <= REACH && self.deepen(recognizer).is_some() {}
        let found = self.found.iter().copied();
        found
            .filter(|sync_point| recognizer.takes(sync_point.config, terminal))
            .collect()
    }

    fn first_to_take(
        mut self,
        recognizer: &mut impl Recognizer<Config = C>,
        terminal: Terminal,
    ) -> Option<SyncPoint<C>> {
        loop {
            let first = self
                .found
                .drain(..)
                .find(|sync_point| recognizer.takes(sync_point.config, terminal));
            if first.is_some() {
                return first;
            }
            self.deepen(recognizer)?;
        }
    }
}
