lr_runtime::grammar! {
    parser P;
    pub s = "(" p ")" | "[" q ")";
    p = lo | hi "+";
    q = hi | lo "+";
    lo = "n" "n";
    hi = "n" "n";
}

fn main() {}
