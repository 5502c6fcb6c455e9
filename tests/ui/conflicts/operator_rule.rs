lr_runtime::grammar! {
    parser P;
    pub expr = expr op expr | "1";
    op = "+" | "*";
}

fn main() {}
