//! The generics of the generated types.
//!
//! `'input` is chosen when the text is given, so one parser serves texts that live for different
//! times. Only where the header mentions it is it chosen when the parser is made.

use lr_core::ast::Header;
use lr_core::lower::semantics::Type;
use lr_core::syntax::lifetimes_in;
use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::{GenericParam, Lifetime};

use super::params::ParamType;

pub(super) struct Generics {
    declared: syn::Generics,
    /// The predicates of the user's `where`, each with its comma.
    pub(super) predicates: TokenStream,
    /// A made-up name for each lifetime that the params elide.
    elided: Vec<Lifetime>,
    /// The header declares `'input` among its generics.
    input_declared: bool,
    /// The header mentions `'input` anywhere, as in the type of a param.
    input_in_header: bool,
    /// Each `'a` that needs `'input: 'a`, because a rule has a type such as `&'a Node<'input>`.
    outlived_by_input: Vec<Lifetime>,
    pub(super) params: Vec<ParamType>,
}

/// The generics of one generated item, as it declares them and as a path to it passes them.
pub(super) struct Scope {
    /// With bounds, for `impl<…>` and `struct X<…>`, each with its comma.
    pub(super) params: TokenStream,
    pub(super) arguments: TokenStream,
}

impl Generics {
    pub(super) fn new(header: &Header, types: &[Type]) -> Self {
        let declared: syn::Generics = syn::parse2(header.generics.clone()).unwrap_or_default();
        let clause = syn::parse2::<syn::WhereClause>(header.where_clause.clone());
        let predicates = clause.iter().flat_map(|clause| &clause.predicates);
        let mut elided = Vec::new();
        let params = header
            .params
            .iter()
            .map(|p| ParamType::new(&p.ty.tokens, &mut elided))
            .collect();
        let parts = header.params.iter().map(|param| &param.ty.tokens);
        let mut parts = parts.chain([&header.generics, &header.where_clause]);
        let named = || declared.lifetimes().map(|param| &param.lifetime);
        let holds_input = |lifetime: &&Lifetime| {
            types.iter().any(
                |ty| matches!(ty, Type::Declared { tokens, .. } if holds_input(tokens, lifetime)),
            )
        };
        Self {
            predicates: quote!(#(#predicates,)*),
            elided,
            input_declared: named().any(|lifetime| lifetime.ident == "input"),
            input_in_header: parts
                .any(|tokens| lifetimes_in(&tokens.to_string()).any(|name| name == "input")),
            outlived_by_input: named().filter(holds_input).cloned().collect(),
            params,
            declared,
        }
    }

    /// The generics of the parser's name: no bounds, since they may mention `'input`.
    pub(super) fn of_name(&self, runtime: &TokenStream) -> TokenStream {
        let params = self.declared.params.iter().map(|param| match param {
            GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
            GenericParam::Type(param) => {
                let (name, default) = (&param.ident, param.default.iter().map(|(_, ty)| ty));
                quote!(#name: ?#runtime::__private::Sized #(= #default)*)
            }
            GenericParam::Const(param) => param.to_token_stream(),
        });
        quote!(#(#params,)*)
    }

    /// The same for an `impl` that holds for any arguments, so without defaults.
    pub(super) fn unbounded(&self) -> TokenStream {
        let params = self.declared.params.iter().map(|param| match param {
            GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
            GenericParam::Type(syn::TypeParam { ident, .. }) => quote!(#ident: ?__lr::Sized),
            GenericParam::Const(syn::ConstParam { ident, ty, .. }) => quote!(const #ident: #ty),
        });
        quote!(#(#params,)*)
    }

    /// A type for `PhantomData` that mentions each of the user's generics, and owns none.
    pub(super) fn marker(&self) -> TokenStream {
        let lifetimes = self.declared.lifetimes().map(|param| &param.lifetime);
        let types = self.declared.type_params().map(|param| &param.ident);
        quote!(fn() -> (#(&#lifetimes (),)* #(*const #types,)*))
    }

    /// [`Self::marker`] with `'input` too, which in [`Self::of_entry`] may occur only in a bound.
    pub(super) fn entry_marker(&self) -> TokenStream {
        let (marker, input) = (
            self.marker(),
            self.input_in_header.then(|| quote!(&'input ())),
        );
        quote!((#marker, #input))
    }

    pub(super) fn is_empty(&self) -> bool {
        self.declared.params.is_empty()
    }

    /// The user's own generics.
    pub(super) fn of_user(&self) -> Scope {
        self.scope(false, &[])
    }

    /// The generics of `__LrEntry`, which holds the params but has no text yet.
    pub(super) fn of_entry(&self) -> Scope {
        self.scope(self.input_in_header, &self.elided)
    }

    /// The generics of `__LrActions`, which holds the params, the text and the stacks of values.
    pub(super) fn of_actions(&self) -> Scope {
        self.scope(true, &self.elided)
    }

    /// [`Self::of_actions`] for a `Push<'a, Name, T>`, which can name only `'a` and the lifetimes
    /// of `Name`. The `&mut` params are borrowed for `'a`. All else lives as long as `Name`'s
    /// lifetimes, if it has any, so that what a param borrows is not stuck in it after the parse.
    pub(super) fn of_push(&self) -> (Lifetime, Scope) {
        let declared = self
            .declared
            .lifetimes()
            .next()
            .map(|param| &param.lifetime);
        let short = declared.map(|_| Lifetime::new("'__lr_push", Span::call_site()));
        let params = self.scope(true, short.as_slice()).params;
        let (long, short) = (
            declared.cloned().unwrap_or_else(input),
            short.unwrap_or_else(input),
        );
        let is_borrow = |name| {
            self.params
                .iter()
                .any(|param| param.borrow.as_ref() == Some(name))
        };
        let elided = self
            .elided
            .iter()
            .map(|name| if is_borrow(name) { &short } else { &long });
        let ours = (!self.input_declared)
            .then_some(&long)
            .into_iter()
            .chain(elided);
        let own = self.of_user().arguments;
        let arguments = quote!(#(#ours,)* #own);
        (short, Scope { params, arguments })
    }

    /// The `where` predicates of an item that has `'input`.
    pub(super) fn input_predicates(&self) -> TokenStream {
        let (predicates, outlived) = (&self.predicates, &self.outlived_by_input);
        quote!(#predicates #('input: #outlived,)*)
    }

    /// The `where` predicates for `Push`. rustc infers outlives-bounds from the types of params,
    /// but that `impl` has none, so these say that all the lifetimes are equal.
    pub(super) fn push_predicates(&self, push: &Lifetime) -> TokenStream {
        let predicates = &self.predicates;
        let lifetimes = self.declared.lifetimes().map(|param| &param.lifetime);
        let types = self.declared.type_params().map(|param| &param.ident);
        quote!(#predicates 'input: #push, #(#lifetimes: 'input, 'input: #lifetimes,)* #(#types: 'input,)*)
    }

    /// `'input` if `with_input`, then the lifetimes in `more`, then the user's generics.
    fn scope(&self, with_input: bool, more: &[Lifetime]) -> Scope {
        let input = (with_input && !self.input_declared).then(input);
        let ours: Vec<_> = input.iter().chain(more).collect();
        let mut scope = Scope {
            params: quote!(#(#ours,)*),
            arguments: quote!(#(#ours,)*),
        };
        for mut param in self.declared.params.iter().cloned() {
            let argument = match &mut param {
                GenericParam::Lifetime(param) => param.lifetime.to_token_stream(),
                GenericParam::Type(param) => {
                    param.default = None;
                    param.ident.to_token_stream()
                }
                GenericParam::Const(param) => {
                    param.default = None;
                    param.ident.to_token_stream()
                }
            };
            scope.params.extend(quote!(#param,));
            scope.arguments.extend(quote!(#argument,));
        }
        scope
    }
}

/// Whether a type is like `&'a Node<'input>` or `Node<'a, 'input>`, and not a mere tuple of both.
fn holds_input(ty: &TokenStream, lifetime: &Lifetime) -> bool {
    let text = ty.to_string();
    let has = |wanted: &str| lifetimes_in(&text).any(|name| name == wanted);
    !text.starts_with('(') && has(&lifetime.ident.to_string()) && (has("input") || has("_"))
}

fn input() -> Lifetime {
    Lifetime::new("'input", Span::call_site())
}
