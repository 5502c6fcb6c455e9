//! Reads the text of a `.lalrpop` file. It stops at the first fault.

mod lexer;
mod rule;

use std::ops::Range;

use lr_core::ast::AtomKind;
use lr_core::diagnostic::Diagnostic;
use lr_core::ids::SourceId;
use lr_core::source::Place;
use lr_core::syntax::Lexeme;

use super::tokens::Tokens;
use super::tree::{Atom, Comments, Grammar, Header, Import, MatchEntry};

type Read<T> = Result<T, Box<Diagnostic>>;

struct Reader<'a> {
    source: SourceId,
    tokens: Tokens<'a>,
    at: usize,
    /// The index of the first comment that no item has taken.
    next_comment: usize,
    warnings: &'a mut Vec<Diagnostic>,
}

/// `#[name …]`
struct Attribute<'a> {
    name: &'a str,
    tokens: Range<usize>,
}

pub fn read(source: SourceId, text: &str, warnings: &mut Vec<Diagnostic>) -> Read<Grammar> {
    let tokens = Tokens::new(text).map_err(|fault| {
        let error = Diagnostic::error(Place::new(source, fault.bytes), fault.message);
        let openers = fault
            .opener
            .into_iter()
            .map(|bytes| Place::new(source, bytes));
        openers.fold(error, |error, place| {
            error.related(place, "this bracket is still open")
        })
    })?;
    Reader {
        source,
        tokens,
        at: 0,
        next_comment: 0,
        warnings,
    }
    .grammar()
}

impl<'a> Reader<'a> {
    fn grammar(&mut self) -> Read<Grammar> {
        let mut grammar = Grammar::default();
        while self.is("use") || self.tokens.has_operator(self.at, "#![") {
            grammar.imports.push(self.import()?);
        }
        grammar.header = self.header()?;
        let mut has_match = false;
        while self.at < self.tokens.len() {
            if self.is("use") {
                grammar.imports.push(self.import()?);
            } else if self.is("extern") {
                self.extern_block(&mut grammar)?;
            } else if self.is("match") && !has_match {
                has_match = true;
                self.match_block(&mut grammar)?;
            } else {
                grammar.rules.push(self.rule()?);
            }
        }
        match &grammar.external {
            Some(external) if has_match => {
                return Err(error(
                    external.place,
                    "a grammar with a `match` block cannot have an `enum` of tokens",
                ));
            }
            None if !has_match => grammar.match_entries.push(MatchEntry {
                comments: Comments::default(),
                tier: 0,
                pattern: None,
                terminal: None,
                place: Place::NOWHERE,
            }),
            _ => {}
        }
        grammar.closing_comments = self.comments_before(usize::MAX);
        Ok(grammar)
    }

    /// `use …;` or `#![…]`
    fn import(&mut self) -> Read<Import> {
        let start = self.at;
        let leading = self.comments_so_far();
        if self.is("use") {
            self.at = self.end_of_code();
            self.expect(";")?;
        } else {
            self.at = self.tokens.after(start + 2);
        }
        let text = self.code(start..self.at);
        let comments = self.finish_comments(leading);
        Ok(Import { comments, text })
    }

    fn header(&mut self) -> Read<Header> {
        let mut header = Header::default();
        for attribute in self.attributes()? {
            match attribute.name {
                "LALR" => header.is_lalr = true,
                // These choose the form of LALRPOP's code, and change no result.
                "table_driven" | "recursive_ascent" | "test_all" => {}
                _ => self.leave_out(&attribute),
            }
        }
        let start = self.at;
        self.expect("grammar")?;
        if self.is("<") {
            self.at += 1;
            header.generics = format!("<{}>", self.type_text(&[])?);
            self.expect(">")?;
        }
        if self.is("(") {
            header.params = self.list("(", ")", |reader| {
                let name = reader.name("the name of a parameter")?;
                reader.expect(":")?;
                Ok((name, reader.type_text(&[","])?))
            })?;
        }
        if self.is("where") {
            header.where_clause = self.type_text(&[])?;
        }
        header.place = Some(self.place_from(start));
        self.expect(";")?;
        header.comments = self.finish_comments(Vec::new());
        Ok(header)
    }

    fn attributes(&mut self) -> Read<Vec<Attribute<'a>>> {
        let mut attributes = Vec::new();
        while self.is("#") {
            let start = self.at;
            self.at += 1;
            self.expect("[")?;
            self.name("the name of an attribute")?;
            self.at = self.tokens.after(start + 1);
            let (name, tokens) = (self.tokens.text(start + 2), start..self.at);
            attributes.push(Attribute { name, tokens });
        }
        Ok(attributes)
    }

    /// Takes each `#[cfg(…)]` out of `attributes`.
    fn cfgs(&self, attributes: &mut Vec<Attribute>) -> Vec<String> {
        let cfgs = attributes.extract_if(.., |it| it.name == "cfg");
        cfgs.map(|it| self.tokens.join(it.tokens)).collect()
    }

    fn leave_out(&mut self, attribute: &Attribute) {
        let headline = format!(
            "`#[{}]` has no meaning here, and is left out",
            attribute.name
        );
        self.warnings.push(Diagnostic::warning(
            self.place(attribute.tokens.clone()),
            headline,
        ));
    }

    /// Items between `open` and `close`, with commas between them and perhaps after the last.
    fn list<T>(
        &mut self,
        open: &str,
        close: &str,
        mut item: impl FnMut(&mut Self) -> Read<T>,
    ) -> Read<Vec<T>> {
        self.expect(open)?;
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            if !self.eat(",") && !self.is(close) && self.tokens.before(self.at, 1) != "," {
                return Err(self.expected(&format!("`,` or `{close}`")));
            }
        }
        Ok(items)
    }

    /// The end of a type: a `;`, a `>` that it did not open, or one of `stops` outside its angle brackets.
    fn end_of_type(&self, stops: &[&str]) -> usize {
        let (mut at, mut angles) = (self.at, 0);
        while !self.tokens.is_end(at) {
            match self.tokens.text(at) {
                ";" => break,
                ">" if self.tokens.before(at, 1) == "-" => {}
                ">" if angles == 0 => break,
                ">" => angles -= 1,
                "<" => angles += 1,
                text if angles == 0 && stops.contains(&text) => break,
                _ => {}
            }
            at = self.tokens.after(at);
        }
        at
    }

    fn type_text(&mut self, stops: &[&str]) -> Read<String> {
        let (start, end) = (self.at, self.end_of_type(stops));
        if start == end {
            return Err(self.expected("a type"));
        }
        self.at = end;
        Ok(self.tokens.join(start..end))
    }

    /// As in LALRPOP, code ends at the first `,` or `;` outside its brackets.
    fn end_of_code(&self) -> usize {
        let mut at = self.at;
        while !self.tokens.is_end(at) && !matches!(self.tokens.text(at), "," | ";") {
            at = self.tokens.after(at);
        }
        at
    }

    /// Some tokens as written, with the comments among them. Earlier comments must have been taken.
    fn code(&mut self, tokens: Range<usize>) -> String {
        self.comments_before(self.tokens.extent(tokens.clone()).end);
        self.tokens.slice(tokens).to_owned()
    }

    /// A name, which may stand between backticks.
    fn name(&mut self, what: &str) -> Read<String> {
        let start = self.at;
        if self.tokens.is_name(start) {
            self.at += 1;
            return Ok(self.tokens.text(start).to_owned());
        }
        if !self.eat("`") {
            return Err(self.expected(what));
        }
        while !self.tokens.is_end(self.at) && !self.is("`") {
            self.at = self.tokens.after(self.at);
        }
        self.expect("`")?;
        Ok(self.tokens.slice(start + 1..self.at - 1).to_owned())
    }

    fn atom(&mut self, what: &str) -> Read<Atom> {
        if self.tokens.kind(self.at) != Some(Lexeme::Literal) {
            return self.name(what).map(Atom::name);
        }
        let kind = match self.tokens.text(self.at).as_bytes() {
            [b'r', ..] => AtomKind::Regex,
            _ => AtomKind::Literal,
        };
        Ok(Atom {
            kind,
            text: self.string(what)?,
        })
    }

    fn string(&mut self, what: &str) -> Read<String> {
        let text = self.tokens.text(self.at);
        let value =
            syn::parse_str::<syn::LitStr>(text).map_err(|_| match text.starts_with('"') {
                true => error(
                    self.place(self.at..self.at + 1),
                    "this literal has an invalid escape",
                ),
                false => self.expected(what),
            })?;
        self.at += 1;
        Ok(value.value())
    }

    /// Takes the comments that start before this byte.
    fn comments_before(&mut self, end: usize) -> Vec<String> {
        let mut taken = Vec::new();
        while let Some(bytes) = self
            .tokens
            .comments
            .get(self.next_comment)
            .filter(|it| it.start < end)
        {
            let rest = &self.tokens.source[bytes.end..];
            let gap = &rest[..rest.len() - rest.trim_start().len()];
            taken.push(self.tokens.source[bytes.clone()].trim_end().to_owned());
            taken.extend((gap.matches('\n').count() > 1).then(String::new));
            self.next_comment += 1;
        }
        taken
    }

    /// Takes the comments before the next token.
    fn comments_so_far(&mut self) -> Vec<String> {
        self.comments_before(self.tokens.bytes(self.at).start)
    }

    /// The comments of the item that has just been read, of which `leading` are already taken.
    fn finish_comments(&mut self, mut leading: Vec<String>) -> Comments {
        let end = self.tokens.bytes(self.at - 1).end;
        leading.append(&mut self.comments_before(end));
        let next = self.tokens.comments.get(self.next_comment);
        let is_on_line = next.is_some_and(|next| {
            let gap = &self.tokens.source[end..next.start];
            gap.trim_start_matches([' ', '\t']).is_empty()
        });
        let on_line = next.filter(|_| is_on_line).map(|next| next.end);
        let trailing = on_line.and_then(|end| self.comments_before(end).into_iter().next());
        Comments { leading, trailing }
    }

    fn is(&self, text: &str) -> bool {
        self.tokens.text(self.at) == text
    }

    fn eat(&mut self, text: &str) -> bool {
        let found = self.is(text);
        self.at += usize::from(found);
        found
    }

    fn eat_operator(&mut self, operator: &str) -> bool {
        let found = self.tokens.has_operator(self.at, operator);
        self.at += if found { operator.len() } else { 0 };
        found
    }

    fn expect(&mut self, text: &str) -> Read<()> {
        match self.eat(text) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{text}`"))),
        }
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        let found = Some(self.tokens.text(self.at)).filter(|text| !text.is_empty());
        Box::new(lr_core::diagnostic::expected(
            self.place(self.at..self.at + 1),
            what,
            found,
        ))
    }

    fn place(&self, tokens: Range<usize>) -> Place {
        Place::new(self.source, self.tokens.extent(tokens))
    }

    /// From the token at `start` to the last one taken.
    fn place_from(&self, start: usize) -> Place {
        self.place(start..self.at)
    }
}

fn error(place: Place, headline: impl Into<String>) -> Box<Diagnostic> {
    Box::new(Diagnostic::error(place, headline))
}
