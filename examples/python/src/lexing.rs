//! The three things in Python's tokens that no regex can tell.

use lr_runtime::lex::Scan;

/// How deep CPython lets brackets nest.
const MOST_BRACKETS: usize = 200;

/// The callback that finds the end of a string in triple quotes.
pub(crate) fn long_string(opening: &str, rest: &str) -> Option<usize> {
    let quotes = &opening.as_bytes()[opening.len() - 3..];
    let (rest, mut at) = (rest.as_bytes(), 0);
    loop {
        at += memchr::memchr2(quotes[0], b'\\', rest.get(at..)?)?;
        if rest[at..].starts_with(quotes) {
            return Some(at + quotes.len());
        }
        at += if rest[at] == b'\\' { 2 } else { 1 };
    }
}

/// The hook for a word that starts a statement or else is a plain name: `match`, and Python 2's
/// `print` and `exec`.
pub(crate) fn soft_keyword((): &mut (), scan: &mut Scan) {
    let word = scan.text().trim_end();
    let is_statement = operand_follows(scan) || word == "match" && line_ends_in_colon(scan);
    if !is_statement {
        return scan.decline();
    }
    scan.keep(word.len());
    if word != "match" {
        scan.fail(format_args!(
            "missing parentheses in a call to `{word}`; did you mean `{word}(...)`?"
        ));
    }
}

/// Whether the next token starts an expression, and could not follow a name.
fn operand_follows(scan: &mut Scan) -> bool {
    scan.take_while(|next| matches!(next, ' ' | '\t'));
    match scan.take_while(|next| next.is_alphanumeric() || next == '_') {
        "" => matches!(scan.peek(), Some('"' | '\'' | '{' | '~')),
        "and" | "as" | "async" | "else" | "for" | "from" | "if" | "import" | "in" | "is"
        | "not" | "or" => false,
        _ => true,
    }
}

/// Whether the logical line ends in `:`, as no simple statement does. That tells `match (x):` from
/// a call.
fn line_ends_in_colon(scan: &mut Scan) -> bool {
    let (mut brackets, mut last) = (0_usize, ' ');
    while let Some(character) = take_one(scan) {
        match character {
            '\n' | '\r' if brackets == 0 => break,
            '(' | '[' | '{' if brackets == MOST_BRACKETS => return false,
            '(' | '[' | '{' => brackets += 1,
            ')' | ']' | '}' => brackets = brackets.saturating_sub(1),
            '"' | '\'' => pass_string(scan, character),
            '#' => _ = scan.take_while(|next| !matches!(next, '\n' | '\r')),
            '\\' => pass_escaped(scan),
            _ => {}
        }
        if !matches!(character, '#' | '\\') && !character.is_ascii_whitespace() {
            last = character;
        }
    }
    last == ':'
}

/// Takes the rest of a string, after its first quote.
fn pass_string(scan: &mut Scan, quote: char) {
    let mut closing_quotes = 1;
    if take_if(scan, quote) {
        if !take_if(scan, quote) {
            return;
        }
        closing_quotes = 3;
    }
    let mut quotes = 0;
    while quotes < closing_quotes {
        match scan.peek() {
            None => return,
            Some('\n' | '\r') if closing_quotes == 1 => return,
            Some(next) => quotes = if next == quote { quotes + 1 } else { 0 },
        }
        if take_one(scan) == Some('\\') {
            pass_escaped(scan);
        }
    }
}

/// Takes the character or the line break after a backslash.
fn pass_escaped(scan: &mut Scan) {
    if take_one(scan) == Some('\r') {
        take_if(scan, '\n');
    }
}

fn take_one(scan: &mut Scan) -> Option<char> {
    scan.take(1)?.chars().next()
}

fn take_if(scan: &mut Scan, wanted: char) -> bool {
    scan.peek() == Some(wanted) && scan.take(1).is_some()
}
