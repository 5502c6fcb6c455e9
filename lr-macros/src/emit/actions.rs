//! The stacks of values, and a function for each of the user's actions.

use lr_core::ast::Param;
use lr_core::ids::ActionId;
use lr_core::lower::semantics::{Action, Type};
use lr_core::syntax::is_punct;
use proc_macro2::{Delimiter, Group, Ident, Span, TokenStream};
use quote::{format_ident, quote};

use super::Emitter;
use super::generics::Scope;

impl Emitter<'_> {
    /// `__LrActions` and its `impl Actions`. If the grammar has errors, so that it is not `sound`,
    /// the user's actions are left out, for they would only raise more.
    pub(super) fn actions(&self, sound: bool) -> TokenStream {
        let Scope {
            params: generics,
            arguments,
        } = self.generics.of_actions();
        let (predicates, marker) = (self.generics.input_predicates(), self.generics.marker());
        let (params, stacks, error) = (&self.params, &self.stacks, &self.error);
        let param_types = self.generics.params.iter().map(|param| &param.stored);
        let stack_types = self.semantics.stacks.iter().map(|&ty| self.types.get(ty));
        let indices = 0..stacks.len();
        let (shift, shown) = (self.shift(), self.shown_name("ValueStacks"));
        let recovery = sound.then(|| self.recovery_items());
        let failure = &self.failure;
        let reports = (self.has_reports()).then(|| quote!(reports: __lr::Reports<#failure>,));
        let (text, guards) = (self.text_type(), self.guards_with_params());
        let mut functions = TokenStream::new();
        let reduce = if sound {
            for (index, action) in self.semantics.actions.iter().enumerate() {
                functions.extend(self.action(ActionId::new(index), action));
            }
            self.reduce(&mut functions)
        } else {
            quote!(__lr::never())
        };
        quote! {
            #[doc(hidden)]
            pub struct #shown<#generics> where #predicates {
                #(#params: #param_types,)*
                #(#stacks: __lr::Vec<#stack_types>,)*
                text: &'input #text,
                signals: __lr::Signals,
                #reports
                marker: __lr::PhantomData<#marker>,
            }

            use #shown as __LrActions;

            impl<#generics> __LrActions<#arguments> where #predicates { #functions }

            impl<#generics> __lr::Actions<#error> for __LrActions<#arguments> where #predicates {
                #shift
                #recovery
                #guards

                #[inline(always)]
                fn reduce(
                    &mut self,
                    __lr_production: __lr::Production,
                    __lr_handle: __lr::Handle<'_>,
                ) -> __lr::Result<(), #error> {
                    __lr::Actions::reduce_to(self, &__LR_LANGUAGE.tables, __lr_production, __lr_handle).2
                }

                #[inline(always)]
                fn reduce_to(
                    &mut self,
                    _: &__lr::Tables,
                    __lr_production: __lr::Production,
                    __lr_handle: __lr::Handle<'_>,
                ) -> __lr::Reduced<#error> {
                    #reduce
                }

                #[inline(always)]
                fn ignores_idle(&self) -> __lr::bool {
                    true
                }

                #[inline]
                fn discard(&mut self, __lr_stack: __lr::usize) {
                    match __lr_stack {
                        #(#indices => { self.#stacks.pop(); })*
                        _ => {}
                    }
                }

                #[inline]
                fn take_errok(&mut self) -> __lr::bool {
                    self.signals.take_errok()
                }

                #[inline]
                fn take_failed_at(&mut self) -> __lr::Option<__lr::Span> {
                    self.signals.take_failed_at()
                }
            }
        }
    }

    /// A function that takes the action's bindings, spans and params, and runs its block.
    fn action(&self, id: ActionId, action: &Action) -> TokenStream {
        let (name, lints) = (action_name(id), &action.lints);
        let (ty, failure) = (self.types.get(action.ty), &self.failure);
        let mut inputs = TokenStream::new();
        for (pattern, ty) in &action.bindings {
            let ty = self.types.get(*ty);
            inputs.extend(quote!(#pattern: #ty,));
        }
        let mut macros = TokenStream::new();
        if !action.spans.is_empty() {
            let spans: Vec<_> = (0..action.spans.len())
                .map(|index| format_ident!("__lr_span{index}"))
                .collect();
            let arguments = &action.spans;
            inputs.extend(quote!(#(#spans: __lr::Span,)*));
            macros.extend(quote!(
                macro_rules! span { #((#arguments) => { #spans.range() };)* }
            ));
        }
        let channels = self.channels(action);
        for channel in &channels {
            let parameter = &channel.parameter;
            inputs.extend(quote!(#parameter,));
            macros.extend(channel.macros.clone());
        }
        let mut unread: Vec<_> = action.spans.iter().flatten().collect();
        for (index, Param { name, .. }) in self.params_seen_by(action) {
            let ty = &self.generics.params[index].lent;
            inputs.extend(quote!(#name: #ty,));
            unread.push(name);
        }
        // An `allow` is an error if the user forbids the lint, so add it only where clippy objects.
        let count = action.bindings.len()
            + action.spans.len()
            + channels.len()
            + self.params_seen_by(action).count();
        let allow = (count > 7).then(|| quote!(#[allow(clippy::too_many_arguments)]));
        // With the span of the user's own braces, `unused_braces` would fire.
        let mut body = Group::new(Delimiter::Brace, action.body.stream());
        body.set_span(Span::call_site().located_at(action.body.span()));
        let body = self.checked_for_no_value(action, body);
        // PERF: with a `Result` from every action, the Python example takes about a tenth longer to
        // compile.
        let (output, value) = if action.may_fail {
            // Without the `if`, an action that never returns would make the `Ok` unreachable code.
            (
                quote!(__lr::Result<#ty, #failure>),
                quote!(__lr::Ok(if true #body else { __lr::never() })),
            )
        } else {
            (quote!(#ty), quote!(#body))
        };
        quote! {
            #allow
            #lints
            #[inline]
            fn #name(#inputs) -> #output {
                #macros
                #(let _ = &#unread;)*
                #value
            }
        }
    }

    /// Where a rule has no type, rustc would say only that it expected `()`, and suggest a `;`.
    fn checked_for_no_value(&self, action: &Action, body: Group) -> TokenStream {
        let is_unit = matches!(self.semantics.types[action.ty.index()], Type::Unit);
        let last = is_unit.then(|| body.stream().into_iter().last()).flatten();
        if last.is_none_or(|last| is_punct(&last, ';')) {
            return quote!(#body);
        }
        let check = Ident::new("in_untyped_rule", body.span());
        quote!({ __lr::ActionValue(if true #body else { __lr::never() }).#check() })
    }

    /// The params that no binding of the action shadows, each with its index.
    pub(super) fn params_seen_by(&self, action: &Action) -> impl Iterator<Item = (usize, &Param)> {
        self.header
            .params
            .iter()
            .enumerate()
            .filter(|(_, param)| !action.variables.contains(&param.name))
    }
}

pub(super) fn action_name(id: ActionId) -> Ident {
    format_ident!("action{}", id.index())
}
