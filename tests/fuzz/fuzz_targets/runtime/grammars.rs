//! Grammars for what Lua and JSON do not use.

use lr_runtime::grammar;
use lr_runtime::lex::Scan;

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

/// Uses each thing that a hook can do.
fn hook(count: &mut u8, scan: &mut Scan) {
    *count = (*count + 1) % 3;
    match scan.text() {
        "@l" => _ = scan.take_line(),
        "@u" if scan.take_until("@").is_none() => scan.fail("it has no end"),
        "@k" => scan.keep(1),
        "@z" => scan.keep(0),
        "@s" => scan.skip(),
        "@d" => scan.decline(),
        "@i" if scan.can_take(Layout::WORD) => scan.insert(Layout::WORD),
        "@w" => _ = scan.take_while(char::is_whitespace),
        "@c" if *count == 0 => scan.give(Layout::WORD),
        _ => {}
    }
}

macro_rules! layout {
    ($name:ident, $algorithm:ident) => {
        grammar! {
            /// Indentation, conditions on tokens, a hook, `%end`, `%hint` and `%recover`.
            pub parser $name;

            %algorithm $algorithm;
            %skip r"\s+";
            %skip COMMENT = r"#[^\r\n]*";
            %skip r"\\\n";
            %indent NEWLINE INDENT DEDENT except "(" ")";
            %token WORD = r"[A-Za-zé]+";
            %token NUMBER = r"[0-9]+\b";
            %token FIELD = r"[a-z]+" after ".";
            %token CALL = r"[a-z]+(?=\()";
            %token TYPE = WORD if |text| text.starts_with('T');
            %token TITLE = r"(?m)^=+$";
            %token RAW = r"@[a-z]";
            %token OPEN = "<" push string;
            %token BACK = "}" pop;
            %mode string {
                %token TEXT = r"[^{>]+";
                %token HOLE = "{" push main;
                %token CLOSE = ">" pop;
            }
            %contextual "do";
            %hook u8 on RAW => hook;
            %end END;
            %hint "do" expr NEWLINE => "a `:` must follow";

            pub file: Vec<usize> = statement*;
            statement: usize =
                | expr NEWLINE
                | "do" e:expr ":" NEWLINE INDENT statement+ DEDENT { e }
                | TITLE (NEWLINE | END) { 0 }
                | skipped:error NEWLINE { skipped.len() }
                | %recover { span!().len() }
                ;
            expr: usize =
                | text:(WORD | RAW) { text.len() }
                | digits:NUMBER { digits.parse::<u8>()?.into() }
                | TYPE WORD { 1 }
                | e:expr "." FIELD { e }
                | CALL? "(" all:sep<expr, ","> ")" { all.len() }
                | "<" (TEXT | "{" part "}")* ">" { 2 }
                | %recover { 3 }
                ;
            part = expr;
        }
    };
}
layout!(Layout, lalr);
layout!(LayoutGlr, glr);

fn field(_: &mut (), scan: &mut Scan<[u8]>) {
    if let [b'L', length] = *scan.text()
        && scan.take(length.into()).is_none()
    {
        scan.fail("the field is cut short");
    }
}

grammar! {
    /// Bytes, with fields that give their length.
    pub parser Binary;

    %bytes;
    %token FIELD = r"(?s)L.";
    %token NAME = b"s" => lex::until(b"\0");
    %token HIGH = r"[\x80-\xff]+";
    %hook () on FIELD => field;

    pub file: usize = all:item* { all.len() };
    item = FIELD | NAME | b"h" HIGH | b"[" item* b"]";
}
