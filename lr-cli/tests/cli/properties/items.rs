//! `lr closure` agrees with the automata, which another algorithm builds.

use lr_tests::grammars::Shape;
use serde_json::Value;

use super::grammars;
use crate::support::Folder;

/// The items of a set, whatever their order.
fn sorted(items: &Value) -> Vec<String> {
    let mut all: Vec<_> = items
        .as_array()
        .unwrap()
        .iter()
        .map(Value::to_string)
        .collect();
    all.sort();
    all
}

#[test]
fn the_closure_of_a_kernel_is_its_state() {
    let mut compared = 0;
    for (index, grammar) in grammars(9, 24, Shape::default()).enumerate() {
        let folder = Folder::with("g.lr", grammar.text());
        let useful = folder.lr(&["transform", "g.lr", "--remove-useless"]);
        if useful.status != 0 {
            continue;
        }
        folder.write("g.bnf", useful.stdout);
        let states = folder
            .lr(&["states", "g.bnf", "--json", "-a", ["lr0", "lr1"][index % 2]])
            .json();
        let states = states["item_sets"].as_array().unwrap();
        for state in states.iter().take(5) {
            let kernel = state["items"]
                .as_array()
                .unwrap()
                .iter()
                .filter(|it| it["kernel"] == true);
            let written = kernel.map(|it| {
                let lookaheads = it["lookaheads"].as_array().into_iter().flatten();
                let lookaheads = lookaheads.map(|it| format!(", {}", it.as_str().unwrap()));
                it["item"].as_str().unwrap().to_owned() + &lookaheads.collect::<String>()
            });
            let written: Vec<_> = written.collect();
            let mut arguments = vec!["closure", "g.bnf", "--json"];
            arguments.extend(written.iter().map(String::as_str));
            let found = folder.lr(&arguments).exits(0).json();
            assert_eq!(sorted(&found["closure"]), sorted(&state["items"]));
            for (symbol, target) in state["transitions"].as_object().unwrap() {
                let target = &states[target.as_u64().unwrap() as usize];
                assert_eq!(sorted(&found["goto"][symbol]), sorted(&target["items"]));
                compared += 1;
            }
        }
    }
    assert!(compared > 50, "{compared}");
}
