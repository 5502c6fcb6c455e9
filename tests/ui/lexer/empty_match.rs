lr_runtime::grammar! {
    parser P;
    %skip r"\s*";
    pub s = r"[0-9]*"* ";" | r"x|" | r"(ab)?" | r"x{0,3}" | "";
}

fn main() {}
