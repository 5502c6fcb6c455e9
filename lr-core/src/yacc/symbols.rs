//! What the symbols of a yacc file turn out to be, once all of it has been read.

use super::{Defaults, Fault, FaultKind};
use crate::ast::{Atom, AtomKind, File, Name, RuleOrigin, TermKind, TokenDeclaration};
use crate::grammar::YaccFile;
use crate::lean::{Map, Set};
use crate::source::Place;

#[derive(Default)]
pub(super) struct Symbols {
    /// The named tokens, in the order declared.
    tokens: Vec<Token>,
    by_name: Map<String, usize>,
    /// The token that each alias stands for, by the string with its opening quote.
    aliases: Map<String, Atom>,
    /// The token with the number 0.
    end: Option<Name>,
    pub starts: Vec<Name>,
    /// From `%nterm`.
    pub nonterminals: Vec<Name>,
    /// From grmtools' `%expect-unused`.
    pub may_be_unused: Vec<Atom>,
    /// From grmtools' `%epp`.
    pub display_names: Vec<(Atom, String)>,
    pub no_default_prec: bool,
}

struct Token {
    name: Name,
    alias: Option<String>,
    /// Whether it is a token even if no rule uses it. A name that only gives a level is not.
    stands_alone: bool,
}

impl Symbols {
    /// `by_token` tells `%token` from a precedence declaration.
    pub fn declare(&mut self, token: &Atom, by_token: bool) {
        if token.kind == AtomKind::Name && !is_error(&token.text) {
            self.token(&token.text, token.place).stands_alone |= by_token;
        }
    }

    /// Gives a token the number 0. Fails with the place of another that has it.
    pub fn declare_end(&mut self, token: &Atom) -> Result<(), Place> {
        match &self.end {
            Some(end) if end.text != token.text => return Err(end.place),
            None if token.kind == AtomKind::Name => {
                let (text, place) = (token.text.clone(), token.place);
                self.end = Some(Name { text, place });
            }
            _ => {}
        }
        Ok(())
    }

    pub fn alias(&mut self, string: String, token: Atom) {
        if let Some(&index) = self.by_name.get(&token.text) {
            self.tokens[index].alias = Some(string[1..].to_owned());
        }
        self.aliases.get_or_insert(string, || token);
    }

    fn token(&mut self, name: &str, place: Place) -> &mut Token {
        let next = self.tokens.len();
        let index = *self.by_name.get_or_insert(name.to_owned(), || next);
        if index == next {
            let text = name.to_owned();
            self.tokens.push(Token {
                name: Name { text, place },
                alias: None,
                stands_alone: false,
            });
        }
        &mut self.tokens[index]
    }

    pub fn check(&self, file: &File) -> Vec<Fault> {
        let mut faults = Vec::new();
        let mut defined = Set::default();
        for Name { text, place } in file.rules.iter().map(|rule| &rule.name) {
            if defined.insert(text)
                && let Some(&token) = self.by_name.get(text)
            {
                let (name, declared_at) = (text.clone(), self.tokens[token].name.place);
                let (kind, place) = (FaultKind::RuleForToken { name, declared_at }, *place);
                faults.push(Fault { kind, place });
            }
        }
        for start in self.starts.iter().filter(|it| !defined.contains(&it.text)) {
            let (kind, place) = (
                FaultKind::StartWithoutRules(start.text.clone()),
                start.place,
            );
            faults.push(Fault { kind, place });
        }
        faults
    }

    /// Gives each token one spelling, declares the named ones, and marks the start symbols.
    /// `text` is that of the file.
    pub fn resolve(mut self, file: &mut File, dialect: &mut YaccFile, text: &str) -> Defaults {
        let rules: Set<_> = file.rules.iter().map(|it| it.name.text.clone()).collect();
        let mut characters = Set::default();
        for_each_atom(file, |atom, role| {
            if atom.kind == AtomKind::Literal && atom.text.starts_with('\'') {
                characters.insert(atom.text[1..].to_owned());
            } else if role == Role::Prec && !rules.contains(&atom.text) {
                // To be named by `%prec` is enough to be a token.
                self.declare(atom, false);
            }
        });
        let mut used = Set::default();
        for_each_atom(file, |atom, role| {
            let is_quoted = atom.kind == AtomKind::Literal;
            self.respell(atom, &characters);
            // In grmtools a word in quotes is the name of a token, whose text the lexer knows.
            if dialect.is_grmtools && is_word(&atom.text) && !rules.contains(&atom.text) {
                atom.kind = AtomKind::Name;
            }
            let is_name = atom.kind == AtomKind::Name;
            if is_quoted && (dialect.is_grmtools || !is_name) {
                let native = if is_name {
                    atom.text.clone()
                } else {
                    format!("{:?}", atom.text)
                };
                dialect
                    .spellings
                    .insert(native, text[atom.place.range()].to_owned());
            }
            if is_name && (is_quoted || matches!(&*atom.text, "YYEOF" | "YYUNDEF")) {
                self.declare(atom, false);
            }
            if is_name && role == Role::Symbol {
                used.insert(atom.text.clone());
            }
        });
        self.settle_levels(file);
        self.mark_starts(file);
        let bare = |atom: &Atom| atom.text.trim_start_matches('\'').to_owned();
        let may_be_unused: Set<_> = self.may_be_unused.iter().map(bare).collect();
        for rule in &mut file.rules {
            rule.allow_unused = may_be_unused.contains(&rule.name.text);
        }
        for (token, display_name) in self.display_names {
            if let Some(&index) = self.by_name.get(&bare(&token)) {
                self.tokens[index].alias = Some(display_name);
            }
        }
        let yyeof = self
            .by_name
            .get("YYEOF")
            .map(|&it| self.tokens[it].name.clone());
        let end = self.end.or(yyeof);
        for token in self.tokens {
            let is_end = end.as_ref().is_some_and(|end| end.text == token.name.text);
            if used.contains(&token.name.text) || token.stands_alone && !is_end {
                let allow_unused = may_be_unused.contains(&token.name.text);
                file.tokens.push(TokenDeclaration {
                    alias: token.alias,
                    allow_unused,
                    ..TokenDeclaration::undefined(token.name)
                });
            }
        }
        let mut without_rules = self.nonterminals;
        without_rules.retain(|name| used.contains(&name.text) && !rules.contains(&name.text));
        Defaults { end, without_rules }
    }

    fn respell(&self, atom: &mut Atom, characters: &Set<String>) {
        if atom.kind == AtomKind::Literal
            && let Some(token) = self.aliases.get(&atom.text)
        {
            (atom.kind, atom.text) = (token.kind, token.text.clone());
        }
        if atom.kind == AtomKind::Name {
            if is_error(&atom.text) {
                atom.text = "error".to_owned();
            } else if let ("YYEOF", Some(end)) = (&*atom.text, &self.end) {
                atom.text.clone_from(&end.text);
            }
        } else if atom.text.starts_with('"') && characters.contains(&atom.text[1..]) {
            // Beside `'a'`, `"a"` is another token: it gets its spelling for a name.
            atom.kind = AtomKind::Name;
            atom.text.push('"');
        } else {
            atom.text.remove(0);
        }
    }

    /// In yacc, `%prec` may name a token that has no level, and then the alternative has none.
    fn settle_levels(&mut self, file: &mut File) {
        let members = file.precedences.iter().flat_map(|level| &level.members);
        let ranked: Set<_> = members.map(|atom| (atom.kind, &*atom.text)).collect();
        for alternative in file
            .rules
            .iter_mut()
            .flat_map(|rule| &mut rule.alternatives)
        {
            let Some(prec) = &alternative.prec else {
                alternative.has_no_level = self.no_default_prec;
                continue;
            };
            if let Some(&index) = self.by_name.get(&prec.text) {
                self.tokens[index].stands_alone = false;
            }
            if !ranked.contains(&(prec.kind, &*prec.text)) {
                (alternative.prec, alternative.has_no_level) = (None, true);
            }
        }
    }

    fn mark_starts(&self, file: &mut File) {
        let starts: Set<_> = self.starts.iter().map(|name| &name.text).collect();
        let mut marked = Set::default();
        let mut wants_first = starts.is_empty();
        for rule in &mut file.rules {
            if rule.origin == RuleOrigin::Foreign
                && (std::mem::take(&mut wants_first)
                    || starts.contains(&&rule.name.text) && marked.insert(rule.name.text.clone()))
            {
                rule.make_public();
            }
        }
    }
}

fn is_error(name: &str) -> bool {
    matches!(name, "error" | "YYerror")
}

fn is_word(text: &str) -> bool {
    text.starts_with(|first: char| first.is_alphabetic())
        && text.chars().all(|it| it.is_alphanumeric() || it == '_')
        && !is_error(text)
}

/// Where a symbol is mentioned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// In a precedence declaration.
    Level,
    /// Among the symbols of an alternative.
    Symbol,
    Prec,
}

/// Visits every mention of a symbol.
pub(super) fn for_each_atom(file: &mut File, mut visit: impl FnMut(&mut Atom, Role)) {
    for level in &mut file.precedences {
        level
            .members
            .iter_mut()
            .for_each(|atom| visit(atom, Role::Level));
    }
    for alternative in file
        .rules
        .iter_mut()
        .flat_map(|rule| &mut rule.alternatives)
    {
        for element in &mut alternative.elements {
            if let TermKind::Atom(atom) = &mut element.term.kind {
                visit(atom, Role::Symbol);
            }
        }
        if let Some(atom) = &mut alternative.prec {
            visit(atom, Role::Prec);
        }
    }
}
