//! The spaces between tokens, and the places where a line may break.

use super::tokens::{Gap, Kind, Token};

/// What a run of tokens is, which decides its spacing.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// The symbols of an alternative: `x:sep<(a b)?, ",">`.
    Symbols,
    /// A header, or the head of a rule, which are mostly Rust types.
    Signature,
    /// A directive, an attribute or a pattern. Any Rust may stand there, and `a < b` cannot be told
    /// from `a<b>`, so tokens touch where they did, but around punctuation that has one meaning.
    Code,
}

/// Whether a line breaks before a word.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Break {
    Never,
    /// If the word would pass the margin.
    IfNeeded,
    /// The author broke the line here. That is kept, unless all the words fit on one line.
    Written,
    Always,
}

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub token: &'a Token<'a>,
    pub has_space_before: bool,
    pub line_break: Break,
}

/// Two signs that would become one operator, or a comment, if they touched.
const OPERATORS: &str = ":: -> => == != <= >= && || .. .= << += -= *= /= %= ^= &= |= <- // /*";

pub fn words<'a>(tokens: &'a [Token<'a>], syntax: Syntax) -> Vec<Word<'a>> {
    let is_code = code_among_symbols(tokens, syntax);
    let word = |(at, token): (usize, &'a Token<'a>)| {
        let syntax = if is_code[at] { Syntax::Code } else { syntax };
        let has_space_before = at > 0 && has_space_before(tokens, at, syntax);
        let line_break = match at {
            0 => Break::Never,
            _ => break_between(&tokens[at - 1], token, has_space_before),
        };
        Word {
            token,
            has_space_before,
            line_break,
        }
    };
    tokens.iter().enumerate().map(word).collect()
}

/// Breaks a header that is too long as rustfmt breaks a function's: a param on each line.
pub fn break_params(words: &mut [Word]) {
    let has_params = |at: usize| at > 1 && words[at].token.is("(") && !words[at + 1].token.is(")");
    let mut angles = 0usize;
    let mut is_open = false;
    let mut breaks = Vec::new();
    for at in 1..words.len() - 1 {
        let token = words[at].token;
        match token.text {
            "<" => angles += 1,
            ">" if words[at - 1].token.text != "-" => angles = angles.saturating_sub(1),
            "where" => break,
            "(" if angles == 0 && has_params(at) => {
                is_open = true;
                breaks.push(at + 1);
            }
            "," if angles == 0 && token.depth == 1 => breaks.push(at + 1),
            ")" if angles == 0 && token.depth == 0 && is_open => breaks.push(at),
            _ => {}
        }
    }
    for at in breaks {
        if !words[at].token.is_comment() && !words[at - 1].token.is_comment() {
            words[at].line_break = Break::Always;
        }
    }
}

/// Marks what is Rust among symbols: the inside of an attribute, or of the pattern in `(a,
/// b):pair`.
fn code_among_symbols(tokens: &[Token], syntax: Syntax) -> Vec<bool> {
    let mut is_code = vec![false; tokens.len()];
    let mut open = 0;
    for (at, token) in tokens.iter().enumerate() {
        if token.is("(") || token.is("[") {
            open = at;
        }
        let is_bound = || tokens.get(at + 1).is_some_and(|next| next.is(":"));
        if syntax == Syntax::Symbols && (token.is("]") || token.is(")") && is_bound()) {
            is_code[open + 1..=at].fill(true);
        }
    }
    is_code
}

fn has_space_before(tokens: &[Token], at: usize, syntax: Syntax) -> bool {
    let (before, token) = (&tokens[at - 1], &tokens[at]);
    let touched = token.gap == Gap::None;
    let would_join = || {
        let pair = format!("{}{}", before.text, token.text);
        OPERATORS.split(' ').any(|operator| operator == pair)
    };
    if before.kind == Kind::Punct && token.kind == Kind::Punct && would_join() {
        // In `(a||b)` the bars are the grammar's, and no operator.
        return !touched || syntax == Syntax::Symbols && token.text == "|";
    }
    if token.kind == Kind::Comment {
        return true;
    }
    if before.kind == Kind::Open || token.kind == Kind::Close || matches!(token.text, "," | ";") {
        return false;
    }
    if before.is_comment() || token.is_comment() || matches!(before.text, "," | ";") {
        return true;
    }
    let (left, right) = (operator_at(tokens, at - 1), operator_at(tokens, at));
    match (syntax, left, right) {
        (Syntax::Symbols, "<" | ":" | "%" | "!" | "#", _) => false,
        (Syntax::Symbols, _, "<" | ">" | ":" | "?" | "*" | "+") => false,
        (Syntax::Symbols, ..) => true,

        (_, "%", _) if at == 1 => false,
        (_, "#" | "'", _) | (_, _, ":") => false,
        (_, ":" | "=" | "=>" | "->", _) | (_, _, "=" | "=>" | "->") => true,

        (Syntax::Signature, "<" | "&" | "::", _) | (Syntax::Signature, _, "<" | ">") => false,
        (Syntax::Signature, ">" | "pub", "(") => false,
        (Syntax::Signature, _, "(") if at > 1 && tokens[at - 2].is("parser") => false,
        (Syntax::Signature, "+", _) | (Syntax::Signature, _, "+") => true,
        (Syntax::Signature, ")" | ">", _) if token.kind == Kind::Name => true,

        _ => !touched || token.is_braces() || is_operand(before) && is_operand(token),
    }
}

fn is_operand(token: &Token) -> bool {
    matches!(token.kind, Kind::Name | Kind::Literal)
}

/// The operator that the token at `at` is part of, or else the token's text.
fn operator_at<'a>(tokens: &[Token<'a>], at: usize) -> &'a str {
    let starting_at = |first: usize| {
        let [first, second] = tokens.get(first..first + 2)? else {
            return None;
        };
        let is_pair = |operator: &&str| {
            second.gap == Gap::None && operator.strip_prefix(first.text) == Some(second.text)
        };
        OPERATORS.split(' ').find(is_pair)
    };
    let operator = || starting_at(at).or_else(|| starting_at(at.checked_sub(1)?));
    let is_sign = tokens[at].kind == Kind::Punct;
    is_sign.then(operator).flatten().unwrap_or(tokens[at].text)
}

fn break_between(before: &Token, token: &Token, has_space: bool) -> Break {
    let is_at_bracket = before.kind == Kind::Open || token.kind == Kind::Close;
    // A list with a last comma on a line of its own, as rustfmt writes a long one.
    let ends_tall_list = token.kind == Kind::Close && before.text == ",";
    if before.kind == Kind::Comment
        || token.starts_line() && (token.kind == Kind::Comment || ends_tall_list)
    {
        Break::Always
    } else if before.is_comment() || token.is_comment() {
        Break::Never
    } else if token.starts_line() && (has_space || is_at_bracket) {
        Break::Written
    } else if has_space && (token.depth == 0 || token.text == "|" || before.text == ",") {
        Break::IfNeeded
    } else {
        Break::Never
    }
}
