lr_runtime::grammar! {
    parser P;
    pub s = r"(" | r"[z-a]";
}

fn main() {}
