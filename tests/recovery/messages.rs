//! The one line of `Display`.

use lr_runtime::grammar;

use crate::grammars::{Sums, messages};

fn message(text: &str) -> String {
    Sums::program().parse(text).unwrap_err().to_string()
}

#[test]
fn it_says_where_what_was_expected_and_what_was_found() {
    assert_eq!(
        message("let x =\r\n  1 + * 2;"),
        "line 2, column 7: expected `(` or number, found `*`"
    );
    assert_eq!(
        message("print \"é\" \r"),
        "line 1, column 10: expected `;`, found end of input"
    );
    assert_eq!(
        message("\u{feff}$"),
        "line 1, column 1: expected `let`, `print` or end of input, found `$`"
    );
}

#[test]
fn unclosed_strings_and_comments_are_called_so() {
    assert_eq!(
        message("print \"abc"),
        "line 1, column 7: unterminated string: no `\"` closes it"
    );
    assert!(
        message("print \"abc\n;").starts_with("line 1, column 7: unterminated or malformed string")
    );
    assert_eq!(
        message("let /* a /* b */"),
        "line 1, column 5: unterminated `/*`"
    );
}

#[test]
fn a_long_token_is_cut_short() {
    let found = format!("found `{}…`", "z".repeat(32));
    assert!(message(&"z".repeat(5000)).ends_with(&found));
}

#[test]
fn a_long_list_is_cut_short_but_keeps_what_closes() {
    grammar! {
        parser P;
        pub s = "0" ("!" | "#" | "$" | "%" | "&" | "*" | "+" | "-" | "/" | ";" | "}" | "or");
    }
    let error = P::s().parse("00").unwrap_err();
    assert_eq!(error.expected().len(), 12);
    assert_eq!(
        error.to_string(),
        "line 1, column 2: expected `!`, `#`, `+`, `;`, `or`, `}` or 6 more, found `0`"
    );
}

#[test]
fn control_characters_are_escaped_wherever_they_come_from() {
    grammar! {
        parser P;
        %token BELL "a\u{7}bell" = "b";
        pub s = "\n" | BELL | t:r"<[^>]*>" { Err(t)? };
    }
    let message = |text| P::s().parse(text).unwrap_err().to_string();
    assert!(
        message("\u{1b}").ends_with(r"`\n`, `<[^>]*>` or a\u{7}bell, found `\u{1b}`"),
        "{}",
        message("\u{1b}")
    );
    assert!(message("b<\r\u{202e}é>").ends_with(r"found `<\r\u{202e}é>`"));
    assert!(message("<\n\u{9b}>").ends_with(r": <\n\u{9b}>"));
    assert!(messages(&P::s().parse_recovering("b\n").errors)[0].ends_with(r"unexpected `\n`"));
}

#[test]
fn a_rule_is_named_exactly_where_it_can_start() {
    grammar! {
        parser P;
        %skip " ";
        pub s = statement*;
        #[name = "statement"]
        statement = expr ";" | "new" "(" ")" ";" | "var" declaration;
        #[name = "expression"]
        expr = term | expr "+" term;
        term = atom | term "*" atom;
        atom = "n" | "(" expr ")" | "f" "(" sep<expr, ","> ")";
        #[name = "declaration"]
        declaration = visibility "x";
        visibility = %empty | "pub";
    }
    for (text, expected) in [
        (",", "statement or end of input"),
        ("( ,", "expression"),
        ("f ( ,", "`)` or expression"),
        ("n * ,", "`(`, `f` or `n`"),
        ("new ,", "`(`"),
        ("n ,", "`*`, `+` or `;`"),
        ("var ,", "declaration"),
        ("var pub ,", "`x`"),
    ] {
        let error = P::s().parse(text).unwrap_err();
        let wanted = format!(
            "line 1, column {}: expected {expected}, found `,`",
            text.len()
        );
        assert_eq!(error.to_string(), wanted);
        let panicked = P::s()
            .recovery(lr_runtime::Recovery::Panic)
            .parse_recovering(text);
        assert_eq!(panicked.errors[0], error);
    }
    assert_eq!(P::s().parse("( ,").unwrap_err().expected(), ["(", "f", "n"]);
}

#[test]
fn the_question_mark_takes_it_into_any_error() {
    fn boxed() -> Result<i64, Box<dyn std::error::Error + Send + Sync>> {
        Ok(Sums::expr().parse(&String::from("1 +"))?)
    }
    fn with_anyhow() -> anyhow::Result<i64> {
        Ok(Sums::expr().parse(&String::from("1 / 0"))?)
    }
    assert!(
        boxed()
            .unwrap_err()
            .to_string()
            .ends_with("found end of input")
    );
    assert_eq!(
        with_anyhow().unwrap_err().to_string(),
        "line 1, column 1: division by zero"
    );
}

#[test]
fn a_repair_that_can_name_no_token_says_what_was_expected() {
    grammar! {
        parser P;
        %skip " ";
        pub s = "a" ("b" | "c") second "x" "y" "z";
        #[name = "letter"]
        second = "d" | "e";
    }
    let errors = P::s().parse_recovering("a x y z").errors;
    assert_eq!(errors[0].repair().unwrap().edits().len(), 2);
    assert_eq!(
        errors[0].to_string(),
        "line 1, column 3: expected `b` or `c`, found `x`"
    );
}
