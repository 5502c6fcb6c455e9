//! The grammars of real languages, read from their yacc files and written for each generator.

pub mod sentences;
pub mod write;

use lr_core::grammar::Grammar;
use lr_core::source::{Source, Sources};
use lr_core::{lower, yacc};

use harness::inputs::shared;

/// `name` is such as `java.y`.
pub fn read(name: &str) -> Grammar {
    let mut sources = Sources::default();
    let text = shared(&format!("grammars/{name}"));
    let source = sources.add(Source::File {
        name: name.into(),
        text,
        included_at: None,
    });
    lower::lower(&yacc::read(source, &sources).0).grammar
}
