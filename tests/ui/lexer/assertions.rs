lr_runtime::grammar! {
    parser P;
    pub s = r"\bif\b" | r"^=+" | r"(?<=\.)[a-z]+" | r"a(?=b)b";
}

fn main() {}
