lr_runtime::grammar! {
    parser Tokens;
    %token A: i32 = r"[0-9]+";
    %token B = "b" { 1 };
    %token C = "true" | "false";
    %token D = "d" ".";
    %token E = /[a-z]+/;
    %left "+", "-";
    %right ^;
    skip " ";
    pub s = "s";
}

lr_runtime::grammar! {
    parser Rules(mut count: usize);
    enum Expr { One }
    pub a -> u8 = "1" { 1 };
    b: u8 = "(" x=a ")" { x };
    c = a == a | 0 | 'a'..='z' | a ~ a | !a | a $;
    d = sep(a, ",");
    e = "e";
    | "f";
    f = #[inline] "f";
}

lr_runtime::grammar! {
    parser Braced { pub s = "s"; }
}

lr_runtime::grammar! {
    parser Names;
    pub s: u8 = t:value EOF { value } | "e" epsilon { 0 };
    t: u8 = "1" { 1 };
}

fn main() {}
