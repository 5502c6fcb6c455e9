//! Turns a page of the manual into the text of a rustdoc page.
//!
//! The pages link to each other as files, as in `lexer.md#modes`. rustdoc needs paths of modules.

use std::path::PathBuf;
use std::{env, fs};

use proc_macro2::TokenStream;
use quote::quote;
use syn::LitStr;

/// A string literal with the page that `input` names, from `docs/` in the crate being documented.
pub fn page(input: TokenStream) -> syn::Result<TokenStream> {
    let name: LitStr = syn::parse2(input)?;
    let root = PathBuf::from(env::var_os("CARGO_MANIFEST_DIR").unwrap_or_default());
    let read = |folder: &str| fs::read_to_string(root.join(folder).join(name.value()));
    // `docs` is a symbolic link in a checkout, and Git on Windows may not have made it.
    let text = read("docs")
        .or_else(|_| read("../docs"))
        .map_err(|error| syn::Error::new(name.span(), format!("cannot read this page: {error}")))?;
    let text = with_rustdoc_links(&text);
    Ok(quote!(#text))
}

/// Points each link to a page at its module. rustdoc has no copy of the repository's other files,
/// so a link to one of them becomes plain text, and a picture is left out.
fn with_rustdoc_links(page: &str) -> String {
    let mut result = String::new();
    let mut rest = page;
    while let Some((before, after)) = rest.split_once("](") {
        result += before;
        let (target, after_link) = after.split_once(')').unwrap_or_default();
        let (file, _) = target.split_once('#').unwrap_or((target, ""));
        rest = after_link;
        if let (true, Some(open)) = (file.starts_with("../"), result.rfind('[')) {
            result.remove(open);
        } else if let (true, Some(open)) = (file.ends_with(".png"), result.rfind("![")) {
            result.truncate(open);
        } else if let Some(name) = file.strip_suffix(".md").filter(|name| !name.contains('/')) {
            let (module, anchor) = (name.replace('-', "_"), &target[file.len()..]);
            result += &format!("](crate::guide::{module}{anchor})");
        } else {
            result += "](";
            rest = after;
        }
    }
    result + rest
}

#[cfg(test)]
mod tests {
    use super::with_rustdoc_links;

    #[test]
    fn links_to_files_are_rewritten() {
        let page = "[a](grammar-files.md#ebnf), [b](glr.md), [`c`](../examples/c.rs).![d](d.png)";
        assert_eq!(
            with_rustdoc_links(page),
            "[a](crate::guide::grammar_files#ebnf), [b](crate::guide::glr), `c`."
        );
    }

    #[test]
    fn other_links_and_code_are_kept() {
        let page = r#"[a](#modes) [b](https://example.org/b.md) r"[0-9](\.[0-9])?" x[0]("#;
        assert_eq!(with_rustdoc_links(page), page);
    }
}
