//! What the symbols of a yacc file turn out to be, once all of it has been read.

use super::{Fault, FaultKind};
use crate::ast::{Atom, AtomKind, File, Name, RuleOrigin, TermKind, TokenDeclaration};
use crate::lean::{Map, Set};
use crate::source::Place;

#[derive(Default)]
pub(super) struct Symbols {
    /// The named tokens, in the order declared.
    tokens: Vec<Token>,
    by_name: Map<String, usize>,
    /// By the string with its opening quote.
    aliases: Map<String, Atom>,
    pub starts: Vec<Name>,
    pub no_default_prec: bool,
}

struct Token {
    name: Name,
    alias: Option<String>,
    /// Whether it is a token even if no rule uses it. A mere level is not, nor is the end.
    stands_alone: bool,
    is_used: bool,
}

impl Symbols {
    /// `by_token` tells `%token` from a precedence declaration.
    pub fn declare(&mut self, token: &Atom, number: Option<u32>, by_token: bool) {
        if token.kind == AtomKind::Name && !is_error(&token.text) {
            let stands_alone = by_token && number != Some(0) && token.text != "YYEOF";
            self.token(&token.text, token.place).stands_alone |= stands_alone;
        }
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
                is_used: false,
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
    pub fn resolve(mut self, file: &mut File) {
        let mut characters = Set::default();
        for_each_atom(file, |atom, _| {
            if atom.kind == AtomKind::Literal && atom.text.starts_with('\'') {
                characters.insert(atom.text[1..].to_owned());
            }
        });
        for_each_atom(file, |atom, is_use| {
            self.respell(atom, &characters);
            if is_use && atom.kind == AtomKind::Name {
                if atom.text.starts_with('"') || matches!(&*atom.text, "YYEOF" | "YYUNDEF") {
                    self.token(&atom.text, atom.place);
                }
                if let Some(&index) = self.by_name.get(&atom.text) {
                    self.tokens[index].is_used = true;
                }
            }
        });
        self.settle_levels(file);
        self.mark_starts(file);
        for token in self.tokens {
            if token.is_used || token.stands_alone {
                let mut declaration = TokenDeclaration::undefined(token.name);
                declaration.alias = token.alias;
                file.tokens.push(declaration);
            }
        }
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

/// Visits every mention of a symbol, and tells whether it is one of an alternative's own.
fn for_each_atom(file: &mut File, mut visit: impl FnMut(&mut Atom, bool)) {
    for level in &mut file.precedences {
        level.members.iter_mut().for_each(|atom| visit(atom, false));
    }
    for alternative in file
        .rules
        .iter_mut()
        .flat_map(|rule| &mut rule.alternatives)
    {
        for element in &mut alternative.elements {
            if let TermKind::Atom(atom) = &mut element.term.kind {
                visit(atom, true);
            }
        }
        if let Some(atom) = &mut alternative.prec {
            visit(atom, false);
        }
    }
}
