//! Joins the yacc files of a grammar to the rest of it, which may define what they leave open.

use super::symbols::for_each_atom;
use crate::ast::{Alternative, Atom, AtomKind, File, Name, Rule, RuleOrigin};
use crate::lean::{Map, Set};

/// What a yacc file declares, but the grammar that includes it may define otherwise.
#[derive(Default)]
pub(crate) struct Defaults {
    /// Token 0, which is the end of input unless it is given a pattern.
    pub end: Option<Name>,
    /// The nonterminals that are used and have only an `%nterm`. They derive nothing.
    pub without_rules: Vec<Name>,
}

impl Defaults {
    /// Call it when all of `file` has been read.
    pub fn apply(self, file: &mut File) {
        if file.end.is_none() {
            file.end = self.end.filter(|end| !has_pattern(file, &end.text));
        }
        let mut defined: Set<_> = file.rules.iter().map(|it| it.name.text.clone()).collect();
        for name in self.without_rules {
            if defined.insert(name.text.clone()) {
                // `x: x` derives nothing too, and every notation can write it.
                let (kind, text, place) = (AtomKind::Name, name.text.clone(), name.place);
                let itself = vec![Atom { kind, text, place }.into()];
                let mut rule = Rule::new(name, RuleOrigin::Foreign);
                rule.alternatives.push(Alternative::new(itself, place));
                file.rules.push(rule);
            }
        }
    }
}

fn has_pattern(file: &File, name: &str) -> bool {
    let declared = (file.tokens.iter()).filter(|token| token.pattern.is_some());
    let mut external = file.external.iter().flat_map(|it| &it.tokens);
    declared.flat_map(|it| &it.name).any(|it| it.text == name)
        || external.any(|it| it.atom.kind == AtomKind::Name && it.atom.text == name)
}

/// Renames tokens such as `a.b` and `end-if` to `a_b` and `end_if`, so that Rust can define them.
/// Syntax errors keep the old names.
pub(crate) fn give_tokens_rust_names(file: &mut File, defaults: &Defaults) {
    let tokens = file.tokens.iter().flat_map(|token| &token.name);
    let names = tokens.chain(file.rules.iter().map(|rule| &rule.name));
    let mut taken: Set<_> = names.map(|name| name.text.clone()).collect();
    let is_part = |letter: char| letter.is_alphanumeric() || letter == '_';
    let mut renamed = Map::default();
    for token in &mut file.tokens {
        let Some(Name { text, .. }) = &mut token.name else {
            continue;
        };
        let is_end = defaults.end.as_ref().is_some_and(|end| end.text == *text);
        if is_end || text.chars().all(is_part) {
            continue;
        }
        let mut name = text.replace(|letter| !is_part(letter), "_");
        while name == "_" || !taken.insert(name.clone()) {
            name.push('_');
        }
        let old = std::mem::replace(text, name.clone());
        token.alias.get_or_insert_with(|| old.clone());
        for yacc_file in &mut file.yacc_files {
            yacc_file.spellings.insert(name.clone(), old.clone());
        }
        renamed.insert(old, name);
    }
    for_each_atom(file, |atom, _| {
        if let (AtomKind::Name, Some(name)) = (atom.kind, renamed.get(&atom.text)) {
            atom.text.clone_from(name);
        }
    });
}
