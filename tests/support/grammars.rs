//! Random small grammars, as plain lists of rules and as text.
//!
//! Terminals are the letters from `a`, so an input is a string of letters. Nonterminals are
//! `n0`, `n1` and so on, and `n0` is the entry point.

use std::fmt::Write;

use crate::random::Random;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Symbol {
    Letter(char),
    Rule(usize),
}

#[derive(Clone, Debug)]
pub struct Production {
    pub lhs: usize,
    pub rhs: Vec<Symbol>,
    /// The letter after `%prec`.
    pub prec: Option<char>,
}

/// Every nonterminal derives some sentence and is reached, unless the [`Shape`] says otherwise.
/// It may be ambiguous or cyclic.
#[derive(Clone, Debug)]
pub struct RandomGrammar {
    pub nonterminals: usize,
    /// Sorted by left side, so the index of each is that of its alternative in the text.
    pub productions: Vec<Production>,
    /// Precedence declarations, lowest first: `left` or one of its kin, and the letters.
    pub levels: Vec<(&'static str, Vec<char>)>,
}

/// The most of each thing that a grammar has.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub nonterminals: usize,
    pub letters: usize,
    pub alternatives: usize,
    pub length: usize,
    pub precedence: bool,
    pub useless_rules: bool,
}

impl Default for Shape {
    fn default() -> Self {
        Self {
            nonterminals: 4,
            letters: 3,
            alternatives: 3,
            length: 3,
            precedence: false,
            useless_rules: false,
        }
    }
}

impl RandomGrammar {
    pub fn new(random: &mut Random, shape: Shape) -> Self {
        loop {
            let mut grammar = Self::unchecked(random, shape);
            let productive = grammar.productive();
            let clean = !productive.contains(&false) && grammar.reaches_all();
            if productive[0] && (clean || shape.useless_rules) {
                if shape.precedence {
                    grammar.add_precedence(random);
                }
                return grammar;
            }
        }
    }

    fn unchecked(random: &mut Random, shape: Shape) -> Self {
        // The larger of two draws, as small grammars pass the checks more often anyway.
        let nonterminals = 1 + random
            .below(shape.nonterminals)
            .max(random.below(shape.nonterminals));
        let mut productions: Vec<Production> = Vec::new();
        for lhs in 0..nonterminals {
            for _ in 0..=random.below(shape.alternatives) {
                let length = if random.one_in(7) {
                    0
                } else {
                    1 + random.below(shape.length)
                };
                let symbol = |_| match random.below(5) {
                    0 | 1 => Symbol::Rule(random.below(nonterminals)),
                    _ => Symbol::Letter((b'a' + random.below(shape.letters) as u8) as char),
                };
                let rhs: Vec<_> = (0..length).map(symbol).collect();
                if !productions
                    .iter()
                    .any(|other| other.lhs == lhs && other.rhs == rhs)
                {
                    productions.push(Production {
                        lhs,
                        rhs,
                        prec: None,
                    });
                }
            }
        }
        Self {
            nonterminals,
            productions,
            levels: Vec::new(),
        }
    }

    fn add_precedence(&mut self, random: &mut Random) {
        let mut ranked = self.letters();
        ranked.retain(|_| !random.one_in(6));
        for &letter in &ranked {
            let at = random.below(self.levels.len() + 1);
            match self.levels.get_mut(at) {
                Some((_, letters)) if random.one_in(3) => letters.push(letter),
                _ => {
                    let kind = *random.pick(&["left", "right", "nonassoc", "precedence"]);
                    self.levels.insert(at, (kind, vec![letter]));
                }
            }
        }
        for production in &mut self.productions {
            if !ranked.is_empty() && random.one_in(3) {
                production.prec = Some(*random.pick(&ranked));
            }
        }
    }

    /// For each nonterminal, whether it derives some sentence.
    pub fn productive(&self) -> Vec<bool> {
        let mut productive = vec![false; self.nonterminals];
        for _ in 0..self.nonterminals {
            for production in &self.productions {
                productive[production.lhs] |= production.rules().all(|rule| productive[rule]);
            }
        }
        productive
    }

    fn reaches_all(&self) -> bool {
        let mut reached = vec![false; self.nonterminals];
        reached[0] = true;
        for _ in 0..self.nonterminals {
            for production in &self.productions {
                for rule in production.rules() {
                    reached[rule] |= reached[production.lhs];
                }
            }
        }
        !reached.contains(&false)
    }

    /// Those that some production has, in order.
    pub fn letters(&self) -> Vec<char> {
        let used = |&letter: &char| {
            (self.productions.iter()).any(|each| each.rhs.contains(&Symbol::Letter(letter)))
        };
        ('a'..='z').filter(used).collect()
    }

    /// Every string of its letters up to `length`, shortest first.
    pub fn inputs(&self, length: usize) -> Vec<String> {
        let letters = self.letters();
        let mut inputs = vec![String::new()];
        let mut next = 0;
        while next < inputs.len() && inputs[next].len() < length {
            for letter in &letters {
                inputs.push(format!("{}{letter}", inputs[next]));
            }
            next += 1;
        }
        inputs
    }

    /// A random sentence, or `None` if deriving it took more than `steps`.
    pub fn sentence(&self, random: &mut Random, mut steps: usize) -> Option<String> {
        let (mut sentence, mut pending) = (String::new(), vec![Symbol::Rule(0)]);
        while let Some(symbol) = pending.pop() {
            match symbol {
                Symbol::Letter(letter) => sentence.push(letter),
                Symbol::Rule(rule) => {
                    steps = steps.checked_sub(1)?;
                    let choices: Vec<_> = self.productions_of(rule).collect();
                    pending.extend(random.pick(&choices).rhs.iter().rev());
                }
            }
        }
        Some(sentence)
    }

    pub fn productions_of(&self, rule: usize) -> impl Iterator<Item = &Production> {
        self.productions.iter().filter(move |each| each.lhs == rule)
    }

    /// In the `grammar!` language, without a header.
    pub fn text(&self) -> String {
        let (declarations, rules) = self.written('"', " =");
        format!("{declarations}pub {rules}")
    }

    pub fn yacc(&self) -> String {
        let (declarations, rules) = self.written('\'', ":");
        format!("{declarations}%%\n{rules}")
    }

    fn written(&self, quote: char, defined_as: &str) -> (String, String) {
        let quoted = |letter: &char| format!(" {quote}{letter}{quote}");
        let (mut declarations, mut rules) = (String::new(), String::new());
        for (kind, letters) in &self.levels {
            let letters: String = letters.iter().map(quoted).collect();
            _ = writeln!(declarations, "%{kind}{letters};");
        }
        for rule in 0..self.nonterminals {
            let alternatives = self.productions_of(rule).map(|production| {
                let symbols = production.rhs.iter().map(|symbol| match symbol {
                    Symbol::Letter(letter) => quoted(letter),
                    Symbol::Rule(rule) => format!(" n{rule}"),
                });
                let empty = production.rhs.is_empty().then(|| " %empty".to_owned());
                let prec = (production.prec).map(|letter| format!(" %prec{}", quoted(&letter)));
                symbols.chain(empty).chain(prec).collect::<String>()
            });
            _ = writeln!(
                rules,
                "n{rule}{defined_as}{};",
                alternatives.collect::<Vec<_>>().join(" |")
            );
        }
        (declarations, rules)
    }
}

impl Production {
    /// The nonterminals on its right side.
    pub fn rules(&self) -> impl Iterator<Item = usize> + '_ {
        self.rhs.iter().filter_map(|&symbol| match symbol {
            Symbol::Rule(rule) => Some(rule),
            Symbol::Letter(_) => None,
        })
    }
}
