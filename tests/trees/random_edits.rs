//! After any edits, a tree is the fresh tree of its text. Tiny chunks put a boundary at every kind
//! of place.

use lr_core::grammar::Algorithm;
use lr_core::{audit, lexer, lower, pack};
use lr_runtime::__private::{HotLoop, LexerTables, TreeConfig};
use lr_runtime::{Recovery, grammar};
use lr_tests::built::{Built, read};
use lr_tests::grammars::{RandomGrammar, Shape};
use lr_tests::random::Random;

use crate::navigation::{assert_changes_are_covered, assert_navigable};
use crate::support::{assert_same, assert_sound};

const STRATEGIES: [Recovery; 3] = [Recovery::ErrorRules, Recovery::Panic, Recovery::Repair];

/// `LR_TREE_ROUNDS=50` searches for fifty times as long.
fn rounds(usual: u64) -> u64 {
    usual * std::env::var("LR_TREE_ROUNDS").map_or(1, |factor| factor.parse().unwrap())
}

/// Edits `text` at random, and often takes edits back, so that it is right as well as broken.
fn edit_at_random(random: &mut Random, mut config: TreeConfig, mut text: String, words: &[&str]) {
    if random.one_in(5) {
        config.limits.max_depth = random.below(16);
    }
    if config.language.tables.is_glr() {
        config.limits.max_steps = *random.pick(&[200, 20_000]);
    }
    let chunk_weight = *random.pick(&[1, 2, 3, 5, 9, 20]);
    let mut tree = TreeConfig {
        chunk_weight,
        ..config
    }
    .tree(&text);
    assert_sound(&tree, config, &text);
    let mut history: Vec<(_, String)> = Vec::new();
    for _ in 0..12 {
        let (range, replacement) = if !history.is_empty() && !random.one_in(3) {
            history.pop().unwrap()
        } else {
            let places: Vec<_> = (0..=text.len())
                .filter(|&at| text.is_char_boundary(at))
                .collect();
            let span = |random: &mut Random| {
                let first = random.below(places.len());
                let longest = if random.one_in(6) { 40 } else { 3 };
                places[first]..places[(first + random.below(longest)).min(places.len() - 1)]
            };
            let range = span(random);
            let replacement: String = match random.below(4) {
                0 => text[span(random)].into(),
                _ => (0..random.below(3)).map(|_| *random.pick(words)).collect(),
            };
            history.push((
                range.start..range.start + replacement.len(),
                text[range.clone()].into(),
            ));
            (range, replacement)
        };
        text.replace_range(range.clone(), &replacement);
        let old = tree.clone();
        tree.edit(range.clone(), &replacement);
        assert_same(&tree, &config.tree(&text));
        assert_changes_are_covered(&old, &tree, (range, replacement.len()));
        if random.one_in(3) {
            assert_sound(&tree, config, &text);
        } else if random.one_in(4) {
            assert_navigable(&tree);
        }
    }
}

#[test]
fn on_random_grammars() {
    grammar! {
        parser Defaults;
        pub rule = "a";
    }
    let mut tried = 0;
    for seed in 0..rounds(200) {
        let random = &mut Random::new(seed);
        let shape = Shape {
            precedence: seed % 3 == 0,
            letters: 4,
            ..Shape::default()
        };
        let grammar = RandomGrammar::new(random, shape);
        let mut source = format!("%skip r\"[ \\r\\n]+\";\n{}", grammar.text());
        if !shape.precedence && random.one_in(2) {
            source = source.replace("\"d\"", "error");
        }
        let lowered = lower::lower(&read(&source));
        let algorithm = *random.pick(&[
            Algorithm::Lalr,
            Algorithm::Lr1,
            Algorithm::Slr,
            Algorithm::Glr,
            Algorithm::Glr,
        ]);
        let options = pack::Options {
            plain: random.one_in(4),
            ..Default::default()
        };
        let built = Built::with(&lowered.grammar, algorithm, options);
        let is_glr = algorithm == Algorithm::Glr;
        if !is_glr && audit::endless_reduction(&built.grammar, &built.table).is_some() {
            continue;
        }
        // Where settled conflicts leave no way to the end, repair spends all its budget each time.
        let is_exact = built.table.conflicts.is_empty() && grammar.levels.is_empty();
        let strategies = &STRATEGIES[..if is_exact { 3 } else { 2 }];
        let lexer = lexer::build(&lowered.lexicon.unwrap(), &lowered.grammar).unwrap();
        let config = TreeConfig {
            language: Box::leak(Box::new(built.language)),
            lexer: Box::leak(Box::new(LexerTables::load(lexer.leak(), &|_, _, _| None))),
            hot_loop: HotLoop::general(),
            recovery: Some(*random.pick(strategies)),
            ..TreeConfig::of(&Defaults::rule())
        };
        let sentences =
            (0..30).filter_map(|_| grammar.sentence(random, if is_glr { 20 } else { 60 }));
        let text = sentences.max_by_key(String::len).unwrap_or_default();
        println!("seed {seed}:\n{source}");
        edit_at_random(
            random,
            config,
            text,
            &["a", "b", "c", "a", "b", "d", " ", "\n", "\r", "é", "😀"],
        );
        tried += 1;
    }
    assert!(tried > 100);
}

fn edit_samples(config: TreeConfig, lines: &[&str], words: &[&str]) {
    for seed in 0..rounds(30) {
        let random = &mut Random::new(seed);
        let text = (0..random.below(8)).map(|_| *random.pick(lines)).collect();
        println!("seed {seed}");
        let recovery = Some(*random.pick(&STRATEGIES));
        edit_at_random(random, TreeConfig { recovery, ..config }, text, words);
    }
}

#[test]
fn with_modes() {
    grammar! {
        parser Templates;
        %skip r"\s+";
        %token OPEN = "\"" push string;
        %token LEFT = "{" push main;
        %token RIGHT = "}" pop;
        %mode string {
            %token TEXT = r#"[^"$]+"#;
            %token HOLE = "${" push main;
            %token CLOSE = "\"" pop;
        }
        pub file = value*;
        value = r"\w+" | LEFT value* RIGHT | OPEN (TEXT | HOLE value RIGHT)* CLOSE;
    }
    let lines = [
        "a ",
        "\"é ${ b } c\"\n",
        "{ \"${\"${x}\"}\" y }\r\n",
        "\"\" ",
    ];
    let words = ["\"", "${", "$", "{", "}", "x", " ", "\r", "\n", "\u{feff}"];
    edit_samples(TreeConfig::of(&Templates::file()), &lines, &words);
}

#[test]
fn with_callbacks_and_long_looks_ahead() {
    grammar! {
        parser Scans;
        %skip r"\s+";
        %skip COMMENT = "/*" => lex::nested("/*", "*/");
        %token RAW = "<<" => lex::until(">>");
        pub file = (item ";")*;
        item = RAW | r"[a-z]+" | r"'[^']*'" | r"-+>" | "-" item | r"[0-9]+(\.[0-9]+)?" "."?;
    }
    let dashes = format!("{}a;", "-".repeat(150));
    let comment = format!("/* /* {} */ */", "é".repeat(90));
    let lines = [
        "a;\n",
        "<< b; >>;",
        "'c; d';\r\n",
        "1.; 1.2;",
        "-->;",
        &dashes,
        &comment,
    ];
    let words = [
        "/*", "*/", "<<", ">", "'", "-", ";", ".", "3", "\n", "\u{feff}",
    ];
    edit_samples(TreeConfig::of(&Scans::file()), &lines, &words);
}

#[test]
fn with_contextual_tokens() {
    grammar! {
        parser Generics;
        %token BREAK = "\n";
        %skip r"[ \n]";
        %token NAME = r"[a-z]+";
        %contextual BREAK "get" ">>";
        pub file = (statement BREAK)*;
        statement = "get" NAME | "let" NAME ":" kind "=" sum;
        kind = NAME | NAME "<" kind ">";
        sum = term | term ">>" sum | term ">" sum;
        term = NAME | "(" sum ")";
    }
    let lines = [
        "get get\n",
        "let get: a<b<c>> =\n x >> y\n",
        "let a: b = (c >> d > e >> f >> g\n >> h)\n\n",
    ];
    let words = [
        "get ", "let ", ">", ">>", "<", "\n", " ", "(", ")", "x", "=", "?",
    ];
    edit_samples(TreeConfig::of(&Generics::file()), &lines, &words);
}

#[test]
fn with_error_rules_and_right_recursion() {
    grammar! {
        parser Blocks;
        %skip r"\s+";
        %right "^";
        pub block = %empty | statement block;
        statement = power ";" | error ";" | "{" block "}" | "{" error "}";
        #[name = "an expression"]
        power = power "^" power | r"[a-z]" | "(" power ")" | "(" error ")";
    }
    let lines = [
        "a;",
        "a ^ b ^ c ^ (d ^ e) ^ f ^ g;\n",
        "{ a; b; { c; } d; e; f; }\r",
        "a; b; c; d;",
    ];
    let words = ["a;", "^", "a", ";", "{", "}", "(", ")", "\n", "?"];
    edit_samples(TreeConfig::of(&Blocks::block()), &lines, &words);
}

#[test]
fn with_forks() {
    grammar! {
        parser Forks;
        %algorithm glr;
        %skip r"\s+";
        %skip COMMENT = r"#.*";
        %token ID = r"[a-z]";
        %contextual ">>";
        pub block = %empty | statement block;
        statement = "{" block "}" | error ";" | value ";" | kind "*"* ID ";" %dprec 1;
        kind = ID | ID "<" kind ">" | "(" error ")";
        value = value "*" ID | value ">>" ID | ID | "(" value ")" | "?" value "+" value | "?" value;
    }
    let deep = format!("{}a * b;{}", "{ c;".repeat(12), "}".repeat(12));
    let lines = [
        "a * b;",
        "a * b * c >> d;\n",
        "a<b<c>> * * d;",
        "??a + b;",
        "(a); ",
        "a # b\n* c;",
        &deep,
    ];
    let words = [
        "a", "*", ";", "{", "}", "(", ")", "<", ">", "?", "+", " ", "$", "#",
    ];
    edit_samples(TreeConfig::of(&Forks::block()), &lines, &words);
}

#[test]
fn with_indentation() {
    grammar! {
        parser Indented;
        %skip r"\s+";
        %skip COMMENT = r"#.*";
        %indent NEWLINE INDENT DEDENT except "(" ")";
        pub file = statement*;
        statement = value NEWLINE | header statement+ DEDENT;
        header = "if" value ":" NEWLINE INDENT;
        value = r"[a-e]" | "(" value* ")";
    }
    let lines = [
        "a\n",
        "if a:\n  b # c\n\n  if (c\nd):\n    e\n",
        "if a: # b\r\n    # c\r\n    d\r\n",
        "# a\n",
        "if b:\n if c:\n  d\n e\n",
    ];
    let words = [
        "if a:", "a", " ", "  ", "\n", "\n ", "(", ")", "#", ":", "\t",
    ];
    edit_samples(TreeConfig::of(&Indented::file()), &lines, &words);
}
