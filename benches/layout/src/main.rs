//! What `%indent`, `after` and soft keywords cost the lexer, on Python's standard library.

use std::hint::black_box;

use harness::inputs::python_files;
use harness::{Race, Table};
use lr_runtime::__private::{BuiltInLexer, ConstantLexer, Terminal, TokenSource};
use lr_runtime::{Parser, grammar};

/// Python's tokens, with some more declarations and the tokens that they add.
macro_rules! python {
    ($name:ident { $($declarations:tt)* } $($token:ident)*) => {
        grammar! {
            parser $name;
            %skip r"[ \t\f\r\n]+";
            %skip r"#[^\r\n]*";
            %skip r"\\\r?\n";
            %token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
            %token NUMBER = r"([0-9][0-9_]*(\.[0-9_]*)?|\.[0-9][0-9_]*)([eE][+-]?[0-9]+)?[jJ]?|0[xXoObB][[:xdigit:]_]+";
            %token STRING = r#"(?xs) [rRbBuUfF]{0,2}
                ( " ([^"\\\n] | \\.)* " | """ ("{0,2} ([^"\\] | \\.))* """
                | ' ([^'\\\n] | \\.)* ' | ''' ('{0,2} ([^'\\] | \\.))* ''' )"#;
            %token OPERATOR = r"(\*\*|//|<<|>>|[-+*/%&|^@<>=!:])=?|->|[~,.;]";
            $($declarations)*

            pub token = NAME | NUMBER | STRING | OPERATOR | "(" | ")" | "[" | "]" | "{" | "}"
                | "False" | "None" | "True" | "and" | "as" | "assert" | "async" | "await" | "break"
                | "case" | "class" | "continue" | "def" | "del" | "elif" | "else" | "except"
                | "finally" | "for" | "from" | "global" | "if" | "import" | "in" | "is" | "lambda"
                | "match" | "nonlocal" | "not" | "or" | "pass" | "raise" | "return" | "try" | "type"
                | "while" | "with" | "yield" $(| $token)*;
        }
    };
}

python!(Plain {});
python!(Indent { %indent NEWLINE INDENT DEDENT except "(" ")" "[" "]" "{" "}"; } NEWLINE INDENT DEDENT);
python!(After { %token END = "\n" after NAME NUMBER STRING ")" "]" "}" "return"; } END);
python!(Soft { %contextual "match" "case" "type"; });

/// The number of tokens.
#[inline(never)]
fn lex<S: BuiltInLexer<Text = str>>(_: Parser<S>, text: &str) -> usize {
    let (mut lexer, mut ends, mut count) = (ConstantLexer::<S>::new(text), 0, 0);
    loop {
        let token = lexer.next(|_| false);
        if token.terminal == Terminal::END {
            black_box(ends);
            return count;
        }
        ends += token.span.start + token.span.end + token.terminal.index();
        count += 1;
    }
}

fn main() {
    let text = Vec::from_iter(python_files()).join("\n");
    assert!(Indent::token().tokens(&text).all(|token| token.is_ok()));
    let contenders: [(&str, fn(&str) -> usize); 4] = [
        ("none of these", |text| lex(Plain::token(), text)),
        ("`%indent`", |text| lex(Indent::token(), text)),
        ("`after`", |text| lex(After::token(), text)),
        ("soft keywords", |text| lex(Soft::token(), text)),
    ];
    let mut race = Race::new();
    for (name, lex) in contenders {
        let text = &text;
        race = race.enter(name, move || lex(text), |_| ());
    }
    let results = race.run();
    let (plain_seconds, plain_count) = (results.0[0].1, contenders[0].1(&text));
    let mut table = Table::new("The lexer alone on Python");
    for ((&(name, seconds), rate), (_, lex)) in
        (results.0.iter().zip(results.rates(text.len()))).zip(contenders)
    {
        let tokens = lex(&text) as f64 / plain_count as f64;
        table.row([
            ("With", name.to_owned()),
            ("MB/s", rate),
            ("Time", format!("{:.2}", seconds / plain_seconds)),
            ("Tokens", format!("{tokens:.2}")),
        ]);
    }
}
