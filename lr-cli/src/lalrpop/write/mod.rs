//! Writes a rewritten grammar as a Rust module. The layout of the `grammar!` block is left to `format`.

mod action;
mod interface;
mod location;
mod rule;
mod support;

use std::collections::HashSet;
use std::ops::Range;

use lr_core::diagnostic::Diagnostic;
use lr_core::grammar::Algorithm;
use lr_core::source::Place;

use super::analysis::Analysis;
use super::code;
use super::rewrite::{LexerRule, Rewritten};
use super::source_map::SourceMap;
use super::tree::{Comments, External, Grammar};
use interface::Interface;

#[derive(Default)]
pub struct Settings {
    /// The name that the parser should have, if the grammar does not use it for something else.
    pub parser: Option<String>,
    /// By default, one that is as strong as the grammar's in LALRPOP.
    pub algorithm: Option<Algorithm>,
    /// The places of the rules and tokens that need `#[allow(unused)]`.
    pub unused: HashSet<Place>,
}

pub struct Module {
    pub text: String,
    /// The inside of the `grammar!` block.
    pub(super) block: Range<usize>,
    pub(super) source_map: SourceMap,
    /// What could not be carried over exactly.
    pub warnings: Vec<Diagnostic>,
    /// How the code that calls the parser changes, as lines of text.
    pub instructions: Vec<String>,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    analysis: &'a Analysis<'a>,
    settings: &'a Settings,
    interface: &'a Interface,
    text: String,
    source_map: SourceMap,
    warnings: Vec<Diagnostic>,
}

pub fn write(
    grammar: &Grammar,
    rewritten: &Rewritten,
    analysis: &Analysis,
    settings: &Settings,
) -> Module {
    let interface = &Interface::new(grammar, rewritten, analysis, settings);
    let (text, source_map, warnings) = Default::default();
    let mut writer = Writer {
        grammar,
        analysis,
        settings,
        interface,
        text,
        source_map,
        warnings,
    };
    writer.imports();
    writer.text += "lr_runtime::grammar! {\n";
    let start = writer.text.len();
    writer.header();
    writer.comment_lines(&grammar.lexer_comments);
    grammar.external.iter().for_each(|it| writer.external(it));
    rewritten
        .lexer_rules
        .iter()
        .for_each(|it| writer.lexer_rule(it));
    grammar.rules.iter().for_each(|it| writer.rule(it));
    writer.text.push('\n');
    writer.comment_lines(&grammar.closing_comments);
    let block = start..writer.text.len();
    let Writer {
        mut text,
        source_map,
        warnings,
        ..
    } = writer;
    text += "}\n";
    text.extend(support::items(interface));
    Module {
        text,
        block,
        source_map,
        warnings,
        instructions: interface.instructions(grammar),
    }
}

impl Writer<'_> {
    fn imports(&mut self) {
        for import in &self.grammar.imports {
            self.comment_lines(&import.comments.leading);
            if self.interface.has_util_types || !code::mentions(&import.text, "lalrpop_util") {
                self.text += &import.text;
            }
            if !self.text.is_empty() && !self.text.ends_with('\n')
                || import.comments.trailing.is_some()
            {
                self.end_line(&import.comments);
            }
        }
        if self.interface.imports_token {
            self.text += "use lalrpop_util::lexer::Token;\n";
        }
        for name in &self.interface.hidden_macros {
            self.text += &format!(
                "// In an action, `{name}!` is the grammar's own macro.\nuse {name} as own_{name};\n"
            );
        }
        if !self.text.is_empty() && !self.text.ends_with("\n\n") {
            self.text.push('\n');
        }
    }

    fn header(&mut self) {
        let (header, interface) = (&self.grammar.header, self.interface);
        self.comment_lines(&header.comments.leading);
        let params: Vec<_> = interface
            .params
            .iter()
            .map(|(name, ty)| format!("{name}: {ty}"))
            .collect();
        let params = if params.is_empty() {
            String::new()
        } else {
            format!("({})", params.join(", "))
        };
        let line = format!(
            "pub parser {}{}{params} {}",
            interface.parser, header.generics, header.where_clause
        );
        self.put(line.trim_end(), header.place.unwrap_or(Place::NOWHERE));
        self.text.push(';');
        self.end_line(&header.comments);
        self.text.push('\n');
        let own = if header.is_lalr {
            Algorithm::Lalr
        } else {
            Algorithm::Ielr
        };
        let algorithm =
            Some(self.settings.algorithm.unwrap_or(own)).filter(|&it| it != Algorithm::default());
        self.text
            .extend(algorithm.map(|it| format!("%algorithm {};\n", it.name())));
        self.text.extend(
            interface
                .error_type
                .iter()
                .map(|ty| format!("%error {ty};\n")),
        );
        self.text.push('\n');
    }

    fn external(&mut self, external: &External) {
        let types: Vec<_> = [&external.token_type]
            .into_iter()
            .chain(&self.interface.lexer_error_type)
            .cloned()
            .collect();
        self.put(
            &format!("%extern {} {{\n", types.join(", ")),
            external.place,
        );
        for token in &external.tokens {
            self.comment_lines(&token.comments.leading);
            self.attributes(&token.cfgs, token.place);
            let (names, types): (Vec<_>, Vec<_>) = token.fields.iter().cloned().unzip();
            let (atom, pattern) = (token.atom.kind.spell(&token.atom.text), &token.pattern);
            self.text += &if !names.is_empty() {
                format!(
                    "{atom}: {} = {pattern} => {},",
                    code::tuple(&types),
                    code::tuple(&names)
                )
            } else if self.analysis.is_used(&token.atom) {
                format!(
                    "{atom}: {} = token @ {pattern} => token,",
                    external.token_type
                )
            } else {
                format!("{atom} = {pattern},")
            };
            self.end_line(&token.comments);
        }
        self.comment_lines(&external.closing_comments);
        self.text += "}\n";
    }

    fn lexer_rule(&mut self, rule: &LexerRule) {
        self.comment_lines(&rule.comments.leading);
        self.attributes(&[], rule.place);
        let label = rule
            .display_name
            .as_ref()
            .map(|it| format!(" {it:?}"))
            .unwrap_or_default();
        let head = rule
            .name
            .as_ref()
            .map_or("%skip".to_owned(), |name| format!("%token {name}{label} ="));
        self.text += &format!("{head} {};", rule.pattern.kind.spell(&rule.pattern.text));
        self.end_line(&rule.comments);
    }

    /// Starts the rule or token that stands at `place` in the file.
    fn attributes(&mut self, cfgs: &[String], place: Place) {
        self.put("", place);
        self.text.extend(cfgs.iter().map(|cfg| format!("{cfg}\n")));
        if self.settings.unused.contains(&place) {
            self.text += "#[allow(unused)]\n";
        }
    }

    /// Writes text that comes from `origin`.
    fn put(&mut self, text: &str, origin: Place) {
        self.source_map.mark(self.text.len(), origin);
        self.text += text;
    }

    fn comment_lines(&mut self, comments: &[String]) {
        self.text
            .extend(comments.iter().map(|it| plain_comment(it) + "\n"));
    }

    fn end_line(&mut self, comments: &Comments) {
        self.text.extend(
            comments
                .trailing
                .iter()
                .map(|it| format!(" {}", plain_comment(it))),
        );
        self.text.push('\n');
    }
}

/// LALRPOP skips doc comments, so they may stand where Rust would refuse them.
fn plain_comment(comment: &str) -> String {
    match comment.as_bytes() {
        [b'/', b'/', b'/', b'/', ..] | [b'/', b'*', b'*', b'*' | b'/', ..] => comment.to_owned(),
        [b'/', b'/', b'/' | b'!', ..] | [b'/', b'*', b'*' | b'!', ..] => {
            let rest = &comment[3..];
            format!(
                "{}{}{rest}",
                &comment[..2],
                if rest.starts_with(['!', '*', '/']) {
                    " "
                } else {
                    ""
                }
            )
        }
        _ => comment.to_owned(),
    }
}
