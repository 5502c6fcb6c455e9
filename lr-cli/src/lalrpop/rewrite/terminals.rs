//! Gives each token a spelling that `grammar!` takes, and turns the `match` block into `%token`s.
//!
//! Both lexers take the longest match, and prefer a literal to a regex. Beyond that LALRPOP goes by
//! tiers, and `grammar!` by the order of declaration, with tokens that only rules mention last.

use std::collections::{HashMap, HashSet};

use lr_core::ast::AtomKind;
use lr_core::diagnostic::Diagnostic;
use lr_core::source::Place;
use regex::Regex;
use regex_syntax::hir::{Hir, HirKind, Repetition};

use crate::lalrpop::code::snake_case_or;
use crate::lalrpop::tree::{
    Atom, Comments, ExternToken, External, Grammar, MatchEntry, SymbolKind,
};
use crate::spelling::{UsedNames, identifier, numbered};

/// A `%token`, or a `%skip` if it has no name.
pub struct LexerRule {
    pub comments: Comments,
    pub name: Option<String>,
    /// What syntax errors call it.
    pub display_name: Option<String>,
    pub pattern: Atom,
    pub place: Place,
}

/// The new spelling of each token and rule that needs one.
type Renamed = HashMap<Atom, Atom>;

pub fn name_terminals(
    grammar: &mut Grammar,
    names: &mut UsedNames,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<LexerRule> {
    let mut renamed = Renamed::new();
    for name in grammar.names() {
        let valid = identifier(name.trim_start_matches("r#"), char::is_alphanumeric);
        if name == "error" || valid != name.trim_start_matches("r#") {
            renamed
                .entry(Atom::name(name))
                .or_insert_with(|| Atom::name(names.one(&valid, numbered)));
        }
    }
    for token in grammar.external.iter_mut().flat_map(|it| &mut it.tokens) {
        if token.atom.kind == AtomKind::Regex {
            renamed
                .entry(token.atom.clone())
                .or_insert_with(|| Atom::name(names.one("REGEX", numbered)));
        }
        token.atom = renamed.get(&token.atom).unwrap_or(&token.atom).clone();
    }
    grammar
        .external
        .iter_mut()
        .for_each(|it| drop_repeated_tokens(it, diagnostics));
    let mut lexer_rules = Vec::new();
    if grammar.external.is_none() {
        lexer_rules = declare_entries(grammar, &mut renamed, names, diagnostics);
    }
    for rule in &mut grammar.rules {
        let params = rule.params.clone();
        let rename = |name: &mut String| {
            if let Some(new) = renamed
                .get(&Atom::name(&*name))
                .filter(|_| params.iter().all(|it| it.name != *name))
            {
                name.clone_from(&new.text);
            }
        };
        rename(&mut rule.name);
        rule.visit_mut(&mut |symbol| match &mut symbol.kind {
            SymbolKind::Atom(Atom {
                kind: AtomKind::Name,
                text,
            })
            | SymbolKind::Apply(text, _) => rename(text),
            SymbolKind::Atom(atom) => *atom = renamed.get(atom).unwrap_or(atom).clone(),
            _ => {}
        });
    }
    lexer_rules
}

/// Where `extern` lists a token twice, LALRPOP goes by the last entry.
fn drop_repeated_tokens(external: &mut External, diagnostics: &mut Vec<Diagnostic>) {
    let key = |token: &ExternToken| (token.atom.clone(), token.cfgs.clone());
    let last: HashMap<_, _> = external
        .tokens
        .iter()
        .map(|it| (key(it), it.place))
        .collect();
    external.tokens.retain(|token| {
        let is_last = last[&key(token)] == token.place;
        let headline = "this token is listed again below, so this entry is left out";
        diagnostics.extend((!is_last).then(|| Diagnostic::warning(token.place, headline)));
        is_last
    });
}

fn declare_entries(
    grammar: &mut Grammar,
    renamed: &mut Renamed,
    names: &mut UsedNames,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<LexerRule> {
    let users = users_of_patterns(grammar);
    let entries = with_wildcard_expanded(grammar, diagnostics);
    warn_of_shadowed_literals(&entries, diagnostics);
    let patterns: HashSet<_> = entries
        .iter()
        .filter_map(|it| it.pattern.as_ref())
        .collect();
    let is_regex = |entry: &&MatchEntry| {
        entry
            .pattern
            .as_ref()
            .is_some_and(|it| it.kind == AtomKind::Regex)
    };
    let last_regex_tier = entries.iter().filter(is_regex).map(|it| it.tier).max();

    let mut rules = Vec::new();
    if entries.iter().all(|entry| entry.terminal.is_some()) {
        let pattern = Atom {
            kind: AtomKind::Regex,
            text: r"\s+".to_owned(),
        };
        rules.push(LexerRule {
            comments: Comments::default(),
            name: None,
            display_name: None,
            pattern,
            place: Place::NOWHERE,
        });
    }
    for entry in &entries {
        let Some(written) = &entry.pattern else {
            continue;
        };
        let (comments, place) = (entry.comments.clone(), entry.place);
        let mut rule = LexerRule {
            comments,
            name: None,
            display_name: None,
            pattern: written.clone(),
            place,
        };
        let Some(terminal) = &entry.terminal else {
            rules.push(rule);
            continue;
        };
        rule.pattern = never_empty(written);
        let user = users.get(terminal);
        let is_last = !is_regex(&entry) || Some(entry.tier) == last_regex_tier;
        if terminal == written && user.is_some() && is_last {
            // Its use declares it.
            renamed.insert(written.clone(), rule.pattern);
            grammar.lexer_comments.extend(
                rule.comments
                    .leading
                    .into_iter()
                    .chain(rule.comments.trailing),
            );
            continue;
        }
        let name = renamed
            .entry(terminal.clone())
            .or_insert_with(|| match terminal.kind {
                AtomKind::Name => terminal.clone(),
                kind => {
                    let hint = if kind == AtomKind::Literal {
                        &terminal.text
                    } else {
                        user.map_or("", |it| it)
                    };
                    Atom::name(names.one(&snake_case_or(hint, "token").to_uppercase(), numbered))
                }
            });
        let name = name.text.clone();
        let is_label = terminal.kind == AtomKind::Literal && !patterns.contains(terminal);
        rule.display_name = is_label.then(|| terminal.text.clone());
        rules.push(LexerRule {
            name: Some(name),
            ..rule
        });
    }
    rules
}

/// For each token that the rules mention, the name of the first rule that does.
fn users_of_patterns(grammar: &Grammar) -> HashMap<Atom, String> {
    let mut users = HashMap::new();
    for rule in &grammar.rules {
        rule.visit(&mut |symbol| {
            if let SymbolKind::Atom(atom) = &symbol.kind {
                users
                    .entry(atom.clone())
                    .or_insert_with(|| rule.name.clone());
            }
        });
    }
    users
}

/// The entries of the `match` block, with those that its `_` stands for in place of that.
fn with_wildcard_expanded(
    grammar: &mut Grammar,
    diagnostics: &mut Vec<Diagnostic>,
) -> Vec<MatchEntry> {
    let (wildcards, mut entries): (Vec<_>, Vec<_>) = std::mem::take(&mut grammar.match_entries)
        .into_iter()
        .partition(|it| it.pattern.is_none());
    let tier = wildcards.last().map(|it| it.tier);
    let comments = wildcards
        .into_iter()
        .flat_map(|it| it.comments.leading.into_iter().chain(it.comments.trailing));
    grammar.lexer_comments.extend(comments);
    let mut known: HashSet<_> = entries
        .iter()
        .filter_map(|it| it.terminal.clone())
        .collect();
    for rule in &grammar.rules {
        rule.visit(&mut |symbol| {
            let (SymbolKind::Atom(atom), place) = (&symbol.kind, symbol.place) else {
                return;
            };
            if atom.kind == AtomKind::Name || !known.insert(atom.clone()) {
                return;
            }
            let Some(tier) = tier else {
                let error =
                    Diagnostic::error(place, "the `match` block has no entry for this token");
                return diagnostics.push(error.help("add one, or add `_`"));
            };
            let (pattern, terminal) = (Some(atom.clone()), Some(atom.clone()));
            entries.push(MatchEntry {
                comments: Comments::default(),
                tier,
                pattern,
                terminal,
                place,
            });
        });
    }
    entries.sort_by_key(|entry| entry.tier);
    entries
}

/// A regex of an earlier tier beats a literal in LALRPOP, but never in `grammar!`.
fn warn_of_shadowed_literals(entries: &[MatchEntry], diagnostics: &mut Vec<Diagnostic>) {
    const MAX_REGEXES: usize = 256;
    let of_kind = |kind| {
        entries.iter().filter_map(move |entry| {
            Some((
                entry,
                &entry.pattern.as_ref().filter(|it| it.kind == kind)?.text,
            ))
        })
    };
    let last_tier = of_kind(AtomKind::Literal)
        .map(|(entry, _)| entry.tier)
        .max();
    let earlier = of_kind(AtomKind::Regex).filter(|(entry, _)| Some(entry.tier) < last_tier);
    for (winner, pattern) in earlier.take(MAX_REGEXES) {
        let Ok(regex) = Regex::new(&format!("^(?:{pattern})$")) else {
            continue;
        };
        for (loser, text) in of_kind(AtomKind::Literal)
            .filter(|(it, text)| it.tier > winner.tier && regex.is_match(text))
        {
            let headline = format!(
                "{text:?} never matched, for a regex of an earlier tier took it; now the literal wins"
            );
            diagnostics.push(
                Diagnostic::warning(loser.place, headline)
                    .related(winner.place, "this is the regex"),
            );
        }
    }
}

/// LALRPOP lets a token's regex match the empty string, and refuses such a match when it lexes.
/// `grammar!` refuses the regex, so this gives one that matches all the rest.
fn never_empty(pattern: &Atom) -> Atom {
    const MAX_BYTES: usize = 1024;
    let parse = |text: &str| regex_syntax::parse(text).ok();
    let is_candidate = pattern.kind == AtomKind::Regex && pattern.text.len() <= MAX_BYTES;
    let written = is_candidate
        .then(|| parse(&pattern.text))
        .flatten()
        .filter(matches_empty);
    let Some(wanted) = written.as_ref().map(without_empty) else {
        return pattern.clone();
    };
    // Printing a regex spells its classes out, so the user's own text is better where it serves.
    let with_plus = pattern
        .text
        .strip_suffix('*')
        .map(|stem| format!("{stem}+"));
    let text = with_plus
        .filter(|it| parse(it).as_ref() == Some(&wanted))
        .unwrap_or_else(|| wanted.to_string());
    Atom {
        kind: AtomKind::Regex,
        text,
    }
}

fn matches_empty(regex: &Hir) -> bool {
    regex.properties().minimum_len() == Some(0)
}

fn without_empty(regex: &Hir) -> Hir {
    match regex.kind() {
        _ if !matches_empty(regex) => regex.clone(),
        HirKind::Capture(capture) => without_empty(&capture.sub),
        HirKind::Alternation(choices) => {
            Hir::alternation(choices.iter().map(without_empty).collect())
        }
        HirKind::Repetition(it) => Hir::repetition(Repetition {
            min: 1,
            sub: Box::new(without_empty(&it.sub)),
            ..*it
        }),
        // Every part may be empty, and one of them is the first that is not.
        HirKind::Concat(parts) => {
            let from =
                |at: usize| Hir::concat([&[without_empty(&parts[at])], &parts[at + 1..]].concat());
            Hir::alternation((0..parts.len()).map(from).collect())
        }
        _ => Hir::fail(),
    }
}
