//! Leads `kind!` from the parser's name to its symbols.

use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;

impl Emitter<'_> {
    pub(super) fn kinds(&self, has_tables: bool) -> TokenStream {
        let (params, arguments) = (self.generics.unbounded(), self.generics.of_user().arguments);
        let name = &self.header.name;
        let symbols = if has_tables {
            quote!(__lr::Some(&__LR_LANGUAGE.symbols))
        } else {
            quote!(__lr::None)
        };
        quote! {
            impl<#params> __lr::HasKinds for #name<#arguments> {
                const SYMBOLS: __lr::Option<&'static __lr::Symbols> = #symbols;
            }
        }
    }
}
