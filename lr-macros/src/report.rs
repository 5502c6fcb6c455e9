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
    let (range, headline) = locate(diagnostic.place, &diagnostic.headline, sources);
    let mut error = proc_macro_error3::Diagnostic::spanned_range(range, Level::Error, headline);
    for remark in &diagnostic.remarks {
        // Further lines start under the first, after `= note: `.
        let indented = |text: &str| text.replace('\n', "\n          ");
        error = match remark {
            Remark::Note(text) => error.note(indented(text)),
            Remark::Help(text) => error.help(indented(text)),
        };
    }
    for (place, text) in &diagnostic.related {
        let (range, text) = locate(*place, text, sources);
        error = error.span_range_error(range, text);
    }
    error.into_token_stream()
}

/// A stable macro has no warnings of its own, so this uses a deprecated item at the place.
fn warning(diagnostic: &Diagnostic, sources: &Sources) -> TokenStream {
    let (range, mut note) = locate(diagnostic.place, &diagnostic.headline, sources);
    for remark in &diagnostic.remarks {
        note += &match remark {
            Remark::Note(text) => format!("\nnote: {text}"),
            Remark::Help(text) => format!("\nhelp: {text}"),
        };
    }
    let usage = Ident::new("GRAMMAR_WARNING", range.first);
    quote! {
        const _: () = {
            #[deprecated = #note]
            const GRAMMAR_WARNING: () = ();
            #usage
        };
    }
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
