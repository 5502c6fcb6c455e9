lr_runtime::grammar! {
    parser P;
    pub block = stmt*;
    stmt = "return" "x"? | "x";
}

fn main() {}
