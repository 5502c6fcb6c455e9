//! Random grammars with random mixes of features, under every way to parse.
//!
//! `LR_MIXES=100..5000` tries the grammars of those seeds in place of the usual ones.

mod actions;
mod check;
mod compiled;
mod draw;
mod loaded;
mod texts;
#[path = "../trees/support.rs"]
mod trees;

use std::collections::BTreeSet;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use draw::Mix;
use lr_tests::random::Random;

fn chosen_seeds() -> Option<Range<u64>> {
    let range = std::env::var("LR_MIXES").ok()?;
    let (start, end) = range.split_once("..").expect("LR_MIXES is a range");
    Some(start.parse().unwrap()..end.parse().unwrap())
}

#[test]
fn loaded_tables_agree() {
    let (mut features, mut right, mut wrong) = (BTreeSet::new(), 0, 0);
    let mut failed = Vec::new();
    for seed in chosen_seeds().unwrap_or(0..60) {
        let mix = Mix::new(seed);
        let parsers = loaded::parsers(&mix);
        let texts = texts::draw(&parsers[0].trees, seed);
        let agree = AssertUnwindSafe(|| check::agree(&mix.facts, &parsers, &texts));
        if catch_unwind(agree).is_err() {
            failed.push(seed);
            continue;
        }

        let parses = |text: &&String| (parsers[0].parse)(text, usize::MAX).is_ok();
        let parsed = texts.iter().filter(parses).count();
        (right, wrong) = (right + parsed, wrong + texts.len() - parsed);
        features.extend(mix.features);
    }
    assert!(failed.is_empty(), "these seeds failed: {failed:?}");
    if chosen_seeds().is_none() {
        assert_eq!(features.len(), draw::FEATURES.len(), "only {features:?}");
        assert!(right > 400 && wrong > 400, "{right} right, {wrong} wrong");
    }
}

/// A few seeds whose grammars have every feature among them.
fn covering_seeds() -> Vec<u64> {
    let mut missing: Vec<_> = draw::FEATURES.iter().map(|it| it.0).collect();
    let mut seeds = Vec::new();
    while !missing.is_empty() {
        let gain = |&seed: &u64| {
            let features = draw::features(&mut Random::new(seed));
            missing.iter().filter(|it| features.contains(it)).count()
        };
        let best = (0..100).max_by_key(gain).unwrap();
        let features = draw::features(&mut Random::new(best));
        missing.retain(|it| !features.contains(it));
        seeds.push(best);
    }
    seeds
}

#[test]
fn compiled_parsers_agree() {
    let usual = || (0..4).chain(covering_seeds()).collect();
    let seeds: Vec<_> = chosen_seeds().map_or_else(usual, Vec::from_iter);
    seeds.chunks(8).for_each(compiled::build_and_run);
}
