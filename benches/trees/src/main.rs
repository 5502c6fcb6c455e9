//! Trees beside tree-sitter's: the time and memory of a fresh one, and the time of an edit.

mod edits;
mod memory;
mod works;

use harness::{Race, Table};
use works::Work;

fn main() {
    if memory::serve() {
        return;
    }
    let works = works::NAMES
        .into_iter()
        .filter(|name| harness::wanted(name));
    let works: Vec<_> = works.map(Work::new).collect();
    let mut table = Table::new("A fresh tree");
    let fresh: Vec<_> = works.iter().map(|work| fresh(work, &mut table)).collect();

    let mut table = Table::new("Inserting one character: the median over random places");
    for (work, fresh) in works.iter().zip(fresh) {
        let tenfold = work.tenfold();
        for kind in edits::KINDS {
            let ours = edits::lr(work, &work.text, kind);
            let theirs = edits::tree_sitter(work, kind);
            let larger = edits::lr(work, &tenfold, kind);
            table.row([
                ("Text", work.name.to_owned()),
                ("Character", kind.name.to_owned()),
                ("Breaks the text", format!("{:.0}%", 100.0 * ours.broken)),
                ("lr, µs", format!("{:.1}", ours.median * 1e6)),
                ("tree-sitter, µs", format!("{:.0}", theirs * 1e6)),
                ("Times faster", format!("{:.1}", theirs / ours.median)),
                (
                    "Times faster than fresh",
                    format!("{:.0}", fresh / ours.median),
                ),
                (
                    "lr, ten times the text, µs",
                    format!("{:.1}", larger.median * 1e6),
                ),
            ]);
        }
    }
}

/// Gives the seconds that lr took.
fn fresh(work: &Work, table: &mut Table) -> f64 {
    let mut peer = work.peer();
    let results = Race::new()
        .enter(
            "lr",
            || (work.tree)(&work.text),
            |tree| !tree.errors().is_empty(),
        )
        .enter(
            "tree-sitter",
            || peer.parse(&work.text, None).unwrap(),
            |tree| tree.root_node().has_error(),
        )
        .run();
    let megabytes = |bytes: usize| format!("{:.1}", bytes as f64 / 1e6);
    let peak = |contender| memory::peak(work, contender).map_or("-".to_owned(), megabytes);
    let size = [
        ("Text", work.name.to_owned()),
        ("MB", megabytes(work.text.len())),
    ];
    let rates = ["lr, MB/s", "tree-sitter, MB/s"]
        .into_iter()
        .zip(results.rates(work.text.len()));
    table.row(size.into_iter().chain(rates).chain([
        ("Times faster", results.lead_over(|_| true)),
        ("lr, peak MB", peak("lr")),
        ("tree-sitter, peak MB", peak("tree-sitter")),
    ]));
    results.0[0].1
}
