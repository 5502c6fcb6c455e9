//! Each feature of the lexer, and grammars that are hard to write for.

use std::collections::BTreeSet;

use lr_runtime::{ErrorKind, grammar};

/// Checks that 100 sentences parse, and that the first `$count` give each number below `$count`.
macro_rules! covers {
    ($parser:expr, $count:expr) => {{
        let texts: Vec<String> = $parser.sentences(5).take(100).collect();
        let parse = |it: &String| $parser.parse(it).unwrap_or_else(|e| panic!("{it:?}: {e}"));
        let values: Vec<usize> = texts.iter().map(parse).collect();
        assert_eq!(texts.len(), 100);
        let first: BTreeSet<_> = values[..$count].iter().copied().collect();
        assert_eq!(first, (0..$count).collect(), "{texts:?}");
        texts
    }};
}

#[test]
fn a_name_is_never_a_keyword() {
    grammar! {
        parser P;
        %skip " ";
        %caseless;
        pub s: usize = "A" "B" { 0 } | r"[ab]{1,2}" "AB" { 1 };
    }
    let texts = covers!(P::s(), 2);
    assert_eq!(texts[0], "A B");
}

#[test]
fn only_skipped_text_separates() {
    grammar! {
        parser Tight;
        pub s: usize = r"[a-z]+" r"[0-9]+" { 0 } | r"[0-9]+" r"[0-9]+" { 1 };
    }
    covers!(Tight::s(), 1);
    grammar! {
        parser Commented;
        %skip "<!--" => lex::until("FIN>");
        pub s: usize = r"[a-z]+" r"[a-z]+" { 0 };
    }
    assert!(covers!(Commented::s(), 1)[0].contains("FIN>"));
}

#[test]
fn callbacks_get_their_ends() {
    fn raw(opening: &str, rest: &str) -> Option<usize> {
        let closing = format!("\"{}", &opening[1..opening.len() - 1]);
        Some(rest.find(&closing)? + closing.len())
    }
    grammar! {
        parser P;
        %token NOTE = "(*" => lex::nested("(*", "*)");
        %token DOC = "=pod" => lex::until("=cut");
        %token RAW = r##"r#*""## => raw;
        %token NEVER = "!" => |_, _| None;
        pub s: usize = NOTE NOTE { 0 } | DOC "." { 1 } | RAW RAW { 2 } | NEVER { 3 };
    }
    covers!(P::s(), 3);
}

#[test]
#[expect(
    deprecated,
    reason = "the grammar is warned that `TEXT` cannot come in `main`"
)]
fn modes_keep_their_own_tokens_and_separators() {
    grammar! {
        parser P;
        %skip " ";
        %token OPEN = "'" push string;
        %token END = "}" pop;
        %mode string {
            %token TEXT = r"[^'{]+";
            %token HOLE = "{" push main;
            %token CLOSE = "'" pop;
        }
        pub s: usize = "é" { 0 } | OPEN TEXT CLOSE { 1 } | OPEN HOLE s END CLOSE { 2 } | TEXT { 3 };
    }
    covers!(P::s(), 3);
}

#[test]
fn contextual_tokens_and_error_rules() {
    grammar! {
        parser P;
        %skip r"\s+";
        %token NAME = r"[a-z]+";
        %contextual "get" ">>";
        pub s: usize = "get" NAME { 0 } | NAME ">>" NAME { 1 } | "<" "<" NAME ">" ">" { 2 } | error { 3 };
    }
    covers!(P::s(), 3);
}

#[test]
fn nonassoc_shrinks_the_language() {
    grammar! {
        parser P;
        %nonassoc "<";
        pub e: usize = "n" { 0 } | e "<" e { 1 };
    }
    let texts = BTreeSet::from_iter(covers!(P::e(), 2));
    assert_eq!(Vec::from_iter(texts), ["n", "n<n"]);
}

#[test]
fn under_glr_a_sentence_may_only_be_ambiguous() {
    grammar! {
        parser P;
        %algorithm glr;
        pub e = "n" | e "+" e | e e;
    }
    let verdict = |text: String| P::e().parse(&text).map_err(|error| error.kind());
    let verdicts: Vec<_> = P::e().sentences(1).take(12).map(verdict).collect();
    assert_eq!(verdicts[0], Ok(()));
    let errors: Vec<_> = verdicts.into_iter().filter_map(Result::err).collect();
    assert!(!errors.is_empty() && errors.iter().all(|&kind| kind == ErrorKind::Ambiguous));
}

#[test]
fn the_depth_limit_holds() {
    grammar! {
        parser P;
        pub s: usize = "x" { 0 } | "(" s ")" { 1 };
    }
    covers!(P::s().max_depth(6), 2);
}

#[test]
fn there_is_an_end_where_nothing_parses() {
    grammar! {
        parser P;
        pub s = r"[a-z]+" r"[a-z]+";
    }
    assert_eq!(P::s().sentences(0).next(), None);
}
