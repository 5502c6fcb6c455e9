//! Repeats an analysis of the rules until it learns nothing more.

use std::collections::{HashMap, HashSet, VecDeque};

use super::tree::Rule;

/// Calls `step` on each rule. Whenever it returns true, to say that it has learnt something, it is
/// called again on that rule, the rules that it uses, and those that use it.
pub fn until_stable<'a>(rules: &'a [Rule], mut step: impl FnMut(&'a Rule) -> bool) {
    // `#[cfg]` lets a name have several definitions.
    let mut definitions: HashMap<&str, Vec<&Rule>> = HashMap::new();
    rules
        .iter()
        .for_each(|rule| definitions.entry(&rule.name).or_default().push(rule));
    let (mut neighbours, mut edges) = (HashMap::<&str, Vec<&str>>::new(), HashSet::new());
    for rule in rules {
        let mut connect = |a: &'a str, b: &'a str| {
            if edges.insert((a, b)) {
                neighbours.entry(a).or_default().push(b);
            }
        };
        connect(&rule.name, &rule.name);
        rule.visit(&mut |symbol| {
            if let Some((name, _)) = symbol
                .as_call()
                .filter(|(name, _)| definitions.contains_key(name))
            {
                connect(&rule.name, name);
                connect(name, &rule.name);
            }
        });
    }
    let mut queued = HashSet::new();
    let mut queue: VecDeque<_> = rules
        .iter()
        .map(|rule| &*rule.name)
        .filter(|&name| queued.insert(name))
        .collect();
    while let Some(name) = queue.pop_front() {
        queued.remove(name);
        if definitions[name]
            .iter()
            .fold(false, |learnt, rule| step(rule) | learnt)
        {
            queue.extend(neighbours[name].iter().filter(|&&it| queued.insert(it)));
        }
    }
}
