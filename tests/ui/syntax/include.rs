lr_runtime::grammar! {
    parser Calc;
    %include "grammar.txt";
    %include grammar;
}

fn main() {}
