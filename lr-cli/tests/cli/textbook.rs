//! Textbook notation is read as its writer meant it, and what `lr` writes reads back.

use lr_tests::random::Random;

use crate::support::{Folder, Run};

fn as_bnf(name: &str, text: &str) -> Run {
    Folder::with(name, text).lr(&["convert", name, "--to", "bnf"])
}

/// `⏎` stands for a line break.
#[track_caller]
fn reads(written: &str, meant: &str) -> Run {
    let run = as_bnf("g.bnf", &written.replace(" ⏎ ", "\n")).exits(0);
    let rules = run.stdout.lines().filter(|&line| line != "%symbols words");
    assert_eq!(rules.collect::<Vec<_>>().join(" ⏎ "), meant, "{written}");
    run
}

#[test]
fn symbols_run_together_are_split_and_shown() {
    for (written, meant) in [
        (
            "S → aAd | bA ⏎ A → ccd | ε",
            "S -> a A d | b A ⏎ A -> c c d | ε",
        ),
        (
            "E→TE' ⏎ E′→+TE’|λ ⏎ T→(E)|id",
            "E -> T E' ⏎ E' -> + T E' | ε ⏎ T -> ( E ) | id",
        ),
        (
            "E → E + T | T ⏎ T → T*num | int",
            "E -> E + T | T ⏎ T -> T * num | int",
        ),
        (
            "S → iEtS | iEtSeS | a ⏎ E → b",
            "S -> i E t S | i E t S e S | a ⏎ E -> b",
        ),
        ("S → 0S1 | 01", "S -> 0 S 1 | 0 1"),
        ("S → (S)S | ()", "S -> ( S ) S | ( )"),
        ("S → SS+ | SS* | a", "S -> S S + | S S * | a"),
        (
            "S → S1S2 ⏎ S1 → aS1 | a ⏎ S2 → b",
            "S -> S1 S2 ⏎ S1 -> a S1 | a ⏎ S2 -> b",
        ),
        (
            "S → id:=E | print(E) ⏎ E → E<=E | id-id",
            "S -> id := E | print ( E ) ⏎ E -> E <= E | id - id",
        ),
        (
            "S → ifEthenS | idS | other ⏎ E → b",
            "S -> if E then S | id S | other ⏎ E -> b",
        ),
        ("S → Sabc | xyz", "S -> S a b c | x y z"),
        ("s→asb|ab", "s -> a s b | a b"),
        (
            "e→e+t|t ⏎ t→(e)|number",
            "e -> e + t | t ⏎ t -> ( e ) | number",
        ),
        (
            "Expr → Expr+Term | Term ⏎ Term → digit",
            "Expr -> Expr + Term | Term ⏎ Term -> digit",
        ),
        (
            "<a b> ::= <a b>+<c> | <c> ⏎ <c> ::= x<c>",
            "<a b> -> <a b> + <c> | <c> ⏎ <c> -> x <c>",
        ),
        ("S → <S> | a", "S -> < S > | a"),
        (
            "%symbols letters ⏎ S → cat | id | a==b",
            "S -> c a t | id | a = = b",
        ),
    ] {
        let notes = reads(written, meant).stderr;
        let is_guessed = !written.starts_with('%');
        assert_eq!(notes.contains("`%symbols words`"), is_guessed, "{notes}");
    }
}

#[test]
fn the_note_shows_only_what_was_guessed() {
    let folder = Folder::with("g.bnf", "S -> x y | A\nA -> aAd | b");
    let note = "note: g.bnf:2: read `aAd` as `a A d`; a line `%symbols words` keeps words whole\n";
    assert_eq!(folder.lr(&["sets", "g.bnf"]).stderr, note);
    let quiet = folder.lr(&["parse", "g.bnf", "--text", "abd", "--quiet"]);
    assert_eq!(quiet.exits(0).stderr, "");
}

#[test]
fn what_is_no_symbol_is_dropped() {
    let list = "S -> a S | b";
    for written in [
        "S -> a S | b  // a list",
        "S -> a S | b # a list",
        "// Lists. ⏎ S -> a S // more ⏎ | b",
        "/* Lists, ⏎ S -> c */ ⏎ S -> a S /* more */ | b (* the last *)",
        "-- Lists. ⏎ % And more. ⏎ S -> a S | b",
        "S -> a S (1) ⏎ S -> b (2)",
        "S -> a S   (4.1) ⏎ | b   (4.2)",
        "S -> a S ; ⏎ S -> b ;",
        "S -> a S. ⏎ S -> b.",
        "S -> a S | b ;",
        "S -> a S ⏎ | b ⏎ ;",
        "1. S -> a S ⏎ (2) S -> b",
        "1.S -> a S ⏎ 2) | b",
        "R1: S -> a S ⏎ • S -> b",
        "S -> a S ⏎ -> b",
        "S ⏎ ::= a S ⏎ | b",
        "S -> a S   S -> b",
        "S→aS, S→b",
        "1. S -> a S 2. S -> b",
        "S -> a S ∣ b",
        "\u{200b}S \u{f0ae} a\u{200b} S\u{ad} │ b",
        "S -> ‘a‘ S | ”b”",
        "S = a S | b",
        "S : a S | b ;",
        "S => a S | b",
        "%leading_bar ⏎ S ::= ⏎ | a S ⏎ | b",
        "%comment ! ⏎ S -> a S | b ! c",
    ] {
        reads(written, list);
    }
    reads("S -> a A   A -> b", "S -> a A ⏎ A -> b");
    reads("S -> a A A -> b", "S -> a A ⏎ A -> b");
    reads(
        "E -> a E` ⏎ E′ -> b E´ | E″ ⏎ E'' -> c",
        "E -> a E' ⏎ E' -> b E' | E'' ⏎ E'' -> c",
    );
    reads("A -> αβ | αγ", "A -> α β | α γ");
    reads("d -> 0 | 1 | ... | 4", "d -> 0 | 1 | 2 | 3 | 4");
}

#[test]
fn every_common_epsilon_is_read() {
    let spellings = r#""" '' “” eps EPSILON Epsilon lambda ɛ 𝜀 ϵ Λ ∈ <empty> \epsilon /*empty*/"#;
    for epsilon in spellings.split(' ') {
        reads(&format!("S -> a S | {epsilon}"), "S -> a S | ε");
    }
    reads("S -> eps a ⏎ eps -> eps | b", "S -> eps a ⏎ eps -> eps | b");
}

#[test]
fn honest_terminals_stay_and_need_no_note() {
    for text in [
        "R -> R * | R + R | R R | ( R ) | a",
        "S -> id = E ; | S S ⏎ E -> id",
        "S -> a # b | # S #",
        "E -> E // T | T ⏎ T -> num",
        "E -> lambda x . E | x",
        "T -> T -> T | int",
        "E -> E '|' E | E * | ( E ) | a",
        "S -> { } | [ ] | ( )",
        "S -> a ; ⏎ S' -> S b",
    ] {
        assert_eq!(reads(text, text).stderr, "");
    }
    reads("C -> /* T */ ⏎ T -> a", "C -> '/*' T */ ⏎ T -> a");
    reads("S -> \"if\" ( S ) | \"x\"", "S -> if ( S ) | x");
}

/// Each note names a directive. Adding it must give the other reading, and no note.
#[test]
fn a_guess_names_the_directive_for_the_other_reading() {
    for (written, guessed, other) in [
        (
            "S -> { a } b",
            "S -> { a } b",
            "S -> b | a_list b ⏎ a_list -> a | a_list a",
        ),
        ("S -> a [ b ]", "S -> a [ b ]", "S -> a | a b"),
        ("S -> 'a' [ 'b' ]", "S -> a | a b", "S -> a [ b ]"),
        ("S -> a # list", "S -> a # list", "S -> a"),
        ("S -> a # a list", "S -> a", "%token # ⏎ S -> a # a list"),
        ("S -> a ;", "S -> a ;", "S -> a"),
        ("S -> a | b ;", "S -> a | b", "%token ; ⏎ S -> a | b ;"),
        ("S -> a S | e", "S -> a S | e", "S -> a S | ε"),
        (
            "S -> a | lambda",
            "S -> a | ε",
            "%token lambda ⏎ S -> a | lambda",
        ),
        ("S -> lambda | ε", "S -> lambda | ε", "S -> ε | ε"),
        ("S -> ⏎ | a ⏎ | b", "S -> ε | a | b", "S -> a | b"),
        ("S' -> S ⏎ S -> a", "S -> a", "%start S' ⏎ S' -> S ⏎ S -> a"),
    ] {
        let note = reads(written, guessed).stderr;
        assert_eq!(note.lines().count(), 1, "{note}");
        let directive = note
            .split("a line `")
            .nth(1)
            .unwrap()
            .split('`')
            .next()
            .unwrap();
        assert_eq!(reads(&format!("{directive} ⏎ {written}"), other).stderr, "");
    }
}

#[test]
fn an_augmented_grammar_has_the_states_of_the_book() {
    let plain = Folder::with("g.bnf", "P -> P x | y");
    for first in ["P' -> P", "P' -> P $", "0. Z -> P $"] {
        let folder = Folder::with("g.bnf", format!("{first}\nP -> P x | y"));
        assert_eq!(folder.counts("g.bnf"), [4, 0, 0]);
        assert_eq!(
            folder.lr(&["classify", "g.bnf", "--json"]).json()["lr0"],
            true
        );
        let table = |folder: &Folder| folder.lr(&["table", "g.bnf", "-a", "lr0"]).stdout;
        assert_eq!(table(&folder), table(&plain));
    }
    let folder = Folder::with("g.bnf", "P' -> P\nP -> P x | y");
    folder
        .lr(&["check", "g.bnf", "--start", "P'"])
        .prints("5 states");
}

#[test]
fn a_terminal_that_looks_like_a_rule_is_a_warning_in_every_command() {
    for (text, name) in [
        ("S -> a A | B\nA -> a", "B"),
        ("<s> ::= a <the rest>", "<the rest>"),
        ("Expr -> Expr + Term | id", "Term"),
        ("e -> t e'\nt -> a", "e'"),
        ("block -> statment\nstatement -> a", "statment"),
    ] {
        let (folder, warning) = (Folder::with("g.bnf", text), format!("`{name}` has no rule"));
        folder.lr(&["table", "g.bnf"]).exits(0).says(&warning);
        folder.lr(&["check", "g.bnf"]).prints(&warning);
    }
    assert_eq!(as_bnf("g.bnf", "S -> a 'B'").stderr, "");
    as_bnf("g.bnf", "S -> a S [0.4]\nS -> b [0.6]").says("probabilities");
    as_bnf("g.bnf", "R -> a\nR -> R | R").says("one of them is just `R`");
}

#[test]
fn an_input_is_read_as_a_student_types_it() {
    let status = |grammar: &str, text: &str| {
        let folder = Folder::with("g.bnf", grammar);
        let statuses = ["lalr", "ll"].map(|it| {
            folder
                .lr(&["parse", "g.bnf", "-a", it, "--text", text])
                .status
        });
        assert_eq!(statuses[0], statuses[1]);
        statuses[0]
    };
    let marked = "S -> A $\nA -> a A | ε";
    assert_eq!(
        ["aa", "aa$", "", "a$a"].map(|it| status(marked, it)),
        [0, 0, 0, 1]
    );
    let sums = "E -> T R\nR -> + T R | − T R | ε\nT -> num | id | if ( E )";
    let texts = [
        "3 + 4 - x",
        "3.14+iffy+if(x1)",
        "num+id",
        "3x",
        "x y",
        "id + foo",
    ];
    assert_eq!(texts.map(|it| status(sums, it)), [0, 0, 0, 1, 1, 1]);
    Folder::with("g.bnf", sums)
        .lr(&["parse", "g.bnf", "--text", "12+x"])
        .prints("num `12`")
        .prints("id `x`");
}

#[test]
fn words_stay_whole() {
    for text in [
        "S -> if E then S else S | other ⏎ E -> E == E | E && E | number",
        "S -> IF E THEN S | ID | True | End ⏎ E -> T ⏎ T -> F ⏎ F -> NUM | False",
        "s -> if e then s | skip ⏎ e -> e + t | t ⏎ t -> int | test",
        "if-stmt -> if expr else-part | string-literal ⏎ expr -> exprs",
        "E -> E -> E | x",
        "S -> ab | ba",
        "%left + - ⏎ %precedence NEG ⏎ E -> E + E | E - E | - E %prec NEG | error",
    ] {
        assert_eq!(reads(text, text).stderr, "");
    }
    reads("E -> λ x . E | λ", "E -> 'λ' x . E | ε");
    reads("%symbols words ⏎ S -> aSb | f(x)", "S -> aSb | f(x)").prints("%symbols words");
}

#[test]
fn lines_quotes_and_empty_alternatives() {
    reads(
        "# A comment. ⏎ S ::= '|' S' \"S\" ⏎ | '\\' ''' ' ' # | ⏎ a ⏎ S' -> | epsilon | 'ε' ⏎ S ->",
        "S -> '|' S' 'S' | \\ \"'\" ' ' # | a ⏎ S' -> ε | ε | 'ε' ⏎ S -> ε",
    );
    reads(
        "%left +-; ⏎ E -> E + E | E - E | a",
        "%left + - ⏎ E -> E + E | E - E | a",
    );
}

#[test]
fn faults_show_their_line() {
    for (text, message) in [
        ("", "has no rules"),
        ("S -> a\nS = b", "2 | S = b"),
        ("a B -> c", "must be one name"),
        ("| a", "no rule above"),
        ("%symbol words\nS -> a", "did you mean `%symbols`?"),
        ("%symbols both\nS -> a", "`%symbols words` or"),
        ("%start T\nS -> a", "`T` is on no left side"),
        ("S -> a %prec", "malformed"),
        ("S -> a\n  b", "may or may not be a new alternative"),
        ("e <- t ('+' t)*", "(PEG)"),
        ("grammar G;\ne : 'a' ;", "ANTLR"),
        ("// é\n/* é */ S\u{200b} -> a\né b -> c", "g.bnf:3:1"),
    ] {
        as_bnf("g.bnf", text).exits(2).says(message);
    }
    let in_gbk = Folder::with("g.bnf", b"S -> a S | \xa6\xc5");
    in_gbk
        .lr(&["check", "g.bnf"])
        .says("line 1 of g.bnf is not UTF-8");
    let folder = Folder::with("g.bnf", "<e> ::= <e> || <t>");
    folder
        .lr(&["check", "g.bnf"])
        .prints("write `'||'`")
        .prints("`<t>` has no rule");
}

/// Names that are easily taken for something else.
const TERMINALS: [&str; 45] = [
    "eps", ".", "//", "/*", "(1)", "∣", "a`", "\u{200b}", "...", "a", "aA", "id", "S", "A'", "|",
    "||", "'", "\"", "'\"", "\\", "\\n", "\n", " ", " a b", "ε", "λ", "epsilon", "->", "::=", "#",
    "%", "%prec", "%empty", ";", "a;", "<x>", "<", "()", "f(x)", "error", "′", "‘a’", "é\u{a0}",
    "*/", "\u{1}",
];
const RULES: [&str; 10] = [
    "S", "A", "a", "e", "id", "ε", "epsilon", "r#type", "self", "A_prime",
];

/// In the `grammar!` language, which can quote anything.
pub fn awkward_grammar(random: &mut Random) -> String {
    let first = random.below(RULES.len());
    let names: Vec<_> = RULES.iter().cycle().skip(first).take(3).collect();
    let terminals: Vec<_> = (0..4)
        .map(|_| format!("{:?}", random.pick(&TERMINALS)))
        .collect();
    let mut text = format!("%left {}; %right HIGH;\n", terminals[0]);
    let start = random.below(names.len());
    for (index, name) in names.iter().enumerate() {
        text += &format!(
            "{} {name} = {}",
            if index == start { "pub" } else { "" },
            terminals[index]
        );
        for _ in 0..random.below(3) {
            text += " |";
            for _ in 0..random.below(4) {
                let symbol = if random.one_in(2) {
                    *random.pick(&names)
                } else {
                    &**random.pick(&terminals)
                };
                text += &format!(" {symbol}{}", random.pick(&["", "", "", "", "+", "?"]));
            }
            text += *random.pick(&["", "", "", " %prec HIGH", " %shift"]);
        }
        text += ";\n";
    }
    text
}

#[test]
fn what_lr_writes_reads_back() {
    let mut random = Random::new(7);
    for _ in 0..120 {
        let grammar = awkward_grammar(&mut random);
        let folder = Folder::with("g.lr", &grammar);
        let written = folder
            .lr(&["convert", "g.lr", "--to", "bnf"])
            .exits(0)
            .stdout;
        folder.write("g.bnf", &written);
        let again = folder.lr(&["convert", "g.bnf", "--to", "bnf"]).exits(0);
        assert_eq!(
            (&*again.stdout, &*again.stderr),
            (&*written, ""),
            "{grammar}"
        );
        assert_eq!(
            folder.counts("g.lr"),
            folder.counts("g.bnf"),
            "{grammar}{written}"
        );
    }
}
