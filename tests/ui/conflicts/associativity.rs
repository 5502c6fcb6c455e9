lr_runtime::grammar! {
    parser P;
    pub expr = expr "+" expr | "1";
}

fn main() {}
