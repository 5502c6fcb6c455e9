//! Values from broken text: `%recover`, and errors that actions place themselves.

use std::cell::RefCell;
use std::rc::Rc;

use lr_runtime::{ErrorKind, Recovery, grammar};
use lr_tests::random::Random;

use crate::grammars::{EVERY_RECOVERY, messages, places};

/// Makes the values of a parse, and counts those that are alive.
#[derive(Default)]
struct Maker {
    alive: Rc<()>,
    numbers_read: RefCell<Vec<usize>>,
}

#[derive(Debug)]
struct Shown(
    String,
    #[expect(dead_code, reason = "it is counted")] Rc<()>,
);

impl Maker {
    fn make(&self, text: impl Into<String>) -> Shown {
        Shown(text.into(), Rc::clone(&self.alive))
    }
}

fn joined(items: &[Shown]) -> String {
    let texts: Vec<_> = items.iter().map(|item| item.0.as_str()).collect();
    texts.join(" ")
}

macro_rules! blocks {
    ($name:ident($maker:ident) { $($declarations:tt)* } { $($statements:tt)* }) => {
        grammar! {
            parser $name($maker: &Maker);
            $($declarations)*
            %left "+";

            pub file: Vec<Shown> = statement*;
            statement: Shown =
                | "let" name:NAME "=" e:expr ";"  { $maker.make(format!("{name}={}", e.0)) }
                | "{" all:statement* "}"          { $maker.make(format!("{{{}}}", joined(&all))) }
                | "print" all:sep<item, ","> ";"  { $maker.make(format!("[{}]", joined(&all))) }
                $($statements)*
                | %recover                        { $maker.make(format!("S{:?}", span!())) }
                ;
            #[inline]
            item: Shown = expr | "#" n:NUM { $maker.make(n.parse::<u8>()?.to_string()) };
            expr: Shown =
                | l:expr "+" r:expr { $maker.make(format!("({}+{})", l.0, r.0)) }
                | "(" expr ")"
                | member
                | n:NUM {
                    $maker.numbers_read.borrow_mut().push(span!().start);
                    $maker.make(n.parse::<u8>()?.to_string())
                }
                | %recover { $maker.make(format!("E{:?}", span!())) }
                ;
            member: Shown = "@" name:NAME { $maker.make(name) };
        }
    };
}

blocks!(Plain(maker) { %skip " "; %token NAME = r"[a-z]+"; %token NUM = r"[0-9]+"; } {});
blocks!(Forking(maker) { %skip " "; %token NAME = r"[a-z]+"; %token NUM = r"[0-9]+"; %algorithm glr; } {
    | "print" "(" "(" a:NUM ")" ")" "!" { maker.make(a) }
    | "print" expr "," expr ";" { maker.make("ambiguous") }
    | "(" error ")" { maker.make("error") }
});
blocks!(Words(maker) {
    %extern &'input str {
        "let" = "let", "print" = "print", "=" = "=", ";" = ";", "," = ",", "+" = "+", "#" = "#",
        "@" = "@", "(" = "(", ")" = ")", "{" = "{", "}" = "}",
        NUM: &'input str = word if word.starts_with(char::is_numeric) => word,
        NAME: &'input str = word if word.starts_with(char::is_alphabetic) => word,
    }
} { | error ";" { maker.make("error") } });

fn shown(text: &str) -> (String, usize) {
    let recovered = Plain::file(&Maker::default()).parse_recovering(text);
    (joined(&recovered.value.unwrap()), recovered.errors.len())
}

#[test]
fn the_nearest_recover_stands_for_what_is_missing() {
    let shown = |text| shown(text).0;
    assert_eq!(shown("let a = 1 + @ ; let b = 2;"), "a=(1+E12..13) b=2");
    assert_eq!(shown("{ let = 1; let b = 2; }"), "{S2..10 b=2}");
    assert_eq!(shown("print 1, #300, 2; print 3;"), "S0..17 [3]");
}

#[test]
fn every_action_that_fails_is_reported() {
    let text = "print 1; print 300; print 400;";
    assert_eq!(shown(text), ("[1] [E15..18] [E26..29]".into(), 2));
}

#[test]
fn parse_never_runs_a_recover() {
    let error = Plain::file(&Maker::default()).parse("print 300;");
    assert_eq!(error.unwrap_err().span(), 6..9);
}

#[test]
fn text_that_ends_early_keeps_all_that_is_open() {
    let text = format!("{}print 1; print (2", "{ ".repeat(500));
    let expected = format!("{}[1] [2]{}", "{".repeat(500), "}".repeat(500));
    for recovery in EVERY_RECOVERY {
        let maker = Maker::default();
        let recovered = Plain::file(&maker)
            .recovery(recovery)
            .parse_recovering(&text);
        assert_eq!(joined(&recovered.value.unwrap()), expected, "{recovery:?}");
        assert_eq!(recovered.errors.len(), 1);
    }
}

#[test]
fn any_text_gives_a_value_and_no_action_runs_twice() {
    let words: Vec<_> = "let print = ; ; , + # @ ( ( ) { } x 1 2 300 $"
        .split(' ')
        .collect();
    let mut random = Random::new(16);
    for _ in 0..150 {
        let mut tokens: Vec<_> = "{ let x = 1 + ( 2 ) ; print ( ( 3 ) ) , @ y ; print # 4 ; }"
            .split(' ')
            .collect();
        for _ in 0..=random.below(4) {
            let at = random.below(tokens.len());
            let new = (0..random.below(3)).map(|_| *random.pick(&words));
            let new: Vec<_> = new.collect();
            tokens.splice(at..at + random.below(2), new);
        }
        tokens.truncate(random.below(2 * tokens.len()));
        let text = tokens.join(" ");
        for recovery in EVERY_RECOVERY {
            for grammar in 0..3 {
                let maker = Maker::default();
                let recovered = match grammar {
                    0 => Plain::file(&maker)
                        .recovery(recovery)
                        .parse_recovering(&text),
                    1 => Forking::file(&maker)
                        .recovery(recovery)
                        .parse_recovering(&text),
                    _ => (Words::file(&maker).recovery(recovery))
                        .parse_tokens_recovering(tokens.clone()),
                };
                let case = format!("{text:?} under {recovery:?} in grammar {grammar}");
                let value = recovered.value.expect(&case);
                assert_eq!(Rc::strong_count(&maker.alive), 1 + value.len(), "{case}");
                let read = maker.numbers_read.take();
                assert!(read.is_sorted_by(|a, b| a < b), "{case}");
            }
        }
    }
}

#[test]
fn error_rules_serve_where_they_fit_closely_and_repair_elsewhere() {
    let shown = |text: &str, recovery: Option<Recovery>| {
        let maker = Maker::default();
        let parser = Words::file(&maker);
        let parser = recovery.map_or(parser, |recovery| parser.recovery(recovery));
        joined(
            &parser
                .parse_tokens_recovering(text.split(' '))
                .value
                .unwrap(),
        )
    };
    assert_eq!(shown("let x x ; print 1 ;", None), "error [1]");
    let without_semicolon = "let x = 1 let y = 2 ;";
    assert_eq!(shown(without_semicolon, None), "x=1 y=2");
    assert_eq!(
        shown(without_semicolon, Some(Recovery::ErrorRules)),
        "error"
    );
    assert_eq!(
        shown("let = = x x @ @ , , 1 ; print 1 ;", None),
        "error [1]"
    );
}

grammar! {
    parser Ranges;
    %skip " ";
    %token NUM = r"[0-9]+";

    pub all: Vec<u32> = (range ";")*;
    range: u32 =
        | low:bound ".." high:bound {
            if high < low {
                fail_at!(span!(high), format!("{high} is below {low}"));
            }
            high - low
        }
        | "far" { fail_at!(1_000..2_000, "out of the text") }
        | %recover { 0 }
        ;
    #[inline]
    bound: u32 = digits:NUM {
        if digits.len() > 1 && digits.starts_with('0') {
            report_at!(span!().start..span!().start + 1, "a leading zero");
        }
        digits.parse()?
    };
}

#[test]
fn an_action_fails_at_the_span_of_its_choice() {
    let error = Ranges::all().parse("5..3;").unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 4: 3 is below 5");
    assert_eq!((error.kind(), error.span()), (ErrorKind::Action, 3..4));

    let error = Ranges::all().parse("far;").unwrap_err();
    assert_eq!(error.span(), 1_000..2_000);
    assert!(error.report("f", "far;").contains("out of the text"));

    // The span is not kept for the next failure.
    let recovered = Ranges::all().parse_recovering("5..3; 1..99999999999;");
    let spans: Vec<_> = recovered.errors.iter().map(|error| error.span()).collect();
    assert_eq!(
        (recovered.value, spans),
        (Some(vec![0, 0]), vec![3..4, 9..20])
    );
}

#[test]
fn a_report_fails_parse_but_keeps_the_value_of_a_parse_that_recovers() {
    let text = "01..03; 1..2 5..04;";
    let error = Ranges::all().parse(text).unwrap_err();
    assert_eq!(error.to_string(), "line 1, column 1: a leading zero");
    assert_eq!(Ranges::all().parse("5..04;").unwrap_err().span(), 3..4);

    let recovered = Ranges::all().parse_recovering(text);
    assert_eq!(recovered.value, Some(vec![2, 1, 0]));
    assert_eq!(places(&recovered.errors)[1], (ErrorKind::Action, 4..5));
    assert_eq!(
        messages(&recovered.errors)[2..],
        [
            "line 1, column 14: missing `;`",
            "line 1, column 17: a leading zero",
            "line 1, column 17: 4 is below 5",
        ]
    );
}
