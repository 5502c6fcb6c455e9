//! Numbers, identifiers and strings in the input of a grammar that has no lexer, but has terminals
//! such as `num` and `id` for them.

use lr_core::grammar::{Grammar, TerminalKind};
use lr_core::ids::TerminalId;

/// What grammars call each kind, the likeliest first. `int` and `string` may be keywords too.
const NUMBERS: [&str; 12] = [
    "num",
    "number",
    "intlit",
    "intliteral",
    "intconst",
    "numeral",
    "integer",
    "constant",
    "digits",
    "int",
    "digit",
    "nat",
];
const IDENTIFIERS: [&str; 6] = ["id", "ident", "identifier", "name", "variable", "word"];
const STRINGS: [&str; 5] = ["stringliteral", "stringlit", "strlit", "string", "str"];

/// A string is looked for only so far, which keeps reading linear.
const LONGEST_STRING: usize = 1024;

pub struct Lexemes {
    number: Option<TerminalId>,
    identifier: Option<TerminalId>,
    string: Option<TerminalId>,
}

/// `<INT_LIT>` is `intlit`.
fn simplified(name: &str) -> String {
    name.replace(['<', '>', '_', '-', ' '], "").to_lowercase()
}

/// Whether a terminal of this name can match other texts than its name.
pub fn stands_for_many(name: &str) -> bool {
    let name = simplified(name);
    NUMBERS
        .iter()
        .chain(&IDENTIFIERS)
        .chain(&STRINGS)
        .any(|it| *it == name)
}

fn is_letter(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

impl Lexemes {
    /// A text that spells a terminal's own name is written in names: in `id + foo`, `foo` is a slip.
    pub fn new(grammar: &Grammar, text: &str) -> Self {
        let is_spelt = |id| {
            text.split(|it| !is_letter(it))
                .any(|word| word == grammar.terminal(id).name)
        };
        let named = grammar.terminal_ids().filter(|&id| {
            let terminal = grammar.terminal(id);
            terminal.kind == TerminalKind::Named && terminal.literal.is_none()
        });
        let named: Vec<_> = named
            .map(|id| (simplified(&grammar.terminal(id).name), id))
            .collect();
        let find = |names: &[&str]| {
            names
                .iter()
                .find_map(|name| Some(named.iter().find(|it| it.0 == *name)?.1))
        };
        Self {
            number: find(&NUMBERS).filter(|&id| !is_spelt(id)),
            identifier: find(&IDENTIFIERS).filter(|&id| !is_spelt(id)),
            string: find(&STRINGS),
        }
    }

    /// The length and terminal of the lexeme that begins at `at`. None begins within a word.
    pub fn at(&self, text: &str, at: usize) -> Option<(usize, TerminalId)> {
        let (before, rest) = text.split_at(at);
        let first = rest
            .chars()
            .next()
            .filter(|_| !before.ends_with(is_letter))?;
        let is_digit = |it: char| it.is_ascii_digit();
        let (terminal, after) = match first {
            '"' => {
                let end = rest[1..]
                    .bytes()
                    .take(LONGEST_STRING)
                    .position(|it| it == b'"')?;
                (self.string?, &rest[end + 2..])
            }
            '0'..='9' => {
                let (terminal, after) = (self.number?, rest.trim_start_matches(is_digit));
                let fraction = after
                    .strip_prefix('.')
                    .filter(|it| it.starts_with(is_digit));
                (
                    terminal,
                    fraction.map_or(after, |it| it.trim_start_matches(is_digit)),
                )
            }
            // A lone `ε` is the empty input.
            _ if is_letter(first) && first != 'ε' => {
                (self.identifier?, rest.trim_start_matches(is_letter))
            }
            _ => return None,
        };
        Some((rest.len() - after.len(), terminal))
    }
}
