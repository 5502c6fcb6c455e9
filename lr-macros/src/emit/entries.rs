//! The parser's name, and a function on it for each `pub` rule.

use lr_core::ast::Name;
use lr_core::lower::semantics::EntryPoint;
use proc_macro2::{Ident, Literal, Span, TokenStream, TokenTree};
use quote::quote;

use super::generics::Scope;
use super::{Emitter, Host};

impl Emitter<'_> {
    /// The struct that has the parser's name: the one item that the user's scope gains.
    pub(super) fn name(&self) -> TokenStream {
        let (runtime, header) = (self.runtime, self.header);
        let (attributes, visibility, name) = (&header.attributes, &header.visibility, &header.name);
        let docs = docs_or(
            attributes,
            "A parser, with a function for each rule that it can start from.",
        );
        if self.generics.is_empty() {
            return quote!(#docs #visibility struct #name {});
        }
        let (generics, marker) = (self.generics.of_name(runtime), self.generics.marker());
        quote! {
            #docs
            #visibility struct #name<#generics> { _generics: #runtime::__private::PhantomData<#marker> }
        }
    }

    /// `__LrEntry<INDEX>`, which stands for the `pub` rule of that index and holds the params.
    pub(super) fn entries(&self) -> TokenStream {
        let Scope {
            params: generics,
            arguments,
        } = self.generics.of_entry();
        let (name, own_arguments) = (&self.header.name, self.generics.of_user().arguments);
        let (predicates, marker) = (&self.generics.predicates, self.generics.entry_marker());
        let types = self.generics.params.iter().map(|param| &param.stored);
        let (params, shown) = (quote!((#(#types,)*)), self.shown_name("StartRule"));
        let any_entry = quote!(__LrEntry<#arguments START_RULE_INDEX>);
        let for_any_entry = quote!(impl<#generics const START_RULE_INDEX: __lr::usize>);

        let copy = self
            .generics
            .params
            .iter()
            .all(|param| !param.is_mutable_reference)
            .then(|| {
                // A param that is not `Copy` is reported where it is used. The `for` keeps rustc
                // from refusing the bound here too.
                let predicates = quote!(#predicates for<'__lr_any> #params: __lr::Copy);
                quote! {
                    #[automatically_derived]
                    #for_any_entry __lr::Copy for #any_entry where #predicates {}
                    #[automatically_derived]
                    #for_any_entry __lr::Clone for #any_entry where #predicates {
                        fn clone(&self) -> Self { *self }
                    }
                }
            });
        let input = if self.file.external.is_some() {
            quote!(#for_any_entry __lr::EntryOf<#name<#own_arguments>> for #any_entry where #predicates {})
        } else {
            quote! {
                #for_any_entry __lr::BuiltInLexer for #any_entry where #predicates {
                    const LEXER: &'static __lr::LexerTables = __LR_LEXER;
                }
            }
        };
        let has_guard_with_params = self.semantics.lexer_code.guards.iter().any(|guard| guard.1);
        let abilities = [
            self.file.bytes.is_none().then(|| quote!(ReadsText)),
            (!has_guard_with_params).then(|| quote!(LexesWithoutParams)),
        ];
        let (abilities, text, token_kinds) = (
            abilities.iter().flatten(),
            self.text_type(),
            self.token_kinds(),
        );
        let entries = self.semantics.entries.iter().enumerate();
        let constructors = entries
            .clone()
            .map(|(index, entry)| self.constructor(index, entry, &arguments));
        let evaluations = entries.map(|(index, entry)| self.evaluation(index, entry, &arguments));
        quote! {
            #[doc(hidden)]
            pub struct #shown<#generics const START_RULE_INDEX: __lr::usize> where #predicates {
                params: #params,
                marker: __lr::PhantomData<#marker>,
            }
            use #shown as __LrEntry;
            #copy
            #for_any_entry __lr::Entry for #any_entry where #predicates {
                type Text = #text;
                const LANGUAGE: &'static __lr::Language = __LR_LANGUAGE;
                const INDEX: __lr::usize = START_RULE_INDEX;
            }
            #input
            #(#for_any_entry __lr::#abilities for #any_entry where #predicates {})*
            impl<#generics> #name<#own_arguments> where #predicates { #token_kinds #(#constructors)* }
            #(#evaluations)*
        }
    }

    /// `Name::rule(params)`, which gives the `Parser` for a `pub` rule.
    fn constructor(
        &self,
        index: usize,
        entry: &EntryPoint,
        arguments: &TokenStream,
    ) -> TokenStream {
        let rule = &self.file.rules[entry.rule];
        let (visibility, name) = (&rule.visibility, self.function_name(&rule.name));
        let docs = docs_or(&rule.docs, &format!("A parser for `{}`.", rule.name.text));
        let ty = rule
            .ty
            .as_ref()
            .map_or_else(|| "()".to_owned(), |ty| type_text(&ty.tokens));
        let shown = self.shown_name("StartRule");
        let value = format!(" Its value has the type `{ty}`.");
        let names: Vec<_> = self.header.params.iter().map(|param| &param.name).collect();
        let types = self.generics.params.iter().map(|param| &param.stored);
        // The documentation and an editor show each type as the user wrote it.
        let is_shown = match self.host {
            Host::Compiler => quote!(doc),
            Host::Editor => quote!(all()),
        };
        let written = self.header.params.iter().map(|param| &param.ty.tokens);
        quote! {
            #docs
            #[doc = ""]
            #[doc = #value]
            #[inline]
            #visibility const fn #name(
                #(#[cfg(#is_shown)] #names: #written, #[cfg(not(#is_shown))] #names: #types,)*
            ) -> __lr::Parser<#shown<#arguments #index>> {
                __lr::parser(__LrEntry { params: (#(#names,)*), marker: __lr::PhantomData })
            }
        }
    }

    /// `impl Evaluate` for a `pub` rule: how to set up the stacks, and to take the final value.
    fn evaluation(
        &self,
        index: usize,
        entry: &EntryPoint,
        entry_arguments: &TokenStream,
    ) -> TokenStream {
        let Scope {
            params: generics,
            arguments,
        } = self.generics.of_actions();
        let (ty, error) = (self.types.get(entry.ty), &self.error);
        let (params, stacks, predicates) =
            (&self.params, &self.stacks, self.generics.input_predicates());
        let count = stacks.len();
        let positions = (0..params.len()).map(Literal::usize_unsuffixed);
        let reports = (self.has_reports()).then(|| quote!(reports: __lr::Reports::NONE,));
        let stack = entry.stack.map(|stack| &stacks[stack.index()]).into_iter();
        let of_text = self.file.external.is_none().then(|| {
            quote! {
                impl<#generics> __lr::EvaluateText<'input, #ty, #error> for __LrEntry<#entry_arguments #index>
                where #predicates {}
            }
        });
        quote! {
            #of_text
            impl<#generics> __lr::Evaluate<'input, #ty, #error> for __LrEntry<#entry_arguments #index>
            where #predicates {
                type Actions = __LrActions<#arguments>;

                #[inline]
                fn actions(self, __lr_text: &'input Self::Text) -> Self::Actions {
                    __LrActions {
                        #(#params: self.params.#positions,)*
                        #(#stacks: __lr::stack(#count),)*
                        text: __lr_text,
                        signals: __lr::Signals::NONE,
                        #reports
                        marker: __lr::PhantomData,
                    }
                }

                #[inline]
                fn value(__lr_actions: &mut Self::Actions) -> #ty {
                    #(__lr::pop(&mut __lr_actions.#stack))*
                }
            }
        }
    }

    fn function_name(&self, name: &Name) -> Ident {
        let span = match self.host {
            Host::Compiler => self.span_at(name.place),
            Host::Editor => self.own_span(name.place),
        };
        identifier(&name.text, span)
    }
}

/// The name of a rule or token in Rust. One from a yacc file may have signs that Rust refuses.
pub(super) fn identifier(name: &str, span: Span) -> Ident {
    const KEYWORDS: &str = " abstract as async await become box break const continue do dyn else \
        enum extern false final fn for gen if impl in let loop macro match mod move mut override \
        priv pub ref return static struct trait true try type typeof unsafe unsized use virtual \
        where while yield ";
    let mut text = name.replace(|c: char| c.is_ascii() && !c.is_alphanumeric(), "_");
    if matches!(text.as_str(), "_" | "self" | "Self" | "super" | "crate") {
        text.push('_');
    }
    if KEYWORDS.contains(&format!(" {text} ")) {
        Ident::new_raw(&text, span)
    } else {
        Ident::new(&text, span)
    }
}

/// A type with the spaces that rustfmt would give it. A macro's tokens print with more.
fn type_text(ty: &TokenStream) -> String {
    let text = ty
        .to_string()
        .replace(" <", "<")
        .replace("< ", "<")
        .replace(" :: ", "::");
    text.replace(" >", ">")
        .replace(" ,", ",")
        .replace("& ", "&")
}

/// The user's attributes, with a doc comment if they have none: `missing_docs` sees into macros.
fn docs_or(attributes: &TokenStream, fallback: &str) -> TokenStream {
    let documented = attributes.clone().into_iter().any(|tree| match tree {
        TokenTree::Group(attribute) => attribute.stream().to_string().starts_with("doc"),
        _ => false,
    });
    let fallback = (!documented).then(|| quote!(#[doc = #fallback]));
    quote!(#attributes #fallback)
}
