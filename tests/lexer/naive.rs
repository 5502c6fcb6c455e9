//! Longest match as the manual defines it, by asking the `regex` crate about every stretch of text.

use std::fmt::Write;

use regex::RegexSet;

use crate::support::callback;

pub const MODES: [&str; 2] = ["main", "other"];

#[derive(Clone, Debug, Default)]
pub struct Rule {
    /// Empty for a `%skip`.
    pub name: String,
    pub pattern: String,
    pub is_literal: bool,
    pub is_contextual: bool,
    pub has_callback: bool,
    pub mode: usize,
    pub pushes: Option<usize>,
    pub pops: bool,
}

impl Rule {
    /// One line of a grammar.
    pub fn declaration(&self) -> String {
        let mut line = match &*self.name {
            "" => "%skip ".into(),
            name => format!("%token {name} = "),
        };
        let _ = match self.is_literal {
            true => write!(line, "{:?}", self.pattern),
            false => write!(line, "r#\"{}\"#", self.pattern),
        };
        if let Some(mode) = self.pushes {
            let _ = write!(line, " push {}", MODES[mode]);
        } else if self.pops {
            line += " pop";
        } else if self.has_callback {
            line += " => until_b";
        }
        line = match self.mode {
            0 => format!("{line};"),
            mode => format!("%mode {} {{ {line}; }}", MODES[mode]),
        };
        if self.is_contextual {
            let _ = write!(line, " %contextual {};", self.name);
        }
        line + "\n"
    }

    fn regex(&self, caseless: bool) -> String {
        let letter = |c: char| match caseless && c.is_ascii_alphabetic() {
            true => format!("[{}{}]", c.to_ascii_lowercase(), c.to_ascii_uppercase()),
            false => regex::escape(&c.to_string()),
        };
        match self.is_literal {
            true => self.pattern.chars().map(letter).collect(),
            false => self.pattern.clone(),
        }
    }
}

pub struct Naive<'a> {
    rules: &'a [Rule],
    whole: RegexSet,
}

impl<'a> Naive<'a> {
    pub fn new(rules: &'a [Rule], caseless: bool) -> Self {
        let whole = |rule: &Rule| format!("^(?:{})$", rule.regex(caseless));
        let whole = RegexSet::new(rules.iter().map(whole)).unwrap();
        Self { rules, whole }
    }

    pub fn matches_empty(&self, rule: usize) -> bool {
        self.whole.matches("").matched(rule)
    }

    pub fn tokens<'t>(
        &self,
        text: &'t str,
        allows: impl Fn(&str, usize) -> bool,
    ) -> Vec<(&'a str, &'t str)> {
        let (mut tokens, mut modes, mut rest) = (Vec::new(), Vec::new(), text);
        while let Some(first) = rest.chars().next() {
            let is_open = |rule: &&Rule| {
                rule.mode == modes.last().copied().unwrap_or(0)
                    && (!rule.is_contextual || allows(&rule.name, tokens.len()))
            };
            let mut ends = (1..=rest.len())
                .rev()
                .filter(|&end| rest.is_char_boundary(end));
            let longest = ends.find_map(|end| {
                let matches = self.whole.matches(&rest[..end]).into_iter();
                let rules = matches.map(|rule| &self.rules[rule]).filter(is_open);
                let mut rules: Vec<_> = rules.collect();
                rules.sort_by_key(|rule| !rule.is_literal);
                // A contextual token wins a tie against a token that the parser cannot take.
                let best = *rules.first()?;
                let is_refused = !best.name.is_empty() && !allows(&best.name, tokens.len());
                let contextual = rules.iter().find(|rule| rule.is_contextual && is_refused);
                Some((*contextual.unwrap_or(&best), end))
            });
            let (name, length) = match longest {
                None if first == '\u{feff}' && rest.len() == text.len() => ("", first.len_utf8()),
                None => ("?", first.len_utf8()),
                Some((rule, end)) if rule.has_callback => match callback(0, "", &rest[end..]) {
                    Some(more) => (&*rule.name, end + more),
                    None => ("?", rest.len()),
                },
                Some((rule, end)) => {
                    modes.extend(rule.pushes);
                    if rule.pops {
                        modes.pop();
                    }
                    (&*rule.name, end)
                }
            };
            if !name.is_empty() {
                tokens.push((name, &rest[..length]));
            }
            rest = &rest[length..];
        }
        tokens
    }
}
