lr_runtime::grammar! {
    parser Calc
    %left "+"
    pub sum: u8 = l:sum "+" r:term { l + r } | term
    term: u8 = "1" { 1 };
}

fn main() {
    let _: u8 = Calc::sum().parse("1").unwrap();
}
