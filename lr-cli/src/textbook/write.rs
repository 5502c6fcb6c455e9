//! Any grammar in textbook notation, such that it reads back as the same grammar.

use std::fmt::Write;

use lr_core::grammar::{Algorithm, Grammar, Production, TerminalKind};
use lr_core::ids::TerminalId;
use lr_core::source::{Place, Source, Sources};
use unicode_width::UnicodeWidthStr;

use super::layout::{Sign, is_left_side};
use super::quotes::{needs_quotes, quote};
use super::read::{Options, read};
use super::signs::{EMPTY, bracketed};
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
    if !spelling.terminal(TerminalId::END).is_empty() {
        line(format!("%end {}", spelling.terminal(TerminalId::END)));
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
    // Each directive settles one guess for good, so this ends.
    let mut added = Vec::new();
    while let Some(directive) = misreadings(&text)
        .into_iter()
        .find(|it| !added.contains(it))
    {
        text.insert_str(0, &format!("{directive}\n"));
        added.push(directive);
    }
    text
}

/// The directives that would keep the reader from guessing some other grammar into `text`.
fn misreadings(text: &str) -> Vec<String> {
    let mut sources = Sources::default();
    let source = sources.add(Source::File {
        name: String::new(),
        text: text.to_owned(),
        included_at: None,
    });
    let guesses = read(source, &sources, Options::default()).guesses;
    guesses
        .iter()
        .filter_map(|it| it.kind.undone_by())
        .collect()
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
        if taken.has(&name) || needs_quotes(&name) {
            quote(&name)
        } else {
            name
        }
    };
    let terminals = grammar.terminals.iter().map(|it| match it.kind {
        TerminalKind::End if it.place == Place::NOWHERE => String::new(),
        TerminalKind::Error => "error".to_owned(),
        _ if it.name.is_empty() => terminal("empty"),
        _ => terminal(&it.name),
    });
    let terminals = terminals.collect();
    Spelling::new(grammar, terminals, nonterminals, |level| {
        terminal(level.trim_matches('"'))
    })
}

/// The name itself if it reads as one word on both sides of an arrow, else its letters and digits.
fn left_side(name: &str) -> String {
    let stem = name.trim_end_matches('\'');
    let takes_prime = stem.ends_with(char::is_alphanumeric) && !needs_quotes(stem);
    let has_label = Sign::Arrow
        .head(&format!("{name} ->"))
        .is_none_or(|it| it.start > 0);
    let is_comment = name.starts_with(['/', '-', ';', '=', '`']);
    if is_left_side(name)
        && !has_label
        && !is_comment
        && (takes_prime || bracketed(name) == Some(name))
    {
        name.to_owned()
    } else {
        identifier(name, char::is_alphanumeric)
    }
}
