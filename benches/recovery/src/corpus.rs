//! The Lua files that Debian's packages install.

use std::ops::Range;

use crate::lua::{self, Lua};

const FEWEST_TOKENS: usize = 20;

pub struct File {
    pub text: String,
    pub tokens: Vec<Range<usize>>,
}

/// The distinct files that parse, in an order that is the same on every machine.
pub fn read() -> Vec<File> {
    let files = harness::inputs::lua_files().into_iter().filter_map(|text| {
        Lua::chunk().parse(&text).ok()?;
        let tokens: Vec<_> = lua::tokens(&text)?
            .into_iter()
            .map(|(_, span)| span)
            .collect();
        (tokens.len() >= FEWEST_TOKENS).then_some(File { text, tokens })
    });
    files.collect()
}
