//! For each production, the code that takes its values off the stacks and puts its own there.

use lr_core::grammar::{Production, Symbol};
use lr_core::ids::{StackId, TerminalId};
use lr_core::lower::semantics::{Call, Recipe, Semantics, SymbolRange, Value};
use lr_core::source::Place;
use proc_macro2::{Ident, Literal, Span, TokenStream};
use quote::{ToTokens, format_ident, quote, quote_spanned};

use super::Emitter;
use super::actions::action_name;

/// The time to compile a function grows faster than its length, so a long `match` is cut up, and the
/// parts are called through a table. This macro is built in the profile of the user's crate.
///
/// PERF: an optimised build of PostgreSQL's grammar takes 10 s with a function for each production,
/// and 13 s with one for each thousand. Unoptimised, it is the number of functions that costs time.
const PRODUCTIONS_PER_FUNCTION: usize = if cfg!(debug_assertions) { 128 } else { 1 };

/// A grammar with more productions does not have its reductions inlined into the driver's loop.
///
/// PERF: inlined, Java's 600 would run a tenth faster, and take some six times as long to optimise.
const MAX_INLINED_PRODUCTIONS: usize = 128;

impl Emitter<'_> {
    /// The body of `Actions::reduce_to`. The functions that they call are added to `functions`.
    pub(super) fn reduce(&self, functions: &mut TokenStream) -> TokenStream {
        // The tables have one more production if a rule mentions the end of input.
        let mentions_end = self.grammar.first_use_of_end().is_some();
        let count = self.grammar.productions.len() + usize::from(mentions_end);
        let failure = &self.failure;
        if count <= MAX_INLINED_PRODUCTIONS {
            let arms = self.arms_of(0..count, true);
            functions.extend(quote! {
                #[cfg_attr(not(debug_assertions), inline(always))]
                fn reduce_any(&mut self, __lr_index: __lr::usize, __lr_handle: __lr::Handle<'_>) -> __lr::Reduced<#failure> {
                    match __lr_index { #arms }
                }
            });
            return quote! {
                let (__lr_length, __lr_rule, __lr_result) = self.reduce_any(__lr_production.index(), __lr_handle);
                (__lr_length, __lr_rule, __lr_result.map_err(__lr::From::from))
            };
        }
        let mut names = Vec::new();
        for first in (0..count).step_by(PRODUCTIONS_PER_FUNCTION) {
            let name = format_ident!("reduce{}", names.len());
            let arms = self.arms_of(first..count.min(first + PRODUCTIONS_PER_FUNCTION), false);
            functions.extend(quote! {
                fn #name(&mut self, __lr_index: __lr::usize, __lr_handle: __lr::Handle<'_>) -> __lr::Called<#failure> {
                    match __lr_index { #arms }
                }
            });
            names.push(name);
        }
        let parts = names.len();
        functions.extend(quote! {
            const REDUCTIONS: [fn(&mut Self, __lr::usize, __lr::Handle<'_>) -> __lr::Called<#failure>; #parts] =
                [#(Self::#names,)*];
        });
        quote! {
            let (__lr_index, __lr_parts) = (__lr_production.index(), &Self::REDUCTIONS);
            __lr::reduced(__lr_parts[__lr_index / #PRODUCTIONS_PER_FUNCTION](self, __lr_index, __lr_handle))
        }
    }

    /// A `match` arm for each of these productions.
    fn arms_of(&self, indices: std::ops::Range<usize>, is_inlined: bool) -> TokenStream {
        let mut arms = TokenStream::new();
        for index in indices.clone() {
            let Some(production) = self.grammar.productions.get(index) else {
                let rule = self.grammar.nonterminals.len();
                let value = Shape {
                    length: 0,
                    rule,
                    is_inlined,
                }
                .with(None);
                arms.extend(quote!(_ => #value,));
                break;
            };
            let (length, rule) = (production.rhs.len(), production.lhs.index());
            let reduction = Reduction {
                emitter: self,
                production,
                recipe: &self.semantics.recipes[index],
                shape: Shape {
                    length,
                    rule,
                    is_inlined,
                },
            };
            let code = reduction.code();
            let pattern = if index + 1 == indices.end {
                quote!(_)
            } else {
                Literal::usize_unsuffixed(index).into_token_stream()
            };
            arms.extend(quote!(#pattern => { #code }));
        }
        arms
    }
}

/// What an arm tells the driver of its production.
#[derive(Clone, Copy)]
struct Shape {
    length: usize,
    rule: usize,
    is_inlined: bool,
}

impl Shape {
    /// The value of the arm: a `Reduced` if it is inlined, and else a `Called`. Only an action that
    /// may fail has a `result`.
    fn with(self, result: Option<TokenStream>) -> TokenStream {
        let [length, rule] = [self.length, self.rule].map(Literal::usize_unsuffixed);
        let both = Literal::u64_unsuffixed((self.length as u64) << 32 | self.rule as u64);
        match (self.is_inlined, result) {
            (true, Some(result)) => quote!((#length, #rule, #result)),
            (true, None) => quote!((#length, #rule, __lr::Ok(()))),
            (false, Some(result)) => quote!((#both, __lr::boxed(#result))),
            (false, None) => quote!((#both, __lr::None)),
        }
    }
}

struct Reduction<'a> {
    emitter: &'a Emitter<'a>,
    production: &'a Production,
    recipe: &'a Recipe,
    shape: Shape,
}

impl Reduction<'_> {
    /// Statements that pop the handle's values, run its actions, push its value and give a
    /// `Result`. A value that is passed on, and is already on the right stack, is not popped at
    /// all.
    fn code(&self) -> TokenStream {
        let Recipe {
            calls,
            result,
            place,
        } = self.recipe;
        let own_stack = self.stack_of(Symbol::Nonterminal(self.production.lhs));
        let stack = own_stack.map(|stack| &self.emitter.stacks[stack.index()]);
        let stays = match result {
            Value::Symbol(position) => Some(*position),
            Value::Appended(list, _) if **list == Value::Symbol(0) => Some(0),
            _ => None,
        };
        let stays = stays.filter(|&position| {
            let first_on_stack = self
                .production
                .rhs
                .iter()
                .position(|&s| self.stack_of(s) == own_stack);
            first_on_stack == Some(position)
        });

        let mut code = self.depth_checks();
        for (position, &symbol) in self.production.rhs.iter().enumerate().rev() {
            if let Some(stack) = self.stack_of(symbol).filter(|_| stays != Some(position)) {
                let (variable, stack) = (
                    symbol_variable(position),
                    &self.emitter.stacks[stack.index()],
                );
                code.extend(quote!(let #variable = __lr::pop(&mut self.#stack);));
            }
        }
        // The last call, if it is the production's own action and not that of an inlined rule.
        let own_call = calls.len().checked_sub(1).filter(|&last| {
            *result == Value::Called(last) && {
                let Semantics {
                    stacks, actions, ..
                } = self.emitter.semantics;
                let ty = actions[calls[last].action.index()].ty;
                calls[last].covers.count == self.production.rhs.len()
                    && own_stack.is_none_or(|stack| stacks[stack.index()] == ty)
            }
        });
        for (index, call) in calls[..own_call.unwrap_or(calls.len())].iter().enumerate() {
            let (variable, value) = (call_variable(index), self.call(call));
            if !self.may_fail(call) {
                code.extend(quote!(let #variable = #value;));
                continue;
            }
            let span = self.span(call.covers);
            let failure = self.checked(Some(quote!(self.signals.fail(__lr_error, #span))));
            let failure = self.shape.with(failure);
            // Recovery may go on, and expects all the values of the production to be gone.
            let staying = stack.filter(|_| stays.is_some()).into_iter();
            code.extend(quote! {
                let #variable = match #value {
                    __lr::Ok(__lr_value) => __lr_value,
                    __lr::Err(__lr_error) => {
                        #(self.#staying.pop();)*
                        return #failure;
                    }
                };
            });
        }
        // The statements that push the value, and then the result if the last of them may fail.
        let (statements, result) = match (own_call.map(|last| &calls[last]), stack, result) {
            (Some(call), ..) => match (self.call(call), stack, self.may_fail(call)) {
                (result, Some(stack), true) => (
                    quote!(),
                    Some(quote!(__lr::keep(#result, &mut self.#stack))),
                ),
                (result, None, true) => (quote!(), Some(result)),
                (value, Some(stack), false) => {
                    (quote!(__lr::push(&mut self.#stack, #value);), None)
                }
                (unit, None, false) => (quote!(let () = #unit;), None),
            },
            (None, Some(stack), Value::Appended(_, item)) if stays.is_some() => {
                let item = self.located(item, *place);
                (quote!(__lr::append(&mut self.#stack, #item);), None)
            }
            (None, Some(stack), _) if stays.is_none() => {
                let value = self.passed_on(result, *place);
                let ty = own_stack.map(|stack| self.emitter.semantics.stacks[stack.index()]);
                let ty = ty.map(|ty| self.emitter.types.get(ty));
                // With the type named here, a mismatch is not blamed on a call of `push`.
                let push =
                    quote!(let __lr_value: #ty = #value; __lr::push(&mut self.#stack, __lr_value););
                (push, None)
            }
            _ => (quote!(), None),
        };
        code.extend(statements);
        code.extend(self.shape.with(self.checked(result)));
        code
    }

    /// One test for each stack that has several of the handle's values. Only an optimiser gains by it.
    fn depth_checks(&self) -> TokenStream {
        let mut code = TokenStream::new();
        if cfg!(debug_assertions) {
            return code;
        }
        let stacks = Vec::from_iter(
            self.production
                .rhs
                .iter()
                .filter_map(|&it| self.stack_of(it)),
        );
        for (index, stack) in stacks.iter().enumerate() {
            let count = stacks.iter().filter(|&other| other == stack).count();
            if count > 1 && !stacks[..index].contains(stack) {
                let stack = &self.emitter.stacks[stack.index()];
                code.extend(quote!(__lr::holds(&self.#stack, #count);));
            }
        }
        code
    }

    fn stack_of(&self, symbol: Symbol) -> Option<StackId> {
        self.emitter.semantics.storage.stack_of(symbol)
    }

    fn may_fail(&self, call: &Call) -> bool {
        self.emitter.semantics.actions[call.action.index()].may_fail
    }

    fn call(&self, call: &Call) -> TokenStream {
        let action = &self.emitter.semantics.actions[call.action.index()];
        let mut arguments = TokenStream::new();
        for argument in &call.arguments {
            let argument = self.located(argument, self.recipe.place);
            arguments.extend(quote!(#argument,));
        }
        arguments.extend(self.emitter.last_arguments(action));
        let name = action_name(call.action);
        quote!(Self::#name(#arguments))
    }

    /// `result`, or else the first error that an action of the production has reported.
    fn checked(&self, result: Option<TokenStream>) -> Option<TokenStream> {
        let actions = &self.emitter.semantics.actions;
        let reports = |call: &Call| actions[call.action.index()].report_at;
        if !self.recipe.calls.iter().any(reports) {
            return result;
        }
        let result = result.unwrap_or(quote!(__lr::Ok(())));
        Some(quote! {{
            let __lr_result = #result;
            self.reports.check(__lr_result, &mut self.signals)
        }})
    }

    /// The value of an alternative with no action. An expression with a token at each end of
    /// `place` makes rustc underline all of it: its first token alone is often a literal, which
    /// would seem to be the value of the wrong type.
    fn passed_on(&self, value: &Value, place: Place) -> TokenStream {
        let located = self.located(value, place);
        let ends = self.emitter.sources.spans(place);
        let (Value::Symbol(_) | Value::Text(_), Some((_, last))) = (value, ends) else {
            return located;
        };
        let mut code = quote_spanned!(self.emitter.span_at(place)=> (#located,));
        code.extend(quote_spanned!(Span::call_site().located_at(last)=> .0));
        code
    }

    /// The expression for a value, with spans that make rustc point at `place` if its type is
    /// wrong.
    fn located(&self, value: &Value, place: Place) -> TokenStream {
        let span = self.emitter.span_at(place);
        let respan = |mut tree: proc_macro2::TokenTree| {
            tree.set_span(span);
            tree
        };
        self.value_at(value, place)
            .into_iter()
            .map(respan)
            .collect()
    }

    fn value_at(&self, value: &Value, place: Place) -> TokenStream {
        match value {
            Value::Unit => quote!(()),
            Value::Symbol(position) => symbol_variable(*position).into_token_stream(),
            Value::Called(index) => call_variable(*index).into_token_stream(),
            Value::Field { symbol, field } => {
                let (variable, field) =
                    (symbol_variable(*symbol), Literal::usize_unsuffixed(*field));
                quote!(#variable.#field)
            }
            Value::Text(position) => {
                let depth = self.depth(*position);
                quote!(__lr_handle.text(#depth, self.text))
            }
            Value::CaselessText(position, terminal) => {
                let (depth, spelling) = (self.depth(*position), self.spelling(*terminal));
                quote!(__lr_handle.text_or(#depth, self.text, #spelling))
            }
            Value::Spelling(terminal) => self.spelling(*terminal),
            Value::Span(range) => self.span(*range),
            Value::Range(range) => {
                let span = self.span(*range);
                quote!(#span.range())
            }
            Value::None => quote!(__lr::None),
            Value::Some(inner) => {
                let inner = self.located(inner, place);
                quote!(__lr::Some(#inner))
            }
            Value::Tuple(fields) => {
                let fields = fields.iter().map(|field| self.located(field, place));
                quote!((#(#fields,)*))
            }
            Value::EmptyList => quote!(__lr::Vec::new()),
            Value::Appended(list, item) if **list == Value::EmptyList => {
                let item = self.located(item, place);
                quote!(__lr::first(#item))
            }
            Value::Appended(list, item) => {
                let (list, item) = (self.located(list, place), self.located(item, place));
                quote!(__lr::appended(#list, #item))
            }
            Value::Typed(inner, ty, place) => {
                let (inner, ty) = (self.located(inner, *place), self.emitter.types.get(*ty));
                quote_spanned!(self.emitter.span_at(*place)=> { let __lr_value: #ty = #inner; __lr_value })
            }
        }
    }

    /// How far below the top of the stack the symbol at `position` is. The last has depth 1.
    fn depth(&self, position: usize) -> usize {
        self.production.rhs.len() - position
    }

    fn span(&self, SymbolRange { start, count }: SymbolRange) -> TokenStream {
        let depth = self.depth(start);
        quote!(__lr_handle.span(#depth, #count))
    }

    fn spelling(&self, terminal: TerminalId) -> TokenStream {
        let literal = &self.emitter.grammar.terminal(terminal).literal;
        self.emitter
            .text_literal(literal.as_deref().unwrap_or_default())
    }
}

fn symbol_variable(position: usize) -> Ident {
    format_ident!("__lr_symbol{position}")
}

fn call_variable(index: usize) -> Ident {
    format_ident!("__lr_call{index}")
}
