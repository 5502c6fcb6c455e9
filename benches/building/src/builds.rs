//! How long Cargo takes over a crate with a large grammar.

use grammars::write::{self, EDITED};
use harness::Table;
use harness::random::Random;

use crate::command::{Run, best};
use crate::project::Project;

const LR_MAIN: &str = "fn main() {
    println!(\"{:?}\", Real::start().parse_tokens(std::env::args().map(|word| (word.len() as u32, 0))));
}";

const POMELO_MAIN: &str = "fn main() {
    let mut parser = parser::Parser::new();
    std::env::args().for_each(|word| drop(parser.parse(parser::Token::T1(word.len() as u32))));
    println!(\"{:?}\", parser.end_of_input());
}";

const LALRPOP_MAIN: &str = "lalrpop_util::lalrpop_mod!(real);
fn main() {
    println!(\"{:?}\", real::StartParser::new().parse(std::env::args().map(|word| Token::T1(word.len() as u32))));
}";

/// Builds `source`, then times the builds that follow an edit to it. Each edit changes the text's
/// length, as most do: after one that does not, rustc reuses far more.
fn edits(project: &Project, source: &str) -> Run {
    let build = |edit: usize| {
        project.write(
            "src/main.rs",
            &source.replace(EDITED, &"1".repeat(edit + 1)),
        );
        project.cargo(&["build"])
    };
    build(7);
    best(build)
}

pub fn rebuild(name: &str) {
    let grammar = grammars::read(name);
    let ours = edits(&Project::with_lr("lr"), &(write::lr(&grammar) + LR_MAIN));
    let pomelo = edits(
        &Project::new("pomelo", "pomelo = \"0.2\""),
        &(write::pomelo(&grammar) + POMELO_MAIN),
    );
    Table::new("A rebuild after editing one action").row([
        ("grammar", name.to_owned()),
        ("lr", format!("{}, {:.0} MB", ours.time(), ours.megabytes())),
        (
            "pomelo",
            format!("{}, {:.0} MB", pomelo.time(), pomelo.megabytes()),
        ),
        ("times as fast", ours.times_as_fast_as(&pomelo)),
    ]);
}

/// A release build of the crate alone, and what its parser adds to the code of an empty program.
pub fn release() {
    let mut table = Table::new("A release build");
    let project = Project::with_lr("lr");
    let dependencies = project.cargo(&["build", "--release"]);
    let empty = project.code_bytes();
    for name in ["java.y", "sql.y"] {
        let source = write::lr(&grammars::read(name)) + LR_MAIN;
        let ours = best(|round| {
            project.write("src/main.rs", &source.replace(EDITED, &round.to_string()));
            project.cargo(&["build", "--release"])
        });
        table.row([
            ("grammar", name.to_owned()),
            ("time", ours.time()),
            ("CPU time", ours.cpu_time()),
            (
                "kB of code",
                ((project.code_bytes() - empty) / 1000).to_string(),
            ),
            ("CPU time of the dependencies", dependencies.cpu_time()),
        ]);
    }
}

pub fn clean() {
    let grammar = grammars::read("java.y");
    let project = Project::with_lr("lr");
    project.write(
        "src/main.rs",
        &(write::lr(&grammar).replace(EDITED, "0") + LR_MAIN),
    );
    let ours = best(|_| project.build_from_nothing());

    // Without its lexer, which this grammar does not need, LALRPOP has fewer dependencies.
    let dependencies =
        "lalrpop-util = { version = \"0.23\", default-features = false, features = [\"std\"] }
        [build-dependencies]
        lalrpop = { version = \"0.23\", default-features = false }";
    let project = Project::new("lalrpop", dependencies);
    project.write("build.rs", "fn main() { lalrpop::process_src().unwrap() }");
    project.write(
        "src/real.lalrpop",
        &write::lalrpop(&grammar).replace(EDITED, "0"),
    );
    project.write(
        "src/main.rs",
        &(write::lalrpop_tokens(&grammar) + LALRPOP_MAIN),
    );
    let lalrpop = best(|_| project.build_from_nothing());
    Table::new("A clean build, with dependencies").row([
        ("grammar", "java.y".to_owned()),
        ("lr", ours.time()),
        ("its CPU time", ours.cpu_time()),
        ("LALRPOP", lalrpop.time()),
        ("times as fast", ours.times_as_fast_as(&lalrpop)),
    ]);
}

/// What 450 caseless keywords and Unicode identifiers add to a grammar with ASCII identifiers.
pub fn keywords() {
    let random = &mut Random::new(450);
    let keyword = |index: usize| {
        let letters = (0..2 + random.below(8)).map(|_| char::from(b'a' + random.below(26) as u8));
        let unique = [index / 26, index % 26].map(|digit| char::from(b'a' + digit as u8));
        format!(" | \"{}\"", letters.chain(unique).collect::<String>())
    };
    let keywords: String = (0..450).map(keyword).collect();
    let project = Project::with_lr("lr");
    let measure = |declarations: &str, words: &str| {
        let grammar = format!(
            "lr_runtime::grammar! {{ parser Words; %skip \" \"; {declarations}
                pub count: usize = all:word* {{ all.len() + {EDITED} }}; word = {words}; }}
            fn main() {{ std::env::args().for_each(|text| println!(\"{{:?}}\", Words::count().parse(&text))) }}"
        );
        (edits(&project, &grammar).seconds, project.stripped_bytes())
    };
    let small = measure("", "r\"[a-z]+\"");
    let large = measure(
        "%caseless;",
        &format!(r#"r"[\p{{XID_Start}}_]\p{{XID_Continue}}*" {keywords}"#),
    );
    Table::new("What 450 caseless keywords and Unicode identifiers add").row([
        ("to a rebuild", format!("{:.2} s", large.0 - small.0)),
        (
            "to the program",
            format!("{} kB", (large.1 - small.1) / 1000),
        ),
    ]);
}
