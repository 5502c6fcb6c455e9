lr_runtime::grammar! {
    parser PassedOn;
    %token NAME = r"[a-z]+";
    pub a: u32 = t;
    t = u;
    u: u32 = "1" { 1 };
    pub b: String = NAME;
    pub c: u32 = u* | "?" u? |;
}

lr_runtime::grammar! {
    parser Ebnf;
    pub number = digit { digit };
    pub list: u8 = digit { "," digit };
    digit = r"[0-9]";
}

lr_runtime::grammar! {
    parser Actions;
    pub untyped = digits:r"[0-9]+" { digits.len() };
    pub unbound: u8 = "(" one ")" { one + 1 };
    one: u8 = "1" { 1 };
    pub early: u8 = "2" { return 2 };
}

lr_runtime::grammar! {
    parser Operator;
    pub e: u8 = l:e + r:"1" | "1" { 1 };
}

// All of these are right, and must raise nothing.
const PLUS: u8 = 1;
type Nothing = ();

lr_runtime::grammar! {
    parser Fine<'a>(one: &'a u8);
    %token PLUS = "+";
    pub a: u8 = PLUS { PLUS } | one { *one } | "-" two { let two = 2; two } | "*" two { two() };
    pub b: Nothing = "b" { todo!() };
    pub c = "c" { Default::default() } | "d" { Err("no")? } | "e" { loop {} };
    pub d: (&'a u8, for<'b> fn(&'b u8) -> &'b u8) = "f" { (one, |it| it) };
    one: u8 = "1" { 1 };
    two: u8 = "2" { 2 };
}

fn two() -> u8 {
    2
}

fn main() {}
