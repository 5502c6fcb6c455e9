//! In C, `a * b;` declares a pointer if `a` names a type, and else multiplies. No amount of
//! lookahead tells which, so this parser tries both.
//!
//! ```text
//! cargo run --example c_declarations -- 'a * b; a * b + c; t (x); f(x, y);'
//! ```

use std::process::ExitCode;

use lr_runtime::grammar;

grammar! {
    /// A few of C's statements, put into words.
    parser C;

    %algorithm glr;
    %skip r"\s+";
    %token ID "identifier" = r"[A-Za-z_][A-Za-z0-9_]*";
    %token NUM "number" = r"[0-9]+";

    // Precedence settles the operators when the parser is built, so they never split the stack.
    %right "=";
    %left "+";
    %left "*";
    %precedence "(";

    pub program: Vec<String> = statement*;

    // As C++ rules it: what can be a declaration is one. Without `%dprec` that text is `Ambiguous`.
    statement: String =
        | d:declaration ";" %dprec 2    { d }
        | e:expression ";" %dprec 1     { format!("evaluate {e}") }
        ;

    declaration: String = base:ID (name, shape):declarator value:("=" expression)? {
        let value = value.map(|value| format!(", set to {value}")).unwrap_or_default();
        format!("declare {name} as {shape}{base}{value}")
    };

    declarator: (&'input str, String) =
        | name:ID                       { (name, String::new()) }
        | "*" (name, shape):declarator  { (name, shape + "pointer to ") }
        | "(" declarator ")"
        ;

    expression: String =
        | l:expression o:("=" | "+" | "*") r:expression     { format!("({l} {o} {r})") }
        | f:expression "(" all:sep<expression, ","> ")"     { format!("{f}({})", all.join(", ")) }
        | "(" expression ")"
        | atom:(ID | NUM)                                   { atom.to_owned() }
        ;
}

const SAMPLE: &str = "a * b; a * b + c; t * (*p) = q; t (x); f(x, y); f(x) + 1;";

fn main() -> ExitCode {
    let argument = std::env::args_os().nth(1);
    let text = argument
        .as_ref()
        .map_or(SAMPLE.into(), |it| it.to_string_lossy());
    match C::program().parse(&text) {
        Ok(meanings) => {
            for (statement, meaning) in text.split_inclusive(';').zip(meanings) {
                println!("{:<20}{meaning}", statement.trim());
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
