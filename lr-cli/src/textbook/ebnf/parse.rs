//! Parses the tokens of a right side, and gathers the evidence that the file is EBNF at all.

use std::collections::BTreeSet;

use lr_core::ast::Limit;

use super::token::{Kind, Token};
use crate::textbook::bnf::{is_likely_empty, is_surely_empty};
use crate::textbook::fault::FaultKind;
use crate::textbook::layout::Survey;
use crate::textbook::rule::{Alternative, Count, Expr, is_modifier};
use crate::textbook::settings::Settings;
use crate::textbook::signs::is_punctuation;
use crate::textbook::text::Text;
use crate::textbook::words::Word;

#[derive(Default)]
pub struct Evidence<'a> {
    /// The first construct that plain BNF would read otherwise.
    pub operator: Option<Text<'a>>,
    /// The first comma that was taken to join a sequence.
    pub comma: Option<Text<'a>>,
    /// Punctuation that is a terminal though it has no quotes.
    pub unquoted_signs: Vec<Text<'a>>,
    /// How often punctuation is in quotes that it does not need.
    pub quoted_signs: usize,
}

pub struct Parser<'a, 'r> {
    pub survey: &'r Survey<'r>,
    pub settings: &'r Settings<'r>,
    pub nonterminals: &'r BTreeSet<String>,
    /// Whether a comma between two operands joins them, as in ISO's EBNF.
    pub commas_join: bool,
    /// Whether brackets are notation even where they do nothing.
    pub brackets_group: bool,
    pub evidence: &'r mut Evidence<'a>,
    /// The name of the rule.
    pub name: Text<'a>,
    /// The tokens that are left.
    pub tokens: &'r [Token<'a>],
}

type Parsed<'a, T> = Result<T, (FaultKind, Text<'a>)>;

impl<'a, 'r> Parser<'a, 'r> {
    pub fn alternatives(&mut self) -> Parsed<'a, Vec<Alternative<'a>>> {
        let mut alternatives = Vec::new();
        let mut before = self.name;
        loop {
            let all = self.tokens;
            let parts = self.sequence(0)?;
            let written = match &all[..all.len() - self.tokens.len()] {
                [] => before,
                read => read[0].written.to(read[read.len() - 1].written),
            };
            let mut modifiers = Vec::new();
            if self
                .tokens
                .first()
                .is_some_and(|it| is_modifier(&it.word()))
            {
                while let Some(token) = self.next_if(|it| it.kind != Kind::Bar) {
                    modifiers.push(token.word());
                }
            }
            alternatives.push(Alternative {
                parts,
                modifiers,
                written,
            });
            match self.next_if(|_| true) {
                None => return Ok(alternatives),
                Some(token) if token.kind == Kind::Bar => before = token.written,
                Some(token) => return Err(unexpected(token)),
            }
        }
    }

    fn next_if(&mut self, wanted: impl Fn(&Token) -> bool) -> Option<&'r Token<'a>> {
        let (first, rest) = self.tokens.split_first().filter(|it| wanted(it.0))?;
        self.tokens = rest;
        Some(first)
    }

    fn operand_follows_next(&self) -> bool {
        self.tokens.get(1).is_some_and(Token::starts_operand)
    }

    fn sequence(&mut self, depth: usize) -> Parsed<'a, Vec<Expr<'a>>> {
        let mut parts = Vec::new();
        let goes_on =
            |it: &Token| !matches!(it.kind, Kind::Bar | Kind::Close(_)) && !is_modifier(&it.word());
        while let Some(token) = self.next_if(goes_on) {
            if token.is(",")
                && self.commas_join
                && !parts.is_empty()
                && self.tokens.first().is_some_and(Token::starts_operand)
            {
                self.evidence.comma.get_or_insert(token.written);
                continue;
            }
            match self.exception(token, depth)? {
                Expr::Symbol(word) if self.is_empty(&word, parts.is_empty()) => {}
                part => parts.push(part),
            }
        }
        Ok(parts)
    }

    fn is_empty(&self, word: &Word, is_first: bool) -> bool {
        let is_alone = is_first && !self.tokens.first().is_some_and(Token::starts_operand);
        let has_rule = self.nonterminals.contains(&word.name);
        is_surely_empty(word, self.settings) && (is_alone || !word.is("λ"))
            || is_alone && !has_rule && !self.settings.is_token(&word.name) && is_likely_empty(word)
    }

    /// An operand with its operators, and any `- operand` after it.
    fn exception(&mut self, first: &'r Token<'a>, mut depth: usize) -> Parsed<'a, Expr<'a>> {
        let mut expr = self.repetition(first, depth)?;
        while let [minus, right, rest @ ..] = self.tokens
            && minus.is("-")
            && right.starts_operand()
            && (self.survey.quoted.contains("-")
                || [first, right]
                    .iter()
                    .any(|it| matches!(it.kind, Kind::Class(_) | Kind::Prose))
                || self.survey.is_formal() && !matches!(right.kind, Kind::Name(_)))
        {
            (self.tokens, depth) = (rest, depth + 1);
            let right = self.repetition(right, depth)?;
            let written = expr.written().to(right.written());
            self.evidence.operator.get_or_insert(written);
            expr = match first.kind {
                // What is described in words stays one terminal, whatever is taken from it.
                Kind::Prose => Expr::Symbol(Word::bare(written)),
                _ => Expr::Except(Box::new([expr, right]), written),
            };
        }
        Ok(expr)
    }

    /// An operand with the operators before and after it.
    fn repetition(&mut self, first: &'r Token<'a>, mut depth: usize) -> Parsed<'a, Expr<'a>> {
        if depth > Limit::Terms.most() {
            return Err((FaultKind::TooDeep, first.written));
        }
        let mut expr = self.operand(first, depth)?;
        let mut is_in_braces = first.kind == Kind::Open('{');
        while let Some((token, count)) = self
            .postfix(&expr, is_in_braces)
            .filter(|_| first.starts_operand())
        {
            (self.tokens, depth) = (&self.tokens[1..], depth + 1);
            let written = expr.written().to(token.written);
            if depth > Limit::Terms.most() {
                return Err((FaultKind::TooDeep, written));
            }
            // `R -> R *` makes no sense as EBNF.
            if !expr.written().text.ends_with(self.name.text)
                || !self.survey.quoted.is_empty()
                    && self.survey.is_formal()
                    && expr.written().touches(token.written)
            {
                self.evidence.operator.get_or_insert(written);
            } else if !self.survey.quoted.contains(token.written.text) {
                self.evidence.unquoted_signs.push(token.written);
            }
            expr = match expr {
                // In `{ x }+` the braces only group.
                Expr::Repeat(inner, ..) if std::mem::take(&mut is_in_braces) => {
                    Expr::Repeat(inner, count, written)
                }
                _ => Expr::Repeat(Box::new(expr), count, written),
            };
        }
        Ok(expr)
    }

    /// The next token, if it repeats `operand` and is no terminal, as the `+` of `E + T` is.
    fn postfix(&self, operand: &Expr, is_in_braces: bool) -> Option<(&'r Token<'a>, Count)> {
        let token = self.tokens.first()?;
        if token.is("-") && is_in_braces && !self.operand_follows_next() {
            return Some((token, Count::ONE_OR_MORE));
        }
        let Kind::Postfix(count) = token.kind else {
            return None;
        };
        let is_infix = self.tokens.get(1).is_some_and(|next| {
            let is_between_names = matches!(
                (operand, &next.kind),
                (
                    Expr::Symbol(Word {
                        is_quoted: false,
                        ..
                    }),
                    Kind::Name(_)
                )
            );
            next.starts_operand()
                && operand.written().touches(token.written) == token.written.touches(next.written)
                && !self.survey.quoted.contains(token.written.text)
                && (self.survey.quoted.is_empty() || is_between_names)
        });
        (!is_infix).then_some((token, count))
    }

    fn operand(&mut self, token: &'r Token<'a>, depth: usize) -> Parsed<'a, Expr<'a>> {
        let expr = match &token.kind {
            Kind::Name(_) => return Ok(Expr::Symbol(token.word())),
            Kind::Literal(text) => {
                self.evidence.quoted_signs +=
                    usize::from(is_punctuation(text) && self.survey.quoted.contains(text));
                return Ok(Expr::Symbol(token.word()));
            }
            Kind::Sign | Kind::Postfix(_) => {
                self.evidence.unquoted_signs.push(token.written);
                return Ok(Expr::Symbol(token.word()));
            }
            Kind::Bar | Kind::Close(_) => return Err(unexpected(token)),
            &Kind::Open(bracket) => return self.group(token, bracket, depth + 1),
            Kind::Prose => Expr::Symbol(token.word()),
            Kind::Class(set) => Expr::Class(set.clone(), token.written),
            &Kind::Prefix(count) => {
                let next = self
                    .next_if(|it| it.starts_operand())
                    .ok_or_else(|| unexpected(token))?;
                let inner = self.repetition(next, depth + 1)?;
                let written = token.written.to(inner.written());
                Expr::Repeat(Box::new(inner), count, written)
            }
        };
        self.evidence.operator.get_or_insert(expr.written());
        Ok(expr)
    }

    fn group(&mut self, open: &Token<'a>, bracket: char, depth: usize) -> Parsed<'a, Expr<'a>> {
        let mut sequences = vec![self.sequence(depth)?];
        while self.next_if(|it| it.kind == Kind::Bar).is_some() {
            sequences.push(self.sequence(depth)?);
        }
        let close = self.next_if(|it| it.kind == Kind::Close(bracket));
        let close = close.ok_or((FaultKind::Unclosed(bracket), open.written))?;
        let written = open.written.to(close.written);
        let is_empty = sequences.iter().all(Vec::is_empty);
        let is_redundant = bracket == '(' && sequences.len() == 1;
        if !is_empty && (!is_redundant || self.survey.quoted.contains("(")) {
            self.evidence.operator.get_or_insert(written);
        }
        let group = Expr::Group(sequences, written);
        // Brackets that do nothing are terminals, as in `F -> ( E )`.
        let is_idle = (is_empty || is_redundant) && self.postfix(&group, false).is_none();
        Ok(match (group, bracket) {
            (Expr::Group(mut sequences, _), _)
                if is_idle && !self.brackets_group && sequences.len() == 1 =>
            {
                self.evidence
                    .unquoted_signs
                    .extend([open.written, close.written]);
                sequences[0].insert(0, Expr::Symbol(open.word()));
                sequences[0].push(Expr::Symbol(close.word()));
                Expr::Group(sequences, written)
            }
            (group, '[') => Expr::Repeat(Box::new(group), Count::OPTIONAL, written),
            (group, '{') => Expr::Repeat(Box::new(group), Count::ZERO_OR_MORE, written),
            (group, _) => group,
        })
    }
}

fn unexpected<'a>(token: &Token<'a>) -> (FaultKind, Text<'a>) {
    (
        FaultKind::Unexpected(token.written.text.to_owned()),
        token.written,
    )
}
