lr_runtime::grammar! {
    parser Calc;
    %token NUMBER = r"[0-9]+" push strnig;
    %mode string { %token END = "'" pop; }
    %precedence NEG;
    pub sum: u8 = sum "+" trem | NUMBR | NEG sum | "-" sum %prec NGE | comma;
    term: u8 = sep<NUMBER> | term<NUMBER>;
}

fn main() {
    // A faulty grammar still has its entry points, so this raises no error of its own.
    let _: Result<u8, _> = Calc::sum().parse("1");
}
