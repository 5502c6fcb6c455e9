//! The shapes, spans and values in the tree.

use lr_runtime::ErrorKind;
use lr_tests::outside;

use crate::ast::{Expr, ExprKind, StatementKind};
use crate::parse;

fn returned(text: &str) -> Vec<Expr<'_>> {
    match parse(text).unwrap().pop().unwrap().kind {
        StatementKind::Return(values) => values,
        other => panic!("{other:?}"),
    }
}

/// The text of an expression, by its spans, with brackets round each operation.
fn bracketed(expr: &Expr, text: &str) -> String {
    match &expr.kind {
        ExprKind::Binary(left, _, right) => {
            let operator = &text[left.span.end..right.span.start];
            format!(
                "[{}{operator}{}]",
                bracketed(left, text),
                bracketed(right, text)
            )
        }
        ExprKind::Unary(_, operand) => {
            let operator = &text[expr.span.start..operand.span.start];
            format!("[{operator}{}]", bracketed(operand, text))
        }
        _ => text[expr.span.clone()].into(),
    }
}

#[test]
fn operators_bind_as_the_manual_says() {
    for expected in [
        "[a or [b and [c < [d | [e ~ [f & [g << [h .. [i + [j * [-[k ^ l]]]]]]]]]]]]",
        "[[[[[[[[[[[#a] // b] - c] .. d] >> e] & f] ~ g] | h] ~= i] and j] or k]",
        "[[a - b] - f(c).d]",
        "[a .. [b .. (c)]]",
        "[a ^ [-[b ^ c]]]",
    ] {
        let text = format!("return {}", expected.replace(['[', ']'], ""));
        assert_eq!(bracketed(&returned(&text)[0], &text), expected);
    }
}

#[test]
fn literals_have_the_values_that_lua_gives_them() {
    let Some(mut lua) = outside::tool("lua5.4") else {
        return;
    };
    let literals = concat!(
        "3, 0xff, 0xfffffffffffffffff, 9223372036854775807, 9223372036854775808, 3., .5e-3, 1e999,",
        "0x.8, 0xA.8p1, 0x1p-1074, 0x1.fffffffffffffp1023, 0x123456789abcdef0123.4, 0x0p9999,",
        r#"'\a\b\f\n\r\t\v\\\"\'', "\0\65\0651\255\xfF", 'é\u{41}\u{7ff}\u{800}\u{10000}',"#,
        r"'\u{200000}\u{7fffffff}\u{000000000041}',",
        "'a\\z \n\t\x0b b\\\r\nc\\\nd', [[\r\na\r\nb\n\rc\r\rd]], [==[\n]]\\n]=]]==], [[]]",
    );
    let script = format!(
        "for _, v in ipairs {{ {literals} }} do
            local format = ({{ integer = '<i8', float = '<d' }})[math.type(v)]
            io.write(type(v) == 'string' and v or string.pack(format, v), '|')
        end"
    );
    let theirs = lua.args(["-e", &script]).output().unwrap().stdout;

    let mut ours = Vec::new();
    for expr in returned(&format!("return {literals}")) {
        match expr.kind {
            ExprKind::Integer(value) => ours.extend(value.to_le_bytes()),
            ExprKind::Float(value) => ours.extend(value.to_le_bytes()),
            ExprKind::String(value) => ours.extend(&*value),
            other => panic!("{other:?}"),
        }
        ours.push(b'|');
    }
    assert_eq!(
        ours.escape_ascii().to_string(),
        theirs.escape_ascii().to_string()
    );
}

#[test]
fn long_chains_are_dropped_without_recursion() {
    for link in ["+1", ".b", "()", "[1]", ":m''", ".b()"] {
        let text = format!("return a{}", link.repeat(100_000));
        assert_eq!(returned(&text)[0].span, 7..text.len());
        assert!(parse(&(text + " end")).is_err());
    }
}

#[test]
fn nesting_is_limited_beyond_what_lua_allows() {
    let nestings = [
        ("(", ")"),
        ("{", "}"),
        ("- ", ""),
        ("a..", ""),
        (
            "f(1, function(a) x() for i = 1, 2, 3 do return 1, ",
            " end end)",
        ),
    ];
    for (open, close) in nestings {
        let nested = |depth| format!("return {}1{}", open.repeat(depth), close.repeat(depth));
        assert!(parse(&nested(100)).is_ok());
        assert_eq!(
            parse(&nested(100_000)).unwrap_err().kind(),
            ErrorKind::TooDeep
        );
    }
    let deepest = crate::grammar::MAX_DEPTH - 10;
    assert!(
        parse(&format!(
            "x = {}{}",
            "{".repeat(deepest),
            "}".repeat(deepest)
        ))
        .is_ok()
    );
}
