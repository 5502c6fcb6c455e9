//! The Rust in a lexer, as far as `lr` knows it: it runs no Rust.

use std::sync::Mutex;

use lr_core::ast::Code;
use lr_runtime::__private::{Source, Span, Text};
use lr_runtime::lex;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{Lit, Path, Token};

use crate::failure::Failure;
use crate::load::Loaded;

enum Callback {
    Nested(Vec<u8>, Vec<u8>),
    Until(Vec<u8>),
    /// With where it stands.
    Unknown(String),
}

pub struct Callbacks {
    all: Vec<Callback>,
    /// Where each guard stands, and the hook.
    guards: Vec<String>,
    hook: Option<String>,
    /// Where the first unknown one that a text needed stands.
    missed: Mutex<Option<String>>,
}

impl Callbacks {
    pub fn new(loaded: &Loaded) -> Self {
        let place = |code: &Code| {
            let (file, line, column) = loaded.sources.position(code.place).unwrap_or_default();
            format!("{file}:{line}:{column}")
        };
        let callback = |code: &Code| {
            let known = recognise.parse2(code.tokens.clone()).ok().flatten();
            known.unwrap_or_else(|| Callback::Unknown(format!("callback at {}", place(code))))
        };
        let code = &loaded.lowered.semantics.lexer_code;
        Self {
            all: code.callbacks.iter().map(callback).collect(),
            guards: code
                .guards
                .iter()
                .map(|guard| format!("guard at {}", place(&guard.0)))
                .collect(),
            hook: code
                .hook
                .as_ref()
                .map(|hook| format!("hook at {}", place(hook))),
            missed: Mutex::default(),
        }
    }

    pub fn call(&self, index: usize, source: Source<'_>, matched: Span) -> Option<usize> {
        let rest = &<[u8]>::of(source)[matched.end..];
        match &self.all[index] {
            Callback::Nested(open, close) => lex::bytes::nested(open, close)(&[], rest),
            Callback::Until(close) => lex::bytes::until(close)(&[], rest),
            Callback::Unknown(place) => {
                self.miss(place);
                None
            }
        }
    }

    /// No guard can be run, so none agrees.
    pub fn guard(&self, index: usize) -> bool {
        self.miss(&self.guards[index]);
        false
    }

    fn miss(&self, place: &str) {
        if let Ok(mut missed) = self.missed.lock() {
            missed.get_or_insert_with(|| place.to_owned());
        }
    }

    /// Fails if Rust that `lr` does not know was needed since the last check. A hook always is.
    pub fn check(&self) -> Result<(), Failure> {
        let missed = self.missed.lock().ok().and_then(|mut missed| missed.take());
        let Some(place) = self.hook.clone().or(missed) else {
            return Ok(());
        };
        Err(Failure::new(format!("the input needs the lexer's {place}"))
            .note("`lr` runs no Rust: it knows only `lex::nested` and `lex::until`, with literal arguments")
            .help("with `--names` the input is the names of terminals, and needs no lexer"))
    }
}

fn recognise(code: ParseStream) -> syn::Result<Option<Callback>> {
    let path = Path::parse_mod_style(code)?;
    let path: Vec<_> = path
        .segments
        .iter()
        .map(|it| it.ident.to_string())
        .collect();
    let inside;
    syn::parenthesized!(inside in code);
    let arguments = Punctuated::<Lit, Token![,]>::parse_terminated(&inside)?;
    let bytes = |argument: &Lit| match argument {
        Lit::Str(text) => Some(text.value().into_bytes()),
        Lit::ByteStr(bytes) => Some(bytes.value()),
        _ => None,
    };
    let arguments = arguments
        .iter()
        .map(bytes)
        .collect::<Option<Vec<_>>>()
        .unwrap_or_default();
    let path = path.join("::");
    Ok(
        match (path.trim_start_matches("lr_runtime::"), &arguments[..]) {
            ("lex::nested", [open, close]) => Some(Callback::Nested(open.clone(), close.clone())),
            ("lex::until", [close]) => Some(Callback::Until(close.clone())),
            _ => None,
        },
    )
}
