//! What the example makes of text with slips.

use lr_runtime::Recovered;

use crate::ast::{Block, ExprKind, StatementKind};
use crate::grammar::Lua;

const PROGRAM: &str = r#"local Set <const> = {}
function Set.new(list, ...)
  local set = setmetatable({ [1] = "a\n", n = 0x1p4 }, Set) --[[ a comment ]]
  for _, item in ipairs(list) do
    if not set[item] then set[item] = #[[long]] elseif item then goto done else break end
  end
  ::done:: repeat set.n = -set.n // 2 until set:empty()
  return function() return set end
end
"#;

fn recovered(text: &str) -> (Block<'_>, Vec<String>) {
    let Recovered { value, errors } = Lua::chunk().parse_recovering(text);
    let messages = errors.iter().map(|error| match error.hint() {
        Some(hint) => format!("{error} ({hint})"),
        None => error.to_string(),
    });
    (value.expect(text), messages.collect())
}

#[test]
fn a_missing_name_is_all_that_is_missing() {
    let (block, messages) = recovered("print(x.)");
    assert_eq!(messages, ["line 1, column 9: missing name"]);
    let StatementKind::Call(call) = &block[0].kind else {
        panic!("{block:?}")
    };
    let ExprKind::Call(_, arguments) = &call.kind else {
        panic!("{block:?}")
    };
    let ExprKind::Member(table, name) = &arguments[0].kind else {
        panic!("{block:?}")
    };
    assert_eq!((&table.kind, name.text), (&ExprKind::Name("x"), ""));
    assert_eq!(name.span, 8..8);
}

#[test]
fn every_truncation_keeps_the_statements_before_it() {
    let whole = crate::parse(PROGRAM).unwrap();
    for length in 0..PROGRAM.len() {
        let (block, _) = recovered(&PROGRAM[..length]);
        if length >= whole[1].span.start + "function".len() {
            assert_eq!(block[0], whole[0]);
            assert!(matches!(block[1].kind, StatementKind::Function(..)));
        }
    }
}

#[test]
fn common_slips_are_one_error_each() {
    for (text, message) in [
        (
            "if x = 1 then end",
            "line 1, column 6: unexpected `=` (to compare, write `==`)",
        ),
        (
            "if x != 1 then end",
            "line 1, column 6: unexpected `!=` (Lua writes `~=` for not equal)",
        ),
        ("f(a b)", "line 1, column 5: missing `,`"),
        ("if x print(x) end", "line 1, column 6: missing `then`"),
        (
            "t = { 1, 2\nlocal y",
            "line 2, column 1: missing `}` to close the `{` on line 1",
        ),
        (
            "function f()\n  g()\n",
            "line 2, column 6: missing `end` to close the `function` on line 1",
        ),
        (
            "local x <constant> = 1",
            "line 1, column 10: unknown attribute `constant`",
        ),
    ] {
        assert_eq!(recovered(text).1, [message]);
    }
    // The `if` is lost, and repair opens another, so that `else` and `end` are no errors.
    assert_eq!(recovered("f(x) then g() else h() end").1.len(), 1);
}
