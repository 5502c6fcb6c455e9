lr_runtime::grammar! {
    parser P;
    pub s = item ".";
    item = "a" | item pad;
    pad = %empty | "_";
}

fn main() {}
