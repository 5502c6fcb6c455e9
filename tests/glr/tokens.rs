//! The user's own tokens, which cannot be cloned.

use lr_runtime::{ErrorKind, Push, grammar};

enum Tok {
    Word(String),
    Bang,
    Dot,
    Plus,
}

grammar! {
    parser Words;
    %algorithm glr;
    %extern Tok {
        WORD: String = Tok::Word(word) => word,
        "!" = Tok::Bang,
        "." = Tok::Dot,
        "+" = Tok::Plus,
    }
    pub line: Vec<String> = words:loud+ "!" | words:soft+ ".";
    loud: String = word:WORD { word.to_uppercase() };
    soft: String = WORD;
    pub sum = sum "+" sum | WORD;
}

fn tokens(text: &str) -> impl Iterator<Item = Tok> {
    text.chars().map(|character| match character {
        '!' => Tok::Bang,
        '.' => Tok::Dot,
        '+' => Tok::Plus,
        letter => Tok::Word(letter.into()),
    })
}

#[test]
fn values_wait_for_the_winner() {
    assert_eq!(
        Words::line().parse_tokens(tokens("abc!")).unwrap(),
        ["A", "B", "C"]
    );
    assert_eq!(
        Words::line().parse_tokens(tokens("abc.")).unwrap(),
        ["a", "b", "c"]
    );
}

#[test]
fn without_text_the_readings_show_spans() {
    assert_eq!(
        Words::sum()
            .parse_tokens(tokens("a+b+c"))
            .unwrap_err()
            .to_string(),
        "ambiguous `sum`: it reads as `sum[0..1] + sum[2..5]` and as `sum[0..3] + sum[4..5]`"
    );
}

#[test]
fn a_refused_token_changes_nothing_before_or_in_a_split() {
    let mut push: Push<'static, Words, Vec<String>> = Words::line().push();
    for token in tokens("abc") {
        push.feed(token).unwrap();
        assert_eq!(push.expected(), ["!", ".", "WORD"]);
        assert_eq!(
            push.feed(Tok::Plus).unwrap_err().expected(),
            ["!", ".", "WORD"]
        );
    }
    push.feed(Tok::Bang).unwrap();
    assert_eq!(push.expected(), ["end of input"]);
    assert_eq!(push.finish().unwrap(), ["A", "B", "C"]);
}

#[test]
fn finish_reports_an_ambiguity_or_an_early_end() {
    let finish = |text| {
        let mut push = Words::sum().push();
        tokens(text).for_each(|token| push.feed(token).unwrap());
        push.finish().map_err(|error| (error.kind(), error.span()))
    };
    assert_eq!(finish("a+b"), Ok(()));
    assert_eq!(finish("a+b+c"), Err((ErrorKind::Ambiguous, 0..5)));
    assert_eq!(finish("a+b+c+"), Err((ErrorKind::UnexpectedEnd, 6..6)));
}
