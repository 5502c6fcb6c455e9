//! The packed tables, each as one literal, and the lexer's callbacks.

use lr_core::compile::Packed;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::Emitter;

/// Loads as tables with nothing in them, for a parser that never runs because its crate has errors.
const STUB: &[u8] = &[0; 1024];

impl Emitter<'_> {
    pub(super) fn tables(&self, packed: Option<&Packed>) -> TokenStream {
        let tables = bytes(quote!(__LR_TABLES), packed.map(|packed| &packed.tables));
        let symbols = bytes(quote!(__LR_SYMBOLS), packed.map(|packed| &packed.symbols));
        let lexer = self.file.external.is_none().then(|| self.lexer(packed));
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

    fn lexer(&self, packed: Option<&Packed>) -> TokenStream {
        let runtime = self.runtime;
        let tables = bytes(
            quote!(__LR_LEXER_TABLES),
            packed.and_then(|packed| packed.lexer.as_ref()),
        );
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
fn bytes(name: TokenStream, bytes: Option<&Vec<u8>>) -> TokenStream {
    let bytes = bytes.map_or(STUB, Vec::as_slice);
    let (length, literal) = (bytes.len(), Literal::byte_string(bytes));
    quote!(static #name: [__lr::u8; #length] = *#literal;)
}
