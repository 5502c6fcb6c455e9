//! Writes the real grammars for lr and for Bison.

use std::path::PathBuf;
use std::process::Command;
use std::{env, fs};

use grammars::write::{self, EDITED};

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets it"));
    let mut c = cc::Build::new();
    for name in ["java", "sql"] {
        let grammar = grammars::read(&format!("{name}.y"));
        let path = |extension| out.join(name).with_extension(extension);
        fs::write(path("rs"), write::lr(&grammar).replace(EDITED, "0")).expect("a file");
        fs::write(path("y"), write::bison(&grammar, name).replace(EDITED, "0")).expect("a file");
        let status = Command::new("bison")
            .arg("-o")
            .args([path("c"), path("y")])
            .status();
        assert!(
            status.is_ok_and(|status| status.success()),
            "Bison must be installed"
        );
        c.file(path("c"));
    }
    c.opt_level(2).warnings(false).compile("bison_parsers");
}
