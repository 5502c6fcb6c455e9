//! How a command ends.

use std::io;

/// The verdict of a command that did its work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outcome {
    Fine,
    /// Conflicts beyond those expected, or input rejected: exit status 1.
    Rejected,
}

impl Outcome {
    pub fn fine_if(fine: bool) -> Self {
        if fine { Self::Fine } else { Self::Rejected }
    }
}

/// Why a command could not do its work: exit status 2.
#[derive(Debug)]
pub enum Failure {
    Message {
        headline: String,
        notes: Vec<String>,
        help: Vec<String>,
    },
    /// The reasons are on standard error already.
    Reported,
    /// Whoever read the output has seen enough. This alone is no error.
    ClosedPipe,
}

impl Failure {
    /// In rustc's manner: lower case, with no full stop.
    pub fn new(headline: impl Into<String>) -> Self {
        Self::Message {
            headline: headline.into(),
            notes: Vec::new(),
            help: Vec::new(),
        }
    }

    pub fn note(mut self, text: impl Into<String>) -> Self {
        if let Self::Message { notes, .. } = &mut self {
            notes.push(text.into());
        }
        self
    }

    pub fn help(mut self, text: impl Into<String>) -> Self {
        if let Self::Message { help, .. } = &mut self {
            help.push(text.into());
        }
        self
    }
}

/// For errors in writing the output. One in reading should name its file instead.
impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::new(format!("cannot write the output: {error}")),
        }
    }
}
