//! In each crate, the top-level modules import one way only.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

use regex::Regex;

/// The code of a file, or of all files in a folder, without its comments.
fn code_in(path: &Path) -> String {
    if let Ok(entries) = fs::read_dir(path) {
        return entries
            .map(|entry| code_in(&entry.unwrap().path()))
            .collect();
    }
    let is_rust = path.extension().is_some_and(|it| it == "rs");
    let text = if is_rust {
        fs::read_to_string(path).unwrap()
    } else {
        String::new()
    };
    Regex::new(r"(?m)^\s*//.*")
        .unwrap()
        .replace_all(&text, "")
        .into_owned()
}

/// For each top-level module, the others that it names.
fn imports(source: &Path) -> BTreeMap<String, BTreeSet<String>> {
    let path = Regex::new(r"\bcrate::(\{[^;]*|\w+)").unwrap();
    let mut imports = BTreeMap::<_, BTreeSet<_>>::new();
    for entry in fs::read_dir(source).unwrap() {
        let entry = entry.unwrap().path();
        let module = entry.file_stem().unwrap().to_str().unwrap();
        let mut code = code_in(&entry);
        if entry.is_file() {
            code = code.replace("super::", "crate::");
        }
        let paths = path
            .captures_iter(&code)
            .map(|found| found.get(1).unwrap().as_str());
        let words = paths.flat_map(|names| names.split(|c: char| c != '_' && !c.is_alphanumeric()));
        let others = words.filter(|&word| word != module).map(str::to_owned);
        imports.entry(module.to_owned()).or_default().extend(others);
    }
    imports.retain(|module, _| module != "lib" && module != "main");
    imports
}

#[test]
fn modules_import_one_way() {
    for name in ["lr-core", "lr-macros", "lr-runtime-core", "lr-cli"] {
        let mut left = imports(&Path::new(env!("CARGO_MANIFEST_DIR")).join(name).join("src"));
        assert!(left.len() > 2, "{name} has modules");
        while let Some((lowest, _)) = left
            .iter()
            .find(|(_, used)| used.iter().all(|it| !left.contains_key(it)))
        {
            left.remove(&lowest.clone());
        }
        assert!(
            left.is_empty(),
            "some of these import each other in {name}: {left:#?}"
        );
    }
}
