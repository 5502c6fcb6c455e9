//! Turns diagnostics into compile errors and warnings, on stable Rust.

use lr_core::diagnostic::{Diagnostic, Remark, abridged};
use lr_core::source::{Place, Sources};
use proc_macro_error3::{DiagnosticExt, Level, SpanRange};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{ToTokens, quote};

pub(crate) fn diagnostics(diagnostics: &[Diagnostic], sources: &Sources) -> TokenStream {
    let show = |d: &Diagnostic| {
        if d.is_error() {
            error(d, sources)
        } else {
            warning(d, sources)
        }
    };
    abridged(diagnostics).iter().map(show).collect()
}

fn error(diagnostic: &Diagnostic, sources: &Sources) -> TokenStream {
    let (range, message) = message(diagnostic, sources);
    let mut error = proc_macro_error3::Diagnostic::spanned_range(range, Level::Error, message);
    for (place, text) in &diagnostic.related {
        let (range, text) = locate(*place, text, sources);
        error = error.span_range_error(range, text);
    }
    error.into_token_stream()
}

/// A stable macro has no warnings of its own, so this uses a deprecated item at the place.
fn warning(diagnostic: &Diagnostic, sources: &Sources) -> TokenStream {
    let (range, note) = message(diagnostic, sources);
    let usage = Ident::new("GRAMMAR_WARNING", range.first);
    quote! {
        const _: () = {
            #[deprecated = #note]
            const GRAMMAR_WARNING: () = ();
            #usage
        };
    }
}

/// The headline and the remarks. proc-macro-error3's own notes would put blank lines around them,
/// which separate a message from its snippet.
fn message(diagnostic: &Diagnostic, sources: &Sources) -> (SpanRange, String) {
    let (range, mut message) = locate(diagnostic.place, &diagnostic.headline, sources);
    for remark in &diagnostic.remarks {
        let (kind, text) = match remark {
            Remark::Note(text) => ("note", text),
            Remark::Help(text) => ("help", text),
        };
        // Further lines start under the first, after `= note: `.
        message += &format!("\n  = {kind}: {}", text.replace('\n', "\n          "));
    }
    (range, message)
}

/// rustc cannot point into an included file, so there the text names the place.
fn locate(place: Place, text: &str, sources: &Sources) -> (SpanRange, String) {
    let (first, last) = sources
        .spans(place)
        .unwrap_or((Span::call_site(), Span::call_site()));
    let text = match sources.position(place) {
        Some((file, line, column)) => format!("{file}:{line}:{column}: {text}"),
        None => text.to_owned(),
    };
    (SpanRange { first, last }, text)
}
