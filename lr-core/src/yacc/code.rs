//! Finding the end of code that may be in any language: C and its kin, Java, D, Go or Rust.

/// The length of the `{ … }` that `code` starts with. C's digraphs `<%` and `%>` count as braces,
/// but only a `}` ends the code.
pub(super) fn braces(code: &[u8]) -> Option<usize> {
    let (mut at, mut depth) = (0, 0isize);
    loop {
        match code.get(at..)? {
            [] => return None,
            [b'<', b'<', ..] => at += 1,
            [b'{', ..] | [b'<', b'%', ..] => depth += 1,
            [b'}', ..] if depth <= 1 => return Some(at + 1),
            [b'}', ..] | [b'%', b'>', ..] => depth -= 1,
            _ => {}
        }
        at += unit(code, at)?;
    }
}

/// The length of the `%{ … %}` that `code` starts with.
pub(super) fn prologue(code: &[u8]) -> Option<usize> {
    let mut at = 2;
    while code.get(at..at + 2)? != b"%}" {
        at += unit(code, at)?;
    }
    Some(at + 2)
}

/// The length of the `/* … */` that `code` starts with.
pub(super) fn block_comment(code: &[u8]) -> Option<usize> {
    through(code, 2, b"*/")
}

pub(super) fn rest_of_line(code: &[u8]) -> usize {
    let newline = code.iter().position(|&byte| byte == b'\n');
    newline.unwrap_or(code.len())
}

/// The length of the literal that `code` starts with, if it ends on its line.
pub(super) fn quoted_on_line(code: &[u8]) -> Option<usize> {
    quoted(code, b'\n')
}

fn quoted(code: &[u8], forbidden: u8) -> Option<usize> {
    let mut at = 1;
    loop {
        match *code.get(at)? {
            byte if byte == code[0] => return Some(at + 1),
            byte if byte == forbidden => return None,
            b'\\' => at += 2,
            _ => at += 1,
        }
    }
}

/// The length of the comment or literal at `at`, or 1. `None` if it never ends.
fn unit(code: &[u8], at: usize) -> Option<usize> {
    let (before, rest) = code.split_at(at);
    match rest {
        [b'/', b'*', ..] => block_comment(rest),
        [b'/', b'/', ..] => Some(rest_of_line(rest)),
        [b'\\', b'\'' | b'"', ..] => Some(2),
        [b'\'', ..] if is_no_quote(before, rest) => Some(1),
        [b'\'', ..] => quoted_on_line(rest).or(Some(1)),
        [b'"', ..] => match raw_string_end(before, rest) {
            Some(end) => through(rest, 1, &end),
            None => quoted(rest, 0),
        },
        [b'`', ..] => through(rest, 1, b"`").or(Some(1)),
        _ => Some(1),
    }
}

fn through(code: &[u8], from: usize, end: &[u8]) -> Option<usize> {
    let found = code[from..].windows(end.len()).position(|it| it == end)?;
    Some(from + found + end.len())
}

fn is_word(byte: &u8) -> bool {
    byte.is_ascii_alphanumeric() || *byte == b'_'
}

fn last_word(code: &[u8]) -> &[u8] {
    code.rsplit(|byte| !is_word(byte)).next().unwrap_or(code)
}

/// Whether a `'` is that of a Rust lifetime or label, or of C++'s `1'000`.
fn is_no_quote(before: &[u8], rest: &[u8]) -> bool {
    let name = rest[1..].iter().take_while(|byte| is_word(byte)).count();
    let after = &rest[1 + name..];
    let is_label = || {
        let loops: [&[u8]; 3] = [b": loop", b": while", b": for"];
        loops.iter().any(|start| after.starts_with(start))
            || matches!(last_word(before.trim_ascii_end()), b"break" | b"continue")
    };
    last_word(before).first().is_some_and(u8::is_ascii_digit)
        || name > 0
            && !after.starts_with(b"'")
            && (matches!(before, [.., b'&' | b'<']) || after.starts_with(b">") || is_label())
}

/// What ends the string that opens at `rest`, if it is C++'s `R"x(…)x"` or Rust's `r#"…"#`.
fn raw_string_end(before: &[u8], rest: &[u8]) -> Option<Vec<u8>> {
    const LONGEST_DELIMITER: usize = 16;
    let hashes = before.iter().rev().take_while(|&&it| it == b'#').count();
    let (before, hashes) = before.split_at(before.len() - hashes);
    match last_word(before) {
        b"r" | b"br" => Some([b"\"", hashes].concat()),
        b"R" | b"LR" | b"uR" | b"UR" | b"u8R" => {
            let open = rest
                .iter()
                .take(LONGEST_DELIMITER + 2)
                .position(|&it| it == b'(')?;
            Some([b")", &rest[1..open], b"\""].concat())
        }
        _ => None,
    }
}
