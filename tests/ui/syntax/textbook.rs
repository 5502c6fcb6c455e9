lr_runtime::grammar! {
    parser Calc;
    pub sum -> sum "+" term | term;
    term ::= ["-"] "1";
}

fn main() {}
