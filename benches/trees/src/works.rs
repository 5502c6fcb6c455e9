//! The texts, and both contenders' parsers for each.

use harness::inputs::python_files;
use lr_runtime::Tree;

#[allow(dead_code, reason = "a tree runs no action")]
#[path = "../../../examples/json"]
mod json {
    pub mod grammar;
    mod unescape;
}

#[allow(dead_code, reason = "a tree runs no action")]
#[path = "../../../examples/lua"]
mod lua {
    mod ast;
    pub mod grammar;
    mod literals;
}

pub const NAMES: [&str; 5] = [
    "Lua",
    "Python",
    "twitter.json",
    "citm_catalog.json",
    "canada.json",
];
const SOURCE_BYTES: usize = 1_000_000;

pub struct Work {
    pub name: &'static str,
    pub text: String,
    pub tree: fn(&str) -> Tree,
    language: tree_sitter::Language,
}

impl Work {
    pub fn new(name: &'static str) -> Self {
        let text = match name {
            "Lua" => {
                let files = harness::inputs::lua_files().into_iter();
                joined(name, files.map(|file| format!("do\n{file}\nend\n")))
            }
            "Python" => joined(name, python_files()),
            _ => harness::inputs::shared(&format!("json/{name}")),
        };
        Self::with(name, text)
    }

    pub fn with(name: &'static str, text: String) -> Self {
        let (tree, language): (fn(&str) -> Tree, _) = match name {
            "Lua" => (
                |text| lua::grammar::Lua::chunk().tree(text),
                tree_sitter_lua::LANGUAGE,
            ),
            "Python" => (python_example::tree, tree_sitter_python::LANGUAGE),
            _ => (
                |text| json::grammar::Json::value().tree(text),
                tree_sitter_json::LANGUAGE,
            ),
        };
        Self {
            name,
            text,
            tree,
            language: language.into(),
        }
    }

    pub fn peer(&self) -> tree_sitter::Parser {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&self.language).unwrap();
        parser
    }

    pub fn tenfold(&self) -> String {
        match self.name {
            "Lua" | "Python" => self.text.repeat(10),
            _ => format!("[{}]", [self.text.as_str(); 10].join(",")),
        }
    }
}

/// Those of the files that both contenders accept, one after another, up to a megabyte.
fn joined(name: &'static str, files: impl Iterator<Item = String>) -> String {
    let probe = Work::with(name, String::new());
    let mut peer = probe.peer();
    let mut text = String::new();
    for file in files {
        if text.len() < SOURCE_BYTES
            && (probe.tree)(&file).errors().is_empty()
            && !peer.parse(&file, None).unwrap().root_node().has_error()
        {
            text += &file;
        }
    }
    text
}
