//! `#[cfg]` inside a grammar.
//!
//! Only rustc knows which predicates hold. So a grammar that has any is expanded in two steps. The
//! first gathers the predicates, and expands to a question:
//!
//! ```text
//! #[configured_grammar((lr_runtime) …the grammar…)]
//! #[cfg_attr(unix, doc = "unix")]
//! #[cfg_attr(feature = "x", doc = "feature=\"x\"")]
//! const _: () = ();
//! ```
//!
//! rustc resolves every `cfg_attr` before it calls the attribute macro, which finds a `doc` for
//! each predicate that holds, and builds the parser.

use proc_macro2::{Literal, TokenStream, TokenTree};
use quote::quote;

pub(crate) enum Cfg {
    /// The first step: the predicates so far, with their keys.
    Gathering(Vec<(String, TokenStream)>),
    /// The second step: the keys of the predicates that hold.
    Known(Vec<String>),
}

impl Cfg {
    /// The answer, from what rustc has left of the question's item.
    pub(crate) fn from_item(item: TokenStream) -> Self {
        let key = |tree| match tree {
            TokenTree::Group(attribute) => Some(attribute.stream().into_iter().last()?.to_string()),
            _ => None,
        };
        Self::Known(item.into_iter().filter_map(key).collect())
    }

    /// In the first step every predicate holds, so that every `%include` is searched for more.
    pub(crate) fn holds(&mut self, predicate: &TokenStream) -> bool {
        let key = key(predicate).to_string();
        match self {
            Self::Known(keys) => keys.contains(&key),
            Self::Gathering(all) => {
                if all.iter().all(|(known, _)| *known != key) {
                    all.push((key, predicate.clone()));
                }
                true
            }
        }
    }

    /// The expansion of the first step, if the grammar has a predicate.
    pub(crate) fn question(
        &self,
        runtime: &TokenStream,
        grammar: &TokenStream,
    ) -> Option<TokenStream> {
        let Self::Gathering(all) = self else {
            return None;
        };
        let predicates = all.iter().map(|(_, predicate)| predicate);
        let keys = predicates.clone().map(key);
        (!all.is_empty()).then(|| {
            quote! {
                #[#runtime::__private::configured_grammar((#runtime) #grammar)]
                #(#[cfg_attr(all(#predicates), doc = #keys)])*
                const _: () = ();
            }
        })
    }
}

/// The text of a predicate, token by token: the spaces that printing a stream puts in may differ
/// between the two steps.
fn key(predicate: &TokenStream) -> Literal {
    fn spell(tokens: TokenStream) -> String {
        let spell_tree = |tree| match tree {
            TokenTree::Group(group) => format!("({})", spell(group.stream())),
            _ => tree.to_string(),
        };
        tokens.into_iter().map(spell_tree).collect()
    }
    Literal::string(&spell(predicate.clone()))
}
