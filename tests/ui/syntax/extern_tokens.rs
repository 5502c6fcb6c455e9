lr_runtime::grammar! {
    parser Calc;
    %extern char {
        DIGIT: char = '0'..='9',
        LETTER = c @ 'a'..='z' => c,
        "+" = '+'
        "-" = '-',
    }
    pub sum = DIGIT;
}

fn main() {}
