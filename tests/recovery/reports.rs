//! Snippets.

use lr_runtime::Recovery;
use lr_tests::random::Random;
use miette::Diagnostic;

use crate::grammars::Sums;

fn report(text: &str) -> String {
    Sums::program().parse_recovering(text).errors[0].report("sums.txt", text)
}

#[test]
fn it_looks_like_one_of_rustc() {
    let text = "let a = 1;\nlet b = 1 + * 2;\nlet c = 3;";
    let wanted = "\
error: expected `(` or number, found `*`
 --> sums.txt:2:13
  |
2 | let b = 1 + * 2;
  |             ^ unexpected token";
    assert_eq!(
        Sums::program()
            .parse(text)
            .unwrap_err()
            .report("sums.txt", text),
        wanted
    );
}

#[test]
fn it_shows_where_a_token_is_missing_whatever_ends_the_lines() {
    let wanted = "\
error: missing `;`
 --> sums.txt:2:1
  |
1 | let a = 1
  |          - insert `;` here
2 | let b = 2;
  | ^^^ expected `*`, `+`, `-`, `/` or `;`";
    for (mark, end) in [("", "\n"), ("\u{feff}", "\r\n"), ("", "\r")] {
        assert_eq!(
            report(&format!("{mark}let a = 1{end}let b = 2;{end}")),
            wanted
        );
    }
}

#[test]
fn a_huge_line_is_cut_but_the_column_is_true() {
    let text = format!("{0}let b = 2);{0}", "let a = 1; ".repeat(10_000));
    let report = report(&text);
    assert!(
        report.len() < 600 && report.contains("sums.txt:1:110010"),
        "{report}"
    );
    let lines: Vec<_> = report.lines().collect();
    let column = |line: &str, mark| line.chars().position(|character| character == mark);
    assert_eq!(column(lines[3], ')'), column(lines[4], '^'), "{report}");
}

#[test]
fn no_text_makes_it_panic_or_print_a_control_character() {
    let pieces = [
        "let a = ",
        "1",
        " / 0;",
        ";",
        "(",
        "\n",
        "\r",
        "\r\n",
        "\t",
        "é",
        "漢",
        "\u{1b}",
        "\u{feff}",
        "\u{301}",
        "\"",
        "/*",
        &" ".repeat(150),
        &"漢".repeat(90),
    ];
    let mut random = Random::new(6);
    let mut text = || -> String {
        (0..random.below(14))
            .map(|_| *random.pick(&pieces))
            .collect()
    };
    for round in 0..250 {
        let (parsed, other) = (text(), text());
        let recovery = [Recovery::Repair, Recovery::Panic][round % 2];
        for error in Sums::program()
            .recovery(recovery)
            .parse_recovering(&parsed)
            .errors
            .iter()
            .take(4)
        {
            for shown in [&parsed, &other, ""] {
                let report = error.report("a\u{7}.txt", shown);
                assert!(report.starts_with("error: "), "{report}");
                assert!(
                    !report.contains(|c: char| c.is_control() && c != '\n'),
                    "{report:?}"
                );
            }
        }
    }
}

#[test]
fn miette_gets_the_labels() {
    let error = Sums::program()
        .parse_recovering("let a = 1 let b = 2;")
        .errors
        .remove(0);
    let labels: Vec<_> = error.labels().unwrap().collect();
    let spans: Vec<_> = labels
        .iter()
        .map(|label| (label.offset(), label.len(), label.primary()))
        .collect();
    assert_eq!(spans, [(10, 3, true), (9, 0, false)]);
    assert_eq!(labels[1].label(), Some("insert `;` here"));
    assert!(
        miette::Report::new(error)
            .to_string()
            .ends_with("missing `;`")
    );
}

#[test]
fn miette_gets_a_label_that_it_can_draw_at_the_end_of_the_text() {
    let error = Sums::expr().parse("1 +").unwrap_err();
    let label = error.labels().unwrap().next().unwrap();
    assert_eq!((label.offset(), label.len()), (2, 1));
}

#[test]
fn an_error_at_a_line_break_is_drawn_on_one_line() {
    lr_runtime::grammar! {
        parser P;
        %token BREAK "line break" = r"\n *";
        %hint "=" _ => "a value must follow";
        pub lines = ("a" "=" "1" BREAK)*;
    }
    let text = "a=\n  a=1\n";
    let error = P::lines().parse(text).unwrap_err();
    let expected = "\
error: expected `1`, found line break
 --> f:1:3
  |
1 | a=
  |   ^ unexpected token
  |
  = help: a value must follow";
    assert_eq!(error.report("f", text), expected);
    assert_eq!(error.labels().unwrap().next().unwrap().len(), 0);
    assert_eq!(error.help().unwrap().to_string(), "a value must follow");
}
