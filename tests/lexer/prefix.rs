//! `parse_prefix`, and the lexer alone.

use lr_runtime::{ErrorKind, grammar};

macro_rules! sums {
    ($name:ident, $algorithm:ident) => {
        grammar! {
            parser $name;
            %algorithm $algorithm;
            %skip r"\s+";
            %token NUM = r"[0-9]+";
            %token PATH = r"/[a-z]+";
            %contextual PATH;
            %left "+";
            pub tokens: u32 = a:tokens "+" b:tokens { a + b } | n:NUM { n.parse()? } | PATH { 0 };
        }
    };
}
sums!(Sums, lalr);
sums!(GlrSums, glr);

#[test]
fn it_stops_before_the_first_text_that_it_cannot_take() {
    for rest in ["", "  ", " 3 + 4", "}} é", " /usr"] {
        let text = format!(" 1 + 2{rest}");
        assert_eq!(Sums::tokens().parse_prefix(&text), Ok((3, rest)));
        assert_eq!(GlrSums::tokens().parse_prefix(&text), Ok((3, rest)));
    }
}

#[test]
fn what_is_not_whole_fails_as_in_parse() {
    for text in ["1 + + 2", "1 + }}", "1 +", "", "99999999999 x"] {
        assert_eq!(
            Sums::tokens().parse_prefix(text).unwrap_err(),
            Sums::tokens().parse(text).unwrap_err()
        );
        assert_eq!(
            GlrSums::tokens().parse_prefix(text).unwrap_err(),
            GlrSums::tokens().parse(text).unwrap_err()
        );
    }
}

#[test]
fn open_lines_and_blocks_are_closed_first() {
    grammar! {
        parser P;
        %skip " ";
        %indent NEWLINE INDENT DEDENT;
        pub s = "a" NEWLINE | "if" NEWLINE INDENT s DEDENT;
    }
    assert_eq!(P::s().parse_prefix("if\n  a %> b"), Ok(((), " %> b")));
    assert_eq!(P::s().parse_prefix("if\n  a\n\na"), Ok(((), "\na")));
    assert_eq!(P::s().parse_prefix("if %>").unwrap_err().span(), 3..4);
}

#[test]
fn the_lexer_alone_goes_on_after_an_error() {
    let tokens: Vec<_> = Sums::tokens().tokens("1 +\n$ /usr").collect();
    assert_eq!(
        [&tokens[0], &tokens[1], &tokens[3]],
        [&Ok(("NUM", 0..1)), &Ok(("+", 2..3)), &Ok(("PATH", 6..10))]
    );
    let error = tokens[2].as_ref().unwrap_err();
    assert_eq!(
        (error.kind(), error.line_column(), tokens.len()),
        (ErrorKind::InvalidToken, Some((2, 1)), 4)
    );
}
