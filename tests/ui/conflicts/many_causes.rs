lr_runtime::grammar! {
    parser P;
    pub a = "a" | "a";
    pub b = "b" | "b";
    pub c = "c" | "c";
    pub d = "d" | "d";
    pub e = "e" | "e";
    pub f = "f" | "f";
}

fn main() {}
