//! The names of parsing methods, in all the ways that courses spell them.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use lr_core::grammar::Algorithm;

/// Our name for the method that `written` means: `lr1` for `LR(1)` or `clr`.
fn canonical(written: &str) -> String {
    let name = written
        .replace(|it: char| !it.is_alphanumeric(), "")
        .to_lowercase();
    match &*name {
        "slr1" | "simplelr" => "slr",
        "lalr1" => "lalr",
        "ielr1" => "ielr",
        "clr" | "clr1" | "canonical" | "canonicallr" | "canonicallr1" => "lr1",
        "ll1" | "predictive" => "ll",
        "recursivedescent" => "descent",
        "backtracking" => "backtrack",
        other => other,
    }
    .to_owned()
}

/// The LR construction that `written` names.
pub fn named(written: &str) -> Option<Algorithm> {
    Algorithm::named(&canonical(written))
}

/// Reads the value of `--algorithm`. Help and errors list only our own names.
#[derive(Clone)]
pub struct AlgorithmParser<T>(pub Vec<(&'static str, T)>);

impl<T: Clone + Send + Sync + 'static> TypedValueParser for AlgorithmParser<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        written: &OsStr,
    ) -> Result<T, clap::Error> {
        let name = canonical(&written.to_string_lossy());
        if let Some((_, value)) = self.0.iter().find(|it| it.0 == name) {
            return Ok(value.clone());
        }
        // clap's own parser words the error, with its list of names and its suggestion.
        let names = PossibleValuesParser::new(self.0.iter().map(|it| it.0));
        names.parse_ref(command, argument, written)?;
        Err(clap::Error::new(clap::error::ErrorKind::InvalidValue))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(self.0.iter().map(|it| PossibleValue::new(it.0))))
    }
}
