#![deny(warnings)]

lr_runtime::grammar! {
    pub parser P;
    %token SPARE = "?";
    #[allow(unused)]
    %token RESERVED = "goto";
    pub s = "a";
    spare = "b";
    twice<X> = X X;
    #[allow(unused)]
    later = "c";
}

fn main() {}
