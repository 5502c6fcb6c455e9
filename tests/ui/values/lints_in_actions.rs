#![deny(warnings)]

lr_runtime::grammar! {
    pub parser P(depth: usize);
    pub s: u8 = ignored:"a" { let unused = 1; 2 };
}

fn main() {}
