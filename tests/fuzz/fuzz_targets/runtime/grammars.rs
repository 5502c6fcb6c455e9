//! Grammars for what Lua and JSON do not use.

use lr_runtime::grammar;

grammar! {
    /// Modes, callbacks and contextual tokens.
    pub parser Modes;

    %skip r"\s+";
    %skip "/*" => lex::nested("/*", "*/");
    %token NAME = r"\p{XID_Start}+";
    %token RAW = "`" => lex::until("`");
    %token OPEN = r#"""# push string;
    %token END_HOLE = "}" pop;
    %mode string {
        %token TEXT = r#"[^"$]+|\$"#;
        %token HOLE = "${" push main;
        %token CLOSE = r#"""# pop;
    }
    %contextual "type" ">>";

    pub file: usize = all:(item ";")* { all.len() };
    item = "type" NAME "=" ty | sep1<term, ">>">;
    ty = NAME | NAME "<" ty ">";
    term = NAME | RAW | OPEN (TEXT | "${" item "}")* CLOSE;
}

grammar! {
    /// Error rules, right recursion, and an action that can fail.
    pub parser Errors;

    %skip r"\s+";
    %token NUMBER = r"[0-9]+";
    %nonassoc "<";
    %left "+";

    pub file: u8 = first:statement rest:file { first ^ rest } | { 0 };
    statement: u8 = expr ";" | "{" file "}" | error ";" { 0 } | "{" error "}" { 0 };
    expr: u8 =
        | l:expr "+" r:expr { l.wrapping_add(r) }
        | l:expr "<" r:expr { u8::from(l < r) }
        | "(" expr ")"
        | "(" error ")" { 0 }
        | n:NUMBER { n.parse()? }
        ;
}

grammar! {
    /// Splits that die, that `%dprec` settles and that stay ambiguous, and hidden left recursion.
    pub parser Splits;

    %algorithm glr;
    %skip r"\s+";
    %token NAME = r"[a-z]+";

    pub file: Vec<u8> = statement*;
    statement: u8 =
        | NAME declarator ";" %dprec 2 { 1 }
        | expr ";" %dprec 1 { 2 }
        | "#" hidden ";" { 3 }
        | "{" file "}" { 4 }
        | "{" error "}" { 5 }
        ;
    declarator = NAME | "*" declarator | "(" declarator ")";
    expr = expr "*" expr | expr "(" sep<expr, ","> ")" | "(" expr ")" | NAME;
    hidden = marks hidden "," | NAME;
    marks = "!"*;
}
