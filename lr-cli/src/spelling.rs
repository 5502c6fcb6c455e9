//! What the writers of all notations share: names that are valid and unique, and precedence.

use std::collections::{HashMap, HashSet};

use lr_core::grammar::{Grammar, Level, Production, Symbol};
use lr_core::ids::{NonterminalId, TerminalId};

/// How one notation writes the symbols and levels of a grammar.
pub struct Spelling {
    terminals: Vec<String>,
    nonterminals: Vec<String>,
    /// The members of each level, or `None` for one that is left out.
    levels: Vec<Vec<Option<String>>>,
}

impl Spelling {
    /// `level_name` respells a member of a level that is no terminal.
    pub fn new(
        grammar: &Grammar,
        terminals: Vec<String>,
        nonterminals: Vec<String>,
        mut level_name: impl FnMut(&str) -> String,
    ) -> Self {
        let mut levels = Vec::new();
        for level in &grammar.levels {
            let members = level.members.iter().map(|member| match member.terminal {
                Some(terminal) => terminals[terminal.index()].clone(),
                None => level_name(&member.spelling),
            });
            levels.push(members.map(Some).collect());
        }
        Self {
            terminals,
            nonterminals,
            levels,
        }
    }

    pub fn leave_out(&mut self, level: Level, members: &[usize]) {
        for &member in members {
            self.levels[level.0 as usize][member] = None;
        }
    }

    pub fn terminal(&self, id: TerminalId) -> &str {
        &self.terminals[id.index()]
    }

    pub fn nonterminal(&self, id: NonterminalId) -> &str {
        &self.nonterminals[id.index()]
    }

    pub fn right_side(&self, production: &Production, empty: &str) -> String {
        let words = production.rhs.iter().map(|&symbol| match symbol {
            Symbol::Terminal(id) => &self.terminals[id.index()],
            Symbol::Nonterminal(id) => self.nonterminal(id),
        });
        match words.collect::<Vec<_>>() {
            words if words.is_empty() => empty.to_owned(),
            words => words.join(" "),
        }
    }

    /// `%left a b` and so on, for each level that has members.
    pub fn precedence_lines(&self, grammar: &Grammar) -> impl Iterator<Item = String> {
        let levels = grammar.levels.iter().zip(&self.levels);
        levels.filter_map(|(level, members)| {
            let members: Vec<&str> = members.iter().filter_map(Option::as_deref).collect();
            let directive = level.associativity.directive();
            (!members.is_empty()).then(|| format!("{directive} {}", members.join(" ")))
        })
    }

    /// What follows the symbols of a production, with a space before it. `no_level` is what the
    /// notation puts after `%prec` to take a level away.
    pub fn modifiers(
        &self,
        grammar: &Grammar,
        production: &Production,
        no_level: Option<&str>,
        has_shift: bool,
    ) -> String {
        let mut text = String::new();
        let written = written_prec(grammar, production);
        if written.is_some() || needs_prec(grammar, production) {
            let name = production.level.map_or(no_level, |level| {
                self.levels[level.0 as usize]
                    .get(written.unwrap_or(0))?
                    .as_deref()
            });
            text.extend(name.map(|name| format!(" %prec {name}")));
        }
        if production.yields_to_shift && has_shift {
            text += " %shift";
        }
        if production.dprec > 0 {
            text += &format!(" %dprec {}", production.dprec);
        }
        text
    }
}

/// Whether a production has another level than its last terminal.
pub fn needs_prec(grammar: &Grammar, production: &Production) -> bool {
    production.level
        != production
            .last_terminal()
            .and_then(|id| grammar.terminal(id).level)
}

/// The member of a production's level that the user named after `%prec`.
fn written_prec(grammar: &Grammar, production: &Production) -> Option<usize> {
    let written = grammar
        .alternatives
        .get(production.alternative.index())?
        .prec
        .as_ref()?;
    let mut members = grammar.levels[production.level?.0 as usize].members.iter();
    members.position(|member| member.spelling == *written)
}

/// The runs of productions that have one left side, which keeps their order and their numbers.
pub fn rules(grammar: &Grammar) -> impl Iterator<Item = &[Production]> {
    grammar.productions.chunk_by(|a, b| a.lhs == b.lhs)
}

/// The names in use.
pub struct UsedNames {
    used: HashSet<String>,
    /// The last count tried for each name, so that many requests for one name take linear time.
    counts: HashMap<String, usize>,
}

impl UsedNames {
    pub fn new<'a>(reserved: impl IntoIterator<Item = &'a str>) -> Self {
        Self {
            used: reserved.into_iter().map(str::to_owned).collect(),
            counts: HashMap::new(),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.used.contains(name)
    }

    /// Takes `name`, or else the first free one of `variant(name, 1)`, `variant(name, 2)`, …
    pub fn one(&mut self, name: &str, variant: impl Fn(&str, usize) -> String) -> String {
        let mut free = name.to_owned();
        while !self.used.insert(free.clone()) {
            let count = self.counts.entry(name.to_owned()).or_default();
            *count += 1;
            free = variant(name, *count);
        }
        free
    }

    /// As [`Self::one`] for each, but no variant takes a name that a later one asks for.
    pub fn all(
        &mut self,
        mut names: Vec<String>,
        variant: impl Fn(&str, usize) -> String,
    ) -> Vec<String> {
        let clashes: Vec<_> = names
            .iter_mut()
            .filter(|name| !self.used.insert((*name).clone()))
            .collect();
        for name in clashes {
            *name = self.one(name, &variant);
        }
        names
    }
}

/// `name_2`, `name_3`, …
pub fn numbered(name: &str, count: usize) -> String {
    format!("{name}_{}", count + 1)
}

/// A name of letters, digits and underscores: `top_level` for `top-level`, `E_prime` for `E'`,
/// `item_list` for `item+`.
pub fn identifier(name: &str, is_letter: fn(char) -> bool) -> String {
    if let Some(number) = name.strip_prefix("$@") {
        return identifier(&format!("action_{number}"), is_letter);
    }
    let mut written = String::new();
    let mut in_quotes = false;
    for (at, character) in name.char_indices() {
        // In `(+ term)+`, only the last sign is a repetition.
        let is_suffix = !in_quotes && !name[..at].ends_with([' ', '(']);
        in_quotes ^= character == '"';
        match character {
            '_' => written.push('_'),
            '₀'..='₉' => written.extend(char::from_digit(character as u32 - '₀' as u32, 10)),
            _ if is_letter(character) => written.push(character),
            _ => {
                let stem = written.trim_end_matches('_').len();
                written.truncate(stem);
                written += match character {
                    '\'' if !in_quotes => "_prime_",
                    '+' | '*' if is_suffix => "_list_",
                    '?' if is_suffix => "_opt_",
                    _ => "_",
                };
            }
        }
    }
    let is_changed = written != name;
    let written = if is_changed {
        written.trim_matches('_')
    } else {
        name
    };
    match written.chars().next() {
        Some(first) if !first.is_numeric() && written != "_" => written.to_owned(),
        _ => format!("symbol{written}"),
    }
}

/// Whether Rust reserves this word.
pub fn is_keyword(word: &str) -> bool {
    const KEYWORDS: &str = "abstract as async await become box break const continue crate do dyn else enum \
    extern false final fn for gen if impl in let loop macro match mod move mut override priv pub \
    ref return self Self static struct super trait true try type typeof unsafe unsized use virtual where while yield";
    KEYWORDS.split(' ').any(|keyword| keyword == word)
}
