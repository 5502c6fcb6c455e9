//! Lays out the `grammar!` language, for `lr fmt` and `lr convert`.
//!
//! The formatter works on tokens and not on the reader's syntax tree, which has no comments. It
//! knows only the outline of the language: a directive starts with `%`, a rule has `=` and
//! alternatives, and an action is the braces that end one. So a new directive needs no code here.
//!
//! Outside actions it changes only white space, but for the `|` that it may put before a rule's
//! first alternative. Actions go through rustfmt.

mod items;
mod layout;
mod rustfmt;
mod saved;
mod tokens;
mod words;
mod writer;

use std::ops::Range;
use std::path::Path;

use lr_core::diagnostic::Diagnostic;
use lr_core::ids::SourceId;
use lr_core::source::{Place, Source, Sources};
use lr_core::syntax::{self, Loader};

use rustfmt::{Blocks, Rustfmt};
pub use saved::SavedText;
use writer::Style;

/// New text for a range of the old.
pub type Replacement = (Range<usize>, String);

/// Lays out the `grammar!` blocks of Rust that a program has written. It cannot fail: if rustfmt
/// is missing or refuses an action, the actions of that block stay as they are.
pub fn generated_rust(text: &str) -> String {
    let formatter = Formatter::new(Path::new("."));
    let mut sources = Sources::default();
    let source = sources.add(Source::File {
        name: String::new(),
        text: text.to_owned(),
        included_at: None,
    });
    let mut result = text.to_owned();
    for body in bodies(source, &sources).unwrap_or_default().iter().rev() {
        let (laid_out, _) = formatter.block(text, body.range());
        result.replace_range(body.range(), &laid_out);
    }
    result
}

/// Whether a text with no file name is a grammar by itself, and not Rust.
pub fn is_bare_grammar(text: &str) -> bool {
    items::starts_grammar(&tokens::tokenize(text, 0))
}

/// The style of one folder: that of its `rustfmt.toml`.
pub struct Formatter {
    style: Style,
    rustfmt: Option<Rustfmt>,
}

impl Formatter {
    pub fn new(folder: &Path) -> Self {
        let (rustfmt, style) = Rustfmt::find(folder).unzip();
        let style = style.unwrap_or_default();
        Self { style, rustfmt }
    }

    pub fn has_rustfmt(&self) -> bool {
        self.rustfmt.is_some()
    }

    /// What to replace in a Rust file, in order.
    pub fn rust_file(
        &self,
        source: SourceId,
        sources: &mut Sources,
    ) -> Result<Vec<Replacement>, Vec<Diagnostic>> {
        let bodies = bodies(source, sources).map_err(|fault| vec![fault.into()])?;
        let replace = |body: Place| {
            check_syntax(body, sources)?;
            accept(body, self.block(sources.text(source), body.range()))
        };
        bodies.into_iter().map(replace).collect()
    }

    /// What to replace in a `.lr` file: all of it.
    pub fn grammar_file(
        &self,
        source: SourceId,
        sources: &mut Sources,
    ) -> Result<Vec<Replacement>, Vec<Diagnostic>> {
        let body = sources.whole(source);
        check_syntax(body, sources)?;
        let (text, refusal) = self.items(sources.text(source), body.range(), 0);
        let text = text.trim_start().to_owned() + if text.is_empty() { "" } else { "\n" };
        Ok(vec![accept(body, (text, refusal))?])
    }

    /// The inside of a `grammar!`, one level deeper than the line on which it opens.
    fn block(&self, text: &str, body: Range<usize>) -> (String, Option<rustfmt::Refusal>) {
        let line_start = text[..body.start].rfind('\n').map_or(0, |at| at + 1);
        let margin = self.style.indentation_of(&text[line_start..]);
        let (mut laid_out, refusal) = self.items(text, body, margin + self.style.step);
        if !laid_out.is_empty() {
            laid_out += &self.style.line_break(margin);
        }
        (laid_out, refusal)
    }

    fn items(
        &self,
        text: &str,
        body: Range<usize>,
        indent: usize,
    ) -> (String, Option<rustfmt::Refusal>) {
        let tokens = tokens::tokenize(&text[body.clone()], body.start);
        // The braces of an action are one level deeper than its rule.
        let width = self.style.width.saturating_sub(indent + self.style.step);
        let formatted = (self.rustfmt.as_ref())
            .map(|rustfmt| rustfmt.format(&items::rust_blocks(&tokens), self.style, width));
        let (blocks, refusal) = match formatted {
            Some(Ok(blocks)) => (blocks, None),
            failed => (Blocks::default(), failed.and_then(Result::err)),
        };
        let text = layout::lay_out(&tokens, &blocks, self.style, indent);
        (text, refusal)
    }
}

/// The insides of the `grammar!` blocks that are ours to lay out. As in rustfmt, that leaves out
/// those under `#[rustfmt::skip]`, and the templates of a `macro_rules!`.
fn bodies(source: SourceId, sources: &Sources) -> Result<Vec<Place>, syntax::Fault> {
    let text = sources.text(source);
    let (mut bodies, mut end) = (Vec::new(), 0);
    for syntax::Block { body, .. } in syntax::find_blocks(source, sources)? {
        let Some(before) = text.get(end..body.range().start) else {
            continue; // It is in an action of the last block.
        };
        end = body.range().end;
        if !is_skipped(before) && !tokens::has_metavariable(&text[body.range()]) {
            bodies.push(body);
        }
    }
    Ok(bodies)
}

/// Whether the text, which ends in `path::grammar! {`, has `#[rustfmt::skip]` just before that.
fn is_skipped(before: &str) -> bool {
    let is_in_call = |c: char| c.is_alphanumeric() || c.is_whitespace() || "_:!{([".contains(c);
    before
        .trim_end_matches(is_in_call)
        .ends_with("#[rustfmt::skip]")
}

fn check_syntax(body: Place, sources: &mut Sources) -> Result<(), Vec<Diagnostic>> {
    /// An included file has no bearing on the layout, and need not exist.
    struct EmptyFiles;
    impl Loader for EmptyFiles {
        fn load(&mut self, _: &str) -> Result<Vec<u8>, String> {
            Ok(Vec::new())
        }
    }
    let (_, mut faults) = syntax::read_block(body, sources, &mut EmptyFiles);
    faults.retain(|fault| fault.place.source == body.source);
    if faults.is_empty() {
        return Ok(());
    }
    Err(faults.into_iter().map(Into::into).collect())
}

fn accept(
    body: Place,
    (text, refusal): (String, Option<rustfmt::Refusal>),
) -> Result<Replacement, Vec<Diagnostic>> {
    let Some(rustfmt::Refusal { action, reason }) = refusal else {
        return Ok((body.range(), text));
    };
    let error = match action {
        Some(range) => Diagnostic::error(
            Place::new(body.source, range),
            "rustfmt cannot read this action",
        ),
        None => Diagnostic::error(body, "rustfmt failed on the actions of this grammar"),
    };
    Err(vec![error.note(reason)])
}
