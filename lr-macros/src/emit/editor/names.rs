//! Rules and tokens as Rust items, for navigation, renaming, hovers and completion.
//!
//! `pub sum: u32 = sum "+" term; term: u32 = NUM;` in the parser `Calc` becomes, in short:
//!
//! ```text
//! const _: () = {
//!     fn uses() { Calc::sum; Calc::term; Calc::NUM; }
//!     trait Calc { const sum: u32; const term: u32; const NUM: &'input str; }
//! };
//! const _: () = { fn uses() { Calc::sum; } };
//! ```
//!
//! The names are constants of a trait because rust-analyzer completes a path to a trait with its
//! items and nothing else, and shows a constant's type as it is written.
//!
//! A `pub` rule already is an item, its function, and a rename must reach the calls of that. So in
//! the first block its name has the macro's span, and the user's tokens go to the second block,
//! where `Calc` is the parser.

use lr_core::ast::{AtomKind, Name, Rule};
use lr_core::grammar::TerminalKind;
use lr_core::lean::Map;
use lr_core::source::{Place, Source};
use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::quote;

use super::replace_names;
use crate::emit::Emitter;
use crate::emit::entries::identifier;

/// Each with its type and its doc.
const BUILT_IN: [(&str, &str, &str); 4] = [
    (
        "error",
        "Range<usize>",
        "Stands for the text that error recovery skips.",
    ),
    (
        "sep",
        "Vec<X>",
        "`sep<X, \",\">`: zero or more, with a separator.",
    ),
    (
        "sep1",
        "Vec<X>",
        "`sep1<X, \",\">`: one or more, with a separator.",
    ),
    (
        "sep_trailing",
        "Vec<X>",
        "`sep_trailing<X, \",\">`: zero or more, and perhaps a last separator.",
    ),
];

/// What a name may stand for.
struct Definition<'a> {
    name: &'a str,
    place: Place,
    ty: TokenStream,
    docs: TokenStream,
    /// It is a `pub` rule, and so has a function.
    is_entry: bool,
}

impl Emitter<'_> {
    pub(super) fn names(&self) -> TokenStream {
        let parser = self.parser_name();
        let generics = self.generics.of_actions().params;
        let mut uses: Vec<_> = (self.file.symbol_uses.iter())
            .map(|name| (name.text.as_str(), name.place))
            .collect();

        // A name that is defined again, as a token may be in each mode, is used there.
        let mut defined = Map::<&str, (Place, bool)>::default();
        let mut constants = TokenStream::new();
        for Definition {
            name,
            place,
            ty,
            docs,
            is_entry,
        } in self.definitions()
        {
            if defined.insert(name, (place, is_entry)) {
                let name = self.name_at(name, Some(place).filter(|_| !is_entry));
                constants.extend(quote!(#docs const #name: #ty;));
            } else {
                uses.push((name, place));
            }
        }

        let (mut symbols, mut entries) = (Vec::new(), Vec::new());
        let templates = self.templates();
        let mut param_uses = vec![Vec::new(); templates.len()];
        for (name, place) in uses
            .into_iter()
            .filter(|&(_, place)| self.is_in_macro(place))
        {
            let template = templates.iter().position(|it| it.has_param(name, place));
            let elsewhere = match (template, defined.get(name)) {
                (Some(template), _) => Some(&mut param_uses[template]),
                (_, Some(&(definition, _))) if definition == place => continue,
                (_, Some((_, true))) => Some(&mut entries),
                _ => None,
            };
            // Every use is in `symbols`, so that one more letter moves no other.
            symbols.push(self.name_at(name, Some(place).filter(|_| elsewhere.is_none())));
            if let Some(list) = elsewhere {
                list.push(self.name_at(name, Some(place)));
            }
        }
        let templates = (templates.iter().zip(param_uses))
            .map(|(template, uses)| self.template(template.rule, &uses));

        // The last path is for a cursor after the last use, where no word has been typed yet.
        quote! {
            #[allow(non_upper_case_globals)]
            const _: () = {
                fn uses() { #(#parser::#symbols;)* #parser::error; }
                trait #parser<#generics> { #constants }
            };
            const _: () = { fn uses() { #(#parser::#entries;)* } };
            #(#templates)*
        }
    }

    /// Those in the macro come before those of included files, so that they win.
    fn definitions(&self) -> Vec<Definition<'_>> {
        let file = self.file;
        let mut all: Vec<_> = file.rules.iter().map(rule_definition).collect();
        let text = || match file.bytes {
            Some(_) => quote!(&'input [u8]),
            None => quote!(&'input str),
        };
        for token in &file.tokens {
            all.extend(
                token
                    .name
                    .iter()
                    .map(|it| self.token(&it.text, it.place, text())),
            );
        }
        let external = file.external.iter().flat_map(|external| &external.tokens);
        for token in external.filter(|token| token.atom.kind == AtomKind::Name) {
            let ty = token.ty.as_ref().map_or(quote!(()), |ty| ty.tokens.clone());
            all.push(self.token(&token.atom.text, token.atom.place, ty));
        }
        // Tokens that other directives declare.
        let terminals = self.grammar.terminals.iter();
        let named = terminals.filter(|terminal| terminal.kind == TerminalKind::Named);
        let mut places: Vec<_> = all.iter().map(|definition| definition.place).collect();
        places.sort_unstable();
        for terminal in named.filter(|it| places.binary_search(&it.place).is_err()) {
            all.push(self.token(&terminal.name, terminal.place, text()));
        }
        all.sort_by_key(|definition| !self.is_in_macro(definition.place));

        let mut other = |name, place, ty, doc: &str| {
            let (docs, is_entry) = (quote!(#[doc = #doc]), false);
            all.push(Definition {
                name,
                place,
                ty,
                docs,
                is_entry,
            });
        };
        for (name, ty, doc) in BUILT_IN {
            other(name, Place::NOWHERE, ty.parse().unwrap_or_default(), doc);
        }
        for level in file.rules.iter().flat_map(|rule| &rule.alternatives) {
            let Some(level) = level.prec.as_ref().filter(|it| it.kind == AtomKind::Name) else {
                continue;
            };
            let mut members = file.precedences.iter().flat_map(|it| &it.members);
            if let Some(member) = members.find(|it| it.kind == level.kind && it.text == level.text)
            {
                other(
                    &member.text,
                    member.place,
                    quote!(()),
                    "A precedence level.",
                );
            }
        }
        all
    }

    /// A token has the docs of the last declaration that starts before its name.
    fn token<'n>(&self, name: &'n str, place: Place, ty: TokenStream) -> Definition<'n> {
        let mut declarations = self.file.declaration_docs.iter().rev();
        let declaration = declarations.find(|it| it.0.source == place.source && it.0 <= place);
        let docs = declaration.map(|it| it.1.clone()).unwrap_or_default();
        Definition {
            name,
            place,
            ty,
            docs,
            is_entry: false,
        }
    }

    fn templates(&self) -> Vec<Template<'_>> {
        let rules = &self.file.rules;
        let with_params = (rules.iter().enumerate()).filter(|(_, rule)| !rule.params.is_empty());
        let template = |(index, rule): (usize, _)| Template {
            rule,
            end: rules[index + 1..]
                .iter()
                .map(|next| next.name.place)
                .find(|&it| self.is_in_macro(it)),
        };
        with_params.map(template).collect()
    }

    /// The parameters of a rule are types in a block of their own, with the rule's type and their
    /// uses.
    fn template(&self, rule: &Rule, uses: &[Ident]) -> TokenStream {
        let at_its_place = |name: &Name| self.name_at(&name.text, Some(name.place));
        let params = rule.params.iter().map(|param| at_its_place(&param.name));
        let conditions = rule.alternatives.iter().flat_map(|it| &it.conditions);
        let conditions = conditions.map(|condition| at_its_place(&condition.param));
        let ty = rule.ty.iter().map(|ty| &ty.tokens);
        let generics = self.generics.of_actions().params;
        quote! {
            #[allow(non_camel_case_types)]
            const _: () = {
                #(struct #params {})*
                fn rule<#generics>(_: (#(#ty,)* #(#uses,)* #(#conditions,)*)) {}
            };
        }
    }

    /// With the span of the user's own token, if `place` is one.
    fn name_at(&self, name: &str, place: Option<Place>) -> Ident {
        identifier(
            name,
            place.map_or_else(Span::call_site, |it| self.own_span(it)),
        )
    }

    /// The span of the user's token at `place`. rust-analyzer renames no other.
    pub(in crate::emit) fn own_span(&self, place: Place) -> Span {
        let spans = self
            .sources
            .spans(place)
            .filter(|_| self.is_in_macro(place));
        spans.map_or_else(Span::call_site, |(first, _)| first)
    }

    fn is_in_macro(&self, place: Place) -> bool {
        matches!(self.sources.get(place.source), Some(Source::Tokens(_)))
    }
}

/// A rule with parameters, and where the next rule starts.
struct Template<'a> {
    rule: &'a Rule,
    end: Option<Place>,
}

impl Template<'_> {
    fn has_param(&self, name: &str, used_at: Place) -> bool {
        let start = self.rule.name.place;
        let is_inside = start.source == used_at.source && start < used_at;
        is_inside
            && self.end.is_none_or(|end| used_at < end)
            && self.rule.param_index(name).is_some()
    }
}

fn rule_definition(rule: &Rule) -> Definition<'_> {
    // The user's tokens for the parameters belong to the rule's own block.
    let detach_param = |name: &Ident| {
        rule.param_index(&name.to_string())?;
        let mut name = name.clone();
        name.set_span(Span::call_site());
        Some(TokenTree::from(name).into())
    };
    let ty = rule.ty.as_ref().map(|ty| ty.tokens.clone());
    Definition {
        name: &rule.name.text,
        place: rule.name.place,
        ty: ty.map_or(quote!(()), |ty| replace_names(ty, &detach_param)),
        docs: rule.docs.clone(),
        is_entry: rule.visibility.is_some() && rule.params.is_empty(),
    }
}
