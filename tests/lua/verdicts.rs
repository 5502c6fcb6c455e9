//! What parses is what `luac5.4 -p` accepts.

use std::fs;
use std::io::Write;
use std::ops::Range;
use std::path::{Path, PathBuf};
use std::process::Stdio;

use lr_runtime::__private::{BuiltInLexer, Lexer, Terminal, TokenSource};
use lr_runtime::Parser;
use lr_tests::outside;
use lr_tests::random::Random;

use crate::grammar::Lua;

/// The folders of Debian's lua-penlight, luarocks, lua-check and lua-ldoc.
const PACKAGES: [&str; 4] = ["pl", "luarocks", "luacheck", "ldoc"];

/// What luac says of errors that are not of syntax.
const ERRORS_OF_SCOPE: [&str; 7] = [
    "no visible label",
    "break outside",
    "outside a vararg function",
    "jumps into the scope",
    "already defined",
    "to const variable",
    "multiple to-be-closed",
];

/// Gives luac's verdict, unless luac is missing or found an error of scope.
#[track_caller]
fn compare(bytes: &[u8], what: &dyn std::fmt::Debug) -> Option<bool> {
    let mut luac = outside::tool("luac5.4")?;
    luac.args(["-p", "-"])
        .stdin(Stdio::piped())
        .stderr(Stdio::piped());
    let mut luac = luac.spawn().unwrap();
    // It stops reading at an error.
    let _ = luac.stdin.take().unwrap().write_all(bytes);
    let output = luac.wait_with_output().unwrap();
    let complaint = String::from_utf8_lossy(&output.stderr);
    if ERRORS_OF_SCOPE
        .iter()
        .any(|error| complaint.contains(error))
    {
        return None;
    }
    let ours = crate::parse(&String::from_utf8_lossy(bytes)).map(drop);
    assert_eq!(
        ours.is_ok(),
        output.status.success(),
        "{what:?}: {ours:?}; {complaint}"
    );
    Some(ours.is_ok())
}

fn lua_files(folder: &Path, files: &mut Vec<PathBuf>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.is_dir() {
            lua_files(&path, files);
        } else if path.extension().is_some_and(|extension| extension == "lua") {
            files.push(path);
        }
    }
}

fn token_spans<S: BuiltInLexer>(_: Parser<S>, text: &str) -> Vec<Range<usize>> {
    let mut lexer = Lexer::new(S::LEXER, text);
    let tokens = std::iter::repeat_with(|| lexer.next(|_| false));
    let tokens = tokens.take_while(|token| token.terminal != Terminal::END);
    tokens.map(|token| token.span.range()).collect()
}

#[test]
fn real_files_whole_and_with_one_token_cut() {
    let mut files = Vec::new();
    for package in PACKAGES {
        let Some(folder) = outside::existing(Path::new("/usr/share/lua/5.1").join(package)) else {
            return;
        };
        lua_files(&folder, &mut files);
    }
    if outside::tool("luac5.4").is_none() {
        return;
    }
    files.sort();

    let random = &mut Random::new(54);
    let (mut whole, mut cut) = (Vec::new(), Vec::new());
    for path in &files {
        let bytes = fs::read(path).unwrap();
        whole.extend(compare(&bytes, path));
        let text = String::from_utf8_lossy(&bytes);
        let spans = token_spans(Lua::chunk(), &text);
        for _ in 0..spans.len().min(6) {
            let span = random.pick(&spans);
            let copy = [&text[..span.start], &text[span.end..]].concat();
            cut.extend(compare(copy.as_bytes(), &(path, span)));
        }
    }
    let count = |verdicts: &[bool], verdict| verdicts.iter().filter(|&&v| v == verdict).count();
    assert!(count(&whole, true) > 150);
    assert!(count(&cut, true) > 50 && count(&cut, false) > 500);
}

#[test]
fn corners_of_the_syntax() {
    let valid: [&[u8]; 17] = [
        b"",
        b"#",
        b"#!/usr/bin/lua\nreturn #t",
        b"\xef\xbb\xbf#!/usr/bin/lua\nx = 1",
        b"\xef\xbb\xbfx = 1",
        b"x = 'caf\xe9\0' -- \xff\n--[[\xc3]]",
        b"f()\n(g)()",
        b"x = a\n(b).c.d()",
        b"local a <const>, b <close> = 1",
        b"::a:: goto a; ;;",
        b"function a.b:c(d, ...) return ...; end",
        b"x = {1, a = 2; [3] = 4,}",
        b"--[==[ ]] ]=] ]==] x = 1 --[= not long",
        b"x = 'a\\z \r\n\n b\\\r\nc'",
        b"f'a' {} [[b]]:m'c'",
        b"x = - - not # ~ 2 ^ - 3",
        b"for i = 1, 2, 3 do end for a, b in c, d do end repeat until x",
    ];
    let invalid: [&[u8]; 20] = [
        b" #!/usr/bin/lua",
        b"   # x",
        b"\n#",
        b"x = caf\xe9",
        b"x = caf\xc3\xa9",
        b"\xff\xfex\0=\x001\0",
        b"x = 1\xc2\xa0",
        b"x",
        b"(x) = 1",
        b"f() = 1",
        b"x = a\n(b).c = 1",
        b"local a <other> = 1",
        b"local a <const>= 1",
        b"return 1 x = 2",
        b"function f(a,) end",
        b"x = {,}",
        b"x = 1and 2",
        b"--[[ never closed",
        b"x = [=[ ]]",
        b"x = 'a\nb'",
    ];
    for (texts, verdict) in [(&valid[..], true), (&invalid[..], false)] {
        for text in texts {
            let shown = String::from_utf8_lossy(text);
            assert_eq!(crate::parse(&shown).is_ok(), verdict, "{shown:?}");
            compare(text, &shown);
        }
    }
}

#[test]
fn random_numerals_strings_and_comments() {
    let kinds: [(&str, &[&str], &str); 3] = [
        (
            "x = ",
            &[
                "0x", "0", "1", "9", ".", ".", "e", "E", "p", "f", "+", "-", "_",
            ],
            "",
        ),
        (
            "x = '",
            &[
                "\\", "\\", "\\u{", "}", "x", "z", "2", "5", "6", "fffffff", "\n", "\r",
            ],
            "'",
        ),
        (
            "x = 1 --",
            &["[", "[", "[[", "]", "]]", "=", "\n", "\r", "-", "a"],
            "",
        ),
    ];
    if outside::tool("luac5.4").is_none() {
        return;
    }
    let random = &mut Random::new(5);
    for (start, parts, end) in kinds {
        let mut verdicts = Vec::new();
        for _ in 0..400 {
            let middle: String = (0..=random.below(6)).map(|_| *random.pick(parts)).collect();
            let text = format!("{start}{middle}{end}");
            verdicts.extend(compare(text.as_bytes(), &text));
        }
        assert!(verdicts.contains(&true) && verdicts.contains(&false));
    }
}

#[test]
fn generated_sentences() {
    let sentences: Vec<_> = Lua::chunk().sentences(1).take(200).collect();
    let verdicts = sentences.iter().filter_map(|it| compare(it.as_bytes(), it));
    let verdicts: Vec<_> = verdicts.collect();
    // An action may refuse what the rules allow, such as an attribute with an unknown name.
    let accepted = verdicts.iter().filter(|&&verdict| verdict).count();
    assert!(accepted * 2 >= verdicts.len(), "{accepted} accepted");
    for sentence in &sentences {
        let kind = crate::parse(sentence).err().map(|error| error.kind());
        assert!(
            kind.is_none_or(|it| it == lr_runtime::ErrorKind::Action),
            "{sentence}"
        );
    }
    assert!(
        sentences
            .iter()
            .any(|it| it.contains("]]") || it.contains("=]"))
    );
}
