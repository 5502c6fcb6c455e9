//! The grammars of real languages in `../shared/grammars`, against what Bison made of them.

use lr_core::grammar::{Algorithm, Grammar};
use lr_core::pack::{Layout, Options, pack};
use lr_tests::built::{self, Built};
use lr_tests::outside;

use crate::{counts, ielr, packing, table};

/// The name of each grammar, the grammar, and its figures, where they were measured.
fn expected() -> Vec<(String, Grammar, Vec<Option<usize>>)> {
    let Some(folder) = outside::shared("grammars") else {
        return Vec::new();
    };
    let read = |name: &str| std::fs::read_to_string(folder.join(name)).unwrap();
    let row = |line: &str| {
        let (name, figures) = line.split_once('\t').unwrap();
        let figures = figures
            .split('\t')
            .map(|figure| figure.parse().ok())
            .collect();
        (name.to_owned(), built::grammar(&read(name)), figures)
    };
    let rows: Vec<_> = read("expected.tsv").lines().skip(1).map(row).collect();
    assert!(!rows.is_empty());
    rows
}

#[test]
fn states_conflicts_and_bytes_match_bisons() {
    for (name, grammar, figures) in expected() {
        let [rules, bytes] = [0, 10].map(|column| figures[column].unwrap());
        assert_eq!(grammar.productions.len(), rules, "{name}");
        let lalr = table(&grammar, Algorithm::Lalr);
        assert_eq!(counts(&lalr).map(Some), figures[1..4], "{name}");
        // Smaller tables would be dense, for speed.
        let options = Options {
            layout: Some(Layout::Compressed),
            ..Options::default()
        };
        let packed = pack(&grammar, &lalr, options).len();
        assert!(
            packed <= (bytes * 5 / 4).max(16_000),
            "{name}: {packed} bytes"
        );

        let ielr = table(&grammar, Algorithm::Ielr);
        assert!(
            counts(&ielr)[0] * 100 <= figures[4].unwrap() * 105,
            "{name}"
        );
        assert_eq!(counts(&ielr).map(Some)[1..], figures[5..7], "{name}");
        if figures[7].is_some() {
            let lr1 = table(&grammar, Algorithm::Lr1);
            assert_eq!(counts(&lr1).map(Some), figures[7..10], "{name}");
            assert!(
                lalr.settled.is_empty() || ielr::acts_alike(&grammar, &lr1, &ielr),
                "{name}"
            );
        }
    }
}

#[test]
fn packed_tables_hold_every_cell() {
    for (_, grammar, _) in expected() {
        packing::assert_same_cells(
            &Built::with(&grammar, Algorithm::Glr, Options::default()),
            false,
        );
    }
}
