//! The Lua example, judged by Lua itself.

#[path = "../../examples/lua/ast.rs"]
mod ast;
#[path = "../../examples/lua/grammar.rs"]
mod grammar;
#[path = "../../examples/lua/literals.rs"]
mod literals;

mod broken;
mod trees;
mod verdicts;

use lr_runtime::ParseError;

fn parse(text: &str) -> Result<ast::Block<'_>, ParseError> {
    grammar::Lua::chunk()
        .max_depth(grammar::MAX_DEPTH)
        .parse(text)
}
