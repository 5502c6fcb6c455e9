//! Generates the peers' parsers: LALRPOP's in both its forms, and Bison's with flex.

use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() {
    println!("cargo::rerun-if-changed=peers");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    for work in ["json", "expression"] {
        let grammar = fs::read_to_string(format!("peers/{work}.lalrpop")).expect("a grammar");
        for form in ["table_driven", "recursive_ascent"] {
            let path = out.join(format!("{work}_{form}.lalrpop"));
            fs::write(
                &path,
                grammar.replacen("\ngrammar", &format!("\n#[{form}]\ngrammar"), 1),
            )
            .expect("a copy");
            let mut generator = lalrpop::Configuration::new();
            generator
                .set_out_dir(&out)
                .force_build(true)
                .process_file(path)
                .expect("LALRPOP");
        }
        run(
            "bison",
            &["-d", "-o"],
            &out.join(format!("{work}.c")),
            &format!("peers/{work}.y"),
        );
    }
    // Full tables are flex's fastest form.
    run(
        "flex",
        &["-Cf", "-8", "-o"],
        &out.join("json_lexer.c"),
        "peers/json.l",
    );
    cc::Build::new()
        .opt_level(2)
        .warnings(false)
        .includes([&out, Path::new("peers")])
        .files(["json.c", "expression.c"].map(|file| out.join(file)))
        .compile("bison_parsers");
}

fn run(tool: &str, flags: &[&str], output: &Path, input: &str) {
    let status = Command::new(tool)
        .args(flags)
        .arg(output)
        .arg(input)
        .status();
    assert!(
        status.is_ok_and(|status| status.success()),
        "{tool} must be installed, and accept {input}"
    );
}
