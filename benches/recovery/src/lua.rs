//! lr's parser for `lua.y`, and its tokens.

use std::iter;
use std::ops::Range;

use lr_runtime::__private::{BuiltInLexer, Lexer, Symbol, Terminal, TokenSource};
use lr_runtime::{Parser, grammar};

grammar! {
    pub parser Lua;

    %skip r"\s+";
    %skip r"--\[=*\[" => long_bracket;
    %skip r"--([^\[\n][^\n]*|\[=*([^\[=\n][^\n]*)?)?";

    %token NAME = r"[A-Za-z_][A-Za-z0-9_]*";
    %token NUMERAL = r"([0-9]+(\.[0-9]*)?|\.[0-9]+)([eE][+-]?[0-9]+)?|0[xX][[:xdigit:]]+";
    %token SHORT_STRING = r#""([^"\\\n]|\\(?s:.))*"|'([^'\\\n]|\\(?s:.))*'"#;
    %token LONG_STRING = r"\[=*\[" => long_bracket;

    %include "lua.y";
}

fn long_bracket(opening: &str, rest: &str) -> Option<usize> {
    let closing = opening.trim_start_matches('-').replace('[', "]");
    Some(rest.find(&closing)? + closing.len())
}

/// The name and span of each token, unless some text is no token.
pub fn tokens(text: &str) -> Option<Vec<(&'static str, Range<usize>)>> {
    tokens_of(Lua::chunk(), text)
}

fn tokens_of<S: BuiltInLexer>(
    _: Parser<S>,
    text: &str,
) -> Option<Vec<(&'static str, Range<usize>)>> {
    let mut lexer = Lexer::new(S::LEXER, text);
    let tokens = iter::repeat_with(|| lexer.next(|_| true))
        .take_while(|token| token.terminal != Terminal::END);
    tokens
        .map(|token| {
            let is_valid = token.terminal != S::LANGUAGE.tables.invalid();
            is_valid.then(|| {
                (
                    S::LANGUAGE.symbols.name(Symbol::Terminal(token.terminal)),
                    token.span.range(),
                )
            })
        })
        .collect()
}
