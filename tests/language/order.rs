//! When actions run relative to the lexer, and the spans that they and their errors get.

use std::cell::RefCell;
use std::ops::Range;

use lr_runtime::grammar;

type Log = RefCell<Vec<String>>;

macro_rules! markers {
    ($name:ident, $algorithm:ident) => {
        grammar! {
            parser $name(log: &Log);
            %algorithm $algorithm;
            %extern char { "a" = 'a', "b" = 'b', "c" = 'c' }

            pub s: Range<usize> = "a" inner:rest { inner };
            rest: Range<usize> = nothing marker "b" "c"? { span!() };
            nothing = %empty;
            marker = { log.borrow_mut().push(format!("marker at {:?}", span!())) };
        }
    };
}
markers!(Markers, lalr);
markers!(GlrMarkers, glr);

fn logged<'a>(log: &'a Log, text: &'a str) -> impl Iterator<Item = (char, Range<usize>)> {
    let tokens = text.char_indices().filter(|&(_, letter)| letter != ' ');
    tokens.map(|(at, letter)| {
        log.borrow_mut().push(format!("read {letter}"));
        (letter, at..at + 1)
    })
}

#[test]
fn an_empty_rule_that_needs_no_lookahead_runs_before_the_next_token_is_read() {
    let log = Log::default();
    let tokens = || logged(&log, "a  b");
    let parses: [&dyn Fn() -> Option<Range<usize>>; 4] = [
        &|| Markers::s(&log).parse_tokens(tokens()).ok(),
        &|| Markers::s(&log).parse_tokens_recovering(tokens()).value,
        &|| GlrMarkers::s(&log).parse_tokens(tokens()).ok(),
        &|| {
            let mut push = Markers::s(&log).push();
            tokens().for_each(|token| push.feed(token).unwrap());
            push.finish().ok()
        },
    ];
    for parse in parses {
        // The rule starts with the empty symbols, but its span starts at its first token.
        assert_eq!(parse(), Some(3..4));
        assert_eq!(log.take(), ["read a", "marker at 1..1", "read b"]);
    }
}

#[test]
fn it_runs_once_before_a_wrong_token() {
    let log = Log::default();
    let recovered = Markers::s(&log).parse_tokens_recovering(logged(&log, "a a b"));
    assert_eq!((recovered.value, recovered.errors.len()), (Some(4..5), 1));
    assert_eq!(recovered.errors[0].expected(), ["b"]);
    assert_eq!(log.take(), ["read a", "marker at 1..1", "read a", "read b"]);
}

#[test]
fn a_refused_token_takes_no_place_in_a_push_parser() {
    let log = Log::default();
    let mut push = Markers::s(&log).push();
    assert!(push.feed('a').is_ok());
    assert_eq!(push.feed('a').unwrap_err().span(), 1..2);
    assert!(push.feed('b').is_ok());
    assert_eq!(push.finish(), Ok(1..2));
}

#[test]
fn a_failed_inline_action_has_its_own_span_in_every_way_of_parsing() {
    macro_rules! check {
        ($algorithm:ident) => {{
            grammar! {
                parser Pair;
                %algorithm $algorithm;
                %skip " ";
                pub pair: (u8, u8) = "(" a:byte "," b:byte ")" { (a, b) };
                #[inline]
                byte: u8 = digits:r"[0-9]+" { digits.parse()? };
            }
            assert_eq!(Pair::pair().parse("(1, 999)").unwrap_err().span(), 4..7);
            assert_eq!(
                Pair::pair().parse_recovering("(1, 999)").errors[0].span(),
                4..7
            );
            assert_eq!(
                Pair::pair().parse_recovering("(1, 999").errors[1].span(),
                4..7
            );
        }};
    }
    check!(lalr);
    check!(glr);
}
