lr_runtime::grammar! {
    parser P;
    %skip r"#.*$";
    pub s = r"\bif\b" | r"^=+";
}

fn main() {}
