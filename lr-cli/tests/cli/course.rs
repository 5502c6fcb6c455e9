//! The classic grammars of a compilers course, and their answers.

use serde_json::{Value, json};

use crate::support::{Folder, Run, rules, words};

/// The grammar as a book prints it, and with its symbols run together.
fn spellings(name: &str) -> [Folder; 2] {
    let path = format!("{}/tests/cli/course/{name}.bnf", env!("CARGO_MANIFEST_DIR"));
    let spaced = std::fs::read_to_string(path).unwrap();
    let together = spaced.replace("->", "→").replace(' ', "");
    [spaced, together].map(|text| Folder::with("g.bnf", text))
}

/// Runs a command on both spellings, which must give the same.
#[track_caller]
fn lr(command: &str, name: &str, flags: &[&str]) -> Run {
    let arguments = [&[command, "g.bnf"], flags].concat();
    let [spaced, together] = spellings(name).map(|folder| folder.lr(&arguments));
    assert_eq!(
        spaced.stdout, together.stdout,
        "{name}: {}",
        together.stderr
    );
    assert_eq!(spaced.status, together.status, "{name}");
    spaced
}

#[track_caller]
fn parse(name: &str, text: &str, flags: &[&str]) -> Value {
    lr(
        "parse",
        name,
        &[&["--json", "--trace", "--text", text], flags].concat(),
    )
    .json()
}

fn actions(parse: &Value) -> Vec<&str> {
    let steps = parse["steps"].as_array().unwrap().iter();
    steps.map(|step| step["action"].as_str().unwrap()).collect()
}

fn sorted(list: &Value) -> String {
    let mut names: Vec<_> = list
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it.as_str().unwrap())
        .collect();
    names.sort_unstable();
    names.join(" ")
}

#[test]
fn classes_and_state_counts() {
    let answers = [
        ("ambiguous", "", 7, 7),
        ("backtrack", "slr lalr lr1", 13, 13),
        ("cc", "ll1 lr0 slr lalr lr1", 7, 10),
        ("dangling-else", "", 10, 17),
        ("error-rules", "slr lalr lr1", 18, 33),
        ("expr-ll", "ll1 slr lalr lr1", 16, 30),
        ("expr", "slr lalr lr1", 12, 22),
        ("first", "ll1 lr0 slr lalr lr1", 13, 33),
        ("indirect-left", "slr lalr lr1", 7, 7),
        ("lists", "lr0 slr lalr lr1", 9, 13),
        ("not-lalr", "lr1", 13, 14),
        ("not-slr", "lalr lr1", 10, 14),
        ("not-strong-ll2", "", 11, 12),
        ("pair", "ll1 lr0 slr lalr lr1", 6, 6),
        ("predictive", "ll1 lr0 slr lalr lr1", 10, 10),
        ("right-sum", "slr lalr lr1", 6, 6),
    ];
    for (name, classes, merged, canonical) in answers {
        let found = lr("classify", name, &["--json"]).exits(0).json();
        for class in ["ll1", "lr0", "slr", "lalr", "lr1"] {
            let is_in = classes.contains(class);
            assert_eq!(found[class], is_in, "{name}, {class}");
            assert_eq!(found["reasons"][class].is_null(), is_in, "{name}, {class}");
        }
        for (algorithm, count) in [
            ("lr0", merged),
            ("slr", merged),
            ("lalr", merged),
            ("lr1", canonical),
        ] {
            let status = i32::from(!classes.contains(algorithm));
            let states = lr("states", name, &["--json", "-a", algorithm])
                .exits(status)
                .json();
            assert_eq!(states["states"], count, "{name}, {algorithm}");
        }
    }
}

#[test]
fn expressions_bottom_up() {
    for algorithm in ["slr", "lalr", "ielr", "lr1", "glr"] {
        let found = parse("expr", "a+a*a", &["-a", algorithm]);
        assert_eq!(found["left_parse"], json!([1, 2, 4, 6, 3, 4, 6, 6]));
        assert_eq!(found["right_parse"], json!([6, 4, 2, 6, 4, 6, 3, 1]));
        assert_eq!(actions(&found).len(), 14);
    }
    assert_eq!(
        parse("expr", "a * a + a $", &[])["right_parse"],
        json!([6, 4, 6, 3, 2, 6, 4, 1])
    );
}

/// Figure 4.37 of the Dragon book, whose columns are in another order.
#[test]
fn the_slr_table_has_the_books_numbers() {
    let expected = "\
State,+,*,(,),a,$,E,T,F
0,,,s4,,s5,,1,2,3
1,s6,,,,,acc,,,
2,r2,s7,,r2,,r2,,,
3,r4,r4,,r4,,r4,,,
4,,,s4,,s5,,8,2,3
5,r6,r6,,r6,,r6,,,
6,,,s4,,s5,,,9,3
7,,,s4,,s5,,,,10
8,s6,,,s11,,,,,
9,r1,s7,,r1,,r1,,,
10,r3,r3,,r3,,r3,,,
11,r5,r5,,r5,,r5,,,
";
    let table = lr("table", "expr", &["-a", "slr", "--format", "csv"]).exits(0);
    assert_eq!(table.stdout, expected);
}

/// Figure 4.38.
#[test]
fn the_trace_has_the_books_stacks() {
    let found = parse("expr", "a*a+a", &["-a", "slr"]);
    let steps = found["steps"].as_array().unwrap();
    let stacks: Vec<_> = steps
        .iter()
        .map(|it| it["states"].as_str().unwrap())
        .collect();
    let expected = "0|0 5|0 3|0 2|0 2 7|0 2 7 5|0 2 7 10|0 2|0 1|0 1 6|0 1 6 5|0 1 6 3|0 1 6 9|0 1";
    assert_eq!(stacks.join("|"), expected);
    let text = lr("parse", "expr", &["--text", "a*a+a", "--trace"]).stdout;
    assert!(
        words(&text).contains("7 0 2 7 10 $ T * F + a $ reduce (3) T → T * F, goto 2 T * F"),
        "{text}"
    );
}

/// Figure 4.41.
#[test]
fn items_have_their_lookaheads() {
    let states = words(&lr("states", "cc", &["-a", "lr1"]).stdout);
    let first = "State 0 S' → · S { $ } S → · C C { $ } C → · c C { c d } C → · d { c d } \
        on c shift 3 on d shift 4 on S goto 1 on C goto 2 State 1";
    assert!(states.starts_with(first), "{states}");
    assert!(
        states.contains("State 7 C → d · { $ } on $ reduce (3) C → d"),
        "{states}"
    );
    assert!(words(&lr("states", "cc", &[]).stdout).contains("C → d · { c d $ }"));
}

#[test]
fn derivations() {
    let forms = |side| parse("expr", "a*a", &["--derivation", side])["derivation"].clone();
    assert_eq!(
        forms("left"),
        json!(["T", "T * F", "F * F", "a * F", "a * a"])
    );
    assert_eq!(
        forms("right"),
        json!(["T", "T * F", "T * a", "F * a", "a * a"])
    );
}

#[test]
fn trees() {
    let tree = |flags: &[&str]| lr("parse", "expr", &[&["--text"], flags].concat());
    tree(&["a*a"])
        .prints("E\n└─ T\n   ├─ T\n   │  └─ F\n   │     └─ a\n   ├─ *\n   └─ F\n      └─ a\n");
    tree(&["(a+a)*a", "--ast"]).prints("*\n├─ +\n│  ├─ a\n│  └─ a\n└─ a\n");
    let turned = lr("parse", "expr-ll", &["--text", "id+id*id+id", "--ast"]);
    turned.prints("+\n├─ +\n│  ├─ id\n│  └─ *\n│     ├─ id\n│     └─ id\n└─ id\n");
    let graph = tree(&["a+a", "--ast", "--dot"]).prints("n0 [label=\"+\"");
    graph.prints("n0 -> n1;").prints("n0 -> n2;");
}

#[test]
fn left_recursion_of_expressions() {
    let result = lr("transform", "expr", &["--remove-left-recursion"]).exits(0);
    let book = include_str!("course/expr-ll.bnf").replace("id", "a");
    assert_eq!(rules(&result.stdout), rules(&book));
}

/// Example 4.20.
#[test]
fn indirect_left_recursion() {
    let result = lr("transform", "indirect-left", &["--remove-left-recursion"]).exits(0);
    let book = "S -> A a | b\nA -> b d A' | A'\nA' -> c A' | a d A' | ε";
    assert_eq!(rules(&result.stdout), rules(book));
}

#[test]
fn first_and_follow() {
    let sets = lr("sets", "expr-ll", &["--json"]).exits(0).json();
    assert_eq!(sorted(&sets["nullable"]), "E' T'");
    assert_eq!(sorted(&sets["first"]["E"]), "( id");
    assert_eq!(sorted(&sets["first"]["E'"]), "+");
    assert_eq!(sorted(&sets["follow"]["E'"]), "$ )");
    assert_eq!(sorted(&sets["follow"]["T'"]), "$ ) +");
    assert_eq!(sorted(&sets["follow"]["F"]), "$ ) * +");
    let text = words(&lr("sets", "expr-ll", &[]).stdout);
    assert!(text.contains("T' yes { * ε } { + ) $ }"), "{text}");
    assert!(text.contains("(3) E' → ε { ) $ }"), "{text}");

    let first = &lr("sets", "first", &["--json"]).json()["first"];
    assert_eq!(
        ["S", "A", "B"].map(|it| sorted(&first[it])),
        ["a c d", "a c d", "a b c d"]
    );
}

#[test]
fn predictive_parsing() {
    let found = parse("predictive", "aabccd", &["-a", "ll"]);
    assert_eq!(found["left_parse"], json!([1, 1, 2, 4, 3]));
    assert_eq!(actions(&found).len(), 12);
    assert_eq!(actions(&found)[..2], ["expand (1) S → a S", "match a"]);
    assert_eq!(found["steps"][1]["stack"], "a S $");
}

#[test]
fn recursive_descent_shows_its_calls() {
    let found = parse("pair", "ab", &["-a", "descent"]);
    let expected = "call S: (1) S → A B|call A: (2) A → a|match a|return from A|\
        call B: (3) B → b|match b|return from B|return from S|accept";
    assert_eq!(actions(&found).join("|"), expected);
    assert_eq!(found["steps"][5]["stack"], "S > B");
}

#[test]
fn backtracking() {
    let found = parse("backtrack", "accd", &["-a", "backtrack"]);
    assert_eq!(found["left_parse"], json!([2, 5]));
    let choices = actions(&found)
        .into_iter()
        .filter_map(|it| it.split_once(')'));
    let choices: Vec<_> = choices.map(|it| it.0.replace('(', "")).collect();
    assert_eq!(
        choices.join(", "),
        "try 1, try 3, undo 3, try 4, undo 4, undo 1, try 2, try 5"
    );
}

#[test]
fn the_conflicts_of_the_weaker_methods() {
    let slr = lr("table", "not-slr", &["-a", "slr"])
        .exits(1)
        .prints("s6/r5");
    slr.prints("10 states, 1 shift/reduce conflict\n")
        .prints("on = : shift 6 or reduce (5) R → L");
    let lalr = lr("table", "not-lalr", &[])
        .exits(1)
        .prints("states, 2 reduce/reduce conflicts\n");
    lalr.prints("on d : reduce").prints("on e : reduce");
    lr("classify", "not-lalr", &[]).prints("come from merging");
    lr("classify", "not-slr", &[]).prints("FOLLOW set");
}

#[test]
fn the_dangling_else() {
    let table = lr("table", "dangling-else", &[]).exits(1);
    table
        .prints("states, 1 shift/reduce conflict\n")
        .prints("on e : shift");
    let text = "i b t i b t a e a";
    assert_eq!(parse("dangling-else", text, &["-a", "glr"])["parses"], 2);
    let settled = lr("parse", "dangling-else", &["--text", text]).says("1 shift/reduce conflict");
    settled.prints("left parse:  1 4 2 4 3 3");

    let factored = lr("transform", "dangling-else", &["--left-factor"])
        .exits(0)
        .stdout;
    assert_eq!(
        rules(&factored),
        rules("S -> i C t S S' | a\nS' -> ε | e S\nC -> b")
    );
    let table = Folder::with("g.bnf", factored)
        .lr(&["table", "g.bnf", "-a", "ll"])
        .exits(1);
    table
        .prints("LL(1): 1 conflict\n")
        .prints("M[S', e] holds (3) S' → ε and (4) S' → e S");
}

#[test]
fn catalan_numbers() {
    let parses = |operators| {
        let text = format!("id{}", "+id".repeat(operators));
        lr(
            "parse",
            "ambiguous",
            &["--json", "-a", "glr", "--text", &text],
        )
        .exits(0)
    };
    for (index, count) in [1, 2, 5, 14, 42].into_iter().enumerate() {
        assert_eq!(parses(index + 1).json()["parses"], count);
    }
    parses(40).prints("\"parses\":2622127042276492108820");
    parses(75).prints("\"parses\":null");
}

#[test]
fn ll2_but_not_strong() {
    let found = lr("classify", "not-strong-ll2", &["--k", "2", "--json"])
        .exits(0)
        .json();
    assert_eq!(
        (&found["llk"], &found["strong_llk"]),
        (&json!(true), &json!(false))
    );
    let sets = lr("sets", "not-strong-ll2", &["--k", "2", "--json"]).json();
    assert_eq!(sets["first"]["S"], json!(["a a", "a b", "b b"]));
    assert_eq!(sets["follow"]["A"], json!(["a a", "b a"]));
    lr("table", "not-strong-ll2", &["-a", "ll", "--k", "2"])
        .exits(1)
        .prints("M[A, b a] holds");
    lr("table", "not-strong-ll2", &["-a", "ll", "--k", "3"]).exits(0);
}

#[test]
fn error_rules() {
    for (text, index) in [("+ id * id", 0), ("id + * id", 2), ("( + ) * id", 1)] {
        let found = parse("error-rules", text, &["--recovery", "error-rules"]);
        assert_eq!(found["errors"].as_array().unwrap().len(), 1, "{text}");
        assert_eq!(found["errors"][0]["token_index"], index, "{text}");
        assert_eq!(found["errors"][0]["expected"], json!(["(", "id"]), "{text}");
        assert_eq!(
            (&found["accepted"], &found["reached_end"]),
            (&json!(false), &json!(true))
        );
    }
}

#[test]
fn closure_and_goto_are_those_of_the_dragon_book() {
    let run = lr(
        "closure",
        "expr",
        &["E' -> E .", "[E → E · + T]", "--goto", "+"],
    );
    assert_eq!(
        words(&run.stdout),
        "I = CLOSURE of the given items E' → E · E → E · + T \
         GOTO(I, +) E → E + · T T → · T * F T → · F F → · ( E ) F → · a"
    );
    let run = lr("closure", "cc", &["S->.CC,$", "--goto", "c"]);
    assert!(
        words(&run.stdout).ends_with("C → c · C { c d } C → · c C { c d } C → · d { c d }"),
        "{run:?}"
    );
    lr("closure", "cc", &["C -> d ., c/d", "--goto", "c"])
        .prints("{ c d }")
        .prints("no items");
    lr("closure", "expr", &["E -> E - . T"])
        .exits(2)
        .says("`E → · E + T`");
    lr("closure", "cc", &["C -> . d, c", "C -> d ."])
        .exits(2)
        .says("some have none");
}

#[test]
fn first_of_a_string() {
    let run = lr(
        "sets",
        "expr-ll",
        &["--first", "T'E'", "--first", "E' ) id", "--first", "ε"],
    );
    assert_eq!(
        run.stdout,
        "FIRST(T' E') = { + * ε }\nFIRST(E' ) id) = { + ) }\nFIRST(ε) = { ε }\n"
    );
    let json = lr("sets", "cc", &["--first", "C $", "-k", "2", "--json"]).json();
    assert_eq!(json["strings"][0]["first"], json!(["c c", "c d", "d $"]));
    lr("sets", "expr", &["--first", "T + X F"])
        .exits(2)
        .says("no symbol `X`");
}

#[test]
fn lalr_merges_the_states_that_the_dragon_book_says() {
    let json = lr("states", "cc", &["--merges", "--json"]).exits(0).json();
    let merged = json["merges"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["lr1_states"].clone());
    assert_eq!(merged.collect::<Value>(), json!([[3, 6], [4, 7], [8, 9]]));
    lr("states", "not-lalr", &["--merges"])
        .exits(1)
        .prints("new conflict on d : reduce (5) A → c (from 6) or reduce (6) B → c (from 9)")
        .prints("14 LR(1) states into 13, with 2 new conflicts");
    lr("states", "dangling-else", &["--merges"]).prints("with no new conflicts");
}
