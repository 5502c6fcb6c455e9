//! The Rust that the user wrote in a grammar, in a scope that has only what it may name.
//!
//! An action becomes a closure, in a function that takes the grammar's params:
//!
//! ```text
//! fn Calc<'input>(variables: &mut Variables) {
//!     let _ = |l: u32, r: u32| -> Result<u32, Message> { Ok({ l + r }) };
//! }
//! ```
//!
//! The function has the parser's name, so that completion offers no name that the user never wrote.

use std::cell::OnceCell;

use lr_core::ids::TypeId;
use lr_core::lower::semantics::{Action, Type};
use proc_macro2::{Ident, Span, TokenStream};
use quote::quote;
use syn::ext::IdentExt;

use super::replace_names;
use crate::emit::Emitter;

impl Emitter<'_> {
    pub(super) fn code(&self, is_sound: bool) -> TokenStream {
        let runtime = self.runtime;
        let types = vec![OnceCell::new(); self.semantics.types.len()];
        let type_of = |id: TypeId| {
            // A symbol that is not defined has the type `()`. With no type it raises no errors.
            let is_doubtful = !is_sound && matches!(self.semantics.types[id.index()], Type::Unit);
            types[id.index()].get_or_init(|| match is_doubtful {
                true => quote!(_),
                false => self.with_full_paths(self.types.get(id)),
            })
        };
        let failure = self.with_full_paths(&self.failure);
        let closure = |Action {
                           bindings, body, ty, ..
                       }: &Action| {
            let patterns = bindings.iter().map(|(pattern, _)| pattern);
            let (types, ty) = (bindings.iter().map(|&(_, ty)| type_of(ty)), type_of(*ty));
            quote! {
                let _ = |#(#patterns: #types),*| -> #runtime::__private::Result<#ty, #failure> {
                    #runtime::__private::Result::Ok(#body)
                };
            }
        };
        // rust-analyzer infers a whole function to answer for any part of it, so small ones are
        // quicker. But to be renamed everywhere, a param must be declared just once.
        let (together, apart): (Vec<_>, Vec<_>) =
            (self.semantics.actions.iter()).partition(|action| self.may_use_param(action));
        let (together, apart) = (
            together.into_iter().map(closure),
            apart.into_iter().map(closure),
        );
        let with_own_params = self.signature(|name| name.span());
        let with_copies = self.signature(|_| Span::call_site());
        let (macros, lexer) = (self.action_macros(), self.lexer_code());
        quote! {
            #[allow(non_snake_case)]
            const _: () = {
                #macros
                const _: () = { #with_own_params { #(#together)* #lexer } };
                #(const _: () = { #with_copies { #apart } };)*
            };
        }
    }

    fn signature(&self, span_of_param: impl Fn(&Ident) -> Span) -> TokenStream {
        let (name, generics) = (self.parser_name(), self.generics.of_actions().params);
        let predicates = self.generics.input_predicates();
        let params = self.header.params.iter().map(|param| {
            let (mut name, ty) = (param.name.clone(), &param.ty.tokens);
            name.set_span(span_of_param(&param.name));
            quote!(#name: #ty)
        });
        quote!(fn #name<#generics>(#(#params,)*) where #predicates)
    }

    /// Whether a word of the action starts with the name of a param. The answer must not change
    /// when completion adds its made-up word at the cursor, and a very short name could start that
    /// word.
    fn may_use_param(&self, action: &Action) -> bool {
        self.header.params.iter().any(|param| {
            let (name, code) = (param.name.unraw().to_string(), action.body.to_string());
            let mut words = code.split(|c: char| c != '_' && !c.is_alphanumeric());
            name.len() < 3 || words.any(|word| word.starts_with(&name))
        })
    }

    /// The last rule of `span!` is for another crate's macro of that name, which this one hides.
    fn action_macros(&self) -> TokenStream {
        self.with_full_paths(&quote! {
            /// `span!()` is the range of bytes that this alternative covers, and `span!(x)` that of
            /// the symbol bound to `x`.
            macro_rules! span {
                ($($symbol:ident)?) => {{ $(let _ = &$symbol;)? __lr::never::<__lr::Range<__lr::usize>>() }};
                ($($other:tt)*) => { __lr::never() };
            }
            /// Has the next syntax error reported, however soon it comes: yacc's `yyerrok`.
            macro_rules! errok { () => { () }; }
            /// Stops the parse as `?` does, with the error at a span of your choice.
            macro_rules! fail_at {
                ($span:expr, $error:expr $(,)?) => {{ let _ = ($span, $error); return __lr::never(); }};
            }
            /// Reports an error at a span, and lets the action go on.
            macro_rules! report_at {
                ($span:expr, $error:expr $(,)?) => {{ let _ = ($span, $error); }};
            }
        })
    }

    /// The callbacks, guards and hook of the built-in lexer, and the patterns of `%extern`.
    fn lexer_code(&self) -> TokenStream {
        let runtime = self.runtime;
        let (code, text) = (
            &self.semantics.lexer_code,
            self.with_full_paths(&self.text_type()),
        );
        let (callbacks, guards) = (
            code.callbacks.iter().map(|it| &it.tokens),
            code.guards.iter().map(|it| &it.0.tokens),
        );
        let (states, hooks): (Vec<_>, Vec<_>) = self
            .file
            .hook
            .iter()
            .map(|it| (&it.state.tokens, &it.function.tokens))
            .unzip();
        let (use_lex, any) = (self.use_lex(), quote!(#runtime::__private::never()));
        let external = self.file.external.iter().map(|external| {
            let token = &external.token_type.tokens;
            let arms = external.tokens.iter().map(|token| {
                let pattern = &token.pattern.tokens;
                let typed_value = token.ty.iter().zip(&token.value);
                let (ty, value): (Vec<_>, Vec<_>) = typed_value
                    .map(|(ty, value)| (&ty.tokens, &value.tokens))
                    .unzip();
                quote!(#pattern => { #(let _: #ty = #value;)* })
            });
            quote!(match #runtime::__private::never::<#token>() { #(#arms)* _ => {} })
        });
        quote! {
            #(#external;)*
            { #use_lex #(#runtime::__private::call_back::<#text>(#callbacks, #any, #any);)* }
            #(#runtime::__private::call_guard::<#text>(#guards, #any, #any);)*
            #(#runtime::__private::hook::<#states, #text>(#hooks);)*
        }
    }

    /// `tokens`, for a scope that has no `__lr`.
    fn with_full_paths(&self, tokens: &TokenStream) -> TokenStream {
        let runtime = self.runtime;
        replace_names(tokens.clone(), &|name| {
            (name == "__lr").then(|| quote!(#runtime::__private::prelude))
        })
    }
}
