//! The expansion for rust-analyzer, which a build never sees.
//!
//! rust-analyzer knows nothing of grammars. To answer a request inside a macro it follows the token
//! under the cursor into the expansion, by its span, and answers for the Rust that it finds there.
//! So this expansion has three parts:
//!
//! 1. `names`: a constant for each rule and token, and a path to it for each use.
//! 2. `code`: the actions and other Rust of the grammar, with no name of ours in scope.
//! 3. The parser's own items, with no tables or actions, for the code that calls it.
//!
//! The order matters. To complete a name, rust-analyzer expands the macro a second time with a
//! made-up word at the cursor, and looks for the same offset in both expansions. That word is an
//! undefined name, so all that depends on the grammar being right must come after the user's
//! tokens.

mod code;
mod names;

use proc_macro2::{Ident, Span, TokenStream, TokenTree};
use quote::{quote, quote_spanned};

use super::Emitter;
use super::types::regroup;

/// The program that is running the macro.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Host {
    Compiler,
    Editor,
}

impl Host {
    /// By the name of the program: `rust-analyzer`, or its `rust-analyzer-proc-macro-srv`.
    /// `#[cfg(rust_analyzer)]` would tell too, but only after both expansions had been made.
    pub(crate) fn current() -> Self {
        let program = std::env::current_exe().unwrap_or_default();
        let name = program.file_name().unwrap_or_default();
        if name.to_string_lossy().starts_with("rust-analyzer") {
            Self::Editor
        } else {
            Self::Compiler
        }
    }
}

impl Emitter<'_> {
    /// `parser` is the expansion that a build would get for a faulty grammar.
    pub(super) fn for_editor(&self, parser: TokenStream, is_sound: bool) -> TokenStream {
        let (names, code) = (self.names(), self.code(is_sound));
        // A hover on the parser's functions shows their paths as they are written.
        let shorten = |name: &Ident| (name == "__lr").then(|| quote_spanned!(name.span()=> lr));
        let parser = replace_names(parser, &shorten);
        quote!(#names #code #parser)
    }

    /// With the macro's span, so that the name in the header does not lead to what is given it.
    fn parser_name(&self) -> Ident {
        let mut name = self.header.name.clone();
        name.set_span(Span::call_site());
        name
    }
}

/// `tokens`, with what `replace` gives in place of each name for which it gives anything.
fn replace_names(
    tokens: TokenStream,
    replace: &dyn Fn(&Ident) -> Option<TokenStream>,
) -> TokenStream {
    let mut replaced = Vec::new();
    for tree in tokens {
        match &tree {
            TokenTree::Group(group) => {
                replaced.push(regroup(group, replace_names(group.stream(), replace)));
            }
            TokenTree::Ident(name) => match replace(name) {
                Some(tokens) => replaced.extend(tokens),
                None => replaced.push(tree),
            },
            _ => replaced.push(tree),
        }
    }
    replaced.into_iter().collect()
}
