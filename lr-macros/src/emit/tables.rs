//! The packed tables, each as one literal, and the lexer's callbacks.

use lr_core::compile::{Packed, compile};
use lr_core::source::Sources;
use lr_core::syntax::{self, NoFiles};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn tables(&self, packed: Option<&Packed>) -> TokenStream {
        let stub = packed.is_none().then(stub).flatten();
        let Some(packed) = packed.or(stub.as_ref()) else {
            return TokenStream::new();
        };
        let tables = bytes(quote!(__LR_TABLES), &packed.tables);
        let symbols = bytes(quote!(__LR_SYMBOLS), &packed.symbols);
        let lexer = packed.lexer.as_ref().map(|tables| self.lexer(tables));
        quote! {
            #tables
            #symbols
            const __LR_LANGUAGE: &__lr::Language = &__lr::Language {
                tables: __lr::Tables::load(&__LR_TABLES),
                symbols: __lr::Symbols::load(&__LR_SYMBOLS),
            };
            #lexer
        }
    }

    fn lexer(&self, tables: &[u8]) -> TokenStream {
        let runtime = self.runtime;
        let tables = bytes(quote!(__LR_LEXER_TABLES), tables);
        let callbacks = self.semantics.callbacks.iter().map(|code| &code.tokens);
        let indices = 0..callbacks.len();
        quote! {
            #tables
            const __LR_LEXER: &__lr::LexerTables = &__lr::LexerTables::load(&__LR_LEXER_TABLES, &__lr_callback);

            fn __lr_callback(
                __lr_index: __lr::usize,
                __lr_matched: &__lr::str,
                __lr_rest: &__lr::str,
            ) -> __lr::Option<__lr::usize> {
                use #runtime::lex;
                match __lr_index {
                    #(#indices => __lr::call_back(#callbacks, __lr_matched, __lr_rest),)*
                    _ => __lr::None,
                }
            }
        }
    }
}

/// A `static`, so that the program has the bytes once.
fn bytes(name: TokenStream, bytes: &[u8]) -> TokenStream {
    let (length, literal) = (bytes.len(), Literal::byte_string(bytes));
    quote!(static #name: [__lr::u8; #length] = *#literal;)
}

/// The tables of a trivial grammar, for a parser that never runs: its crate has errors, or the
/// expansion is for an editor.
fn stub() -> Option<Packed> {
    let (file, _) = syntax::read_tokens(
        quote!(pub stub = "stub";),
        &mut Sources::default(),
        &mut NoFiles,
    );
    compile(&file, Vec::new()).packed
}
