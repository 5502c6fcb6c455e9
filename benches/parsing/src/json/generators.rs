//! The other Rust generators, each on logos. Their lists grow as lr's do, from room for four.

use logos::Logos;

use super::{Member, Token, Value};

lalrpop_util::lalrpop_mod!(json_table_driven);
lalrpop_util::lalrpop_mod!(json_recursive_ascent);

fn located(text: &str) -> impl Iterator<Item = Result<((), Token<'_>, ()), ()>> {
    Token::lexer(text).map(|token| token.map(|token| ((), token, ())))
}

#[inline(never)]
pub fn lalrpop_table(text: &str) -> Value<'_> {
    json_table_driven::ValueParser::new()
        .parse(located(text))
        .expect("JSON")
}

#[inline(never)]
pub fn lalrpop_ascent(text: &str) -> Value<'_> {
    json_recursive_ascent::ValueParser::new()
        .parse(located(text))
        .expect("JSON")
}

#[inline]
fn pushed<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

pomelo::pomelo! {
    %module lemon;
    %include { use super::{Member, Value, pushed}; }
    %parser pub struct Parser<'a> {};
    %token pub enum Token<'a> {};
    %stack_size 0;
    %type document Value<'a>;
    %type value Value<'a>;
    %type items Vec<Value<'a>>;
    %type members Vec<Member<'a>>;
    %type Number &'a str;
    %type String &'a str;

    document ::= value(v) { v }
    value ::= Null { Value::Null }
    value ::= True { Value::Bool(true) }
    value ::= False { Value::Bool(false) }
    value ::= Number(n) { Value::number(n) }
    value ::= String(s) { Value::String(s) }
    value ::= OpenBracket CloseBracket { Value::Array(Vec::new()) }
    value ::= OpenBracket items(all) CloseBracket { Value::Array(all) }
    value ::= OpenBrace CloseBrace { Value::Object(Vec::new()) }
    value ::= OpenBrace members(all) CloseBrace { Value::Object(all) }
    items ::= value(v) { pushed(Vec::with_capacity(4), v) }
    items ::= items(all) Comma value(v) { pushed(all, v) }
    members ::= String(k) Colon value(v) { pushed(Vec::with_capacity(4), (k, v)) }
    members ::= members(all) Comma String(k) Colon value(v) { pushed(all, (k, v)) }
}

#[inline(never)]
pub fn pomelo(text: &str) -> Value<'_> {
    let mut parser = lemon::Parser::new();
    for token in Token::lexer(text) {
        let token = match token.expect("a token") {
            Token::OpenBrace => lemon::Token::OpenBrace,
            Token::CloseBrace => lemon::Token::CloseBrace,
            Token::OpenBracket => lemon::Token::OpenBracket,
            Token::CloseBracket => lemon::Token::CloseBracket,
            Token::Colon => lemon::Token::Colon,
            Token::Comma => lemon::Token::Comma,
            Token::True => lemon::Token::True,
            Token::False => lemon::Token::False,
            Token::Null => lemon::Token::Null,
            Token::Number(text) => lemon::Token::Number(text),
            Token::String(text) => lemon::Token::String(text),
        };
        parser.parse(token).expect("JSON");
    }
    parser.end_of_input().expect("JSON")
}

/// rusty_lr's types take no lifetime, so its text must live for ever.
mod rusty {
    use super::pushed;

    type Token = super::Token<'static>;
    type Value = super::Value<'static>;
    type Member = super::Member<'static>;

    fn text(token: Token) -> &'static str {
        match token {
            Token::Number(text) | Token::String(text) => text,
            _ => "",
        }
    }

    rusty_lr::lr1! {
        %tokentype Token;
        %start Json;
        %token open_brace Token::OpenBrace;
        %token close_brace Token::CloseBrace;
        %token open_bracket Token::OpenBracket;
        %token close_bracket Token::CloseBracket;
        %token colon Token::Colon;
        %token comma Token::Comma;
        %token yes Token::True;
        %token no Token::False;
        %token null Token::Null;
        %token number Token::Number(_);
        %token string Token::String(_);

        Json(Value)
            : null { Value::Null }
            | yes { Value::Bool(true) }
            | no { Value::Bool(false) }
            | number { Value::number(text(number)) }
            | string { Value::String(text(string)) }
            | open_bracket close_bracket { Value::Array(Vec::new()) }
            | open_bracket Items close_bracket { Value::Array(Items) }
            | open_brace close_brace { Value::Object(Vec::new()) }
            | open_brace Members close_brace { Value::Object(Members) }
            ;
        Items(Vec<Value>)
            : Json { pushed(Vec::with_capacity(4), Json) }
            | Items comma Json { pushed(Items, Json) }
            ;
        Members(Vec<Member>)
            : string colon Json { pushed(Vec::with_capacity(4), (text(string), Json)) }
            | Members comma string colon Json { pushed(Members, (text(string), Json)) }
            ;
    }
}

#[inline(never)]
pub fn rusty_lr(text: &'static str) -> Value<'static> {
    let mut context = rusty::JsonContext::with_default_userdata();
    for token in Token::lexer(text) {
        assert!(context.feed(token.expect("a token")).is_ok());
    }
    context.accept().ok().expect("JSON").0
}
