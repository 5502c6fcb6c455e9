//! Checks the syntax of Python 3.11 files, and with `--json` prints their trees.

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use python_example::{Arena, MAX_LENGTH, json, parse};

const USAGE: &str = "usage: python-example [--json] FILE…";

fn main() -> ExitCode {
    let (flags, paths): (Vec<_>, Vec<_>) = (env::args_os().skip(1).map(PathBuf::from))
        .partition(|argument| argument.to_string_lossy().starts_with("--"));
    if paths.is_empty() || flags.iter().any(|flag| flag != "--json") {
        eprintln!("{USAGE}");
        return ExitCode::from(2);
    }
    let (mut arena, mut code) = (Arena::new(), ExitCode::SUCCESS);
    for path in &paths {
        arena.reset();
        match check(&arena, path, !flags.is_empty()) {
            Ok(true) => {}
            Ok(false) => code = ExitCode::FAILURE,
            Err(error) if error.kind() == ErrorKind::BrokenPipe => break,
            Err(error) => {
                eprintln!("error: cannot write the output: {error}");
                return ExitCode::from(2);
            }
        }
    }
    code
}

/// Reports on one file, and tells whether it is free of errors.
fn check(arena: &Arena, path: &Path, as_json: bool) -> io::Result<bool> {
    let name = path.to_string_lossy();
    let text = match read(path) {
        Ok(text) => text,
        Err(error) => {
            if as_json {
                writeln!(
                    io::stdout(),
                    "{}",
                    json::unreadable(&name, &error.to_string())
                )?;
            } else {
                writeln!(io::stderr(), "error: {name}: {error}\n")?;
            }
            return Ok(false);
        }
    };
    let module = parse(arena, &text);
    if as_json {
        writeln!(
            io::stdout(),
            "{}",
            json::file(&name, &text, module.body, &module.errors)
        )?;
    } else {
        for error in &module.errors {
            writeln!(io::stderr(), "{}\n", error.report(&name, &text))?;
        }
    }
    Ok(module.errors.is_empty())
}

fn read(path: &Path) -> io::Result<String> {
    if fs::metadata(path)?.len() > MAX_LENGTH as u64 {
        return Err(ErrorKind::FileTooLarge.into());
    }
    fs::read_to_string(path)
}
