//! `%extern`: the user's tokens as terminals and values.

use lr_core::ids::StackId;
use lr_core::syntax::ast::Extern;
use proc_macro2::{Ident, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::generics::Scope;
use super::types::borrowing_input;

impl Emitter<'_> {
    pub(super) fn external(&self, external: &Extern) -> TokenStream {
        let Scope {
            params: generics,
            arguments,
        } = self.generics.of_actions();
        let (predicates, error) = (self.generics.input_predicates(), &self.error);
        let token = borrowing_input(&external.token_type.tokens);
        let stacks = self.token_stacks();
        let variants = stacks.iter().map(|&stack| variant(stack));
        let types = stacks
            .iter()
            .map(|stack| self.types.get(self.semantics.stacks[stack.index()]));
        let arms = external
            .tokens
            .iter()
            .zip(&self.semantics.extern_terminals)
            .map(|(token, id)| {
                let (pattern, index) = (&token.pattern.tokens, id.index());
                let value = token.value.as_ref().map(|value| &value.tokens);
                let value = match self.semantics.storage.terminal_stacks[index].map(variant) {
                    Some(variant) => quote!(__LrValue::#variant(#value)),
                    None if value.is_some() => quote!({ let () = #value; __LrValue::None }),
                    None => quote!(__LrValue::None),
                };
                quote!(#pattern => (__lr::Terminal::new(#index), #value),)
            });
        let invalid = self.grammar.terminals.len();

        let (name, own_arguments) = (&self.header.name, self.generics.of_user().arguments);
        let (
            push,
            Scope {
                params: push_generics,
                arguments: push_arguments,
            },
        ) = self.generics.of_push();
        let push_predicates = self.generics.push_predicates(&push);
        quote! {
            #[doc(hidden)]
            pub enum __LrValue<#generics> where #predicates {
                None,
                #(#variants(#types),)*
                Never(__lr::Infallible, __lr::PhantomData<fn() -> __LrActions<#arguments>>),
            }

            #[automatically_derived]
            impl<#generics> __lr::Default for __LrValue<#arguments> where #predicates {
                #[inline]
                fn default() -> Self { Self::None }
            }

            impl<#generics> __lr::Classify<#token, #error> for __LrActions<#arguments> where #predicates {
                #[inline(always)]
                fn classify(__lr_token: #token) -> (__lr::Terminal, Self::Value) {
                    match __lr_token {
                        #(#arms)*
                        _ => (__lr::Terminal::new(#invalid), __LrValue::None),
                    }
                }
            }

            impl<#push_generics> __lr::Pushable<#push> for #name<#own_arguments> where #push_predicates {
                type Actions = __LrActions<#push_arguments>;
                type Value = __LrValue<#push_arguments>;
                const LANGUAGE: &'static __lr::Language = __LR_LANGUAGE;
            }
        }
    }

    /// The items of `impl Actions` that say what a token carries, and where that goes.
    pub(super) fn shift(&self) -> TokenStream {
        if self.file.external.is_none() {
            return quote! {
                type Value = ();
                #[inline(always)]
                fn shift(&mut self, (): ()) {}
            };
        }
        let (arguments, stacks) = (self.generics.of_actions().arguments, self.token_stacks());
        let variants = stacks.iter().map(|&stack| variant(stack));
        let fields = stacks.iter().map(|stack| &self.stacks[stack.index()]);
        let mut actions = self.semantics.actions.iter();
        let needs_spans = self.grammar.error_terminal().is_some()
            || actions.any(|action| action.may_fail || !action.spans.is_empty());
        quote! {
            type Value = __LrValue<#arguments>;
            const NEEDS_SPANS: __lr::bool = #needs_spans;
            #[inline(always)]
            fn shift(&mut self, __lr_value: Self::Value) {
                match __lr_value {
                    #(__LrValue::#variants(__lr_value) => __lr::push(&mut self.#fields, __lr_value),)*
                    _ => {}
                }
            }
        }
    }

    fn token_stacks(&self) -> Vec<StackId> {
        let mut stacks: Vec<_> = self
            .semantics
            .storage
            .terminal_stacks
            .iter()
            .flatten()
            .copied()
            .collect();
        stacks.sort_unstable();
        stacks.dedup();
        stacks
    }
}

fn variant(stack: StackId) -> Ident {
    format_ident!("Stack{}", stack.index())
}
