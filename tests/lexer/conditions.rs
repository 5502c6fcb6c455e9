//! `after`, look-ahead and guards.

use std::collections::HashSet;

use fancy_regex::Regex;
use lr_runtime::grammar;
use lr_tests::random::Random;
use lr_tests::steps::assert_linear;

use crate::support::Built;

#[test]
fn after_depends_on_the_token_before_whatever_is_skipped() {
    for skips in [r#"%skip r"\s+";"#, r#"%skip r"[ \t\r]+"; %skip "\n";"#] {
        let built = Built::new(&format!(
            r#"{skips} %skip r"//[^\n]*"; %token ID = r"[a-z]+"; %token PLUS = "+"; %token DOT = "."; %token IF = "if";
               %token END = "\n" after ID FIELD; %token FIELD = r"[a-z]+" after ".";"#
        ));
        assert_eq!(
            built.names("\na +\n b \r\n\n  c // d\nif.if\n"),
            "ID PLUS ID END ID END IF DOT FIELD END"
        );
    }
}

const BODIES: [&str; 8] = ["a", "a+", "[ab]+", "ab?", "é", r"\w+", "[b ]", "(a|b\n)+"];
const ENDS: [&str; 15] = [
    "",
    "",
    "(?=b)",
    "(?!a)",
    r"\b",
    r"\B",
    "$",
    "(?m:$)",
    "(?= *b)",
    "(?![ab]*é)",
    r"(?=b\b)",
    "(?=a|$)",
    "(?!b(?!a))",
    "(?!a)(?!b)",
    "(?:b|(?= ))",
];

/// The longest match by fancy-regex. A regex is asked for each length by pinning the text that is left.
fn longest_by_fancy_regex(regex: &str, text: &str, start: usize) -> Option<usize> {
    let ends = (start + 1..=text.len())
        .rev()
        .filter(|&end| text.is_char_boundary(end));
    let pinned = |end: usize| {
        format!(
            r"\G(?:{regex})(?=[\s\S]{{{}}}\z)",
            text[end..].chars().count()
        )
    };
    ends.into_iter().find(|&end| {
        Regex::new(&pinned(end))
            .unwrap()
            .find_from_pos(text, start)
            .unwrap()
            .is_some()
    })
}

#[test]
fn look_ahead_and_anchors_agree_with_fancy_regex() {
    let mut matched = 0;
    for seed in 0..40 {
        let random = &mut Random::new(seed);
        let start = if random.one_in(5) { "(?m:^)" } else { "" };
        // ASCII classes keep fancy-regex quick to compile.
        let regex = format!(
            "{start}{}{}",
            random.pick(&BODIES).replace(r"\w", "[abé]"),
            ENDS[seed as usize % ENDS.len()]
        );
        let built = Built::new(&format!("%token T = r\"{regex}\";"));
        let text: String = (0..7)
            .map(|_| *random.pick(&['a', 'a', 'b', 'b', ' ', '\n', 'é']))
            .collect();
        let mut at = 0;
        for (name, token) in built.tokens(&text, |_, _| true) {
            let end = longest_by_fancy_regex(&regex, &text, at);
            at += token.len();
            assert_eq!((name == "T").then_some(at), end, "{regex:?} on {text:?}");
            matched += usize::from(end.is_some());
        }
    }
    assert!(matched > 20, "{matched}");
}

#[test]
fn a_token_with_a_condition_beats_one_that_matches_all_it_does_but_not_a_keyword() {
    let built = Built::new(
        r#"%skip " "; %token ID = r"[a-z]+"; %token IF = "if"; %token OPEN = "("; %token CALL = r"[a-z]+(?= *\()";
           %token GT = ">"; %token JOINED = r">(?=>)";"#,
    );
    assert_eq!(
        built.names("f (g if( >> >"),
        "CALL OPEN ID IF OPEN JOINED GT GT"
    );
}

#[test]
fn looking_far_ahead_takes_linear_time() {
    for (tokens, unit, end) in [
        (r#"%token A = r"a(?=a*b)"; %token B = "b";"#, "a", "b"),
        (r#"%token A = r"a(?!a*b)";"#, "a", ""),
        (r#"%token ALL = r"a+(?=a*b)"; %token A = "a";"#, "a", ""),
        (r#"%token A = r"é(?=é*(?!é*b)$)";"#, "é", ""),
    ] {
        let built = Built::new(tokens);
        assert_linear(500, |n| {
            assert_eq!(
                built.names(&(unit.repeat(n) + end)).matches('A').count(),
                n,
                "{tokens}"
            );
        });
    }
}

grammar! {
    parser Typedefs<'input>(types: &mut HashSet<&'input str>);
    %skip r"\s+";
    %token ID = r"[a-z]+";
    %token TYPE = ID if |text| types.contains(text);

    pub file: Vec<&'static str> = item*;
    item: &'static str =
        | "typedef" name:ID ";"  { types.insert(name); "typedef" }
        | "type" declared ID ";" { "both" }
        | "use" named TYPE ";"   { "used" }
        | TYPE "*" ID ";"        { "pointer" }
        | ID "*" ID ";"          { "product" };
    declared = { types.clear() };
    named = { types.insert("u"); };
}

#[test]
fn a_guard_sees_every_action_that_needs_no_lookahead() {
    let text = "t * x; typedef t; t * x; use u; type t; t * x;";
    let kinds = vec!["product", "typedef", "pointer", "used", "both", "product"];
    assert_eq!(
        Typedefs::file(&mut HashSet::new()).parse(text),
        Ok(kinds.clone())
    );
    assert_eq!(
        Typedefs::file(&mut HashSet::new())
            .parse_recovering(text)
            .value,
        Some(kinds)
    );

    // The search for a repair asks the guard too, or it would take `t * t` for a product.
    let recovered =
        Typedefs::file(&mut HashSet::new()).parse_recovering("typedef t; ; t * x; use ; t * y;");
    assert_eq!(recovered.errors.len(), 2);
    let recovered = Typedefs::file(&mut HashSet::from(["t"])).parse_recovering("use * t;");
    assert_eq!(
        (recovered.value, recovered.errors.len()),
        (Some(vec!["used"]), 1)
    );

    let known = &mut HashSet::from(["t"]);
    assert_eq!(Typedefs::file(known).expected_after("use t"), Ok(vec![";"]));
}

#[test]
fn a_guard_without_params_works_where_no_action_runs() {
    grammar! {
        parser P;
        %algorithm glr;
        %skip " ";
        %token ID = r"[A-Za-z]+";
        %token UPPER = ID if |text| text.starts_with(char::is_uppercase);
        %token NONE = UPPER if |text| text == "None";
        %token GET = ID if |text| text == "get";
        %contextual GET;
        pub s = UPPER ID | NONE | GET ID;
    }
    assert_eq!(
        P::s().tree("Some get").sexp(),
        r#"(s (UPPER "Some") (ID "get"))"#
    );
    assert_eq!(
        P::s().tree("get get").sexp(),
        r#"(s (GET "get") (ID "get"))"#
    );
    assert!(P::s().parse("None x").is_err());
    let sentences: Vec<_> = P::s().sentences(1).take(10).collect();
    assert!(
        sentences.iter().any(|it| it == "None")
            && sentences.iter().any(|it| it.starts_with("get ")),
        "{sentences:?}"
    );
}

#[test]
fn sentences_meet_the_conditions_of_their_tokens() {
    grammar! {
        parser P;
        %skip r"\s+";
        %token HEADING = r"(?m)^=+";
        %token CALL = r"[a-z]+(?=\()";
        %token ID = r"[a-z]+";
        %token END = "\n" after ID ")";
        pub s = ID END | "!" HEADING | CALL "(" ")" END;
    }
    let sentences: Vec<_> = P::s().sentences(1).take(20).collect();
    assert!(sentences.iter().all(|text| P::s().parse(text).is_ok()));
    for part in ["!\n=", "( ) \n"] {
        assert!(
            sentences.iter().any(|text| text.contains(part)),
            "{sentences:?}"
        );
    }
}
