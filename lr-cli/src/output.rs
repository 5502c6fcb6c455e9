//! Where a command's results and messages go.

use std::borrow::Cow;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::path::{Path, PathBuf};

use clap::ColorChoice;

use crate::draft::Draft;
use crate::failure::Failure;

/// How many bytes for a file are kept in memory. More go to a draft of the file.
const MOST_HELD: usize = 8 << 20;

/// Standard output, or the file after `-o`.
pub struct Output {
    sink: Sink,
    /// For the results.
    pub palette: Palette,
    /// For standard error.
    pub message_palette: Palette,
    /// Whether notes are left out.
    pub is_quiet: bool,
}

enum Sink {
    Stdout(BufWriter<Stdout>),
    File(HeldFile),
}

/// A file that is replaced only when the command has done its work.
struct HeldFile {
    path: PathBuf,
    held: Vec<u8>,
    /// There is one once bytes have been written out. An error is kept to be reported at the end.
    draft: Option<io::Result<Draft>>,
}

impl HeldFile {
    fn write_out(&mut self) -> io::Result<Draft> {
        let held = std::mem::take(&mut self.held);
        let mut draft = self.draft.take().unwrap_or_else(|| Draft::of(&self.path))?;
        draft.write_all(&held).map(|()| draft)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    Heading,
    Faint,
    Good,
    Bad,
    /// What the eye should find first, such as a handle.
    Marked,
}

/// Styles text, or leaves it plain.
#[derive(Clone, Copy, Debug)]
pub struct Palette {
    pub coloured: bool,
}

impl Palette {
    fn new(choice: ColorChoice, is_terminal: bool) -> Self {
        let refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        let coloured = match choice {
            ColorChoice::Always => true,
            ColorChoice::Never => false,
            ColorChoice::Auto => is_terminal && !refused,
        };
        Self { coloured }
    }

    pub fn paint(self, style: Style, text: &str) -> Cow<'_, str> {
        if !self.coloured || text.is_empty() {
            return text.into();
        }
        let code = match style {
            Style::Heading => "1",
            Style::Faint => "2",
            Style::Good => "32",
            Style::Bad => "1;31",
            Style::Marked => "1;36",
        };
        format!("\x1b[{code}m{text}\x1b[0m").into()
    }
}

impl Output {
    pub fn new(file: Option<PathBuf>, colour: ColorChoice) -> Self {
        let file = file.filter(|path| path != Path::new("-"));
        Self {
            palette: Palette::new(colour, file.is_none() && io::stdout().is_terminal()),
            message_palette: Palette::new(colour, io::stderr().is_terminal()),
            is_quiet: false,
            sink: match file {
                Some(path) => Sink::File(HeldFile {
                    path,
                    held: Vec::new(),
                    draft: None,
                }),
                None => Sink::Stdout(BufWriter::new(io::stdout())),
            },
        }
    }

    /// Whether `-o` names a file for the results.
    pub fn is_file(&self) -> bool {
        matches!(self.sink, Sink::File(..))
    }

    /// Prints one JSON value on a line of its own.
    pub fn json(&mut self, value: &serde_json::Value) -> io::Result<()> {
        writeln!(self, "{value}")
    }

    /// Prints a result that is a text: as it is, or in a JSON object.
    pub fn text(&mut self, text: &str, as_json: bool) -> io::Result<()> {
        if as_json {
            self.json(&serde_json::json!({ "text": text }))
        } else {
            self.write_all(text.as_bytes())
        }
    }

    /// Prints a line on standard error, after the results so far.
    pub fn message(&mut self, text: &str) {
        // If the results cannot be written, `finish` says so; if a message cannot, nobody can.
        let _ = self.flush();
        let _ = writeln!(io::stderr(), "{text}");
    }

    /// Prints a remark about the results on standard error.
    pub fn note(&mut self, text: &str) {
        let label = self.message_palette.paint(Style::Heading, "note");
        if !self.is_quiet {
            self.message(&format!("{label}: {text}"));
        }
    }

    pub fn report(&mut self, failure: &Failure) {
        let Failure::Message {
            headline,
            notes,
            help,
        } = failure
        else {
            return;
        };
        let palette = self.message_palette;
        let mut text = format!("{}: {headline}", palette.paint(Style::Bad, "error"));
        for (label, remarks) in [("note", notes), ("help", help)] {
            for remark in remarks {
                let label = palette.paint(Style::Heading, label);
                text += &format!("\n  = {label}: {}", remark.replace('\n', "\n          "));
            }
        }
        self.message(&text);
    }

    /// Delivers what has been held back.
    pub fn finish(&mut self) -> Result<(), Failure> {
        match &mut self.sink {
            Sink::Stdout(stdout) => Ok(stdout.flush()?),
            Sink::File(file) => file.write_out().and_then(Draft::commit).map_err(|error| {
                Failure::new(format!("cannot write {}: {error}", file.path.display()))
            }),
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match &mut self.sink {
            Sink::Stdout(stdout) => stdout.write(bytes),
            Sink::File(file) => {
                if file.held.len() > MOST_HELD {
                    file.draft = Some(file.write_out());
                }
                file.held.write(bytes)
            }
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        match &mut self.sink {
            Sink::Stdout(stdout) => stdout.flush(),
            Sink::File(..) => Ok(()),
        }
    }
}
