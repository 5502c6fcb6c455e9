//! Rules that mention the end of input: by `%end`, and by token 0 of an included yacc file.

use lr_runtime::{Recovery, grammar};

grammar! {
    parser Lines;
    %skip " ";
    %token WORD = r"[a-z]+";
    %end END;

    pub lines: Vec<&'input str> = { Vec::new() } | mut all:lines next:line { all.push(next); all };
    line: &'input str = WORD eol | "{" lines "}" { "block" } | eol { "blank" } | error eol { "bad" };
    eol = ";" | END;
}

grammar! {
    parser Included;
    %include "tests/language/lines.y";
    %token a_word = r"[a-z]+";
}

grammar! {
    parser General;
    %algorithm glr;
    %include "tests/language/lines.y";
    %token a_word = r"[a-z]+";
}

grammar! {
    parser Ordinary;
    %include "tests/language/lines.y";
    %token a_word = r"[a-z]+";
    %token END = ".";
}

#[test]
fn the_last_line_needs_no_terminator() {
    assert_eq!(Lines::lines().parse("a; b"), Ok(vec!["a", "b"]));
    assert_eq!(Lines::lines().parse("a;;"), Ok(vec!["a", "blank"]));
    for text in ["", "a", "a;b", "a;b;"] {
        assert_eq!(Included::lines().parse(text), Ok(()), "{text}");
        assert_eq!(General::lines().parse(text), Ok(()), "{text}");
    }
    assert!(Included::lines().parse(";").is_err() && General::lines().parse(";").is_err());
    let error = Lines::lines().parse("a b").unwrap_err();
    assert_eq!(error.expected(), [";", "end of input"]);
}

#[test]
fn token_0_with_a_pattern_is_an_ordinary_token() {
    assert_eq!(Ordinary::lines().parse("a.b;"), Ok(()));
    assert!(Ordinary::lines().parse("a;b").is_err());
}

/// Bison's parser would shift the end of input for ever.
#[test]
fn an_open_block_of_blank_lines_is_an_error() {
    for text in ["{", "{ a", "{ a; {"] {
        assert!(Lines::lines().parse(text).unwrap_err().is_incomplete());
    }
}

#[test]
fn recovery_and_trees_agree_with_parse_on_every_short_text() {
    let mut texts = vec![String::new()];
    for index in 0..156 {
        texts.extend(["a ", ";", "{", "}", "?"].map(|next| texts[index].clone() + next));
    }
    for text in &texts {
        let is_right = Lines::lines().parse(text).is_ok();
        for recovery in [Recovery::ErrorRules, Recovery::Repair, Recovery::Panic] {
            let parser = Lines::lines().recovery(recovery);
            assert_eq!(
                parser.parse_recovering(text).errors.is_empty(),
                is_right,
                "{text}"
            );
            let mut tree = parser.tree(text);
            assert_eq!(tree.errors().is_empty(), is_right, "{text}");
            tree.edit(text.len()..text.len(), "a");
            assert_eq!(
                tree.sexp(),
                parser.tree(&format!("{text}a")).sexp(),
                "{text}"
            );
        }
        let is_right = Included::lines().parse(text).is_ok();
        let general = General::lines();
        assert_eq!(
            general.parse_recovering(text).errors.is_empty(),
            is_right,
            "{text}"
        );
        assert_eq!(general.tree(text).errors().is_empty(), is_right, "{text}");
    }
}
