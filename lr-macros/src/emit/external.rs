//! `%extern`: the user's tokens as terminals and values.

use lr_core::ast::Extern;
use lr_core::ids::StackId;
use proc_macro2::{Ident, TokenStream, TokenTree};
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
        let whole = is_matched_twice(external).then(|| quote!(Whole(#token),));
        let classify = self.classify(external);

        let (name, own_arguments) = (&self.header.name, self.generics.of_user().arguments);
        let (
            push,
            Scope {
                params: push_generics,
                arguments: push_arguments,
            },
        ) = self.generics.of_push();
        let lexer_errors = self.lexer_errors(external);
        let push_predicates = self.generics.push_predicates(&push);
        quote! {
            #[doc(hidden)]
            pub enum __LrValue<#generics> where #predicates {
                None,
                #(#variants(#types),)*
                #whole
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
                    #classify
                }
            }

            #lexer_errors

            impl<#push_generics> __lr::Pushable<#push> for #name<#own_arguments> where #push_predicates {
                type Actions = __LrActions<#push_arguments>;
                type Value = __LrValue<#push_arguments>;
                const LANGUAGE: &'static __lr::Language = __LR_LANGUAGE;
            }
        }
    }

    /// The implementations of `ConvertLexerError`.
    fn lexer_errors(&self, external: &Extern) -> TokenStream {
        let Scope { params, arguments } = self.generics.of_actions();
        let (predicates, error, failure) =
            (self.generics.input_predicates(), &self.error, &self.failure);
        let for_actions = quote!(for __LrActions<#arguments> where #predicates);
        let Some(declared) = &external.error_type else {
            return quote!(impl<#params AnyLexerError> __lr::ConvertLexerError<AnyLexerError, #error> #for_actions {});
        };
        let declared = &declared.tokens;
        quote! {
            impl<#params> __lr::ConvertLexerError<__lr::NoLexerError, #error> #for_actions {}
            impl<#params> __lr::ConvertLexerError<#declared, #error> #for_actions {
                fn convert(__lr_error: #declared) -> __lr::Option<#error> {
                    let __lr_failure: #failure = __lr::From::from(__lr_error);
                    __lr::Some(__lr::From::from(__lr_failure))
                }
            }
        }
    }

    /// The body of `Classify::classify`.
    fn classify(&self, external: &Extern) -> TokenStream {
        let (patterns, values) = self.arms(external);
        let indices = self.semantics.extern_terminals.iter().map(|id| id.index());
        let invalid = self.grammar.terminals.len();
        if !is_matched_twice(external) {
            return quote! {
                match __lr_token {
                    #(#patterns => (__lr::Terminal::new(#indices), #values),)*
                    _ => (__lr::Terminal::new(#invalid), __LrValue::None),
                }
            };
        }
        // The token must stay whole, so this `match` may not move anything out of it. But the
        // user's patterns bind by value. For `Tok::Word(text) => text` an arm is
        //
        //     Tok::Word(text) if if true { break '__lr_found 3 } else { true } => Stack0(text),
        //
        // A guard runs before its arm moves the bindings, and this one always leaves with the
        // terminal's number. The arm never runs: it is there to use `text`, or rustc would warn of
        // an unused variable. The inner `if true` keeps rustc from seeing the arm as unreachable.
        quote! {
            let __lr_terminal = '__lr_found: {
                let __lr_value = match __lr_token {
                    #(#patterns if if true { break '__lr_found #indices } else { true } => #values,)*
                    _ => break '__lr_found #invalid,
                };
                return (__lr::Terminal::END, __lr_value);
            };
            (__lr::Terminal::new(__lr_terminal), __LrValue::Whole(__lr_token))
        }
    }

    /// Each token's pattern, and the `__LrValue` that a match gives.
    fn arms<'e>(&self, external: &'e Extern) -> (Vec<&'e TokenStream>, Vec<TokenStream>) {
        let tokens = external.tokens.iter().zip(&self.semantics.extern_terminals);
        tokens
            .map(|(token, id)| {
                let value = token.value.as_ref().map(|value| &value.tokens);
                let value = match self.semantics.storage.terminal_stacks[id.index()].map(variant) {
                    Some(variant) => quote!(__LrValue::#variant(#value)),
                    None if value.is_some() => quote!({ let () = #value; __LrValue::None }),
                    None => quote!(__LrValue::None),
                };
                (&token.pattern.tokens, value)
            })
            .unzip()
    }

    /// The items of `impl Actions` that give the type of a token's value, and push it on its stack.
    pub(super) fn shift(&self) -> TokenStream {
        let Some(external) = &self.file.external else {
            return quote! {
                type Value = ();
                #[inline(always)]
                fn shift(&mut self, _: __lr::Token<()>) {}
            };
        };
        let take_apart = is_matched_twice(external).then(|| {
            let (patterns, values) = self.arms(external);
            quote! {
                let __LrValue::Whole(__lr_token) = __lr_value else { return };
                let __lr_value: Self::Value = match __lr_token { #(#patterns => #values,)* _ => return };
            }
        });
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
            fn shift(&mut self, __lr_token: __lr::Token<Self::Value>) {
                let __lr_value = __lr_token.value;
                #take_apart
                match __lr_value {
                    #(__LrValue::#variants(__lr_value) => __lr::push(&mut self.#fields, __lr_value),)*
                    _ => {}
                }
            }
        }
    }

    /// The stacks on which some token puts a value, each once.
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

/// PERF: a `match` that takes values out compiles to a jump for each token, which the processor
/// often mispredicts. One that gives only the terminal compiles to a lookup. So where patterns are
/// cheap, a token stays whole until it is shifted, and is then matched again for its value. That
/// saves about 8% on a long random expression.
fn is_matched_twice(external: &Extern) -> bool {
    let tokens = || external.tokens.iter();
    tokens().any(|token| token.value.is_some())
        && tokens().all(|token| is_cheap(token.pattern.tokens.clone()))
}

/// Whether a pattern has no guard, compares no text, and is not made by a macro that might.
fn is_cheap(pattern: TokenStream) -> bool {
    pattern.into_iter().all(|tree| match tree {
        TokenTree::Group(group) => is_cheap(group.stream()),
        TokenTree::Ident(word) => word != "if",
        TokenTree::Literal(literal) => !literal.to_string().ends_with(['"', '#']),
        TokenTree::Punct(mark) => mark.as_char() != '!',
    })
}

fn variant(stack: StackId) -> Ident {
    format_ident!("Stack{}", stack.index())
}
