lr_runtime::grammar! {
    parser P;
    pub word: &'a str = r"[a-z]+";
}

fn main() {}
