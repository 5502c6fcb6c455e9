//! Texts that one rule of the lexer matches, from walks through its automaton.

use alloc::collections::{BTreeMap, VecDeque};
use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use super::Random;
use crate::lexer::LexerTables;

/// A walk takes fewer random characters than this, and then the shortest way to a match.
const LONGEST_RANDOM_PREFIX: usize = 6;
/// How much further from a match one random character may lead.
const LONGEST_DETOUR: usize = 6;

/// The automaton from one start state.
pub(super) struct Lexemes {
    lexer: &'static LexerTables,
    start: usize,
    /// For each state, the states that it leads to, and by which characters.
    edges: BTreeMap<usize, BTreeMap<usize, Vec<char>>>,
    /// For each rule, how much it costs to get from a state to one where that rule wins.
    distances: BTreeMap<usize, BTreeMap<usize, usize>>,
}

impl Lexemes {
    pub fn new(lexer: &'static LexerTables, start: usize, alphabet: &[char]) -> Self {
        let mut edges = BTreeMap::new();
        let mut sources = BTreeMap::<usize, Vec<(usize, usize)>>::new();
        let mut pending = Vec::from([start]);
        while let Some(state) = pending.pop() {
            if edges.contains_key(&state) {
                continue;
            }
            let mut targets = BTreeMap::<usize, Vec<char>>::new();
            for &character in alphabet {
                if let Some(target) = lexer.successor(state, character) {
                    targets.entry(target).or_default().push(character);
                }
            }
            for (&target, characters) in &targets {
                let cheapest = characters.iter().map(|&it| cost(it)).min().unwrap_or(1);
                sources.entry(target).or_default().push((state, cheapest));
                pending.push(target);
            }
            edges.insert(state, targets);
        }

        // For each rule, where it wins outright, and where a contextual token may beat it.
        let mut wins = BTreeMap::<usize, [Vec<usize>; 2]>::new();
        for &state in sources.keys() {
            for (rank, rule) in lexer.possible_winners(state).enumerate() {
                wins.entry(rule).or_default()[rank.min(1)].push(state);
            }
        }
        let distances = wins.into_iter().map(|(rule, [sure, unsure])| {
            let goals = if sure.is_empty() { unsure } else { sure };
            (rule, distances_to(goals, &sources))
        });
        Self {
            lexer,
            start,
            distances: distances.collect(),
            edges,
        }
    }

    /// The rules that can win from this start.
    pub fn rules(&self) -> impl Iterator<Item = usize> + '_ {
        self.distances.keys().copied()
    }

    /// `None` if the rule has a callback, and no end was found that satisfies it.
    pub fn sample(&self, rule: usize, random: &mut Random) -> Option<String> {
        let opening = self.walk(rule, random)?;
        let Some(callback) = self.lexer.matcher(rule).callback else {
            return Some(opening);
        };
        let body: String = (0..3)
            .map(|_| *random.pick(&['a', 'e', 'n', 't']))
            .collect();
        let closings = self.closings(&opening);
        let mut rests = [&*body, "", "1"]
            .into_iter()
            .flat_map(|body| closings.iter().map(move |it| format!("{body}{it}")));
        rests.find_map(|rest| {
            let mut text = format!("{opening}{rest}");
            text.truncate(self.lexer.length_by_callback(callback, &text, &opening)?);
            Some(text)
        })
    }

    /// Guesses at the text that ends a callback's token, since a callback's code cannot be inspected.
    fn closings(&self, opening: &str) -> Vec<String> {
        let word = opening.trim_matches(|it: char| !it.is_alphanumeric());
        let mut closings = Vec::from([String::new()]);
        closings.extend(self.lexer.code_strings().map(String::from));
        closings.extend([
            opening.chars().rev().map(mirrored).collect(),
            opening.chars().map(mirrored).collect(),
            opening.into(),
            opening.replacen('<', "</", 1),
            format!("\n{word}\n"),
        ]);
        closings.extend(('!'..='~').map(|it| [it; 3].iter().collect()));
        closings
    }

    fn walk(&self, rule: usize, random: &mut Random) -> Option<String> {
        let distances = &self.distances[&rule];
        let (mut state, mut text) = (self.start, String::new());
        let random_length = random.below(LONGEST_RANDOM_PREFIX).max(1);
        loop {
            let here = distances[&state];
            let steps = self.edges[&state]
                .iter()
                .filter_map(|(target, characters)| {
                    Some((*target, *distances.get(target)?, &characters[..]))
                });
            // Now and then every edge is as likely as any other, so that rare forms turn up.
            let only = (random.one_in(4))
                .then(|| random.weighted(steps.clone(), |_| 1))
                .flatten();
            let moves = steps.flat_map(|(target, there, characters)| {
                characters.iter().map(move |&it| (it, target, there))
            });
            let random_step = (text.len() < random_length).then(|| {
                random.weighted(moves.clone(), |(it, target, there)| {
                    let is_open = only.is_none_or(|only| only.0 == target);
                    let is_near = cost(it) == 1 && there <= here + LONGEST_DETOUR;
                    usize::from(is_open && is_near) * preference(it)
                })
            });
            let (character, target, _) = match random_step.flatten() {
                Some(step) => step,
                None if here == 0 && !text.is_empty() => return Some(text),
                None => random.weighted(moves, |(it, _, there)| {
                    usize::from(here == 0 || there + cost(it) == here) * preference(it)
                })?,
            };
            text.push(character);
            state = target;
        }
    }
}

fn distances_to(
    goals: Vec<usize>,
    sources: &BTreeMap<usize, Vec<(usize, usize)>>,
) -> BTreeMap<usize, usize> {
    let mut distances: BTreeMap<_, _> = goals.iter().map(|&goal| (goal, 0)).collect();
    let mut pending = VecDeque::from(goals);
    while let Some(state) = pending.pop_front() {
        let onward = distances[&state];
        for &(source, cost) in sources.get(&state).into_iter().flatten() {
            let known = distances.entry(source).or_insert(usize::MAX);
            if onward + cost < *known {
                *known = onward + cost;
                pending.push_back(source);
            }
        }
    }
    distances
}

/// The cost of a character in a walk. Invisible ones and line breaks cost most, so they are used
/// only where nothing else matches.
fn cost(character: char) -> usize {
    match character {
        '!'..='~' => 1,
        _ if character.is_alphanumeric() => 1,
        ' ' => 2,
        '\t' => 20,
        '\n' => 40,
        _ if character.is_control() || character.is_whitespace() => 80,
        _ => 10,
    }
}

/// The weight of a character in a random choice, which favours readable texts.
fn preference(character: char) -> usize {
    match character {
        'a'..='z' | '1'..='9' => 24,
        '0' => 12,
        'A'..='Z' => 2,
        _ => 1,
    }
}

fn mirrored(character: char) -> char {
    match character {
        '(' => ')',
        '[' => ']',
        '{' => '}',
        '<' => '>',
        other => other,
    }
}
