//! The texts, and both contenders' parsers for each.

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

pub const NAMES: [&str; 4] = ["Lua", "twitter.json", "citm_catalog.json", "canada.json"];
const LUA_BYTES: usize = 1_000_000;

pub struct Work {
    pub name: &'static str,
    pub text: String,
    pub tree: fn(&str) -> Tree,
    language: tree_sitter::Language,
}

impl Work {
    pub fn new(name: &'static str) -> Self {
        let text = match name {
            "Lua" => lua_text(),
            _ => harness::inputs::shared(&format!("json/{name}")),
        };
        Self::with(name, text)
    }

    pub fn with(name: &'static str, text: String) -> Self {
        if name == "Lua" {
            return Self::lua(text);
        }
        Self {
            name,
            text,
            tree: |text| json::grammar::Json::value().tree(text),
            language: tree_sitter_json::LANGUAGE.into(),
        }
    }

    fn lua(text: String) -> Self {
        Self {
            name: "Lua",
            text,
            tree: |text| lua::grammar::Lua::chunk().tree(text),
            language: tree_sitter_lua::LANGUAGE.into(),
        }
    }

    pub fn peer(&self) -> tree_sitter::Parser {
        let mut parser = tree_sitter::Parser::new();
        parser.set_language(&self.language).unwrap();
        parser
    }

    pub fn tenfold(&self) -> String {
        match self.name {
            "Lua" => self.text.repeat(10),
            _ => format!("[{}]", [self.text.as_str(); 10].join(",")),
        }
    }
}

/// Those of Debian's Lua files that both contenders accept, each in a block, up to a megabyte.
fn lua_text() -> String {
    let probe = Work::lua(String::new());
    let mut peer = probe.peer();
    let mut text = String::new();
    for file in harness::inputs::lua_files() {
        let block = format!("do\n{file}\nend\n");
        if text.len() < LUA_BYTES
            && (probe.tree)(&block).errors().is_empty()
            && !peer.parse(&block, None).unwrap().root_node().has_error()
        {
            text += &block;
        }
    }
    text
}
