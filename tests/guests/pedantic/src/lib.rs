//! A host in edition 2021 that denies or forbids lints, and has renamed lr-runtime.

#![deny(warnings, missing_docs, clippy::pedantic, clippy::nursery)]
#![deny(
    missing_debug_implementations,
    rust_2018_idioms,
    unreachable_pub,
    unused_qualifications,
    unused_results
)]
#![forbid(
    unsafe_code,
    unused_parens,
    unused_braces,
    unused_variables,
    dead_code,
    non_snake_case
)]

use std::ops::Range;

renamed::grammar! {
    /// Lists.
    pub parser P(depth: usize);
    /// A list.
    pub List = "[" sep<Item, ","> "]";
    Item = "x" | List;
}

/// A token.
#[derive(Debug)]
pub enum Token<'a> {
    /// A word.
    Word(&'a str),
    /// A comma.
    Comma,
}

renamed::grammar! {
    pub parser Words<T: Default>(log: &mut Vec<String>, flag: &bool);
    %extern Token<'input> { WORD: &'input str = Token::Word(word) => word, "," = Token::Comma }
    pub words: (T, Vec<&str>, Range<usize>) = all:sep_trailing<word, ","> { (T::default(), all, span!()) };
    #[inline] word: &str = word:WORD { log.push(word.into()); word } | error { errok!(); "" };
    pub count: usize = all:WORD* last:","? { all.len() + span!(last).len() };
}

renamed::grammar! {
    pub parser Text;
    %caseless;
    %skip "--" => lex::until("\n");
    pub number: u8 = "zero" { 0 } | digits:r"[0-9]+" { digits.parse()? } | "(" number ")" | "!" { unimplemented!() };
}
