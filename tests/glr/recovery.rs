//! Going on after errors while several stacks are alive.

use lr_runtime::__private::{self as runtime, Actions, Handle, Production, Queue, RecoveryEvent};
use lr_runtime::{ErrorKind, Recovered, Recovery, grammar};
use lr_tests::built::Built;
use lr_tests::grammars::{RandomGrammar, Symbol};
use lr_tests::naive;

use crate::random::{build, grammars, inputs};
use crate::{Sum, sum};

grammar! {
    parser Lines;
    %algorithm glr;
    %skip " ";
    %token WORD = r"[a-z]+";
    pub lines: Vec<String> = line*;
    line: String =
        | words:sep1<loud, ","> "!" ";" { words.concat() }
        | words:sep1<soft, ","> "." ";" { words.concat() }
        | sep1<soft, ","> ":" skipped:error ";" { format!("{skipped:?}") }
        | skipped:error ";" { format!("{skipped:?}") };
    loud: String = w:WORD { w.to_uppercase() };
    soft: String = w:WORD { w.to_owned() };
}

fn recovered(recovery: Recovery, text: &str) -> (Option<Vec<String>>, Vec<usize>) {
    let Recovered { value, errors } = Lines::lines().recovery(recovery).parse_recovering(text);
    (
        value,
        errors.iter().map(|error| error.span().start).collect(),
    )
}

fn lines<const N: usize>(lines: [&str; N]) -> Option<Vec<String>> {
    Some(lines.map(String::from).into())
}

#[test]
fn a_repair_keeps_every_stack_alive() {
    let repaired = |text| recovered(Recovery::Repair, text);
    assert_eq!(repaired("a b, c, d!;"), (lines(["ABCD"]), vec![2]));
    assert_eq!(repaired("a b, c, d.;"), (lines(["abcd"]), vec![2]));
    assert_eq!(
        repaired("a,, b, c, d e, f, g.;"),
        (lines(["abcdefg"]), vec![2, 12])
    );
}

#[test]
fn so_does_dropping_a_token_in_panic() {
    assert_eq!(
        recovered(Recovery::Panic, "a, # b!;"),
        (lines(["AB"]), vec![3])
    );
    assert_eq!(
        recovered(Recovery::Panic, "a, # b.;"),
        (lines(["ab"]), vec![3])
    );
}

#[test]
fn an_error_rule_stands_for_what_one_stack_pops() {
    let text = "a!; b, c, ! d; e.;";
    assert_eq!(
        recovered(Recovery::ErrorRules, text),
        (lines(["A", "4..13", "e"]), vec![10])
    );
    assert_eq!(
        recovered(Recovery::ErrorRules, "a, b: c; d!;"),
        (lines(["6..7", "D"]), vec![6])
    );
}

#[test]
fn the_nearest_error_rule_wins_whichever_stack_has_it() {
    grammar! {
        parser P;
        %algorithm glr;
        pub first: u8 = one "(" "x" "x" ")" { 0 } | one "(" error ")" { 1 } | other "(" "x" "y" { 2 };
        pub second: u8 = one "(" "x" "x" ")" { 0 } | other "(" error ")" { 1 } | other "(" "x" "y" { 2 };
        one = "a";
        other = "a";
    }
    let (first, second) = (
        P::first().parse_recovering("a(xa)"),
        P::second().parse_recovering("a(xa)"),
    );
    for Recovered { value, errors } in [first, second] {
        assert_eq!((value, errors.len()), (Some(1), 1));
        assert_eq!(errors[0].expected(), ["x", "y"]);
    }
}

#[test]
fn an_ambiguity_is_listed_after_the_syntax_errors_and_leaves_no_value() {
    let Recovered { value, errors } = Sum::e().parse_recovering("n+n+n++n+n");
    let kinds: Vec<_> = errors.iter().map(|error| error.kind()).collect();
    assert_eq!(
        (value, kinds),
        (None, vec![ErrorKind::UnexpectedToken, ErrorKind::Ambiguous])
    );
}

#[test]
fn recovery_ends_on_the_most_ambiguous_text_and_at_the_limit() {
    let text = format!("{0}n{0}++{0}", sum(20));
    let errors = Sum::e().parse_recovering(&text).errors;
    assert_eq!(errors.len(), 3);
    let errors = Sum::e().max_steps(10_000).parse_recovering(&text).errors;
    assert_eq!(errors.last().unwrap().kind(), ErrorKind::TooComplex);
}

/// Keeps the symbols of the stack, and checks that each reduction finds its right side there.
struct Checker<'a> {
    grammar: &'a RandomGrammar,
    built: &'a Built,
    input: std::str::Chars<'a>,
    inserted: Option<char>,
    stack: Vec<Symbol>,
    gave_up: bool,
}

impl Actions<String> for Checker<'_> {
    type Value = ();

    fn shift(&mut self, _: runtime::Token<()>) {
        let letter = self.inserted.take().or_else(|| self.input.next());
        self.stack.push(Symbol::Letter(letter.unwrap()));
    }

    fn reduce(&mut self, id: Production, _: Handle<'_>) -> Result<(), String> {
        let production = &self.grammar.productions[id.index()];
        let handle = self
            .stack
            .split_off(self.stack.len() - production.rhs.len());
        assert_eq!(handle, production.rhs);
        self.stack.push(Symbol::Rule(production.lhs));
        Ok(())
    }

    fn observe(&mut self, event: RecoveryEvent) {
        let name = |symbol| self.built.language.symbols.name(symbol);
        match event {
            RecoveryEvent::Popped(_) => assert!(self.stack.pop().is_some()),
            RecoveryEvent::Deleted(..) => assert!(self.input.next().is_some()),
            RecoveryEvent::Inserted(terminal) => {
                self.inserted = name(runtime::Symbol::Terminal(terminal)).chars().next();
            }
            RecoveryEvent::Finished(rule) => {
                let number = &name(runtime::Symbol::Nonterminal(rule))[1..];
                self.stack.push(Symbol::Rule(number.parse().unwrap()));
            }
            RecoveryEvent::GaveUp => self.gave_up = true,
            RecoveryEvent::Rejected | RecoveryEvent::Guessed => {}
        }
    }

    fn needs_values(&self) -> bool {
        false
    }
}

#[test]
fn on_random_grammars_what_recovery_does_adds_up_to_a_derivation() {
    for (index, mut grammar) in grammars(6, 240).enumerate() {
        let inputs = inputs(&grammar);
        // The letter `e` stands for `error`, which no input has.
        let with_error = index % 2 == 0 && grammar.letters().len() > 1;
        let symbols = grammar
            .productions
            .iter_mut()
            .flat_map(|production| &mut production.rhs);
        if let Some(symbol) = symbols
            .rev()
            .find(|symbol| with_error && **symbol == Symbol::Letter('a'))
        {
            *symbol = Symbol::Letter('e');
        }
        let text = grammar.text().replace("\"e\"", "error");
        let built = build(&text);
        // If every sentence needs `error`, each search for a repair would use up its budget.
        let last = if with_error {
            Recovery::ErrorRules
        } else {
            Recovery::Repair
        };
        let strategies = [Recovery::ErrorRules, Recovery::Panic, last];
        for (input, recovery) in inputs.iter().step_by(2).zip(strategies.iter().cycle()) {
            let context = format!("{recovery:?} on {input:?} by\n{text}");
            let mut checker = Checker {
                grammar: &grammar,
                built: &built,
                input: input.chars(),
                inserted: None,
                stack: Vec::new(),
                gave_up: false,
            };
            let tokens = &mut Queue::new(&built.language, built.tokens(input));
            let Recovered { errors, .. } = runtime::recover(
                &built.language,
                0,
                runtime::Limits {
                    max_depth: 1000,
                    ..runtime::Limits::DEFAULT
                },
                Some(*recovery),
                tokens,
                &mut checker,
            );
            let is_wrong = errors
                .iter()
                .any(|error| error.kind() != ErrorKind::Ambiguous);
            assert_eq!(is_wrong, !naive::recognises(&grammar, input), "{context}");
            if checker.gave_up {
                assert_eq!(*recovery, Recovery::ErrorRules, "{context}");
            } else {
                assert_eq!(checker.stack, [Symbol::Rule(0)], "{context}");
                assert_eq!(checker.input.as_str(), "", "{context}");
            }
        }
    }
}
