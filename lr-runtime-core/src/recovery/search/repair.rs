//! The likeliest of the shortest repairs.
//!
//! 1. Where the input has ended, [`completion`] finishes the parse.
//! 2. Elsewhere [`edits`](super::edits) finds all the repairs with the fewest edits.
//! 3. Those after which the parse goes [`furthest`] are left, and the likeliest of them wins.
//! 4. If the parse then fails again, the winner may only have put the error off. So a few longer
//!    repairs get their chance, and win if they get past that failure.

use alloc::vec::Vec;

use super::costs::{OFTEN_MISSING, insertion_cost, loses_value};
use super::edits::{EditSearch, Moves};
use super::furthest::furthest;
use super::likelihood::{NextError, Sample};
use super::{Cursor, ErrorCooldown, Offer, Recognizer, Searcher, completion};
use crate::recovery::PlanStep;
use crate::tables::Terminal;

/// How many edits and shifts may be tried for one error.
const BUDGET: usize = 48_000;
/// The same just after a hard search, where the input may well be no program at all.
const SMALL_BUDGET: usize = 12_000;
/// The most edits in a repair. It also bounds what one step can cost.
const MOST_EDITS: usize = 64;
/// A replacement is in doubt if the parse fails again within so many tokens.
const REPLACEMENT_CHECK_TOKENS: usize = 256;
/// The most tokens that are inserted to open again what a slip has lost.
const MOST_REOPENING_TOKENS: usize = 5;
/// By how many tokens that must get past the next error.
const MARGIN: usize = 3;
/// How many empty tokens, such as dedents, may come before the end of input for it to count as near.
const MOST_EMPTY_TOKENS: usize = 256;

/// A repair, where it leads, and what follows.
struct Choice<C> {
    steps: Vec<PlanStep>,
    end: (C, Cursor),
    next_error: Option<NextError>,
}

pub(super) fn search<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    start: R::Config,
    mut cooldown: ErrorCooldown,
) -> Option<(Vec<PlanStep>, ErrorCooldown)> {
    if is_at_end(searcher, start)
        && let Some(steps) = completion::search(searcher, start, Cursor::START)
    {
        return Some((steps, cooldown));
    }
    // A run of invalid tokens counts as one edit, so all but its last are deleted for free.
    let mut invalid_run = searcher.invalid_run(start);
    invalid_run.pop();
    let origin = (start, invalid_run.last().copied().unwrap_or(Cursor::START));
    let budget = if cooldown.is_over() {
        BUDGET
    } else {
        SMALL_BUDGET
    };

    let mut search = EditSearch::new(searcher.language, origin, Moves::All, budget);
    let is_found = (0..MOST_EDITS).any(|_| search.deepen(searcher));
    if search.was_pruned {
        cooldown = ErrorCooldown::AFTER_HARD_SEARCH;
    }
    let steps = if is_found {
        let mut choice = choose(searcher, &mut search, None)?;
        choice = doubt_replacements(searcher, &mut search, choice);
        if is_in_doubt(searcher, &choice, search.changes_lexer) {
            let budget = search.budget.max(SMALL_BUDGET).min(budget / 2);
            choice = reopen(searcher, origin, budget, &choice).unwrap_or(choice);
        }
        choice.steps
    } else {
        let (mut steps, (config, at)) = search.first_at_end()?;
        steps.append(&mut completion::search(searcher, config, at)?);
        steps
    };
    let mut all: Vec<_> = invalid_run.into_iter().map(PlanStep::Delete).collect();
    all.extend(steps);
    // The tokens kept after the last edit are left to the parser.
    while all.pop_if(|it| matches!(it, PlanStep::Keep(_))).is_some() {}
    Some((all, cooldown))
}

/// Whether no token is left that has any text.
fn is_at_end<R: Recognizer>(searcher: &mut Searcher<'_, R>, config: R::Config) -> bool {
    let mut at = Cursor::START;
    for _ in 0..MOST_EMPTY_TOKENS {
        let (terminal, after) = searcher.read(config, at);
        let ahead = &searcher.ahead;
        // The spans of the user's own lexer may all be empty.
        let is_empty = ahead.text().is_some() && ahead.token(after).span.range().is_empty();
        if terminal == Terminal::END || !is_empty || ahead.lex_error(after).is_some() {
            return terminal == Terminal::END;
        }
        at = after;
    }
    false
}

/// The best of the repairs that the search has found since this was last called. `None` unless it
/// goes further than `current`.
fn choose<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    search: &mut EditSearch<R::Config>,
    current: Option<&Choice<R::Config>>,
) -> Option<Choice<R::Config>> {
    let nodes = search.take_complete();
    let ends = nodes.iter().map(|&node| search.end(node));
    let best = furthest(searcher, ends.chain(current.map(|current| current.end)));
    if best.last().is_none_or(|&last| last == nodes.len()) {
        return None;
    }
    let mut sample = Sample::after(searcher, search.end(nodes[best[0]]));
    let cost = |&node: &usize| sample.cost(searcher, search.end(0), &search.steps(node));
    let node = match best[..] {
        [only] => nodes[only],
        _ => best.iter().map(|&index| nodes[index]).min_by_key(cost)?,
    };
    Some(Choice {
        steps: search.steps(node),
        end: search.end(node),
        next_error: sample.next_error,
    })
}

/// A replacement counts as one edit, so it can crowd out a better repair of two.
fn doubt_replacements<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    search: &mut EditSearch<R::Config>,
    mut choice: Choice<R::Config>,
) -> Choice<R::Config> {
    let invalid = searcher.language.tables.invalid();
    let is_near = |it: NextError| it.distance < REPLACEMENT_CHECK_TOKENS && it.terminal != invalid;
    let is_replacement = |it: &&[_]| matches!(it, [PlanStep::Delete(_), PlanStep::Insert(..)]);
    for _ in 0..choice.steps.windows(2).filter(is_replacement).count() {
        if choice.next_error.is_some_and(is_near) && search.deepen(searcher) {
            choice = choose(searcher, search, Some(&choice)).unwrap_or(choice);
        }
    }
    choice
}

/// Whether the next error may be another effect of the same slip.
fn is_in_doubt<R: Recognizer>(
    searcher: &Searcher<'_, R>,
    choice: &Choice<R::Config>,
    changes_lexer: bool,
) -> bool {
    let language = searcher.language;
    let is_usual = |step: &PlanStep| match *step {
        PlanStep::Insert(terminal, _) => insertion_cost(language, terminal) <= OFTEN_MISSING,
        _ => matches!(step, PlanStep::Keep(_)),
    };
    // Text that is no token stays so, unless the lexer meets it in another mode.
    let may_be_related = |it: NextError| it.terminal != language.tables.invalid() || changes_lexer;
    choice.next_error.is_some_and(may_be_related) && !choice.steps.iter().all(is_usual)
}

/// A run of insertions that gets well past the error after `current`. It mends a slip that lies
/// before the wrong token, such as a lost `if` or `{`, by opening the same thing again.
fn reopen<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    origin: (R::Config, Cursor),
    budget: usize,
    current: &Choice<R::Config>,
) -> Option<Choice<R::Config>> {
    let failure = searcher.ahead.progress(current.next_error?.at);
    let mut search = EditSearch::new(searcher.language, origin, Moves::Insertions, budget);
    (0..MOST_REOPENING_TOKENS).find_map(|_| {
        search.deepen(searcher);
        let choice = choose(searcher, &mut search, Some(current))?;
        let keeps_value = |step: &PlanStep| !matches!(*step, PlanStep::Insert(it, _) if loses_value(searcher.language, it));
        let is_better = choice.steps.iter().all(keeps_value) && gets_past(searcher, choice.end, failure);
        is_better.then_some(choice)
    })
}

/// Whether the parse takes [`MARGIN`] tokens beyond this `progress`, or accepts.
fn gets_past<R: Recognizer>(
    searcher: &mut Searcher<'_, R>,
    (mut config, mut at): (R::Config, Cursor),
    progress: usize,
) -> bool {
    let mut beyond = 0;
    while beyond < MARGIN {
        match searcher.offer(config, at) {
            Offer::Shifted(next, after) => (config, at) = (next, after),
            offer => return offer == Offer::Accepted,
        }
        beyond += usize::from(searcher.ahead.progress(at) > progress);
    }
    true
}
