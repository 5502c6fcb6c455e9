lr_runtime::grammar! {
    parser P;
    pub sum: i64 =
        | l:sum "+" r:name { if l > 0 { l } else { r } }
        | "?" { "unknown" }
        | "(" name ")"
        | "[" (number | name) "]"
        ;
    name: &str = r"[a-z]+";
    number: i64 = n:r"[0-9]+" { n.parse()? };
}

fn main() {}
