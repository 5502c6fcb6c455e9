lr_runtime::grammar! {
    parser P;
    %skip " ";
    %token ID = r"[a-z]+";
    %token HEX = r"[a-f]+";
    pub s = ID | HEX;
}

fn main() {}
