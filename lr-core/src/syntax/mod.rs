//! The `grammar!` language as written, and its reader.
//!
//! The macro's input and the text of a file both become one flat list of tokens, which one
//! hand-written parser reads. It goes on after a fault, so that one compile reports them all.

mod alternative;
mod attributes;
mod directive;
mod external;
mod fault;
mod flatten;
mod header;
mod include;
mod lexical;
mod literal;
mod lookahead;
mod mistakes;
mod reader;
mod recovery;
mod rule;
mod rust;
mod scan;
mod term;
mod tokens;

use proc_macro2::{Delimiter, TokenStream};

pub(crate) use attributes::ATTRIBUTES;
pub(crate) use directive::{DIRECTIVES, MODIFIERS};
pub use fault::{Fault, FaultKind, ForeignSyntax};
pub use include::{Loader, NoFiles};
pub(crate) use literal::strings_in;
pub use mistakes::Mistake;
pub use rust::{is_punct, lifetimes_in};
pub use scan::{Lexeme, lexemes};

use crate::ast;
use crate::ids::SourceId;
use crate::source::{Place, Sources};
use reader::Reading;
use tokens::Kind;

/// Reads the macro's input, which it adds to `sources`.
pub fn read_tokens(
    input: TokenStream,
    sources: &mut Sources,
    loader: &mut dyn Loader,
) -> (ast::File, Vec<Fault>) {
    let tokens = flatten::flatten(input, sources);
    let mut reading = Reading::new(sources, loader);
    reading.read(&tokens);
    reading.finish()
}

/// Reads a `.lr` file.
pub fn read_text(
    source: SourceId,
    sources: &mut Sources,
    loader: &mut dyn Loader,
) -> (ast::File, Vec<Fault>) {
    read_block(sources.whole(source), sources, loader)
}

/// Reads part of a file, such as the body of a [`Block`].
pub fn read_block(
    body: Place,
    sources: &mut Sources,
    loader: &mut dyn Loader,
) -> (ast::File, Vec<Fault>) {
    let mut reading = Reading::new(sources, loader);
    reading.read_text(body);
    reading.finish()
}

/// A use of `grammar!` in a Rust file.
#[derive(Clone, Debug)]
pub struct Block {
    /// The name in its header.
    pub parser: Option<String>,
    /// What stands between its brackets.
    pub body: Place,
}

/// The `grammar!` blocks of a Rust file, in the order written.
pub fn find_blocks(source: SourceId, sources: &Sources) -> Result<Vec<Block>, Fault> {
    let tokens = scan::scan(sources.whole(source), sources)?;
    let mut blocks = Vec::new();
    for at in 0..tokens.len() {
        let open = at + 2;
        let is_call = tokens.is_word(at, "grammar")
            && tokens.is(at + 1, '!')
            && matches!(tokens.kind(open), Kind::Open(delimiter) if delimiter != Delimiter::None);
        if !is_call {
            continue;
        }
        let close = tokens.after(open) - 1;
        let mut keyword = open + 1;
        while keyword < close && !tokens.starts_header(keyword) {
            keyword = tokens.after(keyword);
        }
        blocks.push(Block {
            parser: (keyword < close).then(|| tokens.name(keyword + 1).text),
            body: Place {
                source,
                start: tokens.place(open).end,
                end: tokens.place(close).start,
            },
        });
    }
    Ok(blocks)
}
