lr_runtime::grammar! {
    parser P;
    %algorithm slr;
    pub stmt = place "=" value | value;
    place = "*" value | "x";
    value = place;
}

fn main() {}
