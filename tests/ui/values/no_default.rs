lr_runtime::grammar! {
    parser P;
    pub pair: (u8, u8) = digit "," digit | "(" ")";
    digit: u8 = number:r"[0-9]" { span!(nubmer).len() as u8 };
}

fn main() {}
