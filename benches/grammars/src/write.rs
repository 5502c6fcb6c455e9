//! One grammar in each generator's notation. Every rule and token has a `u32`, and every action
//! uses all its symbols. Terminal `i` is `Ti`, and nonterminal `i` is `ni`.

use lr_core::grammar::{Associativity, Grammar, Level, Production, Symbol};

/// Stands for a number in the first action, so that it can be edited.
pub const EDITED: &str = "EDITED";

fn name(symbol: Symbol) -> String {
    match symbol {
        Symbol::Terminal(id) => format!("T{}", id.index()),
        Symbol::Nonterminal(id) => format!("n{}", id.index()),
    }
}

fn tokens(grammar: &Grammar) -> impl Iterator<Item = usize> {
    1..grammar.terminals.len()
}

fn start(grammar: &Grammar) -> String {
    name(Symbol::Nonterminal(grammar.starts[0]))
}

/// A production's symbols, each as `bind` writes it from its variable and name.
fn symbols(production: &Production, bind: impl Fn(String, String) -> String) -> String {
    let bound = production
        .rhs
        .iter()
        .enumerate()
        .map(|(i, &symbol)| bind(format!("v{i}"), name(symbol)));
    bound.collect::<Vec<_>>().join(" ")
}

/// An expression of Rust or C, in which `variable` names the value at a position.
fn action(index: usize, production: &Production, variable: impl Fn(usize) -> String) -> String {
    let first = if index == 0 {
        EDITED.to_owned()
    } else {
        index.to_string()
    };
    (0..production.rhs.len()).fold(first, |so_far, position| {
        format!("{so_far} ^ {}", variable(position))
    })
}

fn rust_action(index: usize, production: &Production) -> String {
    action(index, production, |position| format!("v{position}"))
}

/// A line for each level: its directive, a name for it, and its tokens.
fn levels(grammar: &Grammar, end: &str) -> String {
    let line = |(index, level): (usize, &lr_core::grammar::PrecedenceLevel)| {
        let directive = match level.associativity {
            Associativity::Left => "%left",
            Associativity::Right => "%right",
            _ => "%nonassoc",
        };
        let tokens = level.members.iter().filter_map(|member| member.terminal);
        let tokens: String = tokens.map(|id| format!(" T{}", id.index())).collect();
        format!("{directive} Level{index}{tokens}{end}\n")
    };
    grammar.levels.iter().enumerate().map(line).collect()
}

/// The name of a production's level, as `write` writes it.
fn level(production: &Production, write: impl Fn(String) -> String) -> String {
    production
        .level
        .map(|Level(index)| write(format!("Level{index}")))
        .unwrap_or_default()
}

/// The alternatives of each rule, as `alternative` writes them.
fn rules(
    grammar: &Grammar,
    alternative: impl Fn(usize, &Production) -> String,
) -> impl Iterator<Item = (String, Vec<String>)> {
    grammar
        .nonterminal_ids()
        .zip(grammar.productions_by_lhs())
        .map(move |(rule, ids)| {
            let written = ids
                .iter()
                .map(|&id| alternative(id.index(), grammar.production(id)));
            (name(Symbol::Nonterminal(rule)), written.collect())
        })
}

/// `Real::start()`, on tokens `(terminal, value)`.
pub fn lr(grammar: &Grammar) -> String {
    let tokens: String = tokens(grammar)
        .map(|i| format!("T{i}: u32 = ({i}, value) => value,\n"))
        .collect();
    let alternative = |index, production: &Production| {
        let bound = symbols(production, |variable, name| format!("{variable}:{name}"));
        format!(
            "{bound} {} {{ {} }}",
            level(production, |name| format!("%prec {name}")),
            rust_action(index, production)
        )
    };
    let rules = rules(grammar, alternative)
        .map(|(name, all)| format!("{name}: u32 = {};\n", all.join("\n| ")));
    let (levels, start, rules) = (
        levels(grammar, ";"),
        start(grammar),
        rules.collect::<String>(),
    );
    format!(
        "lr_runtime::grammar! {{ pub parser Real;\n%extern (u32, u32) {{ {tokens} }}\n{levels}pub start: u32 = {start};\n{rules} }}\n"
    )
}

/// The module `parser`.
pub fn pomelo(grammar: &Grammar) -> String {
    let names = tokens(grammar)
        .map(|i| format!("T{i}"))
        .chain((0..grammar.nonterminals.len()).map(|i| format!("n{i}")));
    let types: String = names.map(|name| format!("%type {name} u32;\n")).collect();
    let production = |(index, production): (usize, &Production)| {
        let bound = symbols(production, |variable, name| format!("{name}({variable})"));
        let (rule, level) = (
            production.lhs.index(),
            level(production, |name| format!("[{name}]")),
        );
        format!(
            "n{rule} ::= {bound} {level} {{ {} }}\n",
            rust_action(index, production)
        )
    };
    let rules: String = grammar
        .productions
        .iter()
        .enumerate()
        .map(production)
        .collect();
    let (levels, start) = (levels(grammar, ";"), start(grammar));
    format!(
        "pomelo::pomelo! {{\n%type start u32;\n{types}{levels}start ::= {start}(v) {{ v }}\n{rules} }}\n"
    )
}

/// The type of the tokens in [`lalrpop`], whose patterns cannot have numbers.
pub fn lalrpop_tokens(grammar: &Grammar) -> String {
    let variants: String = tokens(grammar).map(|i| format!("T{i}(u32),")).collect();
    format!("#[derive(Clone, Debug)] pub enum Token {{ {variants} }}\n")
}

/// `StartParser`, for a grammar without precedence.
pub fn lalrpop(grammar: &Grammar) -> String {
    let tokens: String = tokens(grammar)
        .map(|i| format!("T{i} => crate::Token::T{i}(<u32>),\n"))
        .collect();
    let alternative = |index, production: &Production| {
        let bound = symbols(production, |variable, name| format!("<{variable}:{name}>"));
        format!("{bound} => {},\n", rust_action(index, production))
    };
    let rules = rules(grammar, alternative)
        .map(|(name, all)| format!("{name}: u32 = {{ {} }};\n", all.concat()));
    let (start, rules) = (start(grammar), rules.collect::<String>());
    format!(
        "grammar;\nextern {{ enum crate::Token {{ {tokens} }} }}\npub Start: u32 = {start};\n{rules}"
    )
}

/// C with `uint32_t PREFIX_run(const uint32_t tokens[][2], size_t count)`.
pub fn bison(grammar: &Grammar, prefix: &str) -> String {
    let tokens: String = tokens(grammar).map(|i| format!(" T{i}")).collect();
    let alternative = |index, production: &Production| {
        let (names, level) = (
            symbols(production, |_, name| name),
            level(production, |name| format!("%prec {name}")),
        );
        format!(
            "{names} {level} {{ $$ = {}; }}",
            action(index, production, |position| format!("${}", position + 1))
        )
    };
    let rules =
        rules(grammar, alternative).map(|(name, all)| format!("{name}: {};\n", all.join("\n| ")));
    let (levels, start, rules) = (
        levels(grammar, ""),
        start(grammar),
        rules.collect::<String>(),
    );
    format!(
        "%define api.prefix {{{prefix}_}}
%define api.pure full
%define api.token.raw
%define api.value.type {{uint32_t}}
%param {{Input *input}}
%code requires {{
#include <stddef.h>
#include <stdint.h>
typedef struct {{ const uint32_t (*next)[2], (*end)[2]; uint32_t result; }} Input;
}}
%code {{
static inline int yylex(uint32_t *value, Input *input) {{
    if (input->next == input->end) return 0;
    *value = (*input->next)[1];
    return T1 - 1 + (*input->next++)[0];
}}
static void yyerror(Input *input, const char *message) {{ abort(); }}
}}
%token{tokens}
{levels}%%
start: {start} {{ input->result = $1; }};
{rules}%%
uint32_t {prefix}_run(const uint32_t tokens[][2], size_t count) {{
    Input input = {{ tokens, tokens + count, 0 }};
    yyparse(&input);
    return input.result;
}}
"
    )
}
