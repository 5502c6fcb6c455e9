//! lr-core's small sort and map, against the standard library's.

use std::collections::BTreeMap;

use lr_core::lean::{Map, Sort};
use lr_tests::random::Random;

#[test]
fn the_sort_is_stable() {
    let mut random = Random::new(1);
    for length in 0..200 {
        let mut ours: Vec<_> = (0..length).map(|at| (random.below(20), at)).collect();
        let (mut whole, mut theirs) = (ours.clone(), ours.clone());
        ours.order_by(|&(key, _)| key);
        whole.order();
        theirs.sort_by_key(|&(key, _)| key);
        assert_eq!((&ours, &whole), (&theirs, &theirs));
    }
}

#[test]
fn the_map_keeps_each_keys_first_value_in_order() {
    let mut random = Random::new(2);
    let (mut ours, mut theirs) = (Map::default(), BTreeMap::new());
    for value in 0..5_000 {
        let key = random.below(4_000);
        assert_eq!(ours.get(&key), theirs.get(&key));
        assert_eq!(ours.insert(key, value), !theirs.contains_key(&key));
        theirs.entry(key).or_insert(value);
    }
    assert!(ours.iter().copied().eq(theirs));
}
