//! The lexer's callbacks, as far as `lr` knows them: it runs no Rust.

use std::sync::Mutex;

use lr_core::ast::Code;
use lr_runtime::lex;
use syn::parse::{ParseStream, Parser};
use syn::punctuated::Punctuated;
use syn::{LitStr, Path, Token};

use crate::failure::Failure;
use crate::load::Loaded;

enum Callback {
    Nested(String, String),
    Until(String),
    /// With where it stands.
    Unknown(String),
}

pub struct Callbacks {
    all: Vec<Callback>,
    /// Where the first unknown one that a text needed stands.
    missed: Mutex<Option<String>>,
}

impl Callbacks {
    pub fn new(loaded: &Loaded) -> Self {
        let callback = |code: &Code| {
            let known = recognise.parse2(code.tokens.clone()).ok().flatten();
            known.unwrap_or_else(|| {
                let (file, line, column) = loaded.sources.position(code.place).unwrap_or_default();
                Callback::Unknown(format!("{file}:{line}:{column}"))
            })
        };
        Self {
            all: loaded
                .lowered
                .semantics
                .callbacks
                .iter()
                .map(callback)
                .collect(),
            missed: Mutex::default(),
        }
    }

    pub fn call(&self, index: usize, matched: &str, rest: &str) -> Option<usize> {
        match &self.all[index] {
            Callback::Nested(open, close) => lex::nested(open, close)(matched, rest),
            Callback::Until(close) => lex::until(close)(matched, rest),
            Callback::Unknown(place) => {
                self.missed
                    .lock()
                    .ok()?
                    .get_or_insert_with(|| place.clone());
                None
            }
        }
    }

    /// Fails if an unknown callback was needed since the last check.
    pub fn check(&self) -> Result<(), Failure> {
        let Some(place) = self.missed.lock().ok().and_then(|mut missed| missed.take()) else {
            return Ok(());
        };
        Err(Failure::new(format!("the input needs the lexer's callback at {place}"))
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
    let arguments = Punctuated::<LitStr, Token![,]>::parse_terminated(&inside)?;
    let arguments: Vec<_> = arguments.iter().map(LitStr::value).collect();
    let path = path.join("::");
    Ok(
        match (path.trim_start_matches("lr_runtime::"), &arguments[..]) {
            ("lex::nested", [open, close]) => Some(Callback::Nested(open.clone(), close.clone())),
            ("lex::until", [close]) => Some(Callback::Until(close.clone())),
            _ => None,
        },
    )
}
