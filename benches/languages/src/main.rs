//! Real languages: large grammars, lexing, and Lua. Arguments choose among the works by name.

mod lexing;
mod lua;
mod lua_files;
mod real_grammars;

fn main() {
    let works: [(&str, fn()); 3] = [
        ("grammars", real_grammars::run),
        ("lexing", lexing::run),
        ("lua", lua_files::run),
    ];
    for (_, work) in works.iter().filter(|(name, _)| harness::wanted(name)) {
        work();
    }
}
