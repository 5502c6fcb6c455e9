//! Python's standard library to syntax trees, beside ruff's hand-written parser and RustPython's.

mod heap;

use harness::inputs::python_library;
use harness::{Race, Table};
use python_example::Arena;
use rustpython_parser::Parse as _;
use rustpython_parser::ast::Suite;

/// Parses a file, calls back while its tree is alive, and gives the number of its statements if it has
/// no error.
type Parse = fn(&str, &mut dyn FnMut()) -> Option<usize>;

const CONTENDERS: [(&str, Parse); 3] = [
    ("lr", ours),
    ("ruff", ruff),
    ("rustpython-parser", rustpython),
];

fn ours(text: &str, meanwhile: &mut dyn FnMut()) -> Option<usize> {
    let arena = Arena::new();
    let module = python_example::parse(&arena, text);
    meanwhile();
    module.errors.is_empty().then_some(module.body.len())
}

fn ruff(text: &str, meanwhile: &mut dyn FnMut()) -> Option<usize> {
    let module = ruff_python_parser::parse_module(text).ok()?;
    meanwhile();
    Some(module.syntax().body.len())
}

fn rustpython(text: &str, meanwhile: &mut dyn FnMut()) -> Option<usize> {
    let statements = Suite::parse(text, "").ok()?;
    meanwhile();
    Some(statements.len())
}

/// Has the trees of all `texts` alive at once.
fn keep_all(parse: Parse, texts: &[String]) {
    if let [first, rest @ ..] = texts {
        parse(first, &mut || keep_all(parse, rest));
    }
}

fn main() {
    let texts = &python_library();
    let bytes = texts.iter().map(String::len).sum();
    let one_by_one = |parse: Parse| Vec::from_iter(texts.iter().map(|it| parse(it, &mut || {})));
    let race = CONTENDERS.iter().fold(Race::new(), |race, &(name, parse)| {
        race.enter(name, move || one_by_one(parse), Vec::clone)
    });
    let results = race.run();
    println!("\n{} files, {:.1} MB", texts.len(), bytes as f64 / 1e6);
    let mut table = Table::new("Python's standard library to syntax trees");
    for (&(name, seconds), rate) in results.0.iter().zip(results.rates(bytes)) {
        let (_, parse) = *CONTENDERS.iter().find(|it| it.0 == name).expect("it ran");
        let megabytes = |bytes| format!("{:.1}", bytes as f64 / 1e6);
        let (one, all) = (
            heap::peak(|| drop(one_by_one(parse))),
            heap::peak(|| keep_all(parse, texts)),
        );
        table.row([
            ("parser", name.to_owned()),
            ("MB/s", rate),
            (
                "lr, times as fast",
                format!("{:.2}", seconds / results.0[0].1),
            ),
            ("peak MB, one tree at a time", megabytes(one)),
            ("peak MB, all trees", megabytes(all)),
        ]);
    }
}
