//! Writes a recursive-descent parser in Rust, with one function for each rule.

use std::collections::HashSet;

use lr_core::grammar::Symbol;
use lr_core::ids::{NonterminalId, ProductionId, TerminalId};

use crate::analysis::Analysis;
use crate::analysis::llk::{self, NotLl};
use crate::analysis::lookahead::Lookaheads;
use crate::show::names::{Names, written_number};

/// The part of the parser that is the same for every grammar. Its `@NAME@` lines are filled in.
const TEMPLATE: &str = include_str!("descent.rs.in");

pub fn write(analysis: &Analysis) -> Result<String, NotLl> {
    llk::ll1_table(analysis)?;
    let writer = Writer::new(analysis);
    let mut source = String::new();
    for line in TEMPLATE.lines() {
        let lines = match line {
            "@GRAMMAR@" => writer.grammar_comment(),
            "@TOKENS@" => writer.token_variants(),
            "@NAMES@" => writer.token_names(),
            "@START@" => vec![format!(
                "    parser.descend(Parser::{})?;",
                writer.function(analysis.start())
            )],
            "@RULES@" => analysis
                .nonterminals()
                .flat_map(|id| writer.rule(id))
                .collect(),
            _ => vec![line.to_owned()],
        };
        source.extend(lines.into_iter().map(|line| line + "\n"));
    }
    Ok(source)
}

struct Writer<'a> {
    analysis: &'a Analysis<'a>,
    names: Names<'a>,
    lookaheads: Lookaheads,
    variants: Vec<String>,
    functions: Vec<String>,
}

impl<'a> Writer<'a> {
    fn new(analysis: &'a Analysis) -> Self {
        let grammar = analysis.grammar;
        let variants = grammar.terminals[1..].iter().map(|it| variant(&it.name));
        let variants = ["End".to_owned(), "Self".to_owned()]
            .into_iter()
            .chain(variants);
        let mut variants = distinct(variants);
        variants.remove(1);
        let functions = grammar.nonterminals.iter().map(|it| {
            let name = it
                .name
                .strip_prefix('<')
                .and_then(|it| it.strip_suffix('>'));
            format!("parse_{}", words(name.unwrap_or(&it.name)).join("_"))
        });
        Self {
            analysis,
            names: Names::new(grammar),
            lookaheads: Lookaheads::single(analysis),
            variants,
            functions: distinct(functions),
        }
    }

    fn function(&self, id: NonterminalId) -> &str {
        &self.functions[id.index()]
    }

    fn token(&self, id: TerminalId) -> String {
        format!("Token::{}", self.variants[id.index()])
    }

    /// The productions, as plain comments: rustdoc would read a token such as three backticks as markup.
    fn grammar_comment(&self) -> Vec<String> {
        let productions = self.analysis.productions();
        productions
            .map(|id| format!("//     {}", self.names.numbered(id)))
            .collect()
    }

    fn token_variants(&self) -> Vec<String> {
        let variants = self.variants[1..].iter();
        variants.map(|variant| format!("    {variant},")).collect()
    }

    fn token_names(&self) -> Vec<String> {
        let grammar = self.analysis.grammar;
        let entry = |id| format!("    ({}, {:?}),", self.token(id), grammar.terminal(id).name);
        grammar.terminal_ids().skip(1).map(entry).collect()
    }

    fn rule(&self, id: NonterminalId) -> Vec<String> {
        let productions = self.analysis.productions_of(id);
        let is_tail_call = |it| self.analysis.rhs(it).last() == Some(&Symbol::Nonterminal(id));
        // A loop in place of the last call, so that a long list needs no deep stack.
        let loops = productions.iter().any(|&it| is_tail_call(it));
        let mut arms = Vec::new();
        let mut expected = Vec::new();
        for &production in productions {
            let words = self.lookaheads.predict(production).iter();
            let tokens: Vec<_> = words.map(|word| self.token(word[0])).collect();
            let mut body = self.statements(production);
            if is_tail_call(production) {
                body.pop();
            } else {
                body.push(if loops { "return Ok(());" } else { "Ok(())" }.to_owned());
            }
            arms.push(format!("// {}", self.names.production(production)));
            arms.extend(block(format!("{} =>", tokens.join(" | ")), body));
            expected.extend(tokens);
        }
        if expected.len() < self.variants.len() {
            let error = format!("Err(self.unexpected(&[{}]))", expected.join(", "));
            arms.push(format!(
                "_ => {}{error},",
                if loops { "return " } else { "" }
            ));
        }
        let mut body = block("match self.peek()".to_owned(), arms);
        if loops {
            body = block("loop".to_owned(), body);
        }
        let header = format!("fn {}(&mut self) -> Result<(), Error>", self.function(id));
        let function = indented(block(header, body));
        std::iter::once(String::new()).chain(function).collect()
    }

    fn statements(&self, id: ProductionId) -> Vec<String> {
        let number = written_number(self.analysis.grammar, id);
        let record = number.map(|number| format!("self.left_parse.push({number});"));
        let symbols = self.analysis.rhs(id).iter().map(|&symbol| match symbol {
            Symbol::Terminal(id) => format!("self.expect({})?;", self.token(id)),
            Symbol::Nonterminal(id) => format!("self.descend(Self::{})?;", self.function(id)),
        });
        record.into_iter().chain(symbols).collect()
    }
}

fn indented(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().map(|line| format!("    {line}"))
}

fn block(header: String, body: Vec<String>) -> Vec<String> {
    let opened = std::iter::once(header + " {").chain(indented(body));
    opened.chain(["}".to_owned()]).collect()
}

/// The name of a terminal's variant in the generated `Token` enum.
fn variant(name: &str) -> String {
    let capitalised = |word: &String| {
        let mut letters = word.chars();
        let first = letters.next().map(|first| first.to_ascii_uppercase());
        first.into_iter().chain(letters).collect::<String>()
    };
    let variant: String = words(name).iter().map(capitalised).collect();
    if variant.starts_with(char::is_alphabetic) {
        variant
    } else {
        format!("T{variant}")
    }
}

/// Any name as lower-case words that may stand in an identifier: `E'` is `e` and `prime`.
fn words(name: &str) -> Vec<String> {
    const SIGNS: &str = "+plus -minus *star /slash %percent ^caret =equals <less >greater !bang \
        ?question &and |bar ~tilde (open )close [open_bracket ]close_bracket {open_brace \
        }close_brace ,comma ;semicolon :colon .dot 'prime \"quote `backtick @at #hash $dollar \
        \\backslash";
    // Letters that need no normalising and that rustc takes for no others.
    let is_letter = |c: char| c.is_ascii_alphanumeric() || matches!(c, '가'..='힣' | '一'..='鿐');
    let mut spelled = String::new();
    let mut last = ' ';
    for c in name.chars() {
        if is_letter(c) {
            if c.is_ascii_uppercase() && last.is_ascii_lowercase() {
                spelled.push('_');
            }
            spelled.push(c.to_ascii_lowercase());
        } else if c == '_' || matches!(c, '-' | ' ') && is_letter(last) {
            spelled.push('_');
        } else if let Some(sign) = SIGNS.split(' ').find_map(|entry| entry.strip_prefix(c)) {
            spelled += &format!("_{sign}_");
        } else {
            spelled += &format!("_u{:x}_", u32::from(c));
        }
        last = c;
    }
    let words = spelled.split('_').filter(|word| !word.is_empty());
    words.map(str::to_owned).collect()
}

/// Makes names unique, by adding a number to each that has occurred before.
fn distinct(names: impl Iterator<Item = String>) -> Vec<String> {
    let mut taken = HashSet::new();
    let unique = |name: String| {
        let (mut candidate, mut number) = (name.clone(), 1);
        while !taken.insert(candidate.clone()) {
            number += 1;
            candidate = format!("{name}{number}");
        }
        candidate
    };
    names.map(unique).collect()
}
