//! Writes the Rust of a parser.
//!
//! The user's scope gains only the parser's name. All else is in an anonymous `const`, where the
//! actions still see that scope, so every name of ours there starts with `__lr` and every name of
//! the standard library comes through `__lr`, which is `lr_runtime::__private::prelude`. Our tokens
//! have the macro's spans, which keeps lints quiet about them, even where the user forbids one.

mod actions;
mod editor;
mod entries;
mod external;
mod generics;
mod kinds;
mod lexer;
mod params;
mod recovery;
mod reductions;
mod tables;
mod types;

use lr_core::ast::{File, Header};
use lr_core::compile::Compiled;
use lr_core::grammar::Grammar;
use lr_core::lower::semantics::Semantics;
use lr_core::source::{Place, Sources};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote};

pub(crate) use editor::Host;
use generics::Generics;
use types::Types;

struct Emitter<'a> {
    host: Host,
    runtime: &'a TokenStream,
    header: &'a Header,
    file: &'a File,
    sources: &'a Sources,
    grammar: &'a Grammar,
    semantics: &'a Semantics,
    generics: Generics,
    types: Types<'a>,
    /// For each stack of values, its field in `__LrActions`.
    stacks: Vec<Ident>,
    /// For each param, its field in `__LrActions`.
    params: Vec<Ident>,
    /// The `E` of `ParseError<E>`: the type after `%error`, else `String`.
    error: TokenStream,
    /// What `?` in an action converts to: the type after `%error`, else `Message`.
    failure: TokenStream,
}

/// A faulty grammar still gets its name and entry points, so that the code which uses them raises
/// no further errors; and where they make sense its actions, so that their errors are reported too.
pub(crate) fn parser(
    runtime: &TokenStream,
    file: &File,
    compiled: &Compiled,
    sources: &Sources,
    host: Host,
) -> TokenStream {
    let Some(header) = &file.header else {
        return TokenStream::new();
    };
    let semantics = &compiled.lowered.semantics;
    let fields = |name, count| {
        (0..count)
            .map(|index| format_ident!("{name}{index}"))
            .collect()
    };
    let declared_error = file.error_type.as_ref().map(|code| code.tokens.clone());
    let emitter = Emitter {
        host,
        runtime,
        header,
        file,
        sources,
        grammar: &compiled.lowered.grammar,
        semantics,
        generics: Generics::new(header, &semantics.types),
        types: Types::new(&semantics.types, lexer::text_type(file.bytes.is_some())),
        stacks: fields("stack", semantics.stacks.len()),
        params: fields("param", header.params.len()),
        error: declared_error
            .clone()
            .unwrap_or_else(|| quote!(__lr::String)),
        failure: declared_error.unwrap_or_else(|| quote!(__lr::Message)),
    };
    let name = emitter.name();
    let tables = emitter.tables(compiled.packed.as_ref());
    let kinds = emitter.kinds(compiled.packed.as_ref());
    let entries = emitter.entries();
    let actions = emitter.actions(compiled.sound && host == Host::Compiler);
    let external = file
        .external
        .as_ref()
        .map(|external| emitter.external(external));
    let parser = quote! {
        #name
        // This lint fires even on tokens with the macro's spans. It would refuse an elided lifetime
        // in a rule's type.
        #[allow(mismatched_lifetime_syntaxes)]
        const _: () = {
            use #runtime::__private::prelude as __lr;
            #tables
            #kinds
            #entries
            #actions
            #external
        };
    };
    match host {
        Host::Compiler => parser,
        Host::Editor => emitter.for_editor(parser, compiled.sound),
    }
}

impl Emitter<'_> {
    /// A name for a type of ours that rustc's errors or an editor may show, such as
    /// `CalcStartRule`.
    fn shown_name(&self, suffix: &str) -> Ident {
        format_ident!("{}{suffix}", self.header.name, span = Span::call_site())
    }

    /// A span that errors show at `place`. It keeps the macro's hygiene, so lints ignore it.
    fn span_at(&self, place: Place) -> Span {
        let at = self
            .sources
            .spans(place)
            .map_or_else(Span::call_site, |(first, _)| first);
        Span::call_site().located_at(at)
    }
}
