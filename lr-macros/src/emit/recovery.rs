//! What actions do about broken text: `%recover`, `errok!`, `fail_at!` and `report_at!`.

use lr_core::grammar::Symbol;
use lr_core::lower::semantics::Action;
use proc_macro2::TokenStream;
use quote::quote;

use super::Emitter;
use super::actions::action_name;

/// An argument through which an action's macros reach the parser.
pub(super) struct Channel {
    pub(super) parameter: TokenStream,
    pub(super) argument: TokenStream,
    pub(super) macros: TokenStream,
}

impl Emitter<'_> {
    /// Whether any action uses `report_at!`. Only then is there a field `reports`.
    pub(super) fn has_reports(&self) -> bool {
        self.semantics.actions.iter().any(|action| action.report_at)
    }

    /// The channels that an action takes, in order. A macro is defined only where it is used.
    pub(super) fn channels(&self, action: &Action) -> Vec<Channel> {
        let (failure, mut channels) = (&self.failure, Vec::new());
        if action.errok || action.fail_at {
            let errok = action.errok.then(|| {
                quote!(
                    macro_rules! errok {
                        () => {
                            __lr_signals.errok()
                        };
                    }
                )
            });
            let fail_at = action.fail_at.then(|| {
                quote! {
                    macro_rules! fail_at {
                        ($span:expr, $error:expr $(,)?) => {{
                            let (__lr_at, __lr_error) = ($span, $error);
                            return __lr_signals.fail_at::<_, #failure>(__lr_at, __lr::From::from(__lr_error));
                        }};
                    }
                }
            });
            channels.push(Channel {
                parameter: quote!(__lr_signals: &mut __lr::Signals),
                argument: quote!(&mut self.signals),
                macros: quote!(#errok #fail_at),
            });
        }
        if action.report_at {
            channels.push(Channel {
                parameter: quote!(__lr_reports: &mut __lr::Reports<#failure>),
                argument: quote!(&mut self.reports),
                macros: quote! {
                    macro_rules! report_at {
                        ($span:expr, $error:expr $(,)?) => {{
                            let (__lr_at, __lr_error) = ($span, $error);
                            __lr_reports.add(__lr_at, __lr::From::from(__lr_error))
                        }};
                    }
                },
            });
        }
        channels
    }

    /// The arguments that follow an action's bindings and spans.
    pub(super) fn last_arguments(&self, action: &Action) -> TokenStream {
        let channels = self.channels(action).into_iter().map(|it| it.argument);
        let params = self.params_seen_by(action);
        let params = params.map(|(index, _)| {
            let field = &self.params[index];
            self.generics.params[index].lend(quote!(self.#field))
        });
        quote!(#(#channels,)* #(#params,)*)
    }

    /// The items of `impl Actions` that only a grammar with `%recover` or `report_at!` needs.
    pub(super) fn recovery_items(&self) -> TokenStream {
        let (error, failure, storage) = (&self.error, &self.failure, &self.semantics.storage);
        let mut items = TokenStream::new();
        if self.has_reports() {
            items.extend(quote! {
                fn keep_reports(&mut self) {
                    self.reports.keep();
                }

                fn has_reports(&self) -> __lr::bool {
                    !self.reports.is_empty()
                }

                fn take_reports(&mut self) -> __lr::Vec<(#error, __lr::Span)> {
                    self.reports.take()
                }
            });
        }
        if storage.recovers.is_empty() {
            return items;
        }
        let arms = storage.recovers.iter().map(|&(rule, id)| {
            let (name, action) = (action_name(id), &self.semantics.actions[id.index()]);
            let spans = action.spans.iter().map(|_| quote!(__lr_span));
            let arguments = self.last_arguments(action);
            let mut result = quote!(Self::#name(#(#spans,)* #arguments));
            if !action.may_fail {
                result = quote!(__lr::Ok(#result));
            }
            if let Some(stack) = storage.stack_of(Symbol::Nonterminal(rule)) {
                let stack = &self.stacks[stack.index()];
                result = quote!(__lr::keep(#result, &mut self.#stack));
            }
            let index = rule.index();
            quote!(#index => #result,)
        });
        items.extend(quote! {
            fn recover(&mut self, __lr_rule: __lr::Nonterminal, __lr_span: __lr::Span) -> __lr::Result<(), #error> {
                let __lr_result: __lr::Result<(), #failure> = match __lr_rule.index() {
                    #(#arms)*
                    _ => __lr::never(),
                };
                __lr_result.map_err(__lr::From::from)
            }
        });
        items
    }
}
