//! The built-in lexer: its tables, and the user's callbacks, guards and hook.

use lr_core::byte_literal;
use lr_core::grammar::{Terminal, TerminalKind};
use proc_macro2::{Literal, TokenStream};
use quote::{ToTokens, quote};

use super::Emitter;
use super::entries::identifier;
use super::tables::bytes;

impl Emitter<'_> {
    /// The type that the parser reads.
    pub(super) fn text_type(&self) -> TokenStream {
        text_type(self.file.bytes.is_some())
    }

    /// A token's fixed text, as a value of that type.
    pub(super) fn text_literal(&self, text: &str) -> TokenStream {
        if self.file.bytes.is_none() {
            return text.into_token_stream();
        }
        let literal = Literal::byte_string(&byte_literal::bytes(text));
        quote!(#literal.as_slice())
    }

    /// Puts the ready callbacks in scope as `lex`.
    pub(super) fn use_lex(&self) -> TokenStream {
        let (runtime, of_bytes) = (
            self.runtime,
            self.file.bytes.map(|_| quote!(::bytes as lex)),
        );
        quote!(use #runtime::lex #of_bytes;)
    }

    pub(super) fn lexer(&self, tables: &[u8]) -> TokenStream {
        let (tables, text, use_lex) = (
            bytes(quote!(__LR_LEXER_TABLES), tables),
            self.text_type(),
            self.use_lex(),
        );
        let callbacks = self
            .semantics
            .lexer_code
            .callbacks
            .iter()
            .map(|code| &code.tokens);
        let indices = 0..callbacks.len();
        let guards = self.guard_arms(false).map(|arms| {
            quote!(.with_guards(&|__lr_guard, __lr_source, __lr_span| {
                let __lr_text = <#text as __lr::Text>::of(__lr_source);
                #arms
            }))
        });
        let hook = self.file.hook.as_ref().map(|hook| {
            let (state, function) = (&hook.state.tokens, &hook.function.tokens);
            quote!(.with_hook(|| __lr::hook::<#state, #text>(#function)))
        });
        quote! {
            #tables
            const __LR_LEXER: &__lr::LexerTables =
                &__lr::LexerTables::load(&__LR_LEXER_TABLES, &__lr_callback) #guards #hook;

            fn __lr_callback(
                __lr_index: __lr::usize,
                __lr_source: __lr::Source<'_>,
                __lr_span: __lr::Span,
            ) -> __lr::Option<__lr::usize> {
                #use_lex
                match __lr_index {
                    #(#indices => __lr::call_back::<#text>(#callbacks, __lr_source, __lr_span),)*
                    _ => __lr::None,
                }
            }
        }
    }

    /// `Actions::guard`, if some guard needs the params. It may be asked any number of times, so it
    /// gets a `&mut` param as a shared reference.
    pub(super) fn guards_with_params(&self) -> Option<TokenStream> {
        let arms = self.guard_arms(true)?;
        let names: Vec<_> = self.header.params.iter().map(|param| &param.name).collect();
        let values = self
            .generics
            .params
            .iter()
            .zip(&self.params)
            .map(|(ty, field)| {
                if ty.is_mutable_reference {
                    quote!(&*self.#field)
                } else {
                    quote!(self.#field)
                }
            });
        Some(quote! {
            fn guard(&self, __lr_guard: __lr::usize, __lr_span: __lr::Span) -> __lr::bool {
                let __lr_text = self.text;
                #(let #names = #values; let _ = &#names;)*
                #arms
            }
        })
    }

    /// A `match` over the guards that need the params, or over the others, if there are any.
    fn guard_arms(&self, needs_params: bool) -> Option<TokenStream> {
        let all = self.semantics.lexer_code.guards.iter().enumerate();
        let chosen = all.filter(|(_, guard)| guard.1 == needs_params);
        let (indices, guards): (Vec<_>, Vec<_>) = chosen
            .map(|(index, guard)| (index, &guard.0.tokens))
            .unzip();
        let text = self.text_type();
        (!guards.is_empty()).then(|| {
            quote! {
                match __lr_guard {
                    #(#indices => __lr::call_guard::<#text>(#guards, __lr_text, __lr_span),)*
                    _ => false,
                }
            }
        })
    }

    /// For a hook, a constant on the parser's name for each named token.
    pub(super) fn token_kinds(&self) -> TokenStream {
        let terminals = self.grammar.terminals.iter().enumerate();
        let named = terminals.filter(|(_, terminal)| {
            self.file.hook.is_some() && terminal.kind == TerminalKind::Named
        });
        let constant = |(index, terminal): (usize, &Terminal)| {
            let name = identifier(&terminal.name, self.span_at(terminal.place));
            let allow = terminal
                .name
                .contains(char::is_lowercase)
                .then(|| quote!(#[allow(non_upper_case_globals)]));
            quote! {
                /// This token, for the lexer's hook.
                #allow
                pub const #name: __lr::TokenKind = __lr::TokenKind::__new(#index);
            }
        };
        named.map(constant).collect()
    }
}

pub(super) fn text_type(is_bytes: bool) -> TokenStream {
    if is_bytes {
        quote!([__lr::u8])
    } else {
        quote!(__lr::str)
    }
}
