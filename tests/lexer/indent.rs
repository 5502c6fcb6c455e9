//! `%indent`, by example and against CPython's `tokenize`.

use lr_runtime::{ErrorKind, Recovery, grammar};
use lr_tests::outside;
use lr_tests::steps::assert_linear;

use crate::support::Built;

macro_rules! blocks {
    ($name:ident, $algorithm:ident, $($skip:tt)*) => {
        grammar! {
            parser $name;
            %algorithm $algorithm;
            $($skip)*
            %skip r"#[^\r\n]*";
            %skip r"\\\n";
            %skip "/*" => lex::until("*/");
            %token ID = r"[a-z]+";
            %indent NEWLINE INDENT DEDENT except "(" ")";

            pub file: String = all:stmt* { all.concat() };
            stmt: String =
                | e:expr NEWLINE              { e + ";" }
                | "if" e:expr ":" body:block  { format!("{e}{{{}}}", body.concat()) }
                | error NEWLINE               { "?;".into() };
            block: Vec<String> = NEWLINE INDENT stmt+ DEDENT;
            expr: String = name:ID { name.into() } | "(" all:sep<expr, ","> ")" { all.concat() };
        }
    };
}
blocks!(Blocks, lalr, %skip r"\s+";);
blocks!(Spaces, lalr, %skip " ";);
blocks!(Glr, glr, %skip r"( |\t|\r?\n|~~)+";);

#[test]
fn blocks_are_read_beside_any_skip_and_with_any_line_break() {
    let text =
        "\n# one\nif a: # two\n  if (b,\nc\n\t):\n  \t\n  \td\n # three\n  e\n\nif f:\n g\nh";
    for line_break in ["\n", "\r\n", "\r"] {
        for (start, end) in [
            ("", ""),
            ("\u{feff}", line_break),
            ("", "\n\t"),
            ("", " # four"),
        ] {
            let text = format!("{start}{}{end}", text.replace('\n', line_break));
            let expected = Ok("a{bc{d;}e;}f{g;}h;".to_owned());
            assert_eq!(Blocks::file().parse(&text), expected, "{text:?}");
            assert_eq!(Spaces::file().parse(&text), expected, "{text:?}");
            assert_eq!(Glr::file().parse(&text), expected, "{text:?}");
            assert_eq!(Blocks::file().parse_recovering(&text).value, expected.ok());
            assert_eq!(Blocks::file().tree(&text).errors(), []);
        }
    }
    assert_eq!(
        Blocks::file().parse("if \\\n a /*\n*/ :\n  b"),
        Ok("a{b;}".into())
    );
    // A line that is joined to the next in its first column has the indentation of that one.
    let joined = "if a:\n\\\n  b\n  \\\n    c\n\\\n  d\ne";
    assert_eq!(Blocks::file().parse(joined), Ok("a{b;c;d;}e;".into()));
    assert_eq!(Blocks::file().parse(" \n# nothing"), Ok(String::new()));
}

#[test]
fn the_three_tokens_lie_where_the_manual_says() {
    let tokens: Vec<_> = Blocks::file()
        .tokens("a\r\n  b\n\n# c\nd #")
        .map(Result::unwrap)
        .collect();
    let expected = [
        ("ID", 0..1),
        ("NEWLINE", 1..3),
        ("INDENT", 5..5),
        ("ID", 5..6),
        ("NEWLINE", 6..7),
        ("DEDENT", 7..7),
        ("ID", 12..13),
        ("NEWLINE", 13..13),
    ];
    assert_eq!(tokens, expected);
}

#[test]
fn wrong_indentation_is_one_error_that_says_so() {
    let wide = format!("if a:\n{}b\n", " ".repeat(70_000));
    for (text, line, words) in [
        (
            "if a:\n    b\n  c\n  d\n    e\nf\n",
            3,
            "matches that of no block",
        ),
        (
            "if a:\n if b:\n        c\n  d\ne\n",
            4,
            "matches that of no block",
        ),
        ("if a:\n        b\n\tc\n", 3, "width of a tab"),
        ("if a:\n  if b:\n\tc\n", 3, "width of a tab"),
        ("a\n  b\n  c\nd\n", 2, "INDENT"),
        (&wide, 2, "65,534"),
    ] {
        let error = Blocks::file().parse(text).unwrap_err();
        assert_eq!(error.line_column().unwrap().0, line, "{text:?}: {error}");
        assert!(error.to_string().contains(words), "{text:?}: {error}");
        if !text.ends_with("\tc\n") && text.len() < 100 {
            let errors = Blocks::file()
                .recovery(Recovery::Repair)
                .parse_recovering(text)
                .errors;
            assert_eq!(errors.len(), 1, "{text:?}: {errors:#?}");
        }
    }
}

#[test]
fn a_repl_can_tell_whether_more_lines_would_help() {
    for text in [
        "if a:",
        "if a:\n",
        "if a:\n  if b:\n",
        "(a,\n",
        "if",
        "if a:\n  (\n\n",
    ] {
        let error = Blocks::file().parse(text).unwrap_err();
        assert_eq!(
            (error.kind(), error.is_incomplete()),
            (ErrorKind::UnexpectedEnd, true),
            "{text:?}"
        );
        assert!(Glr::file().parse(text).unwrap_err().is_incomplete());
        assert!(
            Blocks::file().parse_recovering(text).errors[0].is_incomplete(),
            "{text:?}"
        );
    }
    for text in ["if\n", "if a:\nb", "a b"] {
        assert!(
            !Blocks::file().parse(text).unwrap_err().is_incomplete(),
            "{text:?}"
        );
    }
    assert_eq!(Blocks::file().expected_after("if a"), Ok(vec![":"]));
    assert_eq!(Blocks::file().expected_after("if a:\n"), Ok(vec!["INDENT"]));
}

#[test]
fn a_bracket_that_is_never_closed_leaves_the_later_lines_as_they_are() {
    let rest = "if x:\n  y\n  z\n".repeat(10);
    for start in ["(a, b\n", "if a:\n  (b c\n  d\n", "((a\nb\n"] {
        for recovery in [Recovery::Repair, Recovery::Panic, Recovery::ErrorRules] {
            let text = format!("{start}{rest}");
            let tree = Blocks::file().recovery(recovery).tree(&text);
            assert!(
                tree.errors().len() <= 2,
                "{recovery:?} {start:?}: {:#?}",
                tree.errors()
            );
            let whole = tree
                .root()
                .children()
                .filter(|it| it.text() == "if x:\n  y\n  z\n");
            assert!(
                whole.count() >= 9,
                "{recovery:?} {start:?}: {}",
                tree.sexp()
            );
        }
    }
}

#[test]
fn sentences_are_indented() {
    let sentences: Vec<_> = Blocks::file().sentences(1).take(50).collect();
    assert!(
        sentences
            .iter()
            .all(|text| Blocks::file().parse(text).is_ok())
    );
    assert!(
        sentences.iter().any(|text| text.contains(":\n        ")),
        "{sentences:?}"
    );
}

#[test]
fn deep_blocks_and_long_gaps_take_linear_time() {
    let stairs: String = (0..50)
        .map(|depth| format!("{}if a:\n", " ".repeat(depth)))
        .collect();
    let deep = format!("{stairs}{}b\n", " ".repeat(50));
    assert_linear(2000, |n| {
        assert!(
            Blocks::file()
                .parse(&format!("{deep}{}c", "# c\n".repeat(n)))
                .is_ok()
        )
    });
    assert_linear(2000, |n| {
        assert!(
            Glr::file()
                .parse(&format!("a{}b", "\n ~~\n".repeat(n)))
                .is_ok()
        )
    });
    assert_linear(200, |n| {
        assert_eq!(Blocks::file().tree(&"if a:\n b\n".repeat(n)).errors(), [])
    });
}

/// Enough of Python's tokens to tell its lines apart.
const PYTHON: &str = r##"
    %skip r"[ \t\f\r\n]+"; %skip r"#[^\r\n]*"; %skip r"\\\r?\n";
    %token OPEN = r"[(\[{]"; %token CLOSE = r"[)\]}]"; %token OTHER = r#"[^\s#"'\\()\[\]{}]+"#;
    %token STRING = r#"(?sx) " ([^"\\\n] | \\. | \\\r\n)* " | """ ("{0,2} ([^"\\] | \\.))* """
                           | ' ([^'\\\n] | \\. | \\\r\n)* ' | \'\'\' ('{0,2} ([^'\\] | \\.))* \'\'\' "#;
    %indent NEWLINE INDENT DEDENT except OPEN CLOSE;"##;

/// Prints each file's path, and the three tokens with the line of each `NEWLINE` and `INDENT`.
const TOKENIZE: &str = r#"
import pathlib, sys, sysconfig, tokenize
files = sorted(p for p in pathlib.Path(sysconfig.get_path("stdlib")).rglob("*.py") if "site-packages" not in p.parts)
for path in files[::int(sys.argv[1])]:
    try:
        compile(path.read_bytes().decode(), "", "exec", flags=1024)
        with path.open("rb") as file:
            tokens = [(tokenize.tok_name[t.type], t.start[0]) for t in tokenize.tokenize(file.readline)]
    except (SyntaxError, ValueError):
        continue
    print(path, *(k if k == "DEDENT" else f"{k}{n}" for k, n in tokens if k in ("NEWLINE", "INDENT", "DEDENT")))
"#;

/// `LR_STDLIB_STEP=1` takes every file.
#[test]
fn the_lines_of_the_standard_library_are_those_that_cpython_finds() {
    let Some(mut python) = outside::tool("python3") else {
        return;
    };
    let step = std::env::var("LR_STDLIB_STEP").unwrap_or("60".into());
    let output = python
        .args(["-W", "ignore", "-c", TOKENIZE, &step])
        .output()
        .unwrap();
    let (built, listing) = (
        Built::new(PYTHON),
        String::from_utf8(output.stdout).unwrap(),
    );
    for line in listing.lines() {
        let (path, expected) = line.split_once(' ').unwrap_or((line, ""));
        let text = std::fs::read_to_string(path).unwrap();
        let (mut ours, mut counted, mut number) = (Vec::new(), 0, 1);
        for (name, token) in built.tokens(&text, |_, _| true) {
            let start = token.as_ptr() as usize - text.as_ptr() as usize;
            number += text[counted..start].matches('\n').count();
            counted = start;
            match name {
                "NEWLINE" | "INDENT" => ours.push(format!("{name}{number}")),
                "DEDENT" | "?" => ours.push(name.into()),
                _ => {}
            }
        }
        assert!(ours.join(" ") == expected, "{path}");
    }
    println!("{} files", listing.lines().count());
    assert!(listing.lines().count() > 5);
}
