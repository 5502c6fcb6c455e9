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
        let first = meant.split(" ⏎ ").next().unwrap();
        reads(written, meant).says("were read as").says(first);
    }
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
const TERMINALS: [&str; 36] = [
    "a", "aA", "id", "S", "A'", "|", "||", "'", "\"", "'\"", "\\", "\\n", "\n", " ", " a b", "ε",
    "λ", "epsilon", "->", "::=", "#", "%", "%prec", "%empty", ";", "a;", "<x>", "<", "()", "f(x)",
    "error", "′", "‘a’", "é\u{a0}", "*/", "\u{1}",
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
