//! A file that Bison accepts, with the same states and conflicts.

use lr_core::grammar::{Algorithm, Grammar, Production, Terminal, TerminalKind};
use lr_core::source::Place;

use crate::failure::Failure;
use crate::spelling::{Spelling, UsedNames, identifier, needs_prec, numbered, rules};

const RESERVED: [&str; 4] = ["error", "YYEOF", "YYerror", "YYUNDEF"];

pub fn write(grammar: &Grammar) -> Result<String, Failure> {
    let mut lines = options(grammar)?;
    let mut names = UsedNames::new(RESERVED);
    let nonterminals = grammar.nonterminals.iter().map(|it| name(&it.name));
    let nonterminals = names.all(nonterminals.collect(), numbered);
    let mut tokens = Tokens {
        names,
        strings: UsedNames::new([]),
        declarations: &mut lines,
    };
    let terminals = grammar
        .terminals
        .iter()
        .map(|it| tokens.declare(it))
        .collect();
    let mut names = tokens.names;
    let spelling = Spelling::new(grammar, terminals, nonterminals, |level| {
        names.one(&name(level), numbered)
    });
    let lacks_level = |it: &Production| it.level.is_none() && needs_prec(grammar, it);
    let no_level = names.one("NO_LEVEL", numbered);
    if grammar.productions.iter().any(lacks_level) {
        lines.push(format!("%token {no_level}"));
    }
    lines.extend(spelling.precedence_lines(grammar));
    let starts: Vec<_> = grammar
        .starts
        .iter()
        .map(|&it| spelling.nonterminal(it))
        .collect();
    lines.push(format!("%start {}\n\n%%", starts.join(" ")));
    for rule in rules(grammar) {
        lines.push(format!("\n{}", spelling.nonterminal(rule[0].lhs)));
        for (index, production) in rule.iter().enumerate() {
            lines.push(format!(
                "    {} {}{}",
                if index == 0 { ':' } else { '|' },
                spelling.right_side(production, "%empty"),
                spelling.modifiers(grammar, production, Some(&no_level), false)
            ));
        }
        lines.push("    ;".to_owned());
    }
    Ok(lines.join("\n") + "\n")
}

/// The algorithm, and the conflicts that are meant. yacc has no `%shift`, so those count too.
fn options(grammar: &Grammar) -> Result<Vec<String>, Failure> {
    let mut plain = grammar.clone();
    let mut lines = Vec::new();
    match grammar.algorithm {
        Algorithm::Lr0 | Algorithm::Slr | Algorithm::Lalr => plain.algorithm = Algorithm::Lalr,
        Algorithm::Ielr => lines.push("%define lr.type ielr".to_owned()),
        Algorithm::Lr1 => lines.push("%define lr.type canonical-lr".to_owned()),
        Algorithm::Glr => lines.push("%glr-parser".to_owned()),
    }
    if (grammar.yacc_files.iter()).any(|file| file.keeps_unreachable_states) {
        lines.push("%define lr.keep-unreachable-state".to_owned());
    }
    let mut has_meant_conflicts = grammar.expect.or(grammar.expect_rr).is_some();
    for production in &mut plain.productions {
        has_meant_conflicts |= std::mem::take(&mut production.yields_to_shift);
    }
    if has_meant_conflicts {
        let table = super::table(&plain)?;
        let reduce_reduce = table.reduce_reduce_count();
        // Outside GLR, Bison refuses any reduce/reduce conflict once it has seen `%expect`.
        if reduce_reduce == 0 || grammar.algorithm == Algorithm::Glr {
            lines.push(format!("%expect {}", table.shift_reduce_count()));
            lines.extend((reduce_reduce > 0).then(|| format!("%expect-rr {reduce_reduce}")));
        }
    }
    Ok(lines)
}

struct Tokens<'a> {
    names: UsedNames,
    strings: UsedNames,
    declarations: &'a mut Vec<String>,
}

impl Tokens<'_> {
    /// Returns how rules spell it.
    fn declare(&mut self, terminal: &Terminal) -> String {
        let wanted = match (terminal.kind, terminal.name.as_bytes()) {
            (TerminalKind::End, _) if terminal.place == Place::NOWHERE => return String::new(),
            (TerminalKind::End, _) => {
                let name = self.names.one(&name(&terminal.name), numbered);
                self.declarations.push(format!("%token {name} 0"));
                return name;
            }
            (TerminalKind::Error, _) => return "error".to_owned(),
            (TerminalKind::Literal, [1..=0x7f]) => return quoted(&terminal.name, '\''),
            (TerminalKind::Literal, _) => {
                name(&terminal.name).replace(['-', '.'], "_").to_uppercase()
            }
            (TerminalKind::Regex, _) => "REGEX".to_owned(),
            (TerminalKind::Named, _) => name(&terminal.name),
        };
        let name = self.names.one(&wanted, numbered);
        let alias = terminal.literal.as_ref().or(terminal.display_name.as_ref());
        let alias = alias.filter(|alias| !alias.contains('\0') && !self.strings.has(alias));
        let alias = alias.map(|alias| quoted(&self.strings.one(alias, numbered), '"'));
        self.declarations.push(match &alias {
            Some(alias) => format!("%token {name} {alias}"),
            None if terminal.kind == TerminalKind::Regex => {
                format!(
                    "%token {name} // {}",
                    terminal.name.replace(char::is_control, " ")
                )
            }
            None => format!("%token {name}"),
        });
        alias
            .filter(|_| terminal.kind == TerminalKind::Literal)
            .unwrap_or(name)
    }
}

fn name(wanted: &str) -> String {
    let is_part = |c: char| c.is_ascii_alphanumeric() || "_.-".contains(c);
    if wanted.starts_with(|c: char| c.is_ascii_alphabetic()) && wanted.chars().all(is_part) {
        wanted.to_owned()
    } else {
        identifier(wanted, |letter| letter.is_ascii_alphanumeric())
    }
}

/// With C's escapes.
fn quoted(text: &str, quote: char) -> String {
    let mut written = String::from(quote);
    for character in text.chars() {
        match character {
            '\n' => written += "\\n",
            '\t' => written += "\\t",
            '\r' => written += "\\r",
            _ if character == quote || character == '\\' => written.extend(['\\', character]),
            _ if character.is_ascii_control() => written += &format!("\\{:03o}", character as u32),
            _ => written.push(character),
        }
    }
    written.push(quote);
    written
}
