lr_runtime::grammar! { parser Empty; }

lr_runtime::grammar! {
    parser Private;
    item = "x";
}

lr_runtime::grammar! {
    parser Unfit;
    pub list<X> = X+;
}

lr_runtime::grammar! { pub item = "x"; }

fn main() {}
