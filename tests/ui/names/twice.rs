lr_runtime::grammar! {
    parser P;
    %token ID "if" = r"[a-z]+";
    %token ID = r"[A-Z]+";
    %left "+" item;
    %right "+";
    pub item: u8 = "if" a:ID "+" a:ID { 1 };
    item: u8 = "x" { 2 };
}

fn main() {}
