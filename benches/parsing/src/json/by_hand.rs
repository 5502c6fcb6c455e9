//! Recursive descent on logos.

use logos::{Lexer, Logos};

use super::{Token, Value};

type Tokens<'a> = Lexer<'a, Token<'a>>;

#[inline(never)]
pub fn parse(text: &str) -> Value<'_> {
    let mut tokens = Token::lexer(text);
    let value = next(&mut tokens).and_then(|first| value(first, &mut tokens));
    value.filter(|_| tokens.next().is_none()).expect("JSON")
}

#[inline]
fn next<'a>(tokens: &mut Tokens<'a>) -> Option<Token<'a>> {
    tokens.next()?.ok()
}

#[inline]
fn value<'a>(first: Token<'a>, tokens: &mut Tokens<'a>) -> Option<Value<'a>> {
    Some(match first {
        Token::Null => Value::Null,
        Token::True => Value::Bool(true),
        Token::False => Value::Bool(false),
        Token::Number(text) => Value::number(text),
        Token::String(text) => Value::String(text),
        Token::OpenBracket => array(tokens)?,
        Token::OpenBrace => object(tokens)?,
        _ => return None,
    })
}

fn array<'a>(tokens: &mut Tokens<'a>) -> Option<Value<'a>> {
    let mut token = next(tokens)?;
    if matches!(token, Token::CloseBracket) {
        return Some(Value::Array(Vec::new()));
    }
    let mut items = Vec::with_capacity(4);
    loop {
        items.push(value(token, tokens)?);
        match next(tokens)? {
            Token::Comma => token = next(tokens)?,
            Token::CloseBracket => return Some(Value::Array(items)),
            _ => return None,
        }
    }
}

fn object<'a>(tokens: &mut Tokens<'a>) -> Option<Value<'a>> {
    let mut token = next(tokens)?;
    if matches!(token, Token::CloseBrace) {
        return Some(Value::Object(Vec::new()));
    }
    let mut members = Vec::with_capacity(4);
    loop {
        let (Token::String(key), Token::Colon) = (token, next(tokens)?) else {
            return None;
        };
        members.push((key, value(next(tokens)?, tokens)?));
        match next(tokens)? {
            Token::Comma => token = next(tokens)?,
            Token::CloseBrace => return Some(Value::Object(members)),
            _ => return None,
        }
    }
}
