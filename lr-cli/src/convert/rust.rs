//! Writes a grammar as a `grammar!` block that compiles without a warning.

use lr_core::actions::ActionTable;
use lr_core::analysis::Usefulness;
use lr_core::audit::{self, Fault};
use lr_core::grammar::{Algorithm, Grammar, Production, Terminal, TerminalKind};
use lr_core::ids::{AlternativeId, NonterminalId, ProductionId};
use lr_core::lower::looks_like_regex;
use lr_core::source::Place;

use crate::failure::Failure;
use crate::load::Loaded;
use crate::spelling::{Spelling, UsedNames, identifier, is_keyword, needs_prec, numbered};

/// Keywords that cannot be raw identifiers, and yacc's `error` token.
const RESERVED: [&str; 5] = ["crate", "self", "Self", "super", "error"];

/// Puts `grammar! { … }` around a grammar that is already in that language. Its text is kept, but for
/// the declarations of algorithm and conflicts.
pub fn wrap_native(loaded: &Loaded, grammar: &Grammar, parser: &str) -> Result<String, Failure> {
    let (file, body) = (&loaded.file, loaded.body);
    let mut wanted = conflict_directives(grammar, &super::table(grammar)?);
    let mut text = loaded.sources.text(body.source)[body.range()].to_owned();
    let mut written: Vec<(Place, &str)> = Vec::new();
    written.extend(file.algorithm.map(|(_, place)| (place, "%algorithm ")));
    written.extend(file.expect.map(|it| (it.place, "%expect ")));
    written.extend(file.expect_rr.map(|it| (it.place, "%expect_rr ")));
    written.retain(|(place, _)| place.source == body.source);
    written.sort();
    for (place, directive) in written.into_iter().rev() {
        let line = match wanted.iter().position(|line| line.starts_with(directive)) {
            Some(index) => wanted.remove(index),
            None if directive == "%algorithm " => "%algorithm lalr".to_owned(),
            None => format!("{directive}0"),
        };
        let start = (place.start - body.start) as usize;
        text.replace_range(start..start + place.range().len(), &line);
    }
    // Not indented anew, which would change a string that spans lines.
    let mut lines = vec![text.trim_start_matches('\n').trim_end().to_owned()];
    if file.header.is_none() {
        lines.insert(0, format!("pub parser {};\n", type_name(parser)));
    }
    lines.extend(wanted.iter().map(|line| format!("{line};")));
    Ok(format!(
        "lr_runtime::grammar! {{\n{}\n}}\n",
        lines.join("\n")
    ))
}

/// Writes a yacc or textbook grammar as a recogniser, to which the user adds types and actions.
pub fn write_recognizer(grammar: &Grammar, parser: &str) -> Result<String, Failure> {
    let mut grammar = grammar.clone();
    let remark = make_expressible(&mut grammar)?;
    let table = super::table(&grammar)?;
    let grammar = &grammar;
    let (mut spelling, tokens) = spelling(grammar);
    for fault in audit::useless_precedence(grammar, &table) {
        if let Fault::UselessPrecedence { level, members } = fault {
            spelling.leave_out(level, &members);
        }
    }
    let ended = |line: String| line + ";";
    let mut paragraphs = vec![
        vec![
            "/// Recognises the language of a converted grammar.".to_owned(),
            format!("pub parser {};", type_name(parser)),
        ],
        remark
            .into_iter()
            .chain(conflict_directives(grammar, &table).into_iter().map(ended))
            .collect(),
        tokens,
        spelling.precedence_lines(grammar).map(ended).collect(),
    ];
    paragraphs.extend(rules(grammar, &table, &spelling));
    paragraphs.retain(|lines| !lines.is_empty());
    let indented = |lines: &Vec<String>| lines.iter().map(|it| format!("    {it}\n")).collect();
    let paragraphs: Vec<String> = paragraphs.iter().map(indented).collect();
    Ok(format!(
        "lr_runtime::grammar! {{\n{}}}\n",
        paragraphs.join("\n")
    ))
}

/// Changes what the `grammar!` language cannot say to what comes nearest. Returns a comment if
/// the parser will act differently.
fn make_expressible(grammar: &mut Grammar) -> Result<Option<String>, Failure> {
    grammar.yacc_files.clear();
    // Each production is about to be an alternative, and to be judged as one.
    let written = std::mem::take(&mut grammar.alternatives);
    for (index, production) in grammar.productions.iter_mut().enumerate() {
        grammar
            .alternatives
            .push(written[production.alternative.index()].clone());
        production.alternative = AlternativeId::new(index);
    }
    let table = super::table(grammar)?;
    // No `%prec` takes a level away, but `%shift` ends those conflicts as yacc would.
    let with_shift = table.conflicts.iter().filter(|conflict| conflict.shift);
    for &id in with_shift.flat_map(|conflict| &conflict.reductions) {
        let production = grammar.production(id);
        if production.level.is_none() && needs_prec(grammar, production) {
            grammar.productions[id.index()].yields_to_shift = true;
        }
    }
    if grammar.algorithm != Algorithm::Glr {
        if audit::endless_reduction(grammar, &table).is_some() {
            grammar.algorithm = Algorithm::Glr;
        } else {
            grammar.productions.iter_mut().for_each(|it| it.dprec = 0);
        }
    }
    // A rule is defined once, so its alternatives must be together.
    let by_lhs = grammar.productions_by_lhs();
    let rank = |id: &ProductionId| by_lhs[grammar.production(*id).lhs.index()][0];
    let is_reordered = table
        .conflicts
        .iter()
        .any(|it| !it.reductions.is_sorted_by_key(rank));
    grammar
        .productions
        .sort_by_key(|it| by_lhs[it.lhs.index()][0]);
    Ok(is_reordered.then(|| {
        "// Gathering each rule in one place changed who wins a reduce/reduce conflict.".to_owned()
    }))
}

fn conflict_directives(grammar: &Grammar, table: &ActionTable) -> Vec<String> {
    let mut lines = Vec::new();
    if grammar.algorithm != Algorithm::default() {
        lines.push(format!("%algorithm {}", grammar.algorithm.name()));
    }
    if grammar.algorithm != Algorithm::Glr || grammar.expect.or(grammar.expect_rr).is_some() {
        let counts = [
            ("expect", table.shift_reduce_count()),
            ("expect_rr", table.reduce_reduce_count()),
        ];
        let counts = counts.into_iter().filter(|&(_, count)| count > 0);
        lines.extend(counts.map(|(directive, count)| format!("%{directive} {count}")));
    }
    lines
}

fn rules(grammar: &Grammar, table: &ActionTable, spelling: &Spelling) -> Vec<Vec<String>> {
    let usefulness = Usefulness::new(grammar);
    let mut never_reduced: Vec<NonterminalId> = Vec::new();
    for fault in audit::never_reduced(grammar, table) {
        if let Fault::NeverReduced { production, .. } = fault {
            never_reduced.push(grammar.production(production).lhs);
        }
    }
    let rule = |productions: &[Production]| {
        let lhs = productions[0].lhs;
        let (mut lines, mut head) = (Vec::new(), spelling.nonterminal(lhs).to_owned());
        if grammar.starts.contains(&lhs) {
            lines.push("/// An entry point.".to_owned());
            head.insert_str(0, "pub ");
        }
        if !usefulness.nonterminal_is_useful(lhs) || never_reduced.contains(&lhs) {
            lines.push("#[allow(unused)]".to_owned());
        }
        let alternatives = productions.iter().map(|it| {
            spelling.right_side(it, "%empty") + &spelling.modifiers(grammar, it, None, true)
        });
        let alternatives: Vec<_> = alternatives.collect();
        if let [only] = &alternatives[..] {
            lines.push(format!("{head} = {only};"));
        } else {
            lines.push(format!("{head} ="));
            lines.extend(alternatives.iter().map(|it| format!("    | {it}")));
            lines.push("    ;".to_owned());
        }
        lines
    };
    crate::spelling::rules(grammar).map(rule).collect()
}

/// The Rust spelling of each symbol, and the lines that declare the tokens.
fn spelling(grammar: &Grammar) -> (Spelling, Vec<String>) {
    let mut names = UsedNames::new(RESERVED);
    let wanted = grammar.nonterminals.iter().map(|it| rust_name(&it.name));
    let nonterminals = names
        .all(wanted.collect(), numbered)
        .into_iter()
        .map(raw_if_keyword)
        .collect();
    let is_literal = |it: &Terminal| it.kind == TerminalKind::Literal && !it.name.is_empty();
    let literals = grammar.terminals.iter().filter(|it| is_literal(it));
    let mut texts = UsedNames::new(literals.clone().map(|it| &*it.name).chain([""]));
    let mut lines: Vec<_> = skip_declaration(literals.map(|it| &*it.name))
        .into_iter()
        .collect();
    // A class such as `[^"]` or `[\x{9}\x{20}]` may match white space itself.
    let may_match_space = |it: &Terminal| {
        it.kind == TerminalKind::Regex && (it.name.starts_with("[^") || it.name.contains("\\x"))
    };
    if grammar.terminals.iter().any(may_match_space) {
        lines.clear();
    }
    let usefulness = Usefulness::new(grammar);

    let (mut terminals, mut has_placeholders) = (Vec::new(), false);
    for (id, terminal) in grammar.terminal_ids().zip(&grammar.terminals) {
        terminals.push(match terminal.kind {
            TerminalKind::End if terminal.place != Place::NOWHERE => {
                let name = raw_if_keyword(names.one(&rust_name(&terminal.name), numbered));
                lines.push(format!("%end {name};"));
                name
            }
            TerminalKind::End | TerminalKind::Error => terminal.name.clone(),
            TerminalKind::Regex => terminal.spelling(),
            _ if is_literal(terminal) => pattern(&terminal.name),
            _ => {
                if !std::mem::replace(&mut has_placeholders, true) {
                    lines.push(
                        "// Each token matches only its alias or its name. Give it a regex, or use \
                         `%extern`."
                            .to_owned(),
                    );
                }
                let name = names.one(&rust_name(&terminal.name), numbered);
                let alias = terminal.display_name.as_ref().filter(|it| !texts.has(it));
                let text = texts.one(alias.unwrap_or(&name), numbered);
                if !usefulness.terminal_is_useful(id) {
                    lines.push("#[allow(unused)]".to_owned());
                }
                lines.push(format!(
                    "%token {} = {};",
                    raw_if_keyword(name.clone()),
                    pattern(&text)
                ));
                raw_if_keyword(name)
            }
        });
    }
    let spelling = Spelling::new(grammar, terminals, nonterminals, |level| {
        raw_if_keyword(names.one(&rust_name(level), numbered))
    });
    (spelling, lines)
}

/// The pattern that matches just `text`: a literal, unless the macro would warn that it seems meant as a regex.
fn pattern(text: &str) -> String {
    if !looks_like_regex(text) {
        return format!("{text:?}");
    }
    let escape = |character: char| match character {
        _ if r"\.+*?()|[]{}^$".contains(character) => format!("\\{character}"),
        ' '..='~' if character != '"' => character.to_string(),
        _ => character.escape_unicode().to_string(),
    };
    format!("r\"{}\"", text.chars().map(escape).collect::<String>())
}

/// A `%skip` for the white space that no literal starts with.
fn skip_declaration<'a>(literals: impl Iterator<Item = &'a str> + Clone) -> Option<String> {
    let is_free = |space: &char| !literals.clone().any(|literal| literal.starts_with(*space));
    let free = [' ', '\t', '\r', '\n'].into_iter().filter(is_free);
    let class: String = free.flat_map(char::escape_default).collect();
    (!class.is_empty()).then(|| format!("%skip r\"[{class}]+\";"))
}

/// An identifier like `wanted`. rustc warns of a lone letter from another script, such as `α`, so
/// that is written as its code point.
fn rust_name(wanted: &str) -> String {
    let name = identifier(wanted, |letter| {
        letter.is_alphabetic() || letter.is_ascii_digit()
    });
    if name.matches(|letter: char| !letter.is_ascii()).count() > 2 {
        return name;
    }
    let spelt = |letter: char| match letter {
        ..='ÿ' => letter.to_string(),
        _ => format!("u{:x}", letter as u32),
    };
    name.chars().map(spelt).collect()
}

fn raw_if_keyword(name: String) -> String {
    if is_keyword(&name) {
        format!("r#{name}")
    } else {
        name
    }
}

/// `ExprLl` for the file `expr-ll`.
pub fn type_name(file_stem: &str) -> String {
    let words = file_stem.split(|c: char| !c.is_ascii_alphanumeric());
    let words = words.filter(|word| !word.is_empty());
    let name: String = words
        .map(|word| word[..1].to_uppercase() + &word[1..])
        .collect();
    if name.starts_with(char::is_alphabetic) && name != "Self" {
        name
    } else {
        format!("Parser{name}")
    }
}
