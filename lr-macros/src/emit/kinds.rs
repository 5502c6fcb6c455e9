//! Leads `kind!` from the parser's name to its symbols.

use lr_core::compile::Packed;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn kinds(&self, packed: Option<&Packed>) -> TokenStream {
        let (params, arguments) = (self.generics.unbounded(), self.generics.of_user().arguments);
        let name = &self.header.name;
        let symbols = if packed.is_some() {
            quote!(__lr::Some(&__LR_LANGUAGE.symbols))
        } else {
            quote!(__lr::None)
        };
        let lexer = (packed.and_then(|it| it.lexer.as_ref())).map(|_| {
            quote!(
                const LEXER: __lr::Option<&'static __lr::LexerTables> = __lr::Some(__LR_LEXER);
            )
        });
        quote! {
            impl<#params> __lr::HasKinds for #name<#arguments> {
                const SYMBOLS: __lr::Option<&'static __lr::Symbols> = #symbols;
                #lexer
            }
        }
    }
}
