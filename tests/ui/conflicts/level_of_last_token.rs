lr_runtime::grammar! {
    parser P;
    %right "?";
    pub expr = expr "?" expr ":" expr | "1";
}

fn main() {}
