//! The reader's state, and its loop over the items of a grammar.

use std::mem::{replace, take};

use super::attributes::Attribute;
use super::fault::{Fault, FaultKind, ForeignSyntax};
use super::include::{Includes, Loader};
use super::mistakes::is_keyword;
use super::tokens::{Kind, Tokens};
use super::{literal, scan};
use crate::ast::{Atom, AtomKind, File, Limit, Name};
use crate::source::{Place, Sources};

/// The state that lasts for a whole grammar, through all the files that it includes.
pub(super) struct Reading<'a> {
    pub file: File,
    pub sources: &'a mut Sources,
    pub loader: &'a mut dyn Loader,
    pub includes: Includes,
    /// Where the header, and each directive that may stand only once, has been seen.
    pub once: Vec<(String, Place)>,
    /// Whether the item being read is one that `#[cfg]` leaves out.
    pub is_discarding: bool,
    /// The tokens that are declared with no pattern. They need a `%hook`, which may come later.
    pub tokens_for_hook: Vec<Name>,
    /// The first literal of bytes. It needs `%bytes`, which may come later.
    byte_literal: Option<Place>,
    faults: Vec<Fault>,
}

impl<'a> Reading<'a> {
    pub fn new(sources: &'a mut Sources, loader: &'a mut dyn Loader) -> Self {
        Self {
            file: File::default(),
            sources,
            loader,
            includes: Includes::default(),
            once: Vec::new(),
            is_discarding: false,
            tokens_for_hook: Vec::new(),
            byte_literal: None,
            faults: Vec::new(),
        }
    }

    pub fn read(&mut self, tokens: &Tokens) {
        Reader {
            tokens,
            at: 0,
            item_start: 0,
            reading: self,
        }
        .items();
    }

    pub fn read_text(&mut self, part: Place) {
        match scan::scan(part, self.sources) {
            Ok(tokens) => self.read(&tokens),
            Err(fault) => {
                self.stop(fault.kind, fault.place);
            }
        }
    }

    /// Reports a fault that leaves nothing out of the grammar.
    pub fn report(&mut self, kind: FaultKind, place: Place) {
        let most = Limit::Faults.most();
        if self.faults.len() < most {
            self.faults.push(Fault { kind, place });
        } else if self.faults.len() == most {
            let kind = FaultKind::TooMuch(Limit::Faults);
            self.faults.push(Fault { kind, place });
        }
    }

    /// Reports a fault after which something is skipped or guessed.
    pub fn stop(&mut self, kind: FaultKind, place: Place) -> Stop {
        self.report(kind, place);
        self.file.incomplete = true;
        Stop
    }

    pub fn finish(mut self) -> (File, Vec<Fault>) {
        if self.file.hook.is_none() {
            for Name { text, place } in take(&mut self.tokens_for_hook) {
                self.stop(FaultKind::TokenWithoutPattern(text), place);
            }
        }
        if let (Some(place), None) = (self.byte_literal, self.file.bytes) {
            self.stop(FaultKind::ByteLiteralInText, place);
        }
        self.includes.finish(&mut self.file);
        (self.file, self.faults)
    }
}

/// Proof that a fault has been reported. A caller recovers, by skipping to the next alternative or
/// item.
pub(super) struct Stop;

pub(super) type Read<T> = Result<T, Stop>;

/// A position in the tokens of one source.
pub(super) struct Reader<'r, 'a> {
    pub tokens: &'r Tokens,
    pub at: usize,
    /// The first token of the item that is being read, after its attributes.
    pub item_start: usize,
    pub reading: &'r mut Reading<'a>,
}

impl Reader<'_, '_> {
    fn items(&mut self) {
        let mut is_first = true;
        while !self.at_end() {
            if self.eat(';') {
                continue;
            }
            let start = self.at;
            if self
                .configured(|reader, attributes| reader.item(attributes, is_first))
                .is_err()
            {
                self.skip_item(start);
            }
            is_first &= self.reading.file.incomplete;
        }
    }

    /// Reads attributes, and then an item by `read`. An item that `#[cfg]` leaves out must be well
    /// formed too, as in Rust, so it is read into a file that is then dropped.
    pub fn configured(
        &mut self,
        read: impl FnOnce(&mut Self, &[Attribute]) -> Read<()>,
    ) -> Read<()> {
        let mut attributes = self.attributes();
        self.item_start = self.at;
        if self.is_enabled(&mut attributes) {
            return read(self, &attributes);
        }
        let (file, once) = (take(&mut self.reading.file), take(&mut self.reading.once));
        let was_discarding = replace(&mut self.reading.is_discarding, true);
        let result = read(self, &attributes);
        let discarded = replace(&mut self.reading.file, file);
        self.reading.file.incomplete |= discarded.incomplete;
        (self.reading.once, self.reading.is_discarding) = (once, was_discarding);
        result
    }

    fn item(&mut self, attributes: &[Attribute], is_first: bool) -> Read<()> {
        if self.at_end() && attributes.is_empty() {
            return Ok(());
        }
        if self.is('%') {
            return self.directive(attributes);
        }
        let visibility = self.visibility()?;
        let (tokens, at) = (self.tokens, self.at);
        if tokens.starts_header(at) {
            return self.header(attributes, visibility, is_first);
        }
        if !tokens.starts_rule(at) {
            if tokens.is_word(at, "use") {
                return Err(self.foreign_syntax(ForeignSyntax::Prologue, self.place()));
            }
            if tokens.is_word(at, "grammar") {
                return Err(self.foreign_syntax(ForeignSyntax::GrammarHeader, self.place()));
            }
        }
        self.rule(attributes, visibility)
    }

    /// Error recovery: skips past the `;` of the item that began at `start`, or to the next item.
    pub fn skip_item(&mut self, start: usize) {
        // As when a rule is being typed above another. Further on, `x = …` may be Rust.
        let is_lone_word = self.at == start + 1 && !is_keyword(self.tokens.text(start));
        if is_lone_word && self.tokens.starts_item(self.at) {
            return;
        }
        while !self.at_end() && !self.eat(';') {
            let at = self.at;
            if at > start && (self.tokens.is_word(at, "pub") || self.tokens.starts_directive(at)) {
                return;
            }
            self.bump();
        }
    }

    #[inline(always)]
    pub fn kind(&self) -> Kind {
        self.tokens.kind(self.at)
    }

    #[inline(always)]
    pub fn is(&self, punctuation: char) -> bool {
        self.tokens.is(self.at, punctuation)
    }

    #[inline(always)]
    pub fn at_end(&self) -> bool {
        self.tokens.is_end(self.at)
    }

    pub fn place(&self) -> Place {
        self.tokens.place(self.at)
    }

    /// The place from the token at `start` to the last one consumed.
    pub fn place_from(&self, start: usize) -> Place {
        self.tokens.place_of(start..self.at)
    }

    /// Consumes one token tree: a token, or brackets with all that they hold.
    #[inline(always)]
    pub fn bump(&mut self) {
        self.at = self.tokens.after(self.at);
    }

    pub fn eat(&mut self, punctuation: char) -> bool {
        let found = self.is(punctuation);
        self.at += usize::from(found);
        found
    }

    pub fn eat_word(&mut self, word: &str) -> bool {
        let found = self.tokens.is_word(self.at, word);
        self.at += usize::from(found);
        found
    }

    pub fn eat_arrow(&mut self) -> bool {
        let found = self.tokens.is_pair(self.at, '=', '>');
        self.at += 2 * usize::from(found);
        found
    }

    /// Runs `read` inside the brackets that open here, and goes on after them even if it fails.
    pub fn inside<T>(&mut self, read: impl FnOnce(&mut Self) -> T) -> T {
        let after = self.tokens.after(self.at);
        self.at += 1;
        let result = read(self);
        self.at = after;
        result
    }

    pub fn stop(&mut self, kind: FaultKind, place: Place) -> Stop {
        self.reading.stop(kind, place)
    }

    pub fn foreign_syntax(&mut self, foreign_syntax: ForeignSyntax, place: Place) -> Stop {
        self.stop(FaultKind::ForeignSyntax(foreign_syntax), place)
    }

    pub fn expected(&mut self, what: &'static str) -> Stop {
        if let Some(mistake) = self.mistake(what) {
            return self.stop(FaultKind::Mistake(mistake), self.place());
        }
        let found = (self.kind() != Kind::End).then(|| self.tokens.text(self.at).to_owned());
        self.stop(FaultKind::Expected { what, found }, self.place())
    }

    pub fn missing(&mut self, punctuation: char, after: &'static str) {
        let place = self.tokens.place(self.at.saturating_sub(1));
        self.reading
            .report(FaultKind::Missing { punctuation, after }, place);
    }

    /// Consumes the `;` that ends `item`. If it is missing and another item starts here, this
    /// reports it and reading goes on as if it were there.
    pub fn semicolon(&mut self, item: &'static str) -> Read<()> {
        if self.eat(';') {
            Ok(())
        } else if self.at_end() || self.tokens.starts_item(self.at) {
            self.missing(';', item);
            Ok(())
        } else {
            Err(self.expected("`;`"))
        }
    }

    /// Reports the second use of what may stand only once.
    pub fn once(&mut self, what: &str, place: Place) {
        let earlier = self.reading.once.iter().find(|(name, _)| name == what);
        let what = what.to_owned();
        match earlier {
            Some(&(_, first)) => {
                self.stop(FaultKind::Repeated { what, first }, place);
            }
            None => self.reading.once.push((what, place)),
        }
    }

    pub fn name(&mut self, what: &'static str) -> Read<Name> {
        if !self.tokens.is_name(self.at) {
            return Err(self.expected(what));
        }
        self.at += 1;
        Ok(self.tokens.name(self.at - 1))
    }

    /// A name that stands for a rule, a token or a level.
    pub fn symbol_name(&mut self, what: &'static str) -> Read<Name> {
        let name = self.name(what)?;
        self.reading.file.symbol_uses.push(name.clone());
        Ok(name)
    }

    /// A name, literal or regex.
    pub fn atom(&mut self, what: &'static str) -> Read<Atom> {
        if !self.tokens.is_name(self.at) {
            return self.quoted(what);
        }
        let Name { text, place } = self.symbol_name(what)?;
        let kind = AtomKind::Name;
        Ok(Atom { kind, text, place })
    }

    /// A literal or regex.
    pub fn quoted(&mut self, what: &'static str) -> Read<Atom> {
        let (written, place) = (self.tokens.text(self.at), self.place());
        let is_literal = matches!(self.kind(), Kind::Literal);
        let Some(parsed) = is_literal.then(|| literal::parse(written)).flatten() else {
            return Err(self.expected(what));
        };
        self.at += 1;
        if !parsed.suffix.is_empty() {
            let literal = written[..written.len() - parsed.suffix.len()].to_owned();
            let suffix = parsed.suffix.to_owned();
            return Err(self.stop(FaultKind::Suffix { literal, suffix }, place));
        }
        let text = parsed.value.map_err(|kind| self.stop(kind, place))?;
        if written.starts_with('b') && !self.reading.is_discarding {
            self.reading.byte_literal.get_or_insert(place);
        }
        let kind = parsed.kind;
        Ok(Atom { kind, text, place })
    }

    /// The name that syntax errors use for a token, if one stands here.
    pub fn display_name(&mut self) -> Read<Option<Name>> {
        if self.kind() != Kind::Literal {
            return Ok(None);
        }
        let Atom { text, place, .. } = self.quoted("`=`")?;
        Ok(Some(Name { text, place }))
    }

    pub fn number(&mut self) -> Read<u32> {
        let digits = self.tokens.text(self.at).replace('_', "");
        match digits.parse() {
            Ok(number) if self.kind() == Kind::Literal => {
                self.at += 1;
                Ok(number)
            }
            _ => Err(self.expected("a number from 0 to 4294967295")),
        }
    }
}
