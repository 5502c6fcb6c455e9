lr_runtime::grammar! {
    parser P;
    pub sum = sum "+" atom | atom;
    atom = "1" | "-" sum;
}

fn main() {}
