//! Inputs that are not part of the repository.

use std::path::{Path, PathBuf};
use std::{env, fs};

pub const JSON_DOCUMENTS: [&str; 3] = ["twitter.json", "citm_catalog.json", "canada.json"];
const PYTHON_LIBRARY: &str = "/usr/lib/python3.11";

/// The root of the repository.
pub fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// A file of the folder `shared` beside the repository, or of the folder that `LR_SHARED` names.
pub fn shared_path(relative: &str) -> PathBuf {
    let folder =
        env::var_os("LR_SHARED").map_or_else(|| repository().join("../shared"), PathBuf::from);
    folder.join(relative)
}

pub fn shared(relative: &str) -> String {
    let path = shared_path(relative);
    fs::read_to_string(&path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// The distinct Lua files of Debian's lua-penlight, luarocks, lua-check and lua-ldoc, sorted by text.
pub fn lua_files() -> Vec<String> {
    let modules = ["pl", "luarocks", "luacheck", "ldoc"];
    let folders = modules.map(|name| Path::new("/usr/share/lua/5.1").join(name));
    texts_within(folders.into(), "lua")
}

/// The distinct files of Python's standard library, with its packages, sorted by text.
pub fn python_library() -> Vec<String> {
    texts_within(vec![PYTHON_LIBRARY.into()], "py")
}

fn texts_within(mut folders: Vec<PathBuf>, extension: &str) -> Vec<String> {
    let mut texts = std::collections::BTreeSet::new();
    while let Some(folder) = folders.pop() {
        let entries =
            fs::read_dir(&folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
        for path in entries.flatten().map(|entry| entry.path()) {
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|it| it == extension) {
                texts.extend(fs::read_to_string(path));
            }
        }
    }
    texts.into_iter().collect()
}

/// The modules at the top of Python's standard library, by name.
pub fn python_files() -> impl Iterator<Item = String> {
    let entries =
        fs::read_dir(PYTHON_LIBRARY).unwrap_or_else(|error| panic!("{PYTHON_LIBRARY}: {error}"));
    let mut paths = Vec::from_iter(entries.flatten().map(|entry| entry.path()));
    paths.retain(|path| path.extension().is_some_and(|it| it == "py"));
    paths.sort();
    paths
        .into_iter()
        .filter_map(|path| fs::read_to_string(path).ok())
}
