//! JSON text to a tree that borrows its strings, quotes and all, and has its numbers as `f64`.
//! lr uses its built-in lexer, Bison uses flex, and the others use logos.

mod bison;
mod by_hand;
mod generators;
mod ours;

use std::hash::{DefaultHasher, Hash, Hasher};

use harness::inputs::{JSON_DOCUMENTS, shared};
use harness::{Race, Table};
use logos::Logos;

#[derive(Clone, Debug)]
pub enum Value<'a> {
    Null,
    Bool(bool),
    Number(f64),
    String(&'a str),
    Array(Vec<Value<'a>>),
    Object(Vec<Member<'a>>),
}

pub type Member<'a> = (&'a str, Value<'a>);

#[derive(Logos, Clone, Copy, Debug, PartialEq)]
#[logos(skip r"[ \t\r\n]+")]
pub enum Token<'a> {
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
    Number(&'a str),
    #[regex(r#""([^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[0-9a-fA-F]{4})*""#)]
    String(&'a str),
}

impl Value<'_> {
    #[inline]
    pub fn number(text: &str) -> Self {
        Self::Number(text.parse().unwrap_or(f64::NAN))
    }

    fn feed(&self, hasher: &mut DefaultHasher) {
        match self {
            Self::Null => 0.hash(hasher),
            Self::Bool(value) => (1, value).hash(hasher),
            Self::Number(value) => (2, value.to_bits()).hash(hasher),
            Self::String(text) => (3, text).hash(hasher),
            Self::Array(items) => {
                (4, items.len()).hash(hasher);
                items.iter().for_each(|item| item.feed(hasher));
            }
            Self::Object(members) => {
                (5, members.len()).hash(hasher);
                for (key, value) in members {
                    key.hash(hasher);
                    value.feed(hasher);
                }
            }
        }
    }

    fn digest(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.feed(&mut hasher);
        hasher.finish()
    }
}

pub fn run() {
    let mut table = Table::new("JSON to a borrowed tree, MB/s");
    for name in JSON_DOCUMENTS
        .into_iter()
        .filter(|name| harness::wanted(name))
    {
        let text: &str = shared(&format!("json/{name}")).leak();
        let mut buffer = bison::Buffer::new(text);
        let results = Race::new()
            .enter("lr", || ours::parse(text), Value::digest)
            .enter("lr, recovering", || ours::recover(text), Value::digest)
            .enter("lr with logos", || ours::parse_tokens(text), Value::digest)
            .enter("hand-written", || by_hand::parse(text), Value::digest)
            .enter(
                "LALRPOP ascent",
                || generators::lalrpop_ascent(text),
                Value::digest,
            )
            .enter(
                "LALRPOP table",
                || generators::lalrpop_table(text),
                Value::digest,
            )
            .enter("pomelo", || generators::pomelo(text), Value::digest)
            .enter("rusty_lr", || generators::rusty_lr(text), Value::digest)
            .enter("Bison", || buffer.parse(), |tree| tree.to_value().digest())
            .run();
        let leads = [
            (
                "lr with logos ÷ LALRPOP ascent",
                results.ratio("LALRPOP ascent", "lr with logos"),
            ),
            ("cost of recovering", results.ratio("lr, recovering", "lr")),
            (
                "lr ÷ fastest generator",
                results.lead_over(crate::is_generator),
            ),
            (
                "lr ÷ hand-written",
                results.lead_over(|name| name == "hand-written"),
            ),
        ];
        let rates = results.names().zip(results.rates(text.len()));
        table.row(
            [("document", name.to_owned())]
                .into_iter()
                .chain(rates)
                .chain(leads),
        );
    }
}
