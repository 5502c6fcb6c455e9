//! Random grammars with random precedence, against a live Bison: cell by cell.

use std::collections::BTreeMap;
use std::path::Path;

use lr_core::actions::{Action, ActionTable};
use lr_core::audit::{self, Fault};
use lr_core::grammar::{Algorithm, Grammar, Symbol};
use lr_core::ids::{StateId, TerminalId};
use lr_core::pack::Options;
use lr_tests::built::{self, Built};
use lr_tests::grammars::Shape;
use lr_tests::outside;

use crate::{PRECEDENCE, counts, random_grammars, table, walk};

#[derive(Clone, Debug, PartialEq)]
enum Move {
    To(usize),
    /// By Bison's number for the rule.
    Reduce(usize),
    Forbidden,
}

struct Report {
    /// For each state, by the name of the symbol.
    states: Vec<BTreeMap<String, Move>>,
    counts: [usize; 3],
    never_reduced: usize,
}

fn bison(yacc: &str, kind: &str) -> Option<Report> {
    let test = std::thread::current().name().unwrap().replace(':', "_");
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(test);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::write(folder.join("g.y"), yacc).unwrap();
    // An empty skeleton, as writing the parser takes Bison far longer than building its tables.
    std::fs::write(folder.join("empty.m4"), "").unwrap();
    let output = outside::tool("bison")?
        .args([
            "-v",
            "-S./empty.m4",
            "-Dlr.default-reduction=accepting",
            "g.y",
        ])
        .arg(format!("-Dlr.type={kind}"))
        .current_dir(&folder)
        .env("LC_ALL", "C")
        .output()
        .unwrap();
    let warnings = String::from_utf8_lossy(&output.stderr);
    assert!(output.status.success(), "{yacc}{warnings}");
    let mut report = Report {
        states: Vec::new(),
        counts: [0; 3],
        never_reduced: warnings.matches("rule useless in parser").count(),
    };
    for line in std::fs::read_to_string(folder.join("g.output"))
        .unwrap()
        .lines()
    {
        let words: Vec<_> = line
            .split([' ', ','])
            .filter(|word| !word.is_empty())
            .collect();
        let (symbol, step) = match words[..] {
            ["State", _] => {
                report.states.push(BTreeMap::new());
                continue;
            }
            ["State", _, "conflicts:", ref kinds @ ..] => {
                for kind in kinds.chunks(2) {
                    report.counts[1 + usize::from(kind[1] == "reduce/reduce")] +=
                        kind[0].parse::<usize>().unwrap();
                }
                continue;
            }
            [symbol, .., "go", "to", "state", state] => (symbol, Move::To(state.parse().unwrap())),
            [symbol, "reduce", "using", "rule", rule, _] => {
                (symbol, Move::Reduce(rule.parse().unwrap()))
            }
            [symbol, "error", "(nonassociative)"] => (symbol, Move::Forbidden),
            _ => continue,
        };
        let row = report.states.last_mut().unwrap();
        row.entry(symbol.trim_matches('\'').into()).or_insert(step);
    }
    report.counts[0] = report.states.len() - 1;
    Some(report)
}

fn assert_same_cells(grammar: &Grammar, ours: &ActionTable, theirs: &Report, yacc: &str) {
    // Bison numbers the useful rules first, from 1.
    let usefulness = lr_core::analysis::Usefulness::new(grammar);
    let useful: Vec<_> = (grammar.production_ids())
        .filter(|&id| usefulness.production_is_useful(id))
        .collect();
    walk((StateId::new(0), 0), |state, twin| {
        let mut next = Vec::new();
        for terminal in grammar.terminal_ids() {
            let name = if terminal == TerminalId::END && !yacc.contains("END") {
                "$end"
            } else {
                &grammar.terminal(terminal).name
            };
            let forbidden = ours.forbidden[state.index()].contains(&terminal);
            match (ours.action(state, terminal), theirs.states[twin].get(name)) {
                (Some(Action::Shift(target)), Some(&Move::To(twin))) => next.push((target, twin)),
                (Some(Action::Reduce(id)), Some(&Move::Reduce(rule))) if useful[rule - 1] == id => {
                }
                (Some(Action::Accept), Some(Move::To(_))) => {}
                (None, Some(Move::Forbidden)) if forbidden => {}
                (None, None) if !forbidden => {}
                differing => panic!("{differing:?} in Bison's state {twin} on {name}\n{yacc}"),
            }
        }
        for &(symbol, target) in ours.automaton.state(state).gotos() {
            let (Symbol::Nonterminal(_), Move::To(twin)) =
                (symbol, &theirs.states[twin][&grammar.spelling(symbol)])
            else {
                panic!("a goto is missing in\n{yacc}");
            };
            next.push((target, *twin));
        }
        next
    });
}

/// Without useless rules, which make Bison 3.8's own IELR and canonical LR(1) lose lookaheads or abort.
const SHAPE: Shape = Shape {
    nonterminals: 5,
    letters: 4,
    ..PRECEDENCE
};

fn agrees_exactly(seed: u64, shape: Shape, algorithm: Algorithm, kind: &str) {
    let mut with_settled = 0;
    let worthy = random_grammars(seed, shape)
        .filter(|(_, grammar)| counts(&table(grammar, Algorithm::Lalr))[0] > 8);
    for (rules, grammar) in worthy.take(150) {
        let yacc = rules.yacc();
        let Some(report) = bison(&yacc, kind) else {
            return;
        };
        let ours = table(&grammar, algorithm);
        assert_eq!(counts(&ours), report.counts, "{yacc}");
        assert_same_cells(&grammar, &ours, &report, &yacc);
        let idle: Vec<Fault> = audit::never_reduced(&grammar, &ours);
        assert_eq!(idle.len(), report.never_reduced, "{yacc}");
        with_settled += usize::from(!ours.settled.is_empty());
    }
    assert!(with_settled > 30, "{with_settled}");
}

#[test]
fn lalr_is_bisons() {
    let shape = Shape {
        useless_rules: true,
        ..SHAPE
    };
    agrees_exactly(1, shape, Algorithm::Lalr, "lalr");
}

#[test]
fn canonical_lr1_is_bisons() {
    agrees_exactly(2, SHAPE, Algorithm::Lr1, "canonical-lr");
}

#[test]
fn ielr_splits_about_as_much_as_bisons() {
    let states = |grammar: &Grammar, algorithm| counts(&table(grammar, algorithm))[0];
    let needs_splitting = random_grammars(3, SHAPE)
        .filter(|(_, grammar)| states(grammar, Algorithm::Ielr) > states(grammar, Algorithm::Lalr));
    let (mut ours, mut theirs) = (0, 0);
    for (rules, grammar) in needs_splitting.take(100) {
        let Some(report) = bison(&rules.yacc(), "ielr") else {
            return;
        };
        ours += states(&grammar, Algorithm::Ielr);
        theirs += report.counts[0];
    }
    assert!(
        ours * 100 <= theirs * 105,
        "{ours} states for Bison's {theirs}"
    );
}

impl Report {
    /// Runs Bison's table as its parser does: the end of input comes as often as it is asked for.
    /// A run that does not end is no acceptance.
    fn accepts(&self, grammar: &Grammar, text: &str) -> bool {
        let goto = |state: usize, symbol: &str| match self.states[state].get(symbol) {
            Some(&Move::To(target)) => Some(target),
            _ => None,
        };
        let last = goto(0, "n0").and_then(|state| goto(state, "END"));
        let (mut stack, mut rest) = (vec![0], text);
        for _ in 0..1_000 {
            let next = rest.get(..1).unwrap_or("END");
            match self.states[stack[stack.len() - 1]].get(next) {
                Some(&Move::To(target)) if Some(target) == last => return true,
                Some(&Move::To(target)) => {
                    stack.push(target);
                    rest = rest.get(1..).unwrap_or_default();
                }
                Some(&Move::Reduce(rule)) => {
                    let production = &grammar.productions[rule - 1];
                    stack.truncate(stack.len() - production.rhs.len());
                    let lhs = &grammar.nonterminal(production.lhs).name;
                    stack.extend(goto(stack[stack.len() - 1], lhs));
                }
                _ => break,
            }
        }
        false
    }
}

#[test]
fn token_0_is_bisons() {
    let mut texts = vec![String::new()];
    for index in 0..40 {
        texts.extend(["b", "c", "d"].map(|next| texts[index].clone() + next));
    }
    let (mut accepted, mut refused_grammars) = (0, 0);
    let yaccs = random_grammars(4, SHAPE).map(|(rules, _)| rules.yacc());
    for yacc in yaccs.filter(|yacc| yacc.contains("'a'")).take(200) {
        let yacc = format!("%token END 0\n{}", yacc.replace("'a'", "END"));
        let Some(report) = bison(&yacc, "lalr") else {
            return;
        };
        let built = Built::with(&built::grammar(&yacc), Algorithm::Lalr, Options::default());
        let Built { grammar, table, .. } = &built;
        assert_eq!(counts(table)[1..], report.counts[1..], "{yacc}");
        assert_same_cells(grammar, table, &report, &yacc);
        if audit::endless_reduction(grammar, table).is_some() {
            refused_grammars += 1;
            continue;
        }
        for text in &texts {
            let accepts = built.parse(text).is_ok();
            assert_eq!(
                accepts,
                report.accepts(grammar, text),
                "{text:?} in\n{yacc}"
            );
            accepted += usize::from(accepts);
        }
    }
    assert!(
        accepted > 300 && refused_grammars < 30,
        "{accepted} {refused_grammars}"
    );
}
