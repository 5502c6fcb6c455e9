//! All of the lexer's features in one grammar, under every way to parse.

use lr_runtime::__private::TreeConfig;
use lr_runtime::lex::Scan;
use lr_runtime::{Recovery, grammar};
use lr_tests::random::Random;

/// `@` and a digit take that many bytes, and every second `~` is a word.
fn hook(is_even: &mut bool, scan: &mut Scan) {
    match (scan.token(), scan.text().strip_prefix('@')) {
        (_, Some(digit)) if scan.take(digit.parse().unwrap()).is_none() => scan.fail("cut short"),
        (Some(Lalr::TILDE), _) => {
            *is_even = !*is_even;
            scan.give(if *is_even { Lalr::TILDE } else { Lalr::WORD });
        }
        _ => {}
    }
}

macro_rules! mixed {
    ($name:ident, $algorithm:ident) => {
        grammar! {
            parser $name;
            %algorithm $algorithm;
            %skip r"\s+";
            %skip COMMENT = r"#[^\r\n]*";
            %skip r"\\\n";
            %skip "/*" => lex::until("*/");
            %indent NEWLINE INDENT DEDENT except "(" ")";
            %token WORD = r"[A-Za-z]+";
            %token FIELD = r"[a-z]+" after ".";
            %token CALL = r"[a-z]+(?=\()";
            %token TYPE = WORD if |text| text.starts_with('T');
            %token RAW = r"@[0-9]";
            %token TILDE = "~";
            %token OPEN = "<" push string;
            %token BACK = "}" pop;
            %mode string {
                %token TEXT = r"[^{>]+";
                %token HOLE = "{" push main;
                %token CLOSE = ">" pop;
            }
            %contextual "do";
            %hook bool on RAW TILDE => hook;

            pub file: usize = all:statement* { all.len() } | %recover { 0 };
            statement = expr NEWLINE | "do" expr ":" NEWLINE INDENT statement+ DEDENT | error NEWLINE;
            expr = WORD | TYPE WORD | RAW | "~" | expr "." FIELD | CALL? "(" sep<expr, ","> ")"
                | "<" (TEXT | "{" expr "}")* ">";
        }
    };
}
mixed!(Lalr, lalr);
mixed!(Glr, glr);

const RIGHT: &str = "do T a:\n  f(b,\nc.do) # d\n  do ~:\n    @2é\r\n  <x{(y)}\n>.z\n~ /*\n*/\n";
const PIECES: &[&str] = &[
    "do ", "a", "T ", ".", "f(", "(", ")", ",", ":", "\n", "\n  ", "\n    ", "\r\n", "\t", " ",
    "<", ">", "{", "}", "~", "@3", "#", "\\\n", "/*", "*/", "é",
];
const RECOVERIES: [Recovery; 4] = [
    Recovery::Repair,
    Recovery::Panic,
    Recovery::ErrorRules,
    Recovery::ErrorRulesOrRepair,
];

#[test]
fn every_method_gives_the_same_verdict_and_an_edit_equals_a_fresh_parse() {
    assert_eq!(Lalr::file().parse(RIGHT), Ok(2));
    let seeds = std::env::var("LR_SEEDS").map_or(40, |it| it.parse().unwrap());
    for seed in 0..seeds {
        let random = &mut Random::new(seed);
        let recovery = *random.pick(&RECOVERIES);
        let (lalr, glr) = (
            Lalr::file().recovery(recovery),
            Glr::file().recovery(recovery),
        );
        let config = TreeConfig {
            chunk_weight: 1 + random.below(8),
            ..if random.one_in(2) {
                TreeConfig::of(&lalr)
            } else {
                TreeConfig::of(&glr)
            }
        };
        let mut text = RIGHT.repeat(2);
        let mut tree = config.tree(&text);
        for _ in 0..8 {
            let start = text.floor_char_boundary(random.below(text.len() + 1));
            let most = if random.one_in(8) { text.len() } else { 3 };
            let range = start..text.floor_char_boundary(start + random.below(most + 1));
            let piece = if random.one_in(3) {
                ""
            } else {
                random.pick(PIECES)
            };
            text.replace_range(range.clone(), piece);
            tree.edit(range, piece);

            let case = format!("seed {seed}, {recovery:?}, {text:?}");
            let fresh = config.tree(&text);
            assert_eq!(tree.to_string(), text, "{case}");
            assert_eq!(
                (tree.sexp(), tree.errors()),
                (fresh.sexp(), fresh.errors()),
                "{case}"
            );
            let parsed = lalr.parse(&text);
            assert_eq!(glr.parse(&text), parsed, "{case}");
            let wrong = parsed.err().map(|error| (error.kind(), error.span()));
            for recovered in [lalr.parse_recovering(&text), glr.parse_recovering(&text)] {
                let first = recovered
                    .errors
                    .first()
                    .map(|error| (error.kind(), error.span()));
                assert_eq!(first, wrong, "{case}");
                assert!(recovered.value.is_some(), "{case}");
            }
            // A tree's errors are in the order of the text, where one that recovery finds may come first.
            let mut errors = tree.errors().iter().map(|it| (it.kind(), it.span()));
            match wrong {
                Some(wrong) => assert!(errors.any(|error| error == wrong), "{case}"),
                None => assert_eq!(errors.next(), None, "{case}"),
            }
        }
    }
}
