//! Packed tables against the table that they were packed from.

use lr_core::actions::Action as Plain;
use lr_core::audit;
use lr_core::grammar::{Algorithm, Symbol};
use lr_core::ids::{ProductionId, StateId};
use lr_core::pack::{Layout, Options};
use lr_runtime::__private::{Action, Goto, Nonterminal, Production, State, Terminal};
use lr_tests::built::{self, Built};

use crate::{PRECEDENCE, random_grammars, walk};

const PACKINGS: [Options; 4] = [
    Options {
        plain: true,
        layout: Some(Layout::Dense),
    },
    Options {
        plain: true,
        layout: Some(Layout::Compressed),
    },
    Options {
        plain: false,
        layout: Some(Layout::Dense),
    },
    Options {
        plain: false,
        layout: Some(Layout::Compressed),
    },
];

/// Checks every cell. One without actions may hold the state's default reduction.
pub fn assert_same_cells(built: &Built, plain: bool) {
    let Built {
        grammar,
        table,
        language,
    } = built;
    let tables = &language.tables;
    let assert_fused = |state: StateId, production: Production| {
        let state = table.automaton.state(state);
        let reduced: Vec<_> = state
            .reductions
            .iter()
            .map(|each| each.production)
            .collect();
        assert!(!plain && state.transitions.is_empty() && !state.accepts);
        assert_eq!(reduced, [ProductionId::new(production.index())]);
    };
    walk((StateId::new(0), State::new(0)), |state, twin| {
        assert!(!plain || state.index() == twin.index());
        let default = tables.action(twin, tables.invalid());
        assert!(default == Action::Error || (!plain && matches!(default, Action::Reduce(_))));
        let mut next = Vec::new();
        for terminal in grammar.terminal_ids() {
            let packed = tables.action(twin, Terminal::new(terminal.index()));
            let mut actions = table.actions(state, terminal).peekable();
            if actions.peek().is_none() {
                let forbidden = table.forbidden[state.index()].contains(&terminal);
                assert_eq!(packed, if forbidden { Action::Error } else { default });
                continue;
            }
            let choices: Vec<_> = match packed {
                Action::Split(split) => tables.choices(split).collect(),
                one => vec![one],
            };
            let actions: Vec<_> = actions
                .take(if tables.is_glr() { usize::MAX } else { 1 })
                .collect();
            assert_eq!(actions.len(), choices.len());
            for pair in actions.into_iter().zip(choices) {
                match pair {
                    (Plain::Shift(target), Action::Shift(twin)) => next.push((target, twin)),
                    (Plain::Shift(target), Action::ShiftReduce(production)) => {
                        assert_fused(target, production)
                    }
                    (Plain::Reduce(ours), Action::Reduce(theirs))
                        if ours.index() == theirs.index() => {}
                    (Plain::Accept, Action::Accept) => {}
                    _ => panic!("{pair:?} in {state:?} on {terminal:?}"),
                }
            }
        }
        for id in grammar.nonterminal_ids() {
            let target = table
                .automaton
                .state(state)
                .successor(Symbol::Nonterminal(id));
            let nonterminal = Nonterminal::new(id.index());
            assert_eq!(tables.has_goto(twin, nonterminal), target.is_some());
            match target.map(|target| (target, tables.goto(twin, nonterminal))) {
                Some((target, Goto::State(twin))) => next.push((target, twin)),
                Some((target, Goto::Reduce(production))) => assert_fused(target, production),
                None => {}
            }
        }
        next
    });
}

#[test]
fn every_packing_holds_the_same_cells() {
    let shape = lr_tests::grammars::Shape {
        letters: 9,
        alternatives: 6,
        ..PRECEDENCE
    };
    for (index, (_, grammar)) in random_grammars(8, shape).take(240).enumerate() {
        for options in PACKINGS {
            let built = Built::with(&grammar, Algorithm::ALL[index % 6], options);
            assert_same_cells(&built, options.plain);
        }
    }
}

#[test]
fn every_packing_parses_as_the_plain_one_does() {
    let (mut accepted, mut fewer_states) = (0, 0);
    for (index, (rules, grammar)) in random_grammars(9, PRECEDENCE).take(300).enumerate() {
        let [plain, packed @ ..] =
            PACKINGS.map(|options| Built::with(&grammar, Algorithm::ALL[index % 5], options));
        if audit::endless_reduction(&grammar, &plain.table).is_some() {
            continue;
        }
        fewer_states += usize::from(
            packed[2].language.tables.state_count() < plain.language.tables.state_count(),
        );
        for input in rules.inputs(4).into_iter().chain(["?".into(), "a?".into()]) {
            // The opener is left out: it is a guess from the stack, of which fusing has reduced more.
            let parse = |parser: &Built| {
                let facts = |error: lr_runtime::ParseError<_>| {
                    (
                        error.kind(),
                        error.span(),
                        error.found(),
                        error.expected().to_vec(),
                    )
                };
                parser.parse(&input).map_err(facts)
            };
            let result = parse(&plain);
            accepted += usize::from(result.is_ok());
            for parser in &packed {
                assert_eq!(parse(parser), result, "{input:?}\n{}", rules.text());
            }
        }
    }
    assert!(
        accepted > 500 && fewer_states > 100,
        "{accepted}, {fewer_states}"
    );
}

#[test]
fn a_state_that_shifts_error_has_no_default_and_the_next_one_a_row() {
    let built = Built::new(r#"pub s = "(" items ")"; items = %empty | "x" | error;"#);
    let tables = &built.language.tables;
    let Action::Shift(open) = tables.action(State::new(0), Terminal::new(terminal(&built, "(")))
    else {
        panic!("`(` is shifted");
    };
    assert_eq!(tables.action(open, tables.invalid()), Action::Error);
    assert!(matches!(
        tables.action(open, Terminal::new(terminal(&built, "error"))),
        Action::Shift(_)
    ));
    assert!(matches!(
        tables.action(open, Terminal::new(terminal(&built, "x"))),
        Action::ShiftReduce(_)
    ));
}

fn terminal(built: &Built, name: &str) -> usize {
    (built
        .grammar
        .terminals
        .iter()
        .position(|each| each.name == name))
    .unwrap()
}

#[test]
fn each_entry_point_keeps_its_state() {
    let grammar = built::grammar(r#"pub a = "x"; pub b = a "y" | "z";"#);
    for options in PACKINGS {
        let built = Built::with(&grammar, Algorithm::Lalr, options);
        let accepts = |entry, input| {
            let actions = &mut built::Reductions::default();
            lr_runtime::__private::parse(&built.language, entry, 10, built.tokens(input), actions)
                .is_ok()
        };
        assert_eq!(
            ["x", "xy", "z"].map(|input| accepts(0, input)),
            [true, false, false]
        );
        assert_eq!(
            ["x", "xy", "z"].map(|input| accepts(1, input)),
            [false, true, true]
        );
    }
}
