//! The outline of a grammar: its items, and the alternatives of its rules.

use super::tokens::{Kind, Token};

type Tokens<'a> = &'a [Token<'a>];

/// A directive, a rule, the header or a token of an `%extern`.
pub struct Item<'a> {
    /// The comments and attributes before it.
    pub leading: Tokens<'a>,
    /// Up to and with its `;` or `,`. Empty if the grammar ends in comments.
    pub body: Tokens<'a>,
    /// The comments after it on the same line.
    pub trailing: Tokens<'a>,
}

pub struct Rule<'a> {
    /// All before the `=`.
    pub head: Tokens<'a>,
    /// The comments on the line of the `=`.
    pub trailing: Tokens<'a>,
    pub alternatives: Vec<Alternative<'a>>,
    /// The comments on lines of their own before the `;`.
    pub closing: Tokens<'a>,
}

pub struct Alternative<'a> {
    /// The comments and attributes on the lines before its `|`.
    pub leading: Tokens<'a>,
    /// A rule's first alternative need not have one.
    pub bar: Option<&'a Token<'a>>,
    pub symbols: Tokens<'a>,
    pub action: Option<&'a Token<'a>>,
    pub trailing: Tokens<'a>,
}

/// Cuts `tokens` into items. `length` measures the body that its argument starts with.
pub fn split<'a>(mut tokens: Tokens<'a>, length: fn(Tokens) -> usize) -> Vec<Item<'a>> {
    let mut items = Vec::new();
    while !tokens.is_empty() {
        let (leading, rest) = tokens.split_at(annotations_length(tokens));
        let (body, rest) = rest.split_at(length(rest));
        let (trailing, rest) = rest.split_at(same_line_comments(rest));
        items.push(Item {
            leading,
            body,
            trailing,
        });
        tokens = rest;
    }
    items
}

/// An item ends at its `;`. A directive with no `=` also ends at braces, as `%mode name { … }`
/// does.
pub fn item_length(tokens: Tokens) -> usize {
    let mut ends_at_braces = is_directive(tokens);
    for (at, token) in tokens.iter().enumerate() {
        ends_at_braces &= !token.is("=");
        let has_semicolon = || tokens.get(at + 1).is_some_and(|next| next.is(";"));
        if token.is(";") || ends_at_braces && token.is_braces() && !has_semicolon() {
            return at + 1;
        }
    }
    without_last_annotations(tokens)
}

/// A token of an `%extern` ends at a `,`, but not at one in its type, as in `Map<K, V>`.
pub fn extern_token_length(tokens: Tokens) -> usize {
    let starts_token = |rest: Tokens| {
        let rest = rest[annotations_length(rest)..].iter();
        let mut rest = rest.filter(|token| !token.is_comment()).skip(1);
        let sign = rest.find(|token| token.kind != Kind::Literal);
        let is_path = rest.next().is_some_and(|next| next.is(":"));
        sign.is_none_or(|sign| sign.is("=") || sign.is(":") && !is_path)
    };
    let end = (0..tokens.len()).find(|&at| tokens[at].is(",") && starts_token(&tokens[at + 1..]));
    end.map_or_else(|| without_last_annotations(tokens), |comma| comma + 1)
}

pub fn is_directive(body: Tokens) -> bool {
    body.first().is_some_and(|token| token.is("%"))
}

/// Whether the first item is a directive, a header or a rule. No item of Rust starts so.
pub fn starts_grammar(tokens: Tokens) -> bool {
    let body = &tokens[annotations_length(tokens)..];
    let after_name = without_visibility(body).nth(1);
    is_directive(body)
        || is_header(body)
        || after_name.is_some_and(|sign| sign.is("="))
        || after_name.is_some_and(|sign| sign.is(":") || sign.is("<")) && is_rule_head(body)
}

/// Tells `name: Type =` and `name<X> =` from Rust's `path::to!` and `impl<X>`.
fn is_rule_head(body: Tokens) -> bool {
    let head = &body[..equals_sign(body).unwrap_or(0)];
    !head.is_empty() && !head.iter().any(|token| token.is_braces() || token.is(";"))
}

pub fn is_header(body: Tokens) -> bool {
    let mut tokens = without_visibility(body);
    tokens.next().is_some_and(|token| token.is("parser"))
        && tokens.next().is_some_and(|token| token.kind == Kind::Name)
}

fn without_visibility<'a>(body: Tokens<'a>) -> impl Iterator<Item = &'a Token<'a>> {
    let tokens = body.iter().filter(|token| !token.is_comment());
    tokens.skip_while(|token| token.is("pub") || token.depth > 0 || token.is("(") || token.is(")"))
}

/// The braces that hold Rust statements: actions, and the bodies of closures in directives.
pub fn rust_blocks<'a>(tokens: Tokens<'a>) -> Vec<Token<'a>> {
    let mut blocks = Vec::new();
    for Item { body, .. } in split(tokens, item_length) {
        if let Some(rule) = Rule::new(body) {
            blocks.extend(rule.alternatives.iter().filter_map(|it| it.action));
        } else {
            let closures = body.windows(2).filter(|pair| pair[0].text == "|");
            blocks.extend(closures.map(|pair| pair[1]).filter(Token::is_braces));
        }
    }
    blocks
}

impl<'a> Rule<'a> {
    /// `None` if the item is no rule.
    pub fn new(body: Tokens<'a>) -> Option<Self> {
        let (semicolon, body) = body.split_last()?;
        if !semicolon.is(";") || is_directive(body) || is_header(body) {
            return None;
        }
        let (head, rest) = body.split_at(equals_sign(body)?);
        let mut parts = rest[1..].split(|token| token.is("|"));
        let mut bars = rest.iter().filter(|token| token.is("|")).peekable();
        let mut part = parts.next()?;

        let mut bar = None;
        let mut between = &part[..comments_on_lines(part)];
        if bars.peek().is_some() && annotations_length(part) == part.len() {
            (between, bar, part) = (part, bars.next(), parts.next()?);
        } else {
            part = &part[between.len()..];
        }
        let (trailing, mut leading) = between.split_at(same_line_comments(between));
        let mut alternatives = Vec::new();
        loop {
            let (alternative, rest) = Alternative::new(leading, bar, part);
            alternatives.push(alternative);
            let Some(next) = parts.next() else {
                return Some(Self {
                    head,
                    trailing,
                    alternatives,
                    closing: rest,
                });
            };
            (leading, bar, part) = (rest, bars.next(), next);
        }
    }
}

impl<'a> Alternative<'a> {
    /// `part` is all between two bars. Also returns the end of it that belongs to the next one.
    fn new(leading: Tokens<'a>, bar: Option<&'a Token>, part: Tokens<'a>) -> (Self, Tokens<'a>) {
        let mut end = without_last_annotations(part);
        let (symbols, action) = match part[..end].split_last() {
            Some((action, symbols)) if action.is_braces() => (symbols, Some(action)),
            _ => {
                // As in `| /* empty */`.
                let rest = part[end..].iter();
                end += rest.take_while(|it| it.kind == Kind::InlineComment).count();
                (&part[..end], None)
            }
        };
        let (trailing, rest) = part[end..].split_at(same_line_comments(&part[end..]));
        let alternative = Self {
            leading,
            bar,
            symbols,
            action,
            trailing,
        };
        (alternative, rest)
    }
}

/// The index of a rule's `=`, which is not one in its type, as in `Iterator<Item = u8>`.
fn equals_sign(body: Tokens) -> Option<usize> {
    let (mut angles, mut previous) = (0usize, "");
    body.iter().position(|token| {
        angles += usize::from(token.is("<"));
        angles = angles.saturating_sub(usize::from(token.is(">") && previous != "-"));
        previous = token.text;
        angles == 0 && token.is("=")
    })
}

/// How many tokens at the start are comments or parts of attributes.
fn annotations_length(tokens: Tokens) -> usize {
    let mut at = 0;
    loop {
        let length = annotation_length(&tokens[at..]);
        if length == 0 {
            return at;
        }
        at += length;
    }
}

/// The length of the comment or attribute that `tokens` start with, or 0.
pub fn annotation_length(tokens: Tokens) -> usize {
    match tokens {
        [first, ..] if first.is_comment() => 1,
        [first, ..] if first.is("#") => {
            let closer = tokens.iter().position(|token| token.is("]"));
            closer.map_or(0, |closer| closer + 1)
        }
        _ => 0,
    }
}

/// How many comments at the start are on the line of the token before.
fn same_line_comments(tokens: Tokens) -> usize {
    let mut is_line_over = false;
    let is_on_line = |token: &&Token| {
        let was_over = std::mem::replace(&mut is_line_over, token.kind == Kind::Comment);
        token.is_comment() && !token.starts_line() && !was_over
    };
    tokens.iter().take_while(is_on_line).count()
}

/// The length of the comments at the start, up to the last that ends a line.
fn comments_on_lines(tokens: Tokens) -> usize {
    let comments = &tokens[..tokens.iter().take_while(|it| it.is_comment()).count()];
    let last = comments.iter().rposition(|it| it.kind == Kind::Comment);
    last.map_or(0, |last| last + 1)
}

/// The length of `tokens` without the comments and attributes at their end.
fn without_last_annotations(tokens: Tokens) -> usize {
    let mut end = 0;
    loop {
        let next = end + annotations_length(&tokens[end..]);
        if next == tokens.len() {
            return end;
        }
        end = next + 1;
    }
}
