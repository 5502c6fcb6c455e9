//! What the tables work out ahead, against taking the steps one by one.

use lr_core::analysis::Recursion;
use lr_core::grammar::{Algorithm, Grammar};
use lr_core::pack::{ActionFacts, Layout, Options, pack_for_actions};
use lr_runtime::__private::{Action, Goto, Lookahead, Nonterminal, State, Tables, Terminal};
use lr_tests::grammars::Shape;
use lr_tests::random::Random;

use crate::{PRECEDENCE, random_grammars, table};

/// Tables of grammars with many productions of one symbol, most of which are idle.
fn random_tables(seed: u64) -> impl Iterator<Item = (String, Tables)> {
    let shape = Shape {
        nonterminals: 6,
        length: 2,
        ..PRECEDENCE
    };
    let mut random = Random::new(seed);
    let has_no_cycle = |(_, grammar): &(_, Grammar)| Recursion::find(grammar).is_none();
    let grammars = random_grammars(seed, shape).filter(has_no_cycle);
    grammars.take(300).map(move |(rules, grammar)| {
        let units = (grammar.production_ids()).filter(|&id| grammar.production(id).rhs.len() == 1);
        let facts = ActionFacts {
            idle: units.filter(|_| !random.one_in(5)).collect(),
            ..ActionFacts::default()
        };
        let options = Options {
            plain: false,
            layout: Some(*random.pick(&[Layout::Dense, Layout::Compressed])),
        };
        let table = table(&grammar, *random.pick(&Algorithm::ALL));
        let packed = pack_for_actions(&grammar, &table, options, &facts);
        (rules.text(), Tables::load(packed.leak()))
    })
}

fn end_of_idle_run(
    tables: &Tables,
    below: State,
    rule: Nonterminal,
    next: Option<Terminal>,
) -> Goto {
    let goto = tables.goto(below, rule);
    let action = match goto {
        Goto::Reduce(production) => Some(Action::Reduce(production)),
        Goto::State(state) => next.map(|terminal| tables.action(state, terminal)),
    };
    match action {
        Some(Action::Reduce(production)) if tables.is_idle(production) => {
            end_of_idle_run(tables, below, tables.left_side(production), next)
        }
        _ => goto,
    }
}

#[test]
fn a_shortcut_leads_to_the_end_of_the_idle_reductions() {
    let mut shorter = 0;
    for (text, tables) in random_tables(1) {
        let rules = || (0..tables.nonterminal_count()).map(Nonterminal::new);
        for state in (0..tables.state_count()).map(State::new) {
            for rule in rules().filter(|&rule| tables.has_goto(state, rule)) {
                let terminals = tables.terminals().chain([tables.invalid()]);
                for next in terminals.map(Some).chain([None]) {
                    let lookahead = next.map_or(Lookahead::UNREAD, |it| tables.lookahead(it));
                    let end = tables.open(tables.target(state, rule, Some(lookahead)));
                    let expected = end_of_idle_run(&tables, state, rule, next);
                    assert_eq!(end, expected, "{state:?} {rule:?} {next:?}\n{text}");
                    shorter += usize::from(end != tables.goto(state, rule));
                }
            }
        }
    }
    assert!(shorter > 1000, "{shorter}");
}

/// Tries every token on `stack`, and `depth` more after each. Gives how many were sure.
fn try_all(tables: &Tables, stack: &[State], depth: usize, text: &str) -> usize {
    let mut sure = 0;
    for terminal in tables.terminals().chain([tables.invalid()]) {
        let (mut stack, mut is_sure, mut is_shifted) = (stack.to_vec(), false, false);
        let mut action = tables.action(stack[stack.len() - 1], terminal);
        loop {
            let goto = match action {
                Action::Shift(state) => Goto::State(state),
                Action::ShiftReduce(production) => Goto::Reduce(production),
                Action::Reduce(production) => {
                    let rule = tables.left_side(production);
                    is_sure |= !is_shifted && tables.is_sure(rule, terminal);
                    stack.truncate(stack.len() - tables.length(production));
                    tables.goto(stack[stack.len() - 1], rule)
                }
                Action::Accept | Action::Split(_) => break,
                Action::Error => {
                    assert!(!is_sure, "{terminal:?} on {stack:?}\n{text}");
                    break;
                }
            };
            is_shifted |= !matches!(action, Action::Reduce(_));
            action = match goto {
                Goto::Reduce(production) => {
                    stack.push(State::default());
                    Action::Reduce(production)
                }
                Goto::State(state) if is_shifted => {
                    stack.push(state);
                    sure += depth
                        .checked_sub(1)
                        .map_or(0, |it| try_all(tables, &stack, it, text));
                    break;
                }
                Goto::State(state) => {
                    stack.push(state);
                    tables.action(state, terminal)
                }
            };
        }
        sure += usize::from(is_sure);
    }
    sure
}

#[test]
fn a_sure_token_is_never_an_error() {
    let tries = random_tables(2).map(|(text, tables)| try_all(&tables, &[State::new(0)], 5, &text));
    let sure: usize = tries.sum();
    assert!(sure > 1000, "{sure}");
}
