//! One expression grammar in each generator: by precedence where it has that, else in layers.

use super::Token;

type Parse = fn(&[Token]) -> i64;

pub const ALL: [(&str, Parse); 7] = [
    ("lr", ours),
    ("hand-written", by_hand),
    ("LALRPOP ascent", lalrpop_ascent),
    ("LALRPOP table", lalrpop_table),
    ("pomelo", pomelo),
    ("rusty_lr", rusty_lr),
    ("Bison", bison),
];

lr_runtime::grammar! {
    parser Ours;
    %extern Token {
        NUMBER: i64 = Token::Number(n) => n,
        "+" = Token::Plus,
        "-" = Token::Minus,
        "*" = Token::Times,
        "(" = Token::Open,
        ")" = Token::Close,
    }
    %left "+" "-";
    %left "*";
    pub e: i64 =
        | a:e "+" b:e { a.wrapping_add(b) }
        | a:e "-" b:e { a.wrapping_sub(b) }
        | a:e "*" b:e { a.wrapping_mul(b) }
        | "(" e ")"
        | NUMBER
        ;
}

#[inline(never)]
fn ours(tokens: &[Token]) -> i64 {
    Ours::e()
        .parse_tokens(tokens.iter().copied())
        .expect("an expression")
}

#[inline(never)]
fn by_hand(mut tokens: &[Token]) -> i64 {
    fn sum(tokens: &mut &[Token]) -> Option<i64> {
        let mut value = product(tokens)?;
        while let [sign @ (Token::Plus | Token::Minus), rest @ ..] = *tokens {
            *tokens = rest;
            let term = product(tokens)?;
            value = if matches!(sign, Token::Plus) {
                value.wrapping_add(term)
            } else {
                value.wrapping_sub(term)
            };
        }
        Some(value)
    }
    fn product(tokens: &mut &[Token]) -> Option<i64> {
        let mut value = factor(tokens)?;
        while let [Token::Times, rest @ ..] = *tokens {
            *tokens = rest;
            value = value.wrapping_mul(factor(tokens)?);
        }
        Some(value)
    }
    fn factor(tokens: &mut &[Token]) -> Option<i64> {
        match *tokens.split_off_first()? {
            Token::Number(value) => Some(value),
            Token::Open => {
                sum(tokens).filter(|_| matches!(tokens.split_off_first(), Some(Token::Close)))
            }
            _ => None,
        }
    }
    sum(&mut tokens)
        .filter(|_| tokens.is_empty())
        .expect("an expression")
}

lalrpop_util::lalrpop_mod!(expression_table_driven);
lalrpop_util::lalrpop_mod!(expression_recursive_ascent);

#[inline(never)]
fn lalrpop_table(tokens: &[Token]) -> i64 {
    expression_table_driven::SumParser::new()
        .parse(tokens.iter().map(|&token| ((), token, ())))
        .expect("an expression")
}

#[inline(never)]
fn lalrpop_ascent(tokens: &[Token]) -> i64 {
    expression_recursive_ascent::SumParser::new()
        .parse(tokens.iter().map(|&token| ((), token, ())))
        .expect("an expression")
}

pomelo::pomelo! {
    %module lemon;
    %stack_size 0;
    %type start i64;
    %type e i64;
    %type Number i64;
    %left Plus Minus;
    %left Times;

    start ::= e(a) { a }
    e ::= e(a) Plus e(b) { a.wrapping_add(b) }
    e ::= e(a) Minus e(b) { a.wrapping_sub(b) }
    e ::= e(a) Times e(b) { a.wrapping_mul(b) }
    e ::= Open e(a) Close { a }
    e ::= Number(n) { n }
}

#[inline(never)]
fn pomelo(tokens: &[Token]) -> i64 {
    let mut parser = lemon::Parser::new();
    for &token in tokens {
        let token = match token {
            Token::Number(value) => lemon::Token::Number(value),
            Token::Plus => lemon::Token::Plus,
            Token::Minus => lemon::Token::Minus,
            Token::Times => lemon::Token::Times,
            Token::Open => lemon::Token::Open,
            Token::Close => lemon::Token::Close,
        };
        parser.parse(token).expect("an expression");
    }
    parser.end_of_input().expect("an expression")
}

mod rusty {
    use super::Token;

    rusty_lr::lr1! {
        %tokentype Token;
        %start E;
        %token number Token::Number(_);
        %token plus Token::Plus;
        %token minus Token::Minus;
        %token times Token::Times;
        %token open Token::Open;
        %token close Token::Close;
        %left plus minus;
        %left times;

        E(i64)
            : a=E plus b=E { a.wrapping_add(b) }
            | a=E minus b=E { a.wrapping_sub(b) }
            | a=E times b=E { a.wrapping_mul(b) }
            | open E close { E }
            | number { if let Token::Number(value) = number { value } else { 0 } }
            ;
    }
}

#[inline(never)]
fn rusty_lr(tokens: &[Token]) -> i64 {
    let mut context = rusty::EContext::with_default_userdata();
    for &token in tokens {
        assert!(context.feed(token).is_ok());
    }
    context.accept().ok().expect("an expression").0
}

fn bison(tokens: &[Token]) -> i64 {
    unsafe extern "C" {
        fn bison_expression(tokens: *const Token, count: usize) -> i64;
    }
    // SAFETY: `Token` has the layout that the C expects, which reads only `count` of them.
    unsafe { bison_expression(tokens.as_ptr(), tokens.len()) }
}
