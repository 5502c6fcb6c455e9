lr_runtime::grammar! {
    parser P;
    %expect 2;
    pub expr = expr "+" expr | "1";
}

fn main() {}
