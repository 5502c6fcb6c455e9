//! Common mistakes with values. rustc would find each of them, but its words are about the
//! generated code, and do not lead to the fix in the grammar.
//!
//! Only rustc knows what a name means. So a mistake is an error where no ordinary program could
//! compile, and else a warning, which stands beside rustc's error.

use proc_macro2::{Group, TokenTree};

use super::{UNIT, ValueSource, Values};
use crate::ast::{Alternative, AtomKind, Code, File, Rule, Term, TermKind};
use crate::grammar::Algorithm;
use crate::ids::{TermId, TypeId};
use crate::lower::Fault;
use crate::lower::fault::{Mistake, PassedOn};
use crate::lower::semantics::Type;
use crate::lower::terms::{Instance, ResolvedTerm};
use crate::source::Place;
use crate::syntax::{is_punct, lifetimes_in};

/// Types that are no list, no option and no borrowed text.
const SCALARS: &str =
    "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize String";

impl Values<'_> {
    /// `sources` are those of the instance's alternatives.
    pub(super) fn find_mistakes(
        &self,
        instance: &Instance,
        sources: &[ValueSource],
        file: &File,
        faults: &mut Vec<Fault>,
    ) {
        let definition = &self.rules.definitions[instance.definition];
        let rule = definition.rule;
        let mut report = |found: Option<(Mistake, _)>| {
            faults.extend(found.map(|(mistake, place)| Fault::Mistake { mistake, place }));
        };
        report(
            rule.ty
                .as_ref()
                .and_then(|ty| undeclared_lifetime(ty, file)),
        );
        for (resolved, source) in instance.alternatives.iter().zip(sources) {
            let alternative = definition.alternatives[resolved.index].syntax;
            let elements = &resolved.elements;
            let is_unresolved = |&id: &TermId| *self.terms.get(id) == ResolvedTerm::Unresolved;
            if file.incomplete || elements.iter().any(is_unresolved) {
                continue;
            }
            report(repeats_itself(rule, alternative, file));
            match (source, &alternative.action) {
                (&ValueSource::Element(at), _) => {
                    let (term, ty) = (&alternative.elements[at].term, self.type_of(instance.term));
                    report(
                        self.wrong_value(rule, ty, term, elements[at])
                            .zip(Some(term.place)),
                    );
                }
                (ValueSource::Action { bound, .. }, Some(action)) if bound.is_empty() => {
                    if self.holds_symbols(&action.block, rule, file) {
                        report(Some((Mistake::BracesAsRepetition, action.place)));
                    } else {
                        report(self.unbound_symbol(alternative, elements, &action.block, file));
                    }
                }
                _ => {}
            }
        }
    }

    /// An alternative passes on the value of `term`, which cannot have the rule's type `ty`.
    fn wrong_value(&self, rule: &Rule, ty: TypeId, term: &Term, id: TermId) -> Option<Mistake> {
        let found = match self.types[self.type_of(id).index()] {
            Type::Unit => PassedOn::Nothing(term.as_name()?.to_owned()),
            Type::Text => PassedOn::Text,
            Type::List(_) => PassedOn::List,
            Type::Option(_) => PassedOn::Option,
            _ => return None,
        };
        let Type::Declared { tokens, .. } = &self.types[ty.index()] else {
            return None;
        };
        let ty = tokens.to_string();
        let is_certain = SCALARS.split(' ').any(|scalar| scalar == ty);
        (is_certain || matches!(found, PassedOn::Nothing(_))).then(|| Mistake::WrongValue {
            rule: rule.name.text.clone(),
            scalar: is_certain.then_some(ty),
            found,
        })
    }

    /// Whether an action is EBNF's `{ "," item }`: only symbols, and either no Rust or a value in a
    /// rule that has none.
    fn holds_symbols(&self, action: &Group, rule: &Rule, file: &File) -> bool {
        let (mut has_name, mut is_rust, mut follows_symbol) = (false, true, false);
        for tree in action.stream() {
            let is_symbol = match &tree {
                TokenTree::Punct(sign) if "|~,".contains(sign.as_char()) => false,
                TokenTree::Literal(text) if text.to_string().ends_with(['"', '\'']) => true,
                TokenTree::Ident(name) if self.is_symbol(&name.to_string(), file) => true,
                _ => return false,
            };
            is_rust &= !(is_symbol && follows_symbol || is_punct(&tree, '~'));
            has_name |= matches!(tree, TokenTree::Ident(_));
            follows_symbol = is_symbol;
        }
        !is_rust || has_name && rule.ty.is_none()
    }

    fn is_symbol(&self, name: &str, file: &File) -> bool {
        let mut params = file.header.iter().flat_map(|header| &header.params);
        (self.rules.find(name).is_some() || self.tokens.has_name(name))
            && !params.any(|param| param.name == name)
    }

    /// An action with no bindings uses the name of one of its symbols as a variable.
    fn unbound_symbol(
        &self,
        alternative: &Alternative,
        elements: &[TermId],
        action: &Group,
        file: &File,
    ) -> Option<(Mistake, Place)> {
        let terms = alternative.elements.iter().map(|element| &element.term);
        let with_values = terms.zip(elements).filter(|it| self.type_of(*it.1) != UNIT);
        let mut named = with_values.filter_map(|(term, _)| Some((term.as_name()?, term.place)));
        let mut text = None;
        let (name, place) = named.find(|(name, _)| {
            let text = text.get_or_insert_with(|| action.to_string());
            self.is_symbol(name, file) && is_free_variable(name, text)
        })?;
        Some((Mistake::UnboundSymbol(name.to_owned()), place))
    }
}

/// Whether `name` is used as a value in Rust `code` that declares no variables. One with a capital
/// may well be a constant or a variant, so it counts only before a `.`.
fn is_free_variable(name: &str, code: &str) -> bool {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_use = |(start, _)| {
        let (before, after) = (&code[..start], &code[start + name.len()..]);
        let (before_space, after_space) = (before.trim_end(), after.trim_start());
        !before.ends_with(is_letter)
            && !after.starts_with(is_letter)
            && before.matches('"').count() % 2 == 0
            && !before_space.ends_with('.')
            && !before_space.ends_with("::")
            && !after_space.starts_with(['(', ':', '!', '{'])
            && (after_space.starts_with('.') || !name.starts_with(char::is_uppercase))
    };
    let mut words = code.split(|c| !is_letter(c));
    let may_declare = code.contains('|')
        || words.any(|word| matches!(word, "let" | "match" | "for" | "fn" | "use" | "const"));
    !may_declare && code.match_indices(name).any(is_use)
}

/// `e = l:e + r:t` is read as `e+`, which always has a reduce/reduce conflict.
fn repeats_itself(rule: &Rule, alternative: &Alternative, file: &File) -> Option<(Mistake, Place)> {
    let [first, _, ..] = &alternative.elements[..] else {
        return None;
    };
    let (item, sign) = match &first.term.kind {
        TermKind::OneOrMore(item) => (item, '+'),
        TermKind::ZeroOrMore(item) => (item, '*'),
        _ => return None,
    };
    let is_itself = matches!(&item.kind, TermKind::Atom(atom)
        if atom.kind == AtomKind::Name && atom.text == rule.name.text);
    let is_meant = file.expect_rr.is_some() || matches!(file.algorithm, Some((Algorithm::Glr, _)));
    let mistake = || Mistake::OperatorAsRepetition(rule.name.text.clone(), sign);
    (is_itself && !is_meant).then(|| (mistake(), first.term.place))
}

/// A lifetime in a rule's type that the header does not declare.
fn undeclared_lifetime(ty: &Code, file: &File) -> Option<(Mistake, Place)> {
    let text = ty.tokens.to_string();
    // `for<'a>` declares its own, and in a constant a `'` may start a character.
    if !text.contains('\'') || text.contains("for") || text.contains(['{', ';', '!']) {
        return None;
    }
    let generics = file.header.as_ref()?.generics.to_string();
    let is_known = |name: &&str| {
        matches!(*name, "input" | "static" | "_") || lifetimes_in(&generics).any(|it| it == *name)
    };
    let name = lifetimes_in(&text).find(|name| !is_known(name) && !file.incomplete)?;
    Some((Mistake::UndeclaredLifetime(name.to_owned()), ty.place))
}
