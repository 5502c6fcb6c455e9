//! Any grammar in textbook notation, such that it reads back as the same grammar.

use std::fmt::Write;

use lr_core::grammar::{Algorithm, Grammar, Production, TerminalKind};
use lr_core::source::{Source, Sources};
use unicode_width::UnicodeWidthStr;

use super::lines::{bracketed, is_left_side};
use super::words::quote;
use super::{EMPTY, PRIMES, read};
use crate::spelling::{Spelling, UsedNames, identifier, rules};

/// A rule that is wider gets a line for each alternative.
const WIDTH: usize = 100;

pub fn write(grammar: &Grammar) -> String {
    let spelling = spelling(grammar);
    let mut text = String::new();
    let mut line = |line: String| writeln!(text, "{line}").expect("a string takes any text");
    if grammar.algorithm != Algorithm::default() {
        line(format!("%algorithm {}", grammar.algorithm.name()));
    }
    for (directive, expectation) in [("expect", grammar.expect), ("expect_rr", grammar.expect_rr)] {
        if let Some(expectation) = expectation {
            line(format!("%{directive} {}", expectation.count));
        }
    }
    if grammar.productions.first().map(|first| vec![first.lhs]) != Some(grammar.starts.clone()) {
        let names = grammar
            .starts
            .iter()
            .map(|&start| spelling.nonterminal(start));
        line(format!("%start {}", names.collect::<Vec<_>>().join(" ")));
    }
    spelling.precedence_lines(grammar).for_each(&mut line);
    for rule in rules(grammar) {
        let name = spelling.nonterminal(rule[0].lhs);
        let all: Vec<_> = rule
            .iter()
            .map(|it| alternative(grammar, it, &spelling))
            .collect();
        let mut written = format!("{name} -> {}", all.join(" | "));
        if written.width() > WIDTH {
            let bar = format!("\n{}| ", " ".repeat(name.width() + 2));
            written = format!("{name} -> {}", all.join(&bar));
        }
        line(written);
    }
    if would_split(&text) {
        text.insert_str(0, "%symbols words\n");
    }
    text
}

fn would_split(text: &str) -> bool {
    let mut sources = Sources::default();
    let source = sources.add(Source::File {
        name: String::new(),
        text: text.to_owned(),
        included_at: None,
    });
    read(source, &sources).has_split
}

fn alternative(grammar: &Grammar, production: &Production, spelling: &Spelling) -> String {
    spelling.right_side(production, "ε") + &spelling.modifiers(grammar, production, Some("ε"), true)
}

fn spelling(grammar: &Grammar) -> Spelling {
    let mut taken = UsedNames::new(["error"].into_iter().chain(EMPTY));
    let primed = |name: &str, count: usize| match count {
        ..4 => format!("{name}{}", "'".repeat(count)),
        _ => format!("{name}{count}"),
    };
    let nonterminals = grammar.nonterminals.iter();
    let nonterminals = nonterminals.map(|it| left_side(&it.name));
    let nonterminals = taken.all(nonterminals.collect(), primed);
    // Quotes tell a terminal from a nonterminal of the same name, but not from another terminal.
    let mut others = UsedNames::new([]);
    let mut terminal = |name: &str| {
        let name = others.one(name, |name, count| format!("{name}{}", count + 1));
        if taken.has(&name) || !is_bare(&name) {
            quote(&name)
        } else {
            name
        }
    };
    let terminals = grammar.terminals.iter().map(|it| match it.kind {
        TerminalKind::End => String::new(),
        TerminalKind::Error => "error".to_owned(),
        _ if it.name.is_empty() => terminal("empty"),
        _ => terminal(&it.name),
    });
    let terminals = terminals.collect();
    Spelling::new(grammar, terminals, nonterminals, |level| {
        terminal(level.trim_matches('"'))
    })
}

fn is_bare(terminal: &str) -> bool {
    let is_special = |c: char| c.is_whitespace() || c.is_control() || "|\"‘“\u{feff}".contains(c);
    let starts_name = |sigil| {
        terminal
            .strip_prefix(sigil)
            .is_some_and(|it| it.starts_with(char::is_alphabetic))
    };
    !(terminal.contains(is_special)
        || terminal.contains(PRIMES)
        || starts_name('%')
        || starts_name('<')
        || terminal.len() > 1 && terminal.ends_with(';'))
}

/// The name itself if it reads as one word on both sides of an arrow, else its letters and digits.
fn left_side(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    let takes_prime = stem.ends_with(char::is_alphanumeric) && is_bare(stem);
    if is_left_side(name) && (takes_prime || bracketed(name) == Some(name)) {
        name.to_owned()
    } else {
        identifier(name, char::is_alphanumeric)
    }
}
