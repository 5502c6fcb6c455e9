//! Debian's Lua files to a syntax tree.

use std::process::Command;
use std::{env, fs};

use full_moon::LuaVersion;
use harness::inputs::lua_files;
use harness::{Race, Table};

use crate::lua::ast::Block;
use crate::lua::grammar::Lua;

fn ours(text: &str) -> Option<Block<'_>> {
    Lua::chunk().parse(text).ok()
}

fn full_moon(text: &str) -> Option<full_moon::ast::Ast> {
    full_moon::parse_fallible(text, LuaVersion::lua54())
        .into_result()
        .ok()
}

pub fn run() {
    let mut texts = lua_files();
    texts
        .retain(|text| !text.starts_with('#') && ours(text).is_some() && full_moon(text).is_some());
    // One text, so that luac starts once. Each file is a function of its own there.
    let functions = texts
        .iter()
        .map(|text| format!("f = function(...)\n{text}\nend\n"));
    let text: String = functions.collect();
    let path = env::temp_dir().join(format!("lr-benchmark-{}.lua", std::process::id()));
    fs::write(&path, &text).expect("a temporary file");
    let luac = || {
        Command::new("luac5.4")
            .arg("-p")
            .arg(&path)
            .status()
            .expect("luac5.4 is installed")
    };

    // The trees differ in kind, so what is compared is the number of statements that they hold.
    let results = Race::new()
        .enter("lr", || ours(&text), |block| block.as_ref().map(Vec::len))
        .enter(
            "lr, recovering",
            || Lua::chunk().parse_recovering(&text),
            |parsed| parsed.value.as_ref().map(Vec::len),
        )
        .enter(
            "full_moon",
            || full_moon(&text),
            |ast| ast.as_ref().map(|ast| ast.nodes().stmts().count()),
        )
        .enter("luac5.4 -p", luac, |status| {
            status.success().then_some(texts.len())
        })
        .run();
    fs::remove_file(&path).expect("it is ours");
    let lead = (
        "lr ÷ full_moon",
        results.lead_over(|name| name == "full_moon"),
    );
    let cost = ("cost of recovering", results.ratio("lr, recovering", "lr"));
    Table::new("Lua files to a syntax tree, MB/s").row(
        results
            .names()
            .zip(results.rates(text.len()))
            .chain([lead, cost]),
    );
}
