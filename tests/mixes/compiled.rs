//! Writes random grammars into a program, so that the macro's code and the public methods are tried too.

use std::fmt::Write;
use std::fs;
use std::path::Path;
use std::process::Command;

use lr_core::grammar::{Grammar, TerminalKind};
use lr_tests::rustc;

use crate::draw::Mix;
use crate::{loaded, texts};

/// The program's modules, and their files under `tests`.
const MODULES: [(&str, &str); 4] = [
    ("actions", "mixes/actions.rs"),
    ("check", "mixes/check.rs"),
    ("program", "mixes/program.rs"),
    ("trees", "trees/support.rs"),
];

pub fn build_and_run(seeds: &[u64]) {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests");
    let mut program = "#![allow(warnings)]\n".to_owned();
    for (name, file) in MODULES {
        _ = writeln!(
            program,
            "#[path = {:?}] #[macro_use] mod {name};",
            tests.join(file)
        );
    }
    program += "use {actions::*, check::Facts, program::*};\nfn main() {\n";
    program.extend(seeds.iter().map(|&seed| block(seed)));
    program += "}\n";

    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("mixes");
    fs::create_dir_all(&folder).unwrap();
    fs::write(folder.join("main.rs"), program).unwrap();
    let succeed = |output: std::process::Output| {
        assert!(
            output.status.success(),
            "{}",
            String::from_utf8_lossy(&output.stderr)
        );
    };
    succeed(rustc::build_program(&folder));
    succeed(Command::new(folder.join("main")).output().unwrap());
}

/// The grammar under each algorithm, and under one of them with `%extern` tokens; then the checks.
fn block(seed: u64) -> String {
    let mix = Mix::new(seed);
    let algorithms = mix.algorithms();
    let (mut block, mut parsers) = ("{\n".to_owned(), String::new());
    let mut add = |name: &str, text: String| {
        _ = writeln!(block, "lr_runtime::grammar! {{\nparser {name};\n{text}}}");
    };
    for (index, &algorithm) in algorithms.iter().enumerate() {
        add(&format!("Text{index}"), mix.text(&mix.lexer, algorithm));
        _ = write!(
            parsers,
            "parser!(Text{index}, {}), ",
            mix.is_glr_like_first()
        );
    }
    let index = seed as usize % algorithms.len();
    let tokens = external_tokens(&loaded::compile(&mix, algorithms[index]).lowered.grammar);
    add("Tokens", mix.text(&tokens, algorithms[index]));

    let (facts, texts) = (
        &mix.facts,
        texts::draw(&loaded::parsers(&mix)[0].trees, seed),
    );
    _ = writeln!(block, "let (facts, texts) = ({facts:?}, {texts:?});");
    _ = writeln!(block, "check::agree(&facts, &[{parsers}], &texts);");
    _ = writeln!(
        block,
        "agree_on_tokens(&facts, methods!(Text{index}, Tokens), &texts);\n}}"
    );
    block
}

/// The `%extern` for tokens that have the kinds of a tree's.
fn external_tokens(grammar: &Grammar) -> String {
    let mut text = "%extern Tok<'input> {\n".to_owned();
    for terminal in &grammar.terminals {
        let name = &terminal.name;
        _ = match terminal.kind {
            TerminalKind::End | TerminalKind::Error => continue,
            TerminalKind::Literal => writeln!(text, "{name:?} = Tok({name:?}, _),"),
            _ => writeln!(text, "{name}: &'input str = Tok({name:?}, text) => text,"),
        };
    }
    text + "}\n"
}
