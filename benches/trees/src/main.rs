//! Trees beside tree-sitter's: the time and memory of a fresh one, and the times of a walk, a lookup
//! and an edit.

mod edits;
mod lookups;
mod memory;
mod walks;
mod works;

use harness::{Race, Table};
use lr_runtime::Tree;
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

    let mut table = Table::new("A fresh tree, and one walk over its kinds and spans");
    works.iter().for_each(|work| walked(work, &mut table));

    let mut table =
        Table::new("A lookup at a random place, in µs: in the text, and in ten times that");
    for work in &works {
        let [small, large] =
            [&work.text, &work.tenfold()].map(|text| lookups::seconds(&(work.tree)(text)));
        let times =
            (0..small.len()).map(|it| format!("{:.2}, {:.2}", small[it] * 1e6, large[it] * 1e6));
        table.row(
            [("Text", work.name.to_owned())]
                .into_iter()
                .chain(lookups::NAMES.into_iter().zip(times)),
        );
    }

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

fn walked(work: &Work, table: &mut Table) {
    let mut peer = work.peer();
    let ours = |walk: fn(&Tree)| {
        move || {
            let tree = (work.tree)(&work.text);
            walk(&tree);
            tree
        }
    };
    let theirs = || {
        let tree = peer.parse(&work.text, None).unwrap();
        walks::by_cursor(&tree);
        tree
    };
    let has_errors = |tree: &Tree| !tree.errors().is_empty();
    let results = Race::new()
        .enter("descendants", ours(walks::by_descendants), has_errors)
        .enter(
            "children",
            ours(|tree| walks::by_children(tree.root())),
            has_errors,
        )
        .enter("tree-sitter", theirs, |tree| tree.root_node().has_error())
        .run();
    let times_faster = |index: usize| format!("{:.1}", results.0[2].1 / results.0[index].1);
    let nodes = [
        (work.tree)(&work.text).root().descendants().count(),
        work.peer()
            .parse(&work.text, None)
            .unwrap()
            .root_node()
            .descendant_count(),
    ];
    let rates = ["lr, MB/s", "lr by `children`, MB/s", "tree-sitter, MB/s"];
    let rates = rates.into_iter().zip(results.rates(work.text.len()));
    table.row(
        [("Text", work.name.to_owned())]
            .into_iter()
            .chain(rates)
            .chain([
                ("Times faster", times_faster(0)),
                ("By `children`", times_faster(1)),
                (
                    "Thousands of nodes: lr, tree-sitter",
                    format!("{}, {}", nodes[0] / 1000, nodes[1] / 1000),
                ),
            ]),
    );
}
