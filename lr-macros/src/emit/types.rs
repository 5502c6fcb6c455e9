//! The Rust for the types of values.

use std::cell::OnceCell;

use lr_core::ids::TypeId;
use lr_core::lower::semantics::Type;
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};
use quote::quote;

/// Types that cannot hide an elided lifetime, and so need no `Elided<…>` around them.
const PLAIN_NAMES: &str = "bool char f32 f64 i8 i16 i32 i64 i128 isize u8 u16 u32 u64 u128 usize \
    Box Option Range String Vec";

pub(super) struct Types<'a> {
    types: &'a [Type],
    /// `str`, or `[u8]` under `%bytes`.
    text: TokenStream,
    /// The Rust for each type, made on demand: a term's type may be huge, or wrong, where nobody
    /// uses its value.
    rendered: Vec<OnceCell<TokenStream>>,
}

impl<'a> Types<'a> {
    pub(super) fn new(types: &'a [Type], text: TokenStream) -> Self {
        Self {
            types,
            text,
            rendered: vec![OnceCell::new(); types.len()],
        }
    }

    pub(super) fn get(&self, id: TypeId) -> &TokenStream {
        self.rendered[id.index()].get_or_init(|| match &self.types[id.index()] {
            Type::Unit => quote!(()),
            Type::Text => {
                let text = &self.text;
                quote!(&'input #text)
            }
            Type::Range => quote!(__lr::Range<__lr::usize>),
            Type::Span => quote!(__lr::Span),
            Type::Declared { tokens, params } if params.is_empty() => borrowing_input(tokens),
            Type::Declared { tokens, params } => {
                borrowing_input(&self.substitute(tokens.clone(), params))
            }
            Type::List(item) => {
                let item = self.get(*item);
                quote!(__lr::Vec<#item>)
            }
            Type::Option(inner) => {
                let inner = self.get(*inner);
                quote!(__lr::Option<#inner>)
            }
            Type::Tuple(fields) => {
                let fields = fields.iter().map(|&field| self.get(field));
                quote!((#(#fields,)*))
            }
        })
    }

    /// Puts the type of its argument for each parameter of a rule, but not in `a::X` or `'X`.
    fn substitute(&self, tokens: TokenStream, params: &[(String, TypeId)]) -> TokenStream {
        let mut after_path_or_tick = false;
        let replace = |tree: TokenTree| {
            let qualified = std::mem::replace(
                &mut after_path_or_tick,
                matches!(&tree, TokenTree::Punct(punct) if matches!(punct.as_char(), ':' | '\'')),
            );
            match &tree {
                TokenTree::Group(group) => regroup(group, self.substitute(group.stream(), params)),
                TokenTree::Ident(ident) if !qualified => {
                    let param = params.iter().find(|(name, _)| ident == name);
                    param.map_or(tree, |&(_, ty)| {
                        Group::new(Delimiter::None, self.get(ty).clone()).into()
                    })
                }
                _ => tree,
            }
        };
        tokens.into_iter().map(replace).collect()
    }
}

/// The user's type, with every elided lifetime meaning `'input`.
pub(super) fn borrowing_input(ty: &TokenStream) -> TokenStream {
    let text = ty.to_string();
    let mut words = text
        .split([' ', '<', '>', '(', ')', ','])
        .filter(|word| !word.is_empty());
    if words.all(|word| PLAIN_NAMES.split_whitespace().any(|plain| plain == word)) {
        ty.clone()
    } else {
        quote!(__lr::Elided<fn(&'input ()) -> #ty>)
    }
}

/// `group` with other contents.
pub(super) fn regroup(group: &Group, contents: TokenStream) -> TokenTree {
    let mut rebuilt = Group::new(group.delimiter(), contents);
    rebuilt.set_span(group.span());
    rebuilt.into()
}
