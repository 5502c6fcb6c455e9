lr_runtime::grammar! {
    parser Calc;
    pub sum: i64 = sum "+" term { $$ = $1 + $3; } | term;
    term : "1" | "2";
    block = "{" { enter() } sum "}";
    minus = %prec NEG "-" sum;
}

fn main() {
    let _: i64 = Calc::sum().parse("1").unwrap();
}
