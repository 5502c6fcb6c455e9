//! A user's crate, built with Cargo's default profiles.

use std::fs;
use std::path::PathBuf;

use harness::inputs::repository;

use crate::command::{Run, run};

pub struct Project(PathBuf);

/// A folder for what the benchmarks make.
pub fn scratch() -> PathBuf {
    let folder = repository().join("benches/target/scratch");
    fs::create_dir_all(&folder).expect("a scratch folder");
    folder
}

impl Project {
    /// Its sources are downloaded, and nothing is built.
    pub fn new(name: &str, dependencies: &str) -> Self {
        let project = Self(scratch().join(name));
        let _ = fs::remove_dir_all(&project.0);
        fs::create_dir_all(project.0.join("src")).expect("a folder");
        let package = format!(
            "[workspace]\n[package]\nname = \"user\"\nedition = \"2024\"\n[dependencies]\n{dependencies}"
        );
        project.write("Cargo.toml", &package);
        project.write("src/main.rs", "fn main() {}");
        project.cargo(&["fetch"]);
        project
    }

    /// It uses the last commit. Cargo builds a git dependency as it does a published one, and one
    /// given by its path with the extra work of incremental compilation.
    pub fn with_lr(name: &str) -> Self {
        let repository = repository().canonicalize().expect("the repository");
        let url = format!("file://{}", repository.display());
        Self::new(name, &format!("lr-runtime.git = {url:?}"))
    }

    pub fn build_from_nothing(&self) -> Run {
        self.cargo(&["clean"]);
        self.cargo(&["build"])
    }

    pub fn write(&self, file: &str, text: &str) {
        fs::write(self.0.join(file), text).expect("a file");
    }

    pub fn cargo(&self, arguments: &[&str]) -> Run {
        let done = run("time", &["--format", "%U %S %M", "cargo"], |command| {
            command
                .args(arguments)
                .current_dir(&self.0)
                .env_remove("CARGO_TARGET_DIR")
        });
        assert!(done.succeeded, "{}", done.stderr);
        done
    }

    /// The bytes of machine code in the release build.
    pub fn code_bytes(&self) -> u64 {
        let sizes = run("size", &["-A", "target/release/user"], |command| {
            command.current_dir(&self.0)
        });
        let text = sizes
            .stdout
            .lines()
            .find_map(|line| line.strip_prefix(".text"));
        let bytes = text.and_then(|line| line.split_whitespace().next()?.parse().ok());
        bytes.expect("the size of the code")
    }

    /// The size of the program, without its symbols.
    pub fn stripped_bytes(&self) -> u64 {
        let stripped = run(
            "strip",
            &["-o", "stripped", "target/debug/user"],
            |command| command.current_dir(&self.0),
        );
        assert!(stripped.succeeded, "{}", stripped.stderr);
        fs::metadata(self.0.join("stripped"))
            .expect("the program")
            .len()
    }
}
