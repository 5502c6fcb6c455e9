lr_runtime::grammar! {
    parser P;
    pub s = left "<" | right ">";
    left = "-" | left "-";
    right = "-" | right "-";
}

fn main() {}
