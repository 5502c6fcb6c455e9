//! Tokens from logos, and a syntax tree in an arena.
//!
//! ```text
//! cargo run --example arena -- "f(x, g(1, 2)) + y"
//! ```

use std::process::ExitCode;

use logos::Logos;
use lr_runtime::grammar;
use typed_arena::Arena;

const SAMPLE: &str = "f(x, g(1, 2)) + y";

/// A syntax error shows it by `Debug`.
#[derive(Clone, Debug, Default, PartialEq)]
enum LexError {
    #[default]
    UnknownCharacter,
    NumberTooLarge,
}

#[derive(Logos)]
#[logos(skip r"\s+", error = LexError)]
enum Token<'input> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().map_err(|_| LexError::NumberTooLarge))]
    Number(i64),
    #[regex("[a-z_]+")]
    Name(&'input str),
    #[token("+")]
    Plus,
    #[token(",")]
    Comma,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

/// Nodes refer to each other and to the text, so none owns anything, and all are freed at once.
#[derive(Clone, Copy)]
enum Expr<'a> {
    Number(i64),
    Name(&'a str),
    Call(&'a str, &'a [Expr<'a>]),
    Sum(&'a [Expr<'a>]),
}

grammar! {
    parser Exprs<'a>(arena: &'a Arena<Expr<'a>>) where 'input: 'a;

    %extern Token<'input> {
        NUMBER "number": i64 = Token::Number(value) => value,
        NAME "name": &'input str = Token::Name(name) => name,
        "+" = Token::Plus,
        "," = Token::Comma,
        "(" = Token::Open,
        ")" = Token::Close,
    }

    pub expr: Expr<'a> = terms:sep1<term, "+"> {
        match terms[..] {
            [only] => only,
            _ => Expr::Sum(arena.alloc_extend(terms)),
        }
    };

    term: Expr<'a> =
        | value:NUMBER                              { Expr::Number(value) }
        | name:NAME                                 { Expr::Name(name) }
        | name:NAME "(" list:sep<expr, ","> ")"     { Expr::Call(name, arena.alloc_extend(list)) }
        | "(" expr ")"
        ;
}

/// It recurses, which is why `main` limits the nesting.
fn as_lisp(expr: &Expr<'_>) -> String {
    let list = |head: &str, items: &[Expr<'_>]| {
        items
            .iter()
            .fold(format!("({head}"), |text, item| text + " " + &as_lisp(item))
            + ")"
    };
    match *expr {
        Expr::Number(value) => value.to_string(),
        Expr::Name(name) => name.to_owned(),
        Expr::Call(name, arguments) => list(name, arguments),
        Expr::Sum(terms) => list("+", terms),
    }
}

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1);
    let text = argument
        .as_ref()
        .map_or(SAMPLE.into(), |it| it.to_string_lossy());
    let arena = Arena::new();
    match Exprs::expr(&arena)
        .max_depth(1_000)
        .parse_tokens(Token::lexer(&text).spanned())
    {
        Ok(expr) => {
            println!("{}", as_lisp(&expr));
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.report("argument", &text));
            ExitCode::FAILURE
        }
    }
}
