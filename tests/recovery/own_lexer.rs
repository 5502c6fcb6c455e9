//! Recovery under `%extern`.

use lr_runtime::{ErrorKind, Recovery, grammar};

use crate::grammars::{EVERY_RECOVERY, messages};

/// It is not `Clone`.
enum Tok {
    Word(String),
    Comma,
    Open,
    Close,
    Stranger,
}

grammar! {
    parser List;
    %extern Tok {
        WORD "word": String = Tok::Word(word) => word,
        "," = Tok::Comma,
        "[" = Tok::Open,
        "]" = Tok::Close,
    }
    pub list: Vec<String> = "[" sep<WORD, ","> "]";
    pub count: usize = "[" WORD "," WORD "]" { 2 };
    pub guarded: Vec<String> = "[" sep<item, ","> "]";
    item: String = WORD | a:WORD "[" b:WORD "]" { a + &b } | error { "?".into() };
}

/// A digit is an error of the lexer.
fn lex(text: &str) -> impl Iterator<Item = Result<(usize, Tok, usize), char>> {
    text.char_indices().map(|(at, character)| {
        let token = match character {
            ',' => Tok::Comma,
            '[' => Tok::Open,
            ']' => Tok::Close,
            '?' => Tok::Stranger,
            '0'..='9' => return Err(character),
            _ => Tok::Word(character.into()),
        };
        Ok((at, token, at + 1))
    })
}

#[test]
fn tokens_read_ahead_keep_their_values() {
    let recovered = List::list()
        .recovery(Recovery::Repair)
        .parse_tokens_recovering(lex("[ab,c,,d,e?]"));
    assert_eq!(
        messages(&recovered.errors)[..2],
        ["missing `,`", "unexpected `,`"]
    );
    assert_eq!(recovered.errors.len(), 3);
    assert_eq!(recovered.value.unwrap(), ["a", "b", "c", "d", "e"]);
}

#[test]
fn each_error_of_the_lexer_keeps_its_own_message() {
    for recovery in EVERY_RECOVERY {
        let errors = List::guarded()
            .recovery(recovery)
            .parse_tokens_recovering(lex("[a,12b3,c]"))
            .errors;
        assert_eq!(
            messages(&errors),
            ['1', '2', '3'].map(|digit| format!("invalid token: '{digit}'")),
            "{recovery:?}"
        );
    }
}

#[test]
fn popped_values_are_dropped() {
    let recovered = List::guarded().parse_tokens_recovering(lex("[a,b[cd,e[f]]"));
    assert_eq!(recovered.value.unwrap(), ["a", "?", "ef"]);
}

#[test]
fn a_token_with_a_value_cannot_be_made_up() {
    let recovered = List::list()
        .recovery(Recovery::Repair)
        .parse_tokens_recovering(lex("[a,]"));
    assert_eq!(
        (recovered.value, messages(&recovered.errors)),
        (None, vec!["missing word".into()])
    );
    let errors = List::count()
        .recovery(Recovery::Repair)
        .parse_tokens_recovering(lex("[,a]"))
        .errors;
    assert_eq!(messages(&errors), ["missing word"]);
}

#[test]
fn a_run_of_one_error_is_one_error() {
    let unknown = |at| (Err(()), at..at + 1);
    let token = |token, at| (Ok(token), at..at + 1);
    for recovery in EVERY_RECOVERY {
        let tokens = [
            token(Tok::Open, 0),
            unknown(1),
            unknown(2),
            unknown(3),
            token(Tok::Close, 4),
        ];
        let errors = List::list()
            .recovery(recovery)
            .parse_tokens_recovering(tokens)
            .errors;
        assert_eq!(messages(&errors), ["invalid token"], "{recovery:?}");
    }
}

#[derive(Debug, PartialEq)]
enum Failure {
    Digit(char),
}

impl From<char> for Failure {
    fn from(digit: char) -> Self {
        Self::Digit(digit)
    }
}

impl std::fmt::Display for Failure {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let Self::Digit(digit) = self;
        write!(f, "the digit {digit} is not allowed")
    }
}

grammar! {
    parser Typed;
    %error Failure;
    %extern Tok, char { "," = Tok::Comma }
    pub commas = ","*;
}

grammar! {
    parser Displayed;
    %extern Tok, char { "," = Tok::Comma }
    pub commas = ","*;
}

#[test]
fn a_declared_error_of_the_lexer_is_converted_and_displayed() {
    let error = Typed::commas().parse_tokens(lex(",1,")).unwrap_err();
    assert_eq!(error.to_string(), "the digit 1 is not allowed");
    assert_eq!(
        (error.kind(), error.action_error()),
        (ErrorKind::InvalidToken, None)
    );
    assert_eq!(error.into_lexer_error(), Some(Failure::Digit('1')));

    let errors = Typed::commas()
        .parse_tokens_recovering(lex(",112,3"))
        .errors;
    let errors: Vec<_> = errors.into_iter().map(|it| it.into_lexer_error()).collect();
    assert_eq!(errors, ['1', '2', '3'].map(|it| Some(Failure::Digit(it))));

    let error = Typed::commas()
        .push()
        .feed(lex("4").next().unwrap())
        .unwrap_err();
    assert_eq!(error.lexer_error(), Some(&Failure::Digit('4')));

    let error = Displayed::commas().parse_tokens(lex("5")).unwrap_err();
    assert_eq!(error.to_string(), "5");
    assert_eq!(Displayed::commas().parse_tokens([Tok::Comma]), Ok(()));
}
