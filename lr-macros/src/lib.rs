//! The procedural macro behind `lr_runtime::grammar!`. It has lr-core build the tables, and writes
//! them and the user's actions as Rust.
//!
//! **This crate is internal.** To write a parser, depend on `lr-runtime`.

mod cfg;
mod emit;
mod files;
mod guide;
mod report;

use lr_core::ast::File;
use lr_core::compile::{self, Compiled};
use lr_core::diagnostic::Diagnostic;
use lr_core::lower::Fault;
use lr_core::source::Sources;
use lr_core::syntax;
use proc_macro2::{TokenStream, TokenTree};

use cfg::Cfg;
use emit::Host;

/// Takes the path of lr-runtime in parentheses, then a grammar.
#[doc(hidden)]
#[proc_macro]
pub fn grammar(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    split_and_expand(input, Cfg::Gathering(Vec::new()))
}

/// The second step for a grammar that has `#[cfg]`. Its arguments are those of [`grammar!`].
#[doc(hidden)]
#[proc_macro_attribute]
pub fn configured_grammar(
    input: proc_macro::TokenStream,
    item: proc_macro::TokenStream,
) -> proc_macro::TokenStream {
    split_and_expand(input, Cfg::from_item(item.into()))
}

/// Takes the name of a file in `docs/`, and gives its text for `lr_runtime::guide`.
#[doc(hidden)]
#[proc_macro]
pub fn guide_page(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    let page = guide::page(input.into());
    page.unwrap_or_else(syn::Error::into_compile_error).into()
}

fn split_and_expand(input: proc_macro::TokenStream, cfg: Cfg) -> proc_macro::TokenStream {
    let mut trees = input.into_iter();
    let runtime = TokenStream::from(trees.by_ref().take(1).collect::<proc_macro::TokenStream>());
    let runtime = match runtime.into_iter().next() {
        Some(TokenTree::Group(group)) => group.stream(),
        _ => TokenStream::new(),
    };
    expand(
        &runtime,
        trees.collect::<proc_macro::TokenStream>().into(),
        cfg,
    )
    .into()
}

fn expand(runtime: &TokenStream, input: TokenStream, cfg: Cfg) -> TokenStream {
    let mut sources = Sources::default();
    let mut files = files::Files::new(cfg);
    let (file, faults) = syntax::read_tokens(input.clone(), &mut sources, &mut files);
    let question = files.cfg.question(runtime, &input);
    let diagnostics = faults.into_iter().map(Diagnostic::from).collect();
    if Host::current() == Host::Editor {
        return expand_for_editor(runtime, &file, diagnostics, &sources, question.is_some());
    }
    if let Some(question) = question {
        return question;
    }
    let mut compiled = compile::compile(&file, diagnostics);
    require_what_a_file_may_omit(&file, &mut compiled);

    let mut output = report::diagnostics(&compiled.diagnostics, &sources);
    output.extend(files.dependencies(runtime));
    output.extend(emit::parser(
        runtime,
        &file,
        &compiled,
        &sources,
        Host::Compiler,
    ));
    output
}

/// An editor expands the macro at every key, so this builds no tables: conflicts and warnings wait
/// for `cargo check`. Every `#[cfg]` counts as true, so that a rename reaches all of the grammar.
/// That may define a rule twice, so a grammar that `has_cfg` shows only the reader's errors.
fn expand_for_editor(
    runtime: &TokenStream,
    file: &File,
    diagnostics: Vec<Diagnostic>,
    sources: &Sources,
    has_cfg: bool,
) -> TokenStream {
    let from_reader = diagnostics.len();
    let mut compiled = compile::check(file, diagnostics);
    require_what_a_file_may_omit(file, &mut compiled);
    let mut output = emit::parser(runtime, file, &compiled, sources, Host::Editor);
    let mut errors = compiled.diagnostics;
    if has_cfg {
        errors.truncate(from_reader);
    }
    errors.retain(Diagnostic::is_error);
    output.extend(report::diagnostics(&errors, sources));
    output
}

/// `lr` works on a grammar with no header and no patterns for its tokens, but a parser needs both.
fn require_what_a_file_may_omit(file: &File, compiled: &mut Compiled) {
    let Compiled {
        lowered,
        diagnostics,
        packed,
        ..
    } = compiled;
    if file.incomplete {
        return;
    }
    if file.header.is_none() {
        diagnostics.insert(0, Fault::NoHeader.into());
    }
    let undefined = lowered
        .undefined_tokens
        .iter()
        .map(|&id| lowered.grammar.terminal(id));
    if let Some(first) = undefined.clone().next() {
        let names = undefined.map(|terminal| terminal.name.clone()).collect();
        let external = file.external.is_some();
        diagnostics.push(
            Fault::TokensWithoutPattern {
                names,
                place: first.place,
                external,
            }
            .into(),
        );
        *packed = None;
    }
}
