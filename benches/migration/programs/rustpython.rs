mod measure;

use rustpython_parser::{lexer, Mode};

fn main() {
    measure::main(
        |text| rustpython_parser::parse(text, Mode::Module, ""),
        |text| lexer::lex(text, Mode::Module).count(),
    );
}
