//! What a grammar costs before it parses anything: builds, tables and explanations. Arguments
//! choose among the works by name.

mod builds;
mod command;
mod project;
mod tables;

fn main() {
    let works: [(&str, fn()); 8] = [
        ("rebuild-java", || builds::rebuild("java.y")),
        ("rebuild-sql", || builds::rebuild("sql.y")),
        ("release", builds::release),
        ("clean", builds::clean),
        ("keywords", builds::keywords),
        ("check", tables::check),
        ("bytes", tables::bytes),
        ("explain", tables::explain),
    ];
    for (_, work) in works.iter().filter(|(name, _)| harness::wanted(name)) {
        work();
    }
}
