//! Writes the tables, whose format the runtime's `lexer::tables` describes.

use super::alphabet::{Alphabet, WIDE};
use super::contexts::Contexts;
use super::dfa::{DEAD, Dfa};
use super::layout::{Kind, Layout};
use super::matchers::{Matchers, Role};
use super::runs::Run;
use super::{GuardedToken, Lexicon, ModeChange, TokenRule, rows, words};
use crate::blob::Blob;
use crate::grammar::Grammar;
use crate::ids::{ModeId, TerminalId};
use crate::lean::Set;
use crate::lists::Lists;

/// The outcomes that are no token, each as its distance from the invalid terminal.
const SKIP: u32 = 1;
const LINE_BREAK: u32 = 2;
const ASK_PARSER: u32 = 3;

pub(super) fn pack(
    matchers: &Matchers,
    grammar: &Grammar,
    contexts: &Contexts,
    alphabet: &Alphabet,
    dfa: &Dfa,
) -> Vec<u8> {
    let (lexicon, invalid) = (matchers.lexicon, grammar.terminals.len() as u32);
    let outcome = |state| outcome(matchers, &dfa.candidates(state, matchers), invalid);
    let is_trivia = |state| {
        dfa.candidates(state, matchers).iter().any(|&it| {
            matchers
                .rule(it as usize)
                .is_some_and(|rule| rule.trivia.is_some())
        })
    };
    let (wide_starts, wide_classes) = alphabet.wide_ranges();
    let layout = Layout::new(
        dfa,
        alphabet,
        &wide_classes,
        contexts.has_line_starts,
        // Trivia is a node in a tree, so it cannot be cut.
        |state| outcome(state) == invalid + SKIP && !is_trivia(state),
    );
    let states = layout.order.iter().map(|&(_, state)| state);
    let outcomes: Vec<u32> = states.clone().map(outcome).chain([invalid]).collect();

    let mut blob = Blob::default();
    blob.number(invalid as usize);
    blob.number(lexicon.asks_parser().into());
    blob.number(lexicon.bytes.into());
    blob.number(contexts.has_line_starts.into());
    blob.number(contexts.after_class_count);
    kinds(&mut blob, &layout);
    blob.cells(&wide_starts);
    cells(&mut blob, &mut wide_classes.iter().map(|class| class + 1));
    transitions(
        &mut blob,
        &layout,
        alphabet,
        dfa,
        &outcomes,
        lexicon.bytes,
        invalid,
    );
    blob.cells(&outcomes);

    let gated = &layout.order[layout.first(Kind::Gated)..layout.first(Kind::Closed)];
    cells(
        &mut blob,
        &mut gated
            .iter()
            .filter_map(|&(_, state)| dfa.gates[state])
            .map(number),
    );
    let mut candidates = Lists::default();
    states.for_each(|state| candidates.push(&dfa.candidates(state, matchers)));
    lists(&mut blob, &candidates);

    let mut conditions = Lists::default();
    for matcher in &matchers.all {
        for condition in &matcher.conditions {
            let start = layout.numbers[dfa.tests[condition.test] as usize];
            conditions.push_value(
                start << 2 | u32::from(condition.is_behind) << 1 | u32::from(condition.is_negated),
            );
        }
        conditions.end_list();
    }
    lists(&mut blob, &conditions);
    cells(
        &mut blob,
        &mut (0..matchers.all.len()).flat_map(|it| matcher_fields(matchers, it, invalid)),
    );
    modes(&mut blob, matchers, contexts);
    effects_of_tokens(&mut blob, lexicon, grammar, contexts);
    blob.strings(lexicon.trivia.iter().map(String::as_str));
    blob.strings(lexicon.code_strings.iter().map(String::as_str));
    blob.finish()
}

fn number(id: TerminalId) -> u32 {
    id.index() as u32
}

fn cells(blob: &mut Blob, values: &mut dyn Iterator<Item = u32>) {
    blob.cells(&values.collect::<Vec<_>>());
}

fn lists(blob: &mut Blob, lists: &Lists) {
    blob.cells(lists.flat().0);
    blob.cells(lists.flat().1);
}

/// What the quick path does in a state with these candidates. `invalid` leaves it to the general one.
fn outcome(matchers: &Matchers, candidates: &[u32], invalid: u32) -> u32 {
    let lexicon = matchers.lexicon;
    let plain_rule = |&index: &u32| {
        let (matcher, rule) = (
            &matchers.all[index as usize],
            matchers.rule(index as usize)?,
        );
        let has_effects =
            rule.callback.is_some() || rule.mode_change.is_some() || lexicon.is_hooked(rule);
        (!has_effects && matcher.conditions.is_empty()).then_some(rule)
    };
    let is_line_end_hooked = || {
        let both = lexicon.hook.as_ref().zip(lexicon.indent.as_ref());
        both.is_some_and(|(hook, indent)| hook.terminals.contains(&indent.tokens[0]))
    };
    match candidates {
        [only] if matchers.all[*only as usize].role == Role::LineBreak && !is_line_end_hooked() => {
            invalid + LINE_BREAK
        }
        [only] => match plain_rule(only).filter(|rule| !rule.contextual) {
            Some(TokenRule {
                terminal: Some(id), ..
            }) => number(*id),
            Some(_) if !matchers.may_hide_line_break(*only as usize) => invalid + SKIP,
            _ => invalid,
        },
        // Soft keywords: whatever the parser says, one of these tokens wins.
        _ if candidates
            .iter()
            .all(|it| plain_rule(it).is_some_and(|rule| rule.terminal.is_some()))
            && candidates.iter().any(|&it| matchers.is_sure(it as usize)) =>
        {
            invalid + ASK_PARSER
        }
        _ => invalid,
    }
}

fn mode_change(rule: &TokenRule) -> u32 {
    match rule.mode_change {
        None => 0,
        Some(ModeChange::Pop) => 1,
        Some(ModeChange::Push(mode)) => 2 + mode.index() as u32,
    }
}

fn matcher_fields(matchers: &Matchers, index: usize, invalid: u32) -> [u32; 5] {
    let has_line_breaks = u32::from(matchers.all[index].has_line_breaks) << 1;
    let Some(rule) = matchers.rule(index) else {
        return [invalid + SKIP, 0, 0, 0, has_line_breaks];
    };
    let is_hooked_skip = rule.terminal.is_none() && matchers.lexicon.is_hooked(rule);
    [
        rule.terminal.map_or(invalid + SKIP, number),
        mode_change(rule),
        rule.callback.map_or(0, |id| id.index() as u32 + 1),
        rule.trivia.map_or(0, |id| id.index() as u32 + 1),
        u32::from(rule.contextual) | has_line_breaks | u32::from(is_hooked_skip) << 2,
    ]
}

/// Which modes must be left before the text ends, and the changes of mode that tokens make.
fn modes(blob: &mut Blob, matchers: &Matchers, contexts: &Contexts) {
    let lexicon = matchers.lexicon;
    let contexts_of_mode = contexts.matchers.len() / lexicon.modes.len();
    let must_close = |mode: ModeId| {
        let pops = |&it: &usize| {
            (matchers.rule(it)).is_some_and(|rule| rule.mode_change == Some(ModeChange::Pop))
        };
        let of_mode = &contexts.matchers[mode.index() * contexts_of_mode..][..contexts_of_mode];
        let mut pops = of_mode.iter().flatten().copied().filter(pops).peekable();
        lexicon.is_comment_mode(mode)
            && pops.peek().is_some()
            && !pops.any(|it| matchers.nfa.matches_one(it, '\n'))
    };
    cells(
        blob,
        &mut lexicon.mode_ids().map(|mode| must_close(mode).into()),
    );
    let mut changes = Lists::default();
    for mode in lexicon.mode_ids() {
        let mut seen = Set::default();
        for rule in lexicon.rules_in(mode) {
            // The mode's own rule for a token hides that of its parent.
            if let Some(id) = rule.terminal
                && seen.insert(id)
                && rule.mode_change.is_some()
            {
                changes.push_value(number(id));
                changes.push_value(mode_change(rule));
            }
        }
        changes.end_list();
    }
    lists(blob, &changes);
}

/// What each token does once it is found: for `after`, `%indent`, guards and the hook.
fn effects_of_tokens(blob: &mut Blob, lexicon: &Lexicon, grammar: &Grammar, contexts: &Contexts) {
    // Each table by terminal has a last cell for the invalid token, and is empty if it is not used.
    let mut by_terminal = |is_used: bool, cell: &dyn Fn(TerminalId) -> u32| {
        cells(
            blob,
            &mut grammar
                .terminal_ids()
                .map(cell)
                .chain([0])
                .take(if is_used { usize::MAX } else { 0 }),
        );
    };
    let (classes, indent, hook) = (
        &contexts.after_classes,
        lexicon.indent.as_ref(),
        lexicon.hook.as_ref(),
    );
    by_terminal(!classes.is_empty(), &|id| classes[id.index()]);
    let is_bracket =
        |id, side: usize| indent.is_some_and(|it| it.brackets.iter().any(|pair| pair[side] == id));
    by_terminal(indent.is_some(), &|id| {
        u32::from(is_bracket(id, 0)) + 255 * u32::from(is_bracket(id, 1))
    });
    by_terminal(hook.is_some(), &|id| {
        hook.is_some_and(|hook| hook.terminals.contains(&id)).into()
    });
    by_terminal(!lexicon.guarded.is_empty(), &|id| {
        lexicon.guarded.iter().any(|it| it.base == id).into()
    });
    cells(
        blob,
        &mut indent.iter().flat_map(|indent| indent.tokens).map(number),
    );
    let fields = |it: &GuardedToken| {
        [
            number(it.base),
            number(it.terminal),
            u32::from(it.contextual) | u32::from(it.needs_params) << 1,
        ]
    };
    cells(blob, &mut lexicon.guarded.iter().flat_map(fields));
}

fn kinds(blob: &mut Blob, layout: &Layout) {
    let bounds = (0..=layout.runs.len()).map(|run| layout.first(Kind::Running(run)) as u32);
    blob.cells(&bounds.collect::<Vec<_>>());
    blob.number(layout.first(Kind::Closed));
    blob.number(layout.numbers[layout.blank.unwrap_or_default()] as usize);
    blob.bytes(&layout.runs.iter().flat_map(Run::bytes).collect::<Vec<_>>());
}

fn transitions(
    blob: &mut Blob,
    layout: &Layout,
    alphabet: &Alphabet,
    dfa: &Dfa,
    outcomes: &[u32],
    is_bytes: bool,
    invalid: u32,
) {
    let byte_column = |byte: u32| match byte {
        _ if byte < WIDE || is_bytes => u8::try_from(alphabet.class_of(byte) + 1).unwrap_or(0),
        _ => 0,
    };
    let byte_columns: Vec<u8> = (0..256).map(byte_column).collect();
    let columns = alphabet.count + 1;
    let cells = layout.rows();
    let by_byte = |state: u32| {
        let row = &cells[state as usize * columns..];
        byte_columns.iter().map(|&column| row[column as usize])
    };

    let starts = dfa
        .starts
        .iter()
        .map(|&start| layout.numbers[start as usize]);
    let closed = layout.first(Kind::Closed) as u32;
    let first = starts.clone().flat_map(by_byte).map(|state| match state {
        DEAD => layout.undecided(),
        _ if state >= closed && outcomes[state as usize] < invalid => {
            outcomes.len() as u32 + outcomes[state as usize]
        }
        _ => state,
    });
    blob.cells(&starts.collect::<Vec<_>>());
    blob.cells(&first.collect::<Vec<_>>());

    let direct = if outcomes.len() <= 256 {
        0..closed
    } else {
        0..0
    };
    blob.bytes(
        &direct
            .flat_map(by_byte)
            .map(|state| state as u8)
            .collect::<Vec<_>>(),
    );
    blob.bytes(&byte_columns);
    rows::pack(blob, &cells, columns);
    let automaton = words::Automaton {
        layout,
        start: layout.numbers[dfa.starts[0] as usize],
        after_byte: &|state, byte| {
            cells[state as usize * columns + byte_columns[byte as usize] as usize]
        },
        outcomes,
        invalid,
    };
    words::pack(blob, &automaton);
}
