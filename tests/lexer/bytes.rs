//! `%bytes`.

use lr_runtime::__private::{Lexer, Source, Terminal, TokenSource};
use lr_runtime::{ErrorKind, grammar};
use lr_tests::random::Random;
use regex::bytes::Regex;

use crate::support::Built;

grammar! {
    parser Image;
    %bytes;
    %token NAME = b"n" => lex::until(b"\0");
    %token RAW = br"r" => |_, rest| rest.first().map(|&length| 1 + usize::from(length));
    %token HIGH = r"[\x90-\xff]+";
    %token LAST = HIGH if |bytes| bytes.ends_with(b"\xff");

    pub file: Vec<&'input [u8]> = magic:b"\x89PNG" parts:part* { [vec![magic], parts].concat() };
    part: &'input [u8] = NAME | RAW | HIGH | LAST b';' { b"last" } | "é";
}

#[test]
fn tokens_and_values_are_bytes() {
    let parts = Image::file().parse(
        b"\x89PNGn\xff\0r\x02\0\x80\x90\xfe\x89"
            .split_last()
            .unwrap()
            .1,
    );
    assert_eq!(
        parts,
        Ok(vec![
            &b"\x89PNG"[..],
            b"n\xff\0",
            b"r\x02\0\x80",
            b"\x90\xfe"
        ])
    );
    let parts = Image::file().parse(b"\x89PNG\xff;\xc3\xa9");
    assert_eq!(parts, Ok(vec![&b"\x89PNG"[..], b"last", "é".as_bytes()]));
    assert_eq!(
        Image::file().parse_prefix(b"\x89PNG\x80!").unwrap().1,
        b"\x80!"
    );
    assert!(
        Image::file()
            .sentences(1)
            .take(30)
            .all(|bytes| Image::file().parse(&bytes).is_ok())
    );
}

#[test]
fn errors_name_the_byte() {
    let error = Image::file().parse(b"\x88").unwrap_err();
    assert_eq!(
        error.to_string(),
        r"line 1, column 1: expected `\x89PNG`, found the byte 0x88"
    );
    for cut_short in [&b"\x89PN"[..], b"\x89PNGr\x05ab"] {
        let error = Image::file().parse(cut_short).unwrap_err();
        assert_eq!(
            (error.kind(), error.is_incomplete()),
            (ErrorKind::InvalidToken, true)
        );
    }
    let recovered = Image::file().parse_recovering(b"\x90\x01n\0");
    assert_eq!(recovered.value.unwrap()[0], b"\x89PNG");
    assert_eq!(Image::file().expected_after(b""), Ok(vec![r"\x89PNG"]));
}

#[test]
fn regexes_agree_with_those_of_regex_bytes() {
    let atoms = [
        ".",
        "(?s:.)",
        r"\xff",
        r"[^a\x80]",
        r"\w",
        r"\S",
        "a",
        "é",
        r"(?u:\p{Greek})",
        "(?i:a)",
        r"[\x00-\x90]",
    ];
    let pieces: [&[u8]; 8] = [
        b"a",
        b"A",
        b"\n",
        b"\x80",
        b"\xff",
        b"\xc3",
        "é".as_bytes(),
        "λ".as_bytes(),
    ];
    let mut matched = 0;
    for seed in 0..150 {
        let random = &mut Random::new(seed);
        let mut part = || {
            format!(
                "(?:{}){}",
                random.pick(&atoms),
                random.pick(&["", "", "+", "{1,2}"])
            )
        };
        let regex = format!("{}{}|{}", part(), part(), part());
        let built = Built::new(&format!("%bytes; %token T = r\"{regex}\";"));
        let whole = Regex::new(&format!(r"(?-u)\A(?:{regex})\z")).unwrap();
        let text = (0..12)
            .map(|_| *random.pick(&pieces))
            .collect::<Vec<_>>()
            .concat();
        let mut lexer = Lexer::of(built.tables, Source::Bytes(&text));
        while let token = lexer.next(|_| true)
            && token.terminal != Terminal::END
        {
            let start = token.span.start;
            let end = (start + 1..=text.len()).rfind(|&end| whole.is_match(&text[start..end]));
            assert_eq!(
                (built.name(token.terminal) == "T").then_some(token.span.end),
                end,
                "{regex} on {text:?}"
            );
            matched += usize::from(end.is_some());
        }
    }
    assert!(matched > 300, "{matched}");
}
