//! Parsers whose tables are loaded at run time. With no rustc to wait for, many can be tried.

use std::rc::Rc;

use lr_core::compile::{self, Compiled};
use lr_core::grammar::Algorithm;
use lr_core::pack::{self, Layout, Options};
use lr_runtime::__private::{
    self as runtime, Actions, Handle, HotLoop, Language, Lexer, LexerTables, Limits, Production,
    Relexer, Symbols, Tables, Text, Token, TreeConfig,
};
use lr_runtime::{Recovered, lex};
use lr_tests::built;

use crate::actions::{Trace, hook, is_type, judge};
use crate::check::{MAX_STEPS, Parser};
use crate::draw::Mix;

/// For each algorithm, the tables that the macro makes; and for the first, others packed another way.
pub fn parsers(mix: &Mix) -> Vec<Parser> {
    let mut parsers = Vec::new();
    for algorithm in mix.algorithms() {
        let compiled = compile(mix, algorithm);
        let tables = compiled.packed.as_ref().unwrap().tables.clone();
        parsers.push(parser(&compiled, tables, mix.is_glr_like_first()));
        if parsers.len() == 1 {
            let grammar = &compiled.lowered.grammar;
            let table = compile::table(grammar, &mut Vec::new()).unwrap();
            let options = Options {
                plain: mix.features.len().is_multiple_of(3),
                layout: Some(Layout::Compressed),
            };
            let facts = compile::action_facts(&compiled.lowered);
            let tables = pack::pack_for_actions(grammar, &table, options, &facts);
            parsers.push(parser(&compiled, tables, !options.plain));
        }
    }
    parsers
}

pub fn compile(mix: &Mix, algorithm: Algorithm) -> Compiled {
    let text = mix.text(&mix.lexer, algorithm);
    let compiled = compile::compile(&built::read(&text), Vec::new());
    assert!(
        compiled.packed.is_some(),
        "{text}{:#?}",
        compiled.diagnostics
    );
    compiled
}

fn parser(compiled: &Compiled, tables: Vec<u8>, is_like_first: bool) -> Parser {
    let packed = compiled.packed.clone().unwrap();
    let language = &*Box::leak(Box::new(Language {
        tables: Tables::load(tables.leak()),
        symbols: Symbols::load(packed.symbols.leak()),
    }));
    let mut lexer = LexerTables::load(packed.lexer.unwrap().leak(), &|_, source, span| {
        lex::until("*/")("", &str::of(source)[span.end..])
    })
    .with_guards(&|_, source, span| is_type(&str::of(source)[span.range()]));
    if compiled.lowered.semantics.lexer_code.hook.is_some() {
        lexer = lexer.with_hook(|| runtime::hook::<bool, str>(hook));
    }
    let lexer = &*Box::leak(Box::new(lexer));
    let limits = |max_depth| Limits {
        max_depth,
        max_steps: MAX_STEPS,
    };
    let productions = compiled.lowered.grammar.productions.iter();
    let tracer = Tracer {
        kinds: productions
            .map(|it| it.node.kind.clone().map(|kind| &*kind.leak()))
            .collect(),
        tables: &language.tables,
        trace: Trace::default(),
    };
    let other_tracer = tracer.clone();
    Parser {
        parse: Box::new(move |text, depth| {
            let (source, mut tracer) = (Lexer::new(lexer, text), tracer.clone());
            if language.tables.is_glr() {
                runtime::parse_glr(language, 0, limits(depth), source, &mut tracer)?;
            } else {
                runtime::parse(language, 0, depth, source, &mut tracer)?;
            }
            Ok(tracer.trace)
        }),
        parse_recovering: Box::new(move |text, (recovery, depth)| {
            let (mut source, mut tracer) = (Lexer::new(lexer, text), other_tracer.clone());
            let input = &mut Relexer::new(language, &mut source);
            let Recovered { value, errors } = runtime::recover(
                language,
                0,
                limits(depth),
                Some(recovery),
                input,
                &mut tracer,
            );
            let value = value.map(|()| tracer.trace);
            Recovered { value, errors }
        }),
        is_like_first,
        trees: TreeConfig {
            language,
            lexer,
            hot_loop: HotLoop::general(),
            entry: 0,
            limits: limits(100_000),
            recovery: None,
            chunk_weight: TreeConfig::CHUNK_WEIGHT,
        },
    }
}

/// Does what the grammar's actions would.
#[derive(Clone)]
struct Tracer {
    /// For each production.
    kinds: Rc<[Option<&'static str>]>,
    tables: &'static Tables,
    trace: Trace,
}

impl Actions<String> for Tracer {
    type Value = ();

    fn ignores_idle(&self) -> bool {
        true
    }

    fn shift(&mut self, _: Token<()>) {}

    fn reduce(&mut self, production: Production, handle: Handle<'_>) -> Result<(), String> {
        if let Some(&Some(kind)) = self.kinds.get(production.index()) {
            let length = self.tables.length(production);
            let span = handle.span(length, length).range();
            if kind.starts_with("Fallible") {
                judge(span.clone())?;
            }
            self.trace.0.push((kind, span));
        }
        Ok(())
    }
}
