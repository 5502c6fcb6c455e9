//! The packed tables, each as one literal.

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
}

/// A `static`, so that the program has the bytes once.
pub(super) fn bytes(name: TokenStream, bytes: &[u8]) -> TokenStream {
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
