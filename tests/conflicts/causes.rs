//! Each cause is recognised, and its fix is the one that an expert would make.

use lr_core::explain::{ConflictPair, Edit, Effort, Reason};

use crate::support::{Explained, counts, layered, tables};

/// Checks the examples, and that the fix of the one cause leaves no conflict.
#[track_caller]
fn cured(text: &str) -> Explained {
    let explained = Explained::new(text);
    explained.check_readings();
    assert!(explained.cause().fix.is_some(), "{}", explained.message());
    let fixed = explained.fixed(explained.cause());
    assert_eq!(counts(&tables(&fixed).1), (0, 0), "{fixed}");
    explained
}

#[test]
fn an_operator_without_associativity() {
    let explained = cured(r#"pub e = e "+" e | "n";"#);
    assert_eq!(explained.cause().reason, Reason::Associativity);
    assert_eq!(explained.example(), "n + n • + n");
    explained
        .says(r#"%left "+"; = help: that gives the first reading, and `%right` gives the second"#);
}

#[test]
fn ten_operators_are_one_cause_and_get_their_customary_order() {
    let operators = ["*", "||", "+", "==", "**", "-", "/", "&&", "<", "="];
    let alternatives = operators.map(|operator| format!("e {operator:?} e | "));
    let explained = cured(&format!(r#"pub e = {} "n";"#, alternatives.concat()));
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((100, 0), Reason::Precedence)
    );
    explained.says(r#"%right "="; %left "||"; %left "&&"; %nonassoc "==" "<"; %left "+" "-"; %left "*" "/"; %right "**";"#);
}

#[test]
fn a_forgotten_operator_joins_the_declarations_in_its_place() {
    cured(r#"%left "*"; pub e = e "+" e | e "*" e | "n";"#).says(r#"%left "+"; // new %left "*";"#);
    cured(r#"%left "+"; pub e = e "+" e | e "-" e | "n";"#).says(r#"%left "+" "-"; // changed"#);
}

#[test]
fn a_prefix_operator_that_is_also_infix_gets_a_level_of_its_own() {
    cured(r#"pub e = e "-" e | e "*" e | "-" e | e "[" e "]" | "n";"#)
        .says(r#"%left "*"; %precedence PREFIX; %precedence "[";"#)
        .says(r#"e = "-" e %prec PREFIX"#);
}

#[test]
fn a_tie_under_precedence_needs_an_associativity() {
    cured(r#"%precedence "+"; pub e = e "+" e | "n";"#).says(r#"%left "+"; // changed"#);
}

#[test]
fn operators_in_a_group_or_in_a_rule_of_their_own() {
    cured(r#"pub e = e ("+" | "*") e | "n";"#).says(r#"%left "+"; %left "*";"#);
    cured(r#"pub e = e op e | "n"; op = "+" | "*";"#)
        .says("#[inline] op")
        .says(r#"%left "+";"#);
    cured(r#"%left "+"; %left "*"; pub e = e op e | "n"; op = "+" | "*";"#).says("#[inline] op");
}

#[test]
fn an_alternative_takes_its_level_from_its_last_token() {
    let explained = cured(r#"%right "?"; pub e = e "?" e ":" e | "n";"#);
    assert_eq!(explained.counts(), (1, 0));
    explained
        .says(r#"its last token, and `":"` has none"#)
        .says(r#"e = e "?" e ":" e %prec "?""#);
}

#[test]
fn the_lookahead_needs_a_level_too() {
    let explained = cured(r#"%left APP; pub e = e e %prec APP | "n";"#);
    assert_eq!(explained.counts(), (1, 0));
    explained
        .says(r#"%left APP "n";"#)
        .says("that gives the first reading");
}

#[test]
fn a_dangling_else_however_it_is_written() {
    for text in [
        r#"pub s = "if" s | "if" s "else" s | "x";"#,
        r#"pub s = "if" s ("else" s)? | "x";"#,
        r#"pub s = "if" s rest | "x"; rest = %empty | "else" s;"#,
    ] {
        let explained = cured(text);
        assert_eq!(explained.cause().reason, Reason::Dangling, "{text}");
        assert_eq!(explained.example(), "if if x • else x");
    }
}

#[test]
fn merged_states_are_not_called_ambiguous() {
    let explained = cured(
        r#"pub s = "(" p ")" | "[" q ")"; p = lo | hi "+"; q = hi | lo "+";
           lo = "n" "n"; hi = "n" "n";"#,
    );
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((0, 2), Reason::MergedStates)
    );
    assert!(
        !explained
            .explanation
            .conflicts
            .iter()
            .any(ConflictPair::is_ambiguous)
    );
    explained
        .says(r#""(" "n" "n" • ")""#)
        .says(r#""[" "n" "n" • ")""#)
        .says("%algorithm ielr;");
    assert!(!explained.message().contains("ambiguous"));
}

#[test]
fn follow_sets_are_too_coarse() {
    let explained =
        cured(r#"%algorithm slr; pub s = a "x" | b "y" | "k" a "y"; a = %empty; b = %empty;"#);
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((0, 1), Reason::WeakAlgorithm)
    );
    explained.says("%algorithm lalr;");
}

#[test]
fn a_second_token_of_lookahead_is_had_by_inlining() {
    let explained = cured(r#"pub s = a "x" "y" | b "x" "z"; a = "k"; b = "k";"#);
    assert_eq!(explained.cause().reason, Reason::Lookahead);
    assert!(explained.pair().example.as_ref().unwrap().shares_prefix());
    cured(r#"pub s = "&" m "m" "!"; m = %empty | "m";"#).says("#[inline] m");
    cured(r#"pub s = outer "x" "y" | "k" "x" "z"; outer = inner; inner = "k";"#)
        .says("#[inline] inner = … #[inline] outer");
}

#[test]
fn unbounded_lookahead_is_not_called_ambiguous() {
    let explained = Explained::new(r#"pub s = a "x" | b "y"; a = "k" | a "k"; b = "k" | b "k";"#);
    explained.check_readings();
    assert!(!explained.pair().is_ambiguous() && explained.cause().fix.is_none());
    explained.says("%algorithm glr;");
}

#[test]
fn a_rule_that_derives_itself() {
    let explained =
        Explained::new(r#"pub s = item "."; item = "a" | item pad; pad = %empty | "_";"#);
    assert_eq!(explained.counts(), (2, 0));
    explained
        .says("`item` can consist of just itself")
        .check_readings();
    Explained::new(r#"pub s = s | "a";"#)
        .says("at the end of input")
        .check_readings();
}

#[test]
fn levels_never_choose_between_two_reductions() {
    let explained = Explained::new(
        r#"%left LOW; %left "."; %left HIGH;
           pub s = x "." | y "."; x = "a" %prec LOW; y = "a" %prec HIGH;"#,
    );
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((0, 1), Reason::SameText)
    );
    assert_eq!(explained.example(), "a • .");
    explained.says("first reading always, keep the conflict with `%expect_rr 1;`");
}

#[test]
fn options_and_repetitions_add_no_conflict() {
    let explained = Explained::new(r##"pub s = "#"* "f" "#"* | "&" "m"? "m" "!";"##);
    assert_eq!(
        (explained.counts(), explained.message()),
        ((0, 0), String::new())
    );
}

#[test]
fn a_loose_operand_is_one_cause_through_all_layers() {
    let explained = cured(&layered());
    assert_eq!(
        (explained.table.automaton.states.len(), explained.counts()),
        (78, (80, 0))
    );
    assert!(
        explained
            .explanation
            .conflicts
            .iter()
            .all(ConflictPair::is_ambiguous)
    );
    explained.says(r#"e14 = "-" e14"#);
    assert_eq!(
        Explained::with(&layered(), Effort::Compile).message(),
        explained.message()
    );
    cured(r#"pub e = sum; sum = sum "+" atom | atom; atom = "n" | "fn" "x" "=>" e;"#)
        .says("move the alternative");
}

#[test]
fn an_example_avoids_what_precedence_forbids() {
    // The shortest `head` is `"k"`, but before `"x"` that is never reduced.
    let explained = Explained::new(
        r#"%left "k"; %left "x";
           pub s = head "x" e | "k" "x" "!"; head = "k" | "(" ")"; e = e "+" e | "n";"#,
    );
    assert_eq!(explained.example(), "( ) x n + n • + n");
}

#[test]
fn a_conflict_that_no_input_reaches_has_no_example() {
    let explained = Explained::new(
        r#"%left "k"; %left "x";
           pub s = head "x" e | "k" "x" "!"; head = "k"; e = e "+" e | "n";"#,
    );
    assert!(explained.pair().example.is_none());
    explained.says("No short input leads there");
}

#[test]
fn an_example_starts_at_the_entry_point_that_has_the_conflict() {
    let explained = cured(r#"pub name = "x"; pub sum = "=" e; e = e "+" e | "n";"#);
    assert_eq!(explained.example(), "= n + n • + n");
}

#[test]
fn a_sentence_of_astronomical_length_is_not_written_out() {
    let doubling: String = (0..80)
        .map(|n| format!("d{} = d{n} d{n};", n + 1))
        .collect();
    let explained = Explained::new(&format!(r#"pub e = e "+" e | d80; d0 = "n"; {doubling}"#));
    assert!(explained.pair().example.is_none());
}

#[test]
fn the_reading_that_a_fix_gives_is_named_rightly() {
    cured(r#"pub ty = "x" | "&" ty | ty "->" ty;"#)
        .says(r#"%right "->";"#)
        .says("that gives the second reading");
    cured(r#"pub e = e op e | "n"; op = "**" | "+";"#).says("that gives the second reading");
    cured(r#"pub e = e "==" e | "n";"#).says("`%nonassoc` allows neither reading");
}

#[test]
fn a_fix_that_loses_inputs_says_so() {
    cured(r#"pub e = e "<" e | "n";"#)
        .says(r#"then rejects inputs such as this: "n" "<" "n" "<" "n""#);
}

#[test]
fn the_last_of_a_list_of_arms_dangles() {
    let explained = cured(r#"pub e = "match" arm+ | "x"; arm = "|" e;"#);
    assert_eq!(explained.cause().reason, Reason::Dangling);
}

#[test]
fn a_list_of_what_can_be_empty_is_one_cause() {
    let explained = Explained::new(r#"pub s = x*; x = "a"? "b"?;"#);
    assert!(matches!(explained.cause().reason, Reason::Cycle(_)));
    explained.says("what is repeated can be empty");
}

#[test]
fn a_shared_list_is_blamed_on_the_alternative_in_the_example() {
    let explained =
        Explained::new(r#"pub e = "[" sep<e, ","> "]" | "(" e ")" | "(" sep<e, ","> ")" | "n";"#);
    assert_eq!(explained.cause().reason, Reason::SameText);
    explained.says(r#"begin a list in `e = "(" sep<e, ","> ")"`"#);
}

#[test]
fn an_example_is_short_with_all_that_must_follow() {
    let explained =
        Explained::new(r#"pub s = "let" ty "=" "n" ";"; ty = "x" | "&" ty %shift | ty "->" ty;"#);
    assert_eq!(explained.example(), "let x -> x • -> x = n ;");
}

#[test]
fn signs_are_read_by_the_company_that_they_keep() {
    let order = |signs: &str| {
        let signs: Vec<_> = signs.split(' ').map(|sign| format!("{sign:?}")).collect();
        cured(&format!(r#"pub e = e ({}) e | "1";"#, signs.join(" | ")))
    };
    order("| ^ & +")
        .says(r#"%left "|"; %left "^"; %left "&"; %left "+";"#)
        .says("the order is a guess");
    order("^ +").says(r#"%left "+"; %right "^";"#);
    order("× + ÷ −").says(r#"%left "+" "−"; %left "×" "÷";"#);
    order("∧ ≤ → ∨ =").says(r#"%right "→"; %left "∨"; %left "∧"; %nonassoc "≤" "=";"#);
    Explained::new(
        r#"%token TIMES = r"[*]"; %token PLUS = r"[+]"; pub e = e TIMES e | e PLUS e | "1";"#,
    )
    .says("%left PLUS; %left TIMES;");
    assert!(!order("+").message().contains("guess"));
}

#[test]
fn a_fix_has_no_part_that_it_can_do_without() {
    let edits = |text: &str| cured(text).cause().fix.clone().unwrap().edits;
    let (levels, sign) = (r#"%left "+" "-"; %left "*";"#, r#"sign = "+" | "-";"#);
    for text in [
        format!(
            r#"{levels} pub e = e "+" e | e "*" e | sign e %prec "*" | e "@" "n" | "n"; {sign}"#
        ),
        format!(r#"{levels} pub e = e "+" e | e "*" e | sign e | "n"; {sign}"#),
        r#"pub e = e "+" e | e post | "n"; post = "!" | "?";"#.to_owned(),
    ] {
        assert!(matches!(edits(&text)[..], [Edit::Precedence(..)]), "{text}");
    }
    let negation = edits(r#"pub e = e "-" e | "-" e | "n";"#);
    assert!(
        matches!(&negation[..], [Edit::Precedence(lines, marks)] if lines.len() == 1 && marks.is_empty())
    );
}

#[test]
fn targets_against_expressions_are_one_cause() {
    let text = r#"
        pub stmt = targets "=" exprs | target "+=" expr | exprs | "del" targets;
        targets = target | targets "," target;
        target = name | member | "(" targets ")" | "(" ")" | "[" "]";
        name = "x";
        member = expr "." "x";
        exprs = expr | exprs "," expr;
        expr = atom | expr "." "x";
        atom = "x" | tuple | list;
        tuple = "(" ")" | "(" exprs ")";
        list = "[" "]";"#;
    for effort in [Effort::Compile, Effort::Causes] {
        let explained = Explained::with(text, effort);
        assert_eq!(
            explained.cause().conflicts.len(),
            explained.explanation.conflicts.len()
        );
        explained.says("read `exprs` in both places, and check in the action");
    }
}

#[test]
fn an_ambiguity_that_dprec_settles_says_so() {
    let rules = r#"decl = "T" "(" "x" ")"; expr = "x" | "T" "(" expr ")";"#;
    Explained::new(&format!(r#"pub stmt = decl ";" | expr ";"; {rules}"#))
        .says("`%algorithm glr;`")
        .says(r#"stmt = expr ";" %dprec 1"#);
    // One alternative cannot be ranked against itself.
    assert!(
        !Explained::new(r#"pub s = x x; x = "a" | %empty;"#)
            .message()
            .contains("%dprec")
    );
}

#[test]
fn examples_are_sought_by_the_cause_and_not_by_the_pair_of_operators() {
    let examples = |operators: usize| {
        let rules: String = (0..operators)
            .map(|n| format!(r#"e "op{n}" e | "#))
            .collect();
        let explained = Explained::with(&format!(r#"pub e = {rules} "n";"#), Effort::Causes);
        assert!(explained.cause().fix.is_some());
        let pairs = explained.explanation.conflicts.iter();
        pairs.filter(|pair| pair.example.is_some()).count()
    };
    assert_eq!(examples(6), examples(60));
}
