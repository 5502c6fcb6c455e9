//! Has rustfmt lay out the actions of a grammar: all in one run, each as the body of a function.

use std::collections::HashMap;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::{Command, Output, Stdio};

use lr_core::syntax::{Lexeme, lexemes};

use super::tokens::{Token, tokenize};
use super::writer::Style;

/// rustfmt's time can double with each level of brackets, so a deeper action is left as written.
const MOST_DEPTH: usize = 16;

/// The edition is that of the user's crate, which we cannot see. `gen` is a name only before 2024.
const EDITIONS: [&str; 2] = ["2024", "2021"];

pub struct Rustfmt {
    /// Where it runs, which is where it looks for `rustfmt.toml`.
    folder: PathBuf,
}

/// Why rustfmt gave no result.
pub struct Refusal {
    /// The action that it could not read, if it says.
    pub action: Option<Range<usize>>,
    pub reason: String,
}

/// What rustfmt made of each block, by the block's offset in the file.
#[derive(Default)]
pub struct Blocks(HashMap<usize, String>);

impl Blocks {
    /// The block with its braces on lines of their own, or as written if rustfmt did not see it.
    pub fn tall<'a>(&'a self, braces: &Token<'a>) -> &'a str {
        self.0.get(&braces.start).map_or(braces.text, |text| text)
    }

    /// The block as `{ … }`, if it is one line of Rust, or simple statements that were written on
    /// one.
    pub fn on_one_line(&self, braces: &Token) -> Option<String> {
        let was_one_line = !braces.text.contains('\n');
        let Some(text) = self.0.get(&braces.start) else {
            return was_one_line.then(|| braces.text.to_owned());
        };
        let lines: Vec<_> = text[1..text.len() - 1]
            .trim()
            .lines()
            .map(str::trim)
            .collect();
        let Some((_, earlier)) = lines.split_last() else {
            return Some("{}".to_owned());
        };
        let is_line_comment = |(_, range): (_, Range<usize>)| text[range].starts_with("//");
        let statements = tokenize(&text[1..text.len() - 1], 0);
        let is_simple = was_one_line
            && statements.iter().filter(|token| token.is(";")).count() >= earlier.len()
            && earlier.iter().all(|line| line.ends_with(';'));
        let can_join = (earlier.is_empty() || is_simple) && !lexemes(text).any(is_line_comment);
        can_join.then(|| format!("{{ {} }}", lines.join(" ")))
    }
}

impl Rustfmt {
    /// rustfmt and its settings for `folder`. `None` if it is not installed.
    pub fn find(folder: &Path) -> Option<(Self, Style)> {
        let rustfmt = Self {
            folder: Path::new(".").join(folder),
        };
        let output = rustfmt.run(&["--print-config", "current", "any.rs"], "");
        let output = output.ok().filter(|output| output.status.success())?;
        let mut style = Style::default();
        for line in String::from_utf8_lossy(&output.stdout).lines() {
            match line.split_once(" = ") {
                Some(("max_width", value)) => style.width = value.parse().ok()?,
                Some(("tab_spaces", value)) => style.step = value.parse::<usize>().ok()?.max(1),
                Some(("hard_tabs", value)) => style.hard_tabs = value == "true",
                _ => {}
            }
        }
        Some((rustfmt, style))
    }

    /// Formats blocks for lines of `width` columns, counted from their closing braces.
    pub fn format(&self, blocks: &[Token], style: Style, width: usize) -> Result<Blocks, Refusal> {
        let blocks: Vec<_> = blocks.iter().filter(|it| is_shallow(it.text)).collect();
        if blocks.is_empty() {
            return Ok(Blocks::default());
        }
        // rustfmt leaves a statement that it cannot fit as it is, so that must be in place already.
        let function = |block: &&Token| format!("fn f() {}\n", style.reindent(block.text, 0));
        let functions: Vec<_> = blocks.iter().map(function).collect();
        let formatted = self.format_file(&functions.concat(), width.max(20));
        let formatted = formatted.map_err(|message| Refusal {
            action: blamed_function(&message, &functions).map(|index| blocks[index].range()),
            reason: first_error(&message).to_owned(),
        })?;
        let bodies = tokenize(&formatted, 0).into_iter().filter(Token::is_braces);
        let pairs = blocks.iter().zip(bodies);
        let faithful = pairs.filter(|(old, new)| free_text(old.text).eq(free_text(new.text)));
        let entries = faithful.map(|(old, new)| (old.start, new.text.to_owned()));
        Ok(Blocks(entries.collect()))
    }

    /// The formatted text, or what rustfmt printed on standard error.
    fn format_file(&self, text: &str, width: usize) -> Result<String, String> {
        // An action is a cell in a table, so whatever fits on one line stays there.
        let config = format!("max_width={width},use_small_heuristics=Max,newline_style=Unix");
        let mut message = None;
        for edition in EDITIONS {
            let arguments = ["--edition", edition, "--config", &config, "--color=never"];
            let output = self.run(&arguments, text).map_err(|it| it.to_string())?;
            if output.status.success() {
                return Ok(String::from_utf8_lossy(&output.stdout).into_owned());
            }
            message.get_or_insert(String::from_utf8_lossy(&output.stderr).into_owned());
        }
        Err(message.unwrap_or_default())
    }

    fn run(&self, arguments: &[&str], input: &str) -> std::io::Result<Output> {
        let program = std::env::var_os("RUSTFMT").unwrap_or_else(|| "rustfmt".into());
        let mut child = Command::new(program)
            .args(arguments)
            .current_dir(&self.folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()?;
        if let Some(mut stdin) = child.stdin.take() {
            // It reads all before it writes. If it ends early, its status and its message say why.
            let _ = stdin.write_all(input.as_bytes());
        }
        child.wait_with_output()
    }
}

fn is_shallow(block: &str) -> bool {
    let mut depth = 0;
    lexemes(block).all(|(lexeme, _)| {
        depth += usize::from(lexeme == Lexeme::Open);
        depth -= usize::from(lexeme == Lexeme::Close);
        depth <= MOST_DEPTH
    })
}

/// The literals, and the words of the comments. rustfmt has been known to drop or change those.
fn free_text(block: &str) -> impl Iterator<Item = &str> {
    lexemes(block).flat_map(|(lexeme, range)| match lexeme {
        Lexeme::Literal => vec![&block[range]],
        Lexeme::Comment | Lexeme::Doc => block[range].split_whitespace().collect(),
        _ => Vec::new(),
    })
}

fn first_error(message: &str) -> &str {
    let error = message.lines().find_map(|it| it.strip_prefix("error: "));
    error.unwrap_or(message.trim())
}

/// The index of the function that holds the line in rustfmt's `--> <stdin>:LINE:COLUMN`.
fn blamed_function(message: &str, functions: &[String]) -> Option<usize> {
    let (line, _) = message.split_once("<stdin>:")?.1.split_once(':')?;
    let (line, mut lines) = (line.parse::<usize>().ok()?, 0);
    functions.iter().position(|function| {
        lines += function.lines().count();
        line <= lines
    })
}
