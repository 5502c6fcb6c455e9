//! The types of the grammar's params, with a name for each lifetime that they elide.

use lr_core::syntax::is_punct;
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::{ToTokens, quote, quote_spanned};
use syn::Lifetime;

use super::types::regroup;

pub(super) struct ParamType {
    /// The type of the field that holds the param.
    pub(super) stored: TokenStream,
    /// The type of an action's argument: a `&mut` is borrowed again for each call.
    pub(super) lent: TokenStream,
    /// Where rustc should point if the type is not `Copy`.
    span: Span,
    pub(super) is_mutable_reference: bool,
    /// The name made up for the lifetime of that `&mut`.
    pub(super) borrow: Option<Lifetime>,
}

impl ParamType {
    /// The argument for an action, from the `field` that holds the param.
    pub(super) fn lend(&self, field: TokenStream) -> TokenStream {
        if self.is_mutable_reference {
            return field;
        }
        let field = field.into_iter().map(|mut tree| {
            tree.set_span(self.span);
            tree
        });
        quote_spanned!(self.span=> __lr::copy_param(&#(#field)*))
    }

    /// Adds to `elided` a made-up name for each lifetime that `ty` elides.
    pub(super) fn new(ty: &TokenStream, elided: &mut Vec<Lifetime>) -> Self {
        let mut trees: Vec<_> = ty.clone().into_iter().collect();
        while let [TokenTree::Group(fragment)] = &trees[..]
            && fragment.delimiter() == Delimiter::None
        {
            trees = fragment.stream().into_iter().collect();
        }
        // The name for lifetimes that a path hides, as `Names` may: see `Elided` in the runtime.
        let hidden = fresh(elided);
        let name = |trees: &[TokenTree], elided: &mut _| {
            name_lifetimes(trees.iter().cloned().collect(), elided)
        };
        let Some((reference, referent)) = split_mutable_reference(&trees) else {
            let named = name(&trees, elided);
            let at = trees.first().map_or_else(Span::call_site, TokenTree::span);
            let at = Span::call_site().located_at(at);
            return Self {
                stored: quote!(__lr::Elided<fn(&#hidden ()) -> #named>),
                span: at,
                lent: named,
                is_mutable_reference: false,
                borrow: None,
            };
        };
        let next = elided.len();
        let reference = name(reference, elided);
        let borrow = elided.get(next).cloned();
        let referent = name(referent, elided);
        Self {
            stored: quote!(__lr::Elided<fn(&#hidden ()) -> #reference #referent>),
            span: Span::call_site(),
            lent: quote!(&mut #referent),
            is_mutable_reference: true,
            borrow,
        }
    }
}

/// `&mut` or `&'a mut`, and what follows it.
fn split_mutable_reference(ty: &[TokenTree]) -> Option<(&[TokenTree], &[TokenTree])> {
    let length = if is_punct(ty.get(1)?, '\'') { 4 } else { 2 };
    let is_mutable = matches!(ty.get(length - 1)?, TokenTree::Ident(word) if word == "mut");
    (is_punct(&ty[0], '&') && is_mutable).then(|| ty.split_at(length))
}

fn fresh(names: &mut Vec<Lifetime>) -> Lifetime {
    let name = Lifetime::new(&format!("'param{}", names.len()), Span::call_site());
    names.push(name.clone());
    name
}

/// Gives each `&` and `'_` a named lifetime of its own. It stops at a function type such as
/// `Fn(&str)`, whose elided lifetimes belong to each call.
fn name_lifetimes(tokens: TokenStream, names: &mut Vec<Lifetime>) -> TokenStream {
    let mut named = TokenStream::new();
    let mut trees = tokens.into_iter().peekable();
    while let Some(tree) = trees.next() {
        match &tree {
            TokenTree::Ident(word)
                if matches!(&*word.to_string(), "fn" | "Fn" | "FnMut" | "FnOnce") =>
            {
                named.extend([tree]);
                named.extend(trees.by_ref());
            }
            TokenTree::Group(group) => {
                named.extend([regroup(group, name_lifetimes(group.stream(), names))])
            }
            _ if is_punct(&tree, '&') && !trees.peek().is_some_and(|next| is_punct(next, '\'')) => {
                named.extend([tree]);
                fresh(names).to_tokens(&mut named);
            }
            _ if is_punct(&tree, '\'')
                && trees.next_if(|next| next.to_string() == "_").is_some() =>
            {
                fresh(names).to_tokens(&mut named);
            }
            _ => named.extend([tree]),
        }
    }
    named
}
