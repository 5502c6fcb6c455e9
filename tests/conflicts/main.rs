//! Explaining conflicts: examples, causes, fixes and their words.

mod causes;
mod counts;
mod manual;
mod oracle;
mod properties;
mod real;
mod support;
mod textbook;
mod wording;
