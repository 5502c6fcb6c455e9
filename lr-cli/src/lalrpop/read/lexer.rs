//! The `extern` and `match` blocks.

use lr_core::ast::AtomKind;

use super::{Read, Reader, error};
use crate::lalrpop::tree::{ExternToken, External, Grammar, MatchEntry};
use crate::spelling::{UsedNames, numbered};

impl Reader<'_> {
    pub(super) fn extern_block(&mut self, grammar: &mut Grammar) -> Read<()> {
        self.expect("extern")?;
        self.expect("{")?;
        loop {
            grammar.lexer_comments.append(&mut self.comments_so_far());
            if self.eat("}") {
                return Ok(());
            } else if self.eat("type") {
                let slot = match self.tokens.text(self.at) {
                    "Location" => &mut grammar.location_type,
                    "Error" => &mut grammar.error_type,
                    _ => return Err(self.expected("`Location` or `Error`")),
                };
                self.at += 1;
                self.expect("=")?;
                *slot = Some(self.type_text(&["{"])?);
                self.expect(";")?;
            } else if grammar.external.is_none() && self.eat("enum") {
                let start = self.at;
                grammar.external = Some(External {
                    token_type: self.type_text(&["{"])?,
                    place: self.place_from(start),
                    tokens: self.list("{", "}", Self::extern_token)?,
                    closing_comments: self.comments_before(self.tokens.bytes(self.at - 1).end),
                });
            } else {
                return Err(self.expected("`type`, one `enum`, or `}`"));
            }
        }
    }

    fn extern_token(&mut self) -> Read<ExternToken> {
        let mut attributes = self.attributes()?;
        let cfgs = self.cfgs(&mut attributes);
        attributes.iter().for_each(|it| self.leave_out(it));
        let start = self.at;
        let atom = self.atom("a token")?;
        let place = self.place_from(start);
        if !self.eat_operator("=>") {
            return Err(self.expected("`=>` and a pattern"));
        }
        let (pattern, fields) = self.pattern()?;
        self.eat(",");
        let comments = self.finish_comments(Vec::new());
        Ok(ExternToken {
            comments,
            cfgs,
            atom,
            pattern,
            fields,
            place,
        })
    }

    /// Gives `Token::Name { text }` and `[("text", "String")]` for `Token::Name { text: <String> }`.
    fn pattern(&mut self) -> Read<(String, Vec<(String, String)>)> {
        let (mut pattern, mut fields, mut names) = (String::new(), Vec::new(), UsedNames::new([]));
        let (mut plain, mut depth) = (self.at, 0);
        while depth > 0 || !self.tokens.is_end(self.at) && !self.is(",") {
            let at = self.at;
            if self.tokens.has_operator(at, "=>") {
                return Err(self.expected("`,` after the pattern"));
            }
            self.at += 1;
            match self.tokens.text(at) {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                "<" => {
                    let label = Some(self.tokens.before(at, 2))
                        .filter(|_| self.tokens.before(at, 1) == ":");
                    let label = label
                        .filter(|label| label.starts_with(char::is_alphabetic) && at >= plain + 2);
                    let name = names.one(label.unwrap_or("value"), numbered);
                    let end = if label == Some(&name) { at - 2 } else { at };
                    pattern +=
                        &format!("{} {name}", self.tokens.join(plain..end)).replace("( ", "(");
                    fields.push((name, self.type_text(&[])?));
                    self.expect(">")?;
                    plain = self.at;
                }
                _ => {}
            }
        }
        let rest = self.tokens.join(plain..self.at);
        pattern += if rest.starts_with('}') { " " } else { "" };
        pattern += &rest;
        if pattern.is_empty() {
            return Err(self.expected("a pattern"));
        }
        Ok((pattern, fields))
    }

    pub(super) fn match_block(&mut self, grammar: &mut Grammar) -> Read<()> {
        grammar.lexer_comments.append(&mut self.comments_so_far());
        self.expect("match")?;
        for tier in 0.. {
            let mut entries = self.list("{", "}", |reader| reader.match_entry(tier))?;
            grammar.match_entries.append(&mut entries);
            if !self.eat("else") {
                break;
            }
        }
        grammar
            .lexer_comments
            .append(&mut self.comments_before(self.tokens.bytes(self.at - 1).end));
        Ok(())
    }

    fn match_entry(&mut self, tier: usize) -> Read<MatchEntry> {
        let start = self.at;
        let pattern = if self.eat("_") {
            None
        } else {
            Some(self.atom("a literal, a regex or `_`")?)
        };
        let place = self.place_from(start);
        if pattern.as_ref().is_some_and(|it| it.kind == AtomKind::Name) {
            return Err(error(
                place,
                "a `match` entry starts with a literal, a regex or `_`",
            ));
        }
        let terminal = if pattern.is_none() || !self.eat_operator("=>") {
            pattern.clone()
        } else if self.eat("{") {
            self.expect("}")?;
            None
        } else {
            Some(self.atom("a name for the token, or `{ }`")?)
        };
        self.eat(",");
        let comments = self.finish_comments(Vec::new());
        Ok(MatchEntry {
            comments,
            tier,
            pattern,
            terminal,
            place,
        })
    }
}
