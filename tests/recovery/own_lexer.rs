//! Recovery under `%extern`.

use lr_runtime::{Recovery, grammar};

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
