//! The built-in lexer alone, beside logos. Each counts its tokens, and sums their spans.

use std::hint::black_box;

use harness::inputs::{JSON_DOCUMENTS, lua_files, shared};
use harness::{Race, Table};
use logos::Logos;
use lr_runtime::__private::{BuiltInLexer, ConstantLexer, Terminal, TokenSource};
use lr_runtime::Parser;

use crate::lua::grammar::Lua;
use crate::lua::literals::long_bracket;

#[allow(dead_code, reason = "only its lexer runs")]
#[path = "../../../examples/json"]
mod json {
    pub mod grammar;
    pub mod unescape;
}

#[derive(Logos)]
#[logos(skip r"[ \t\r\n]+")]
enum JsonToken {
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token("[")]
    OpenBracket,
    #[token("]")]
    CloseBracket,
    #[token(":")]
    Colon,
    #[token(",")]
    Comma,
    #[token("true")]
    True,
    #[token("false")]
    False,
    #[token("null")]
    Null,
    #[regex(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?")]
    Number,
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String,
}

macro_rules! lua_tokens {
    ($($name:ident $text:tt)*) => {
        #[derive(Logos)]
        #[logos(skip r"[ \t\n\v\f\r]+")]
        #[logos(skip(r"--([^\[\r\n][^\r\n]*|\[=*([^\[=\r\n][^\r\n]*)?)?", allow_greedy = true))]
        #[logos(skip(r"--\[=*\[", callback = |lexer| { take_long_bracket(lexer); }))]
        enum LuaToken {
            #[regex(r"[A-Za-z_][A-Za-z0-9_]*")]
            Name,
            #[regex(r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?")]
            #[regex(r"0[xX]([[:xdigit:]]+(\.[[:xdigit:]]*)?|\.[[:xdigit:]]+)([pP][+-]?[0-9]+)?")]
            Numeral,
            #[regex(r#""([^"\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[[:space:]]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*""#)]
            #[regex(r#"'([^'\\\r\n]|\\([abfnrtv\\"'0-9]|\r\n?|\n\r?|z[[:space:]]*|x[[:xdigit:]]{2}|u\{[[:xdigit:]]+\}))*'"#)]
            ShortString,
            #[regex(r"\[=*\[", take_long_bracket)]
            LongString,
            $(#[token($text)] $name,)*
        }
    };
}

lua_tokens! {
    And "and" Break "break" Do "do" Else "else" Elseif "elseif" End "end" False "false" For "for"
    Function "function" Goto "goto" If "if" In "in" Local "local" Nil "nil" Not "not" Or "or"
    Repeat "repeat" Return "return" Then "then" True "true" Until "until" While "while"
    Plus "+" Minus "-" Times "*" Divide "/" Modulo "%" Power "^" Length "#" Ampersand "&" Tilde "~"
    Bar "|" Left "<<" Right ">>" Floor "//" Equal "==" Unequal "~=" AtMost "<=" AtLeast ">=" Less "<"
    Greater ">" Assign "=" Open "(" Close ")" OpenBrace "{" CloseBrace "}" OpenBracket "["
    CloseBracket "]" Label "::" Semicolon ";" Colon ":" Comma "," Dot "." Concat ".." Dots "..."
}

fn take_long_bracket(lexer: &mut logos::Lexer<'_, LuaToken>) -> bool {
    long_bracket(lexer.slice(), lexer.remainder())
        .map(|length| lexer.bump(length))
        .is_some()
}

#[inline(never)]
fn ours<S: BuiltInLexer<Text = str>>(_: Parser<S>, text: &str) -> (usize, usize) {
    let (mut lexer, mut count, mut sum, mut kinds) = (ConstantLexer::<S>::new(text), 0, 0, 0);
    loop {
        let token = lexer.next(|_| false);
        if token.terminal == Terminal::END {
            black_box(kinds);
            return (count, sum);
        }
        (count, sum, kinds) = (
            count + 1,
            sum + token.span.start + token.span.end,
            kinds + token.terminal.index(),
        );
    }
}

#[inline(never)]
fn theirs<'a, T: Logos<'a, Source = str, Extras = ()>>(
    text: &'a str,
    kind: impl Fn(T) -> usize,
) -> (usize, usize) {
    let (mut count, mut sum, mut kinds) = (0, 0, 0);
    for (token, span) in T::lexer(text).spanned() {
        (count, sum, kinds) = (
            count + 1,
            sum + span.start + span.end,
            kinds + token.map_or(0, &kind),
        );
    }
    black_box(kinds);
    (count, sum)
}

pub fn run() {
    let mut table = Table::new("The lexer alone, MB/s");
    let mut race = |name: &str,
                    text: &str,
                    ours: fn(&str) -> (usize, usize),
                    logos: fn(&str) -> (usize, usize)| {
        let results = Race::new()
            .enter("lr", || ours(text), |&sums| sums)
            .enter("logos", || logos(text), |&sums| sums)
            .run();
        let rates = results.names().zip(results.rates(text.len()));
        table.row(
            [("text", name.to_owned())]
                .into_iter()
                .chain(rates)
                .chain([("lr ÷ logos", results.lead_over(|_| true))]),
        );
    };
    for name in JSON_DOCUMENTS {
        let text = shared(&format!("json/{name}"));
        race(
            name,
            &text,
            |text| ours(json::grammar::Json::value(), text),
            |text| theirs(text, |token: JsonToken| token as usize),
        );
    }
    race(
        "Lua",
        &lua_files().join("\n"),
        |text| ours(Lua::chunk(), text),
        |text| theirs(text, |token: LuaToken| token as usize),
    );
}
