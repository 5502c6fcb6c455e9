//! Strings that hold expressions, which hold strings: the lexer changes its mode.
//!
//! ```text
//! cargo run --example interpolation -- '"Hello, ${upper("dear ${name}") + "!"}"' name=world
//! ```

use std::collections::HashMap;
use std::env;
use std::process::ExitCode;

use lr_runtime::grammar;

grammar! {
    parser Template(variables: &HashMap<String, String>);

    %skip r"\s+";
    %token NAME "name" = r"[\p{XID_Start}_]\p{XID_Continue}*";
    %token OPEN_QUOTE "opening quote" = r#"""# push string;
    %token END_HOLE = "}" pop;

    // Here white space is text like any other.
    %mode string {
        %token TEXT "text" = r#"[^"\\$]+|\$"#;
        %token ESCAPE "escape" = r#"\\["\\$n]"#;
        %token HOLE = "${" push main;
        %token CLOSE_QUOTE "closing quote" = r#"""# pop;
    }

    pub expr: String = terms:sep1<term, "+"> { terms.concat() };

    term: String =
        | OPEN_QUOTE parts:part* CLOSE_QUOTE    { parts.concat() }
        | name:NAME { variables.get(name).ok_or(format!("`{name}` has no value"))?.clone() }
        | "upper" "(" text:expr ")"             { text.to_uppercase() }
        ;

    part: String =
        | text:TEXT             { text.to_owned() }
        | escape:ESCAPE         { escape[1..].replace('n', "\n") }
        | "${" value:expr "}"   { value }
        ;
}

fn main() -> ExitCode {
    let mut arguments = env::args_os()
        .skip(1)
        .map(|it| it.to_string_lossy().into_owned());
    let text = arguments.next();
    let binding = |argument: String| {
        let (name, value) = argument.split_once('=')?;
        Some((name.to_owned(), value.to_owned()))
    };
    let (Some(text), Some(variables)) = (text, arguments.map(binding).collect()) else {
        eprintln!(r#"usage: interpolation '"Hello, ${{name}}!"' name=world"#);
        return ExitCode::from(2);
    };
    match Template::expr(&variables).parse(&text) {
        Ok(value) => {
            println!("{value}");
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}
