lr_runtime::grammar! {
    parser P;
    pub s = "a" | r"x{100000}";
}

fn main() {}
