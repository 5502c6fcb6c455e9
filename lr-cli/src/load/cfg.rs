//! `--cfg`, and the predicates of `#[cfg(…)]` that it decides.

use lr_core::syntax::is_punct;
use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// `name` or `name = "value"`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CfgOption {
    name: String,
    value: Option<String>,
}

impl CfgOption {
    /// As rustc's `--cfg`. The quotes around a value may be missing, since a shell takes them away.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        let (name, value) = match text.split_once('=') {
            Some((name, value)) => (name.trim(), Some(value.trim().trim_matches('"').to_owned())),
            None => (text.trim(), None),
        };
        if name.is_empty() || !name.chars().all(|it| it == '_' || it.is_alphanumeric()) {
            return Err("write a name, as in `unix`, or a name and a value, as in `feature=extra`");
        }
        let name = name.to_owned();
        Ok(Self { name, value })
    }
}

/// Whether `predicate` holds when just `options` are set, or `None` if it is malformed. The reader
/// has limited how deep its brackets nest.
pub fn holds(predicate: &TokenStream, options: &[CfgOption]) -> Option<bool> {
    match evaluate_list(predicate.clone(), options)?[..] {
        [only] => Some(only),
        _ => None,
    }
}

fn evaluate_list(list: TokenStream, options: &[CfgOption]) -> Option<Vec<bool>> {
    let trees: Vec<_> = list.into_iter().collect();
    let predicates = trees.split_inclusive(|tree| is_punct(tree, ','));
    let evaluate = |trees: &[TokenTree]| match trees {
        [predicate @ .., comma] if is_punct(comma, ',') => evaluate(predicate, options),
        predicate => evaluate(predicate, options),
    };
    predicates.map(evaluate).collect()
}

fn evaluate(predicate: &[TokenTree], options: &[CfgOption]) -> Option<bool> {
    let [TokenTree::Ident(name), rest @ ..] = predicate else {
        return None;
    };
    let name = name.to_string();
    match rest {
        [] => Some(name == "true" || options.contains(&CfgOption { name, value: None })),
        [equals, TokenTree::Literal(value)] if is_punct(equals, '=') => {
            let value = Some(
                syn::parse_str::<syn::LitStr>(&value.to_string())
                    .ok()?
                    .value(),
            );
            Some(options.contains(&CfgOption { name, value }))
        }
        [TokenTree::Group(list)] if list.delimiter() == Delimiter::Parenthesis => {
            match (&*name, &evaluate_list(list.stream(), options)?[..]) {
                ("all", values) => Some(!values.contains(&false)),
                ("any", values) => Some(values.contains(&true)),
                ("not", [value]) => Some(!value),
                _ => None,
            }
        }
        _ => None,
    }
}
