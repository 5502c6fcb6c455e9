//! `lr check` beside Bison.

use std::fs;

use harness::Table;
use harness::inputs::{repository, shared_path};
use lr_core::grammar::Algorithm;
use lr_core::{actions, automaton, pack};

use crate::command::{Run, best, run};
use crate::project::scratch;

/// The path of a release build of `lr`.
fn build_lr() -> String {
    let built = run(
        "cargo",
        &["build", "--release", "--package", "lr-cli"],
        |command| {
            command
                .current_dir(repository())
                .env_remove("CARGO_TARGET_DIR")
        },
    );
    assert!(built.succeeded, "{}", built.stderr);
    repository().join("target/release/lr").display().to_string()
}

fn on_grammar(program: &str, arguments: &[&str], name: &str) -> Run {
    run(program, arguments, |command| {
        command
            .arg(shared_path("grammars").join(name))
            .current_dir(scratch())
    })
}

/// The number after `"key":`.
fn number(json: &str, key: &str) -> usize {
    let (_, rest) = json.split_once(&format!("\"{key}\":")).expect(key);
    rest.trim_start()
        .split(|c: char| !c.is_ascii_digit())
        .next()
        .and_then(|n| n.parse().ok())
        .expect(key)
}

/// Bison's count of one kind of conflict, from its warnings.
fn conflicts(warnings: &str, kind: &str) -> usize {
    let count = |line: &str| {
        line.split_once(&format!(" {kind} conflict"))?
            .0
            .rsplit(' ')
            .next()?
            .parse()
            .ok()
    };
    warnings.lines().find_map(count).unwrap_or(0)
}

pub fn check() {
    let (lr, mut table) = (build_lr(), Table::new("`lr check --brief`"));
    let large = ["java.y", "php.y", "ruby.y", "verilog.y", "sql.y"];
    for (algorithm, kind, names) in [
        ("lalr", "lalr", &large[..]),
        ("ielr", "ielr", &large),
        ("lr1", "canonical-lr", &large[..3]),
    ] {
        for &name in names {
            let ours = best(|_| {
                on_grammar(
                    &lr,
                    &["check", "--brief", "--json", "--algorithm", algorithm],
                    name,
                )
            });
            // Bison does not end on this one within minutes.
            let bison_with = |option| {
                (name != "ruby.y" || algorithm != "lr1").then(|| {
                    best(|_| on_grammar("bison", &[option, &format!("-Dlr.type={kind}")], name))
                })
            };
            // The first spares it writing a parser, which is no work that `lr check` does.
            let bison = bison_with("-fsyntax-only");
            let writing = (algorithm != "lr1")
                .then(|| bison_with("--output=parser.c"))
                .flatten();
            let beside = |bison: &Option<Run>| match bison {
                Some(bison) => format!("{} ({}×)", bison.time(), ours.times_as_fast_as(bison)),
                None => "not run".to_owned(),
            };
            if let Some(bison) = &bison {
                assert_eq!(
                    number(&ours.stdout, "shift_reduce"),
                    conflicts(&bison.stderr, "shift/reduce"),
                    "{name}"
                );
                assert_eq!(
                    number(&ours.stdout, "reduce_reduce"),
                    conflicts(&bison.stderr, "reduce/reduce"),
                    "{name}"
                );
            }
            table.row([
                ("grammar", name.to_owned()),
                ("algorithm", algorithm.to_owned()),
                ("states", number(&ours.stdout, "states").to_string()),
                ("lr", ours.time()),
                ("`bison -fsyntax-only`", beside(&bison)),
                ("`bison`", beside(&writing)),
            ]);
        }
    }
}

pub fn bytes() {
    let mut table = Table::new("Bytes of LALR tables");
    for name in ["java.y", "sql.y"] {
        let grammar = grammars::read(name);
        let automaton = automaton::build(&grammar, Algorithm::Lalr).expect("within the limits");
        let ours = pack::pack(
            &grammar,
            &actions::resolve(&grammar, automaton),
            pack::Options::default(),
        )
        .len();
        assert!(on_grammar("bison", &["--output=parser.c"], name).succeeded);
        let parser = fs::read_to_string(scratch().join("parser.c")).expect("Bison's parser");
        let arrays = [
            "yypact",
            "yydefact",
            "yypgoto",
            "yydefgoto",
            "yytable",
            "yycheck",
            "yystos",
            "yyr1",
            "yyr2",
        ];
        let bison: usize = arrays.iter().map(|array| array_bytes(&parser, array)).sum();
        table.row([
            ("grammar", name.to_owned()),
            ("lr", ours.to_string()),
            ("Bison", bison.to_string()),
            ("lr ÷ Bison", format!("{:.2}", ours as f64 / bison as f64)),
        ]);
    }
}

/// The size of `static const TYPE name[] = { … };`
fn array_bytes(source: &str, name: &str) -> usize {
    let (before, rest) = source.split_once(&format!(" {name}[] =")).expect(name);
    let width = [("int8", 1), ("int16", 2)]
        .iter()
        .find(|(ty, _)| before.ends_with(ty))
        .map_or(4, |&(_, width)| width);
    width * rest.split('}').next().expect(name).split(',').count()
}

pub fn explain() {
    let (lr, mut table) = (build_lr(), Table::new("Explaining conflicts"));
    for name in ["lua.y", "php.y", "ruby.y", "awk.y"] {
        let ours = best(|_| on_grammar(&lr, &["check", "--json"], name));
        let json = ours.stdout.replace(char::is_whitespace, "");
        let bison = on_grammar("bison", &["-fsyntax-only", "-Wcounterexamples"], name);
        let with_example = json.matches("\"example\":[\"").count();
        // Bison shows one example where it has found two parses of it, and else two.
        let shown = |label: &str| {
            bison
                .stderr
                .lines()
                .filter(|line| line.trim_start().starts_with(label))
                .count()
        };
        table.row([
            ("grammar", name.to_owned()),
            (
                "conflicts",
                (number(&json, "shift_reduce") + number(&json, "reduce_reduce")).to_string(),
            ),
            (
                "lr: examples, ambiguous",
                format!(
                    "{with_example}, {}",
                    json.matches("\"ambiguous\":true").count()
                ),
            ),
            (
                "Bison: examples, ambiguous",
                format!(
                    "{}, {}",
                    shown("Example:") + shown("First example:"),
                    shown("Example:")
                ),
            ),
            ("lr", ours.time()),
            ("Bison", bison.time()),
            ("times as fast", ours.times_as_fast_as(&bison)),
        ]);
    }
}
