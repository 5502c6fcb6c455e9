mod measure;

use solang_parser::lexer::Lexer;

fn main() {
    measure::main(
        |text| solang_parser::parse(text, 0),
        |text| Lexer::new(text, 0, &mut Vec::new(), &mut Vec::new()).count(),
    );
}
