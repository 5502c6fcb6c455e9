//! Patterns that are refused, and what is offered in their place.

use lr_core::lexer::{FaultKind, Limit, Rewrite};

use crate::support::Built;

fn fault_in(declarations: &str) -> FaultKind {
    let mut faults = Built::try_new(declarations).err().expect(declarations);
    assert_eq!(faults.len(), 1, "{faults:?}");
    faults.remove(0).kind
}

fn fault(regex: &str) -> FaultKind {
    fault_in(&format!("%token T = r#\"{regex}\"#;"))
}

#[test]
fn a_token_may_not_match_the_empty_string() {
    let cases = [
        ("[0-9]*", Some("[0-9]+")),
        ("(ab)?", Some("(ab)")),
        ("x{0,3}", Some("x{1,3}")),
        ("x|", None),
        ("(a*)*", None),
        (r"[^\s\S]|", None),
        ("", None),
    ];
    for (regex, instead) in cases {
        let instead = instead.map(String::from);
        assert_eq!(fault(regex), FaultKind::MatchesEmpty { instead });
    }
}

#[test]
fn a_lazy_repetition_is_rewritten() {
    let regex = |regex: &str| Some(Rewrite::Regex(regex.into()));
    let until = |open: &str, close: &str| {
        let (open, close) = (open.into(), close.into());
        Some(Rewrite::Until { open, close })
    };
    let cases = [
        (r#"".*?""#, regex(r#""[^"\n]*""#)),
        (r"(?s)<.+?>", regex("(?s)<.[^>]*>")),
        (r"\[.*?]", regex(r"\[[^\]\n]*]")),
        (r"//.*?\n", regex(r"//[^\n]*\n")),
        (r"/\*[\s\S]*?\*/", until(r"/\*", "*/")),
        (r"(?is)<.*?>", regex("(?is)<[^>]*>")),
        // Each of these would match something else.
        (r"(?is)begin.*?end", None),
        (r"<!--.*?-->", None),
        (r"a*.*?b", None),
        (r"(a+?)b", None),
        (r"(?U)a+b", None),
    ];
    for (lazy, rewrite) in cases {
        assert_eq!(fault(lazy), FaultKind::Lazy(rewrite));
    }
}

#[test]
fn an_assertion_stands_only_at_the_end_of_a_token() {
    let cases = [
        (r"\bif\b", r"\b"),
        ("^[^a$]+", "^"),
        ("(?m)a^b", "^"),
        ("a(?=b)c", "(?=…)"),
        ("(a(?!b))+", "(?!…)"),
        (r"\<=", r"\<"),
        (r"-\>", r"\>"),
    ];
    for (regex, written) in cases {
        assert_eq!(fault(regex), FaultKind::Assertion(written.into()));
    }
    assert_eq!(fault("(?=a)"), FaultKind::MatchesEmpty { instead: None });
}

#[test]
fn a_named_pattern_must_exist_and_end() {
    let (name, similar) = ("DIGITS".into(), Some("DIGIT".into()));
    let undefined = r#"%pattern DIGIT = r"[0-9]"; %token T = r"a{DIGITS}+";"#;
    assert_eq!(
        fault_in(undefined),
        FaultKind::UndefinedPattern { name, similar }
    );
    let recursive = r#"%pattern A = r"a{B}?"; %pattern B = r"{A}"; %token T = r"{A}";"#;
    assert_eq!(fault_in(recursive), FaultKind::RecursivePattern("B".into()));
    let doubling = (1..60).map(|n| format!("%pattern P{n} = r\"{{P{0}}}{{P{0}}}\";", n - 1));
    let doubling: String = doubling.rev().collect();
    assert_eq!(
        fault_in(&format!("{doubling} %pattern P0 = \"a\";")),
        FaultKind::TooLarge(Limit::Length)
    );
}

#[test]
fn an_invalid_regex_is_told_with_its_place() {
    let cases = [
        ("éé(", "(", 3),
        (r"a\p{Nope}", r"\p{Nope}", 2),
        (r"(?-u:\xff)", r"\xff", 6),
    ];
    for (regex, its_part, its_column) in cases {
        let FaultKind::InvalidRegex { part, column, .. } = fault(regex) else {
            panic!("{regex}");
        };
        assert_eq!((&*part, column), (its_part, its_column));
    }
}

#[test]
fn a_token_must_be_able_to_win() {
    let losers = [
        (
            r#"%token ID = r"[a-z]+"; %token IF = r"if";"#,
            Some("IF"),
            1,
        ),
        (
            r#"%token AB = r"a|b"; %token A = "a"; %token B = "b";"#,
            Some("AB"),
            2,
        ),
        (r#"%skip r"\s+"; %token LINE = r"\n";"#, Some("LINE"), 1),
        (r#"%token ANY = r".+"; %skip r"//.*";"#, None, 1),
        (
            r#"%caseless; %token A = "a"; %token B = "A";"#,
            Some("B"),
            1,
        ),
    ];
    for (grammar, loser, count) in losers {
        let FaultKind::NeverWins { token, winners, .. } = fault_in(grammar) else {
            panic!("{grammar}");
        };
        assert_eq!((token.as_deref(), winners.len()), (loser, count));
    }
    assert_eq!(fault(r"a[^\s\S]"), FaultKind::MatchesNothing);
}

#[test]
fn a_token_wins_where_its_rival_is_refused_or_in_another_mode() {
    let built = Built::new(
        r#"%token A = r"a"; %token B = r"[a]" push m; %contextual A; %mode m { %token C = r"a+"; }
           %skip r"\s+"; %skip r"\n";"#,
    );
    let tokens = built.tokens("a\na", |_, _| false);
    assert_eq!(tokens, [("B", "a"), ("?", "\n"), ("C", "a")]);
}

#[test]
fn a_lexer_past_a_limit_is_refused() {
    let nested = "(".repeat(20_000) + "a" + &")".repeat(20_000);
    let cases = [
        ("(a|b)*a(a|b){30}", Limit::States),
        ("x{100000}", Limit::Nodes),
        ("((x{4000000000}){4000000000}){4000000000}", Limit::Nodes),
        (r"\w{90000}", Limit::Work),
        ("(a?){5000}a{5000}", Limit::Work),
        (&r"\w".repeat(40_000), Limit::Work),
        (&r"(?i)[\s\S]".repeat(5000), Limit::Work),
        (&nested, Limit::Nesting),
        (&format!("a{}", "+".repeat(20_000)), Limit::Nesting),
        (&"a".repeat(100_001), Limit::Length),
    ];
    for (regex, limit) in cases {
        assert_eq!(fault(regex), FaultKind::TooLarge(limit), "{regex:.40}");
    }
}

#[test]
fn the_token_that_multiplies_the_states_is_blamed() {
    let grammar = r#"%token A = r"[a-z]+"; %token B = r"[ab]*a[ab]{30}!"; %token C = r"[a-z]+\?";"#;
    let faults = Built::try_new(grammar).err().unwrap();
    assert_eq!(&grammar[faults[0].place.range()], r#"r"[ab]*a[ab]{30}!""#);
}

#[test]
fn a_long_count_below_the_limit_works() {
    let (built, text) = (Built::new(r#"%token X = r"x{20000}";"#), "x".repeat(20_001));
    let tokens = built.tokens(&text, |_, _| true);
    assert_eq!(tokens, [("X", &text[1..]), ("?", "x")]);
}
