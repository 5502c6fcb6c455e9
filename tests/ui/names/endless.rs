lr_runtime::grammar! {
    parser Doubles;
    pub s = nest<"a">;
    nest<X> = X | "[" nest<(X X)> "]";
}

lr_runtime::grammar! {
    parser Inlines;
    pub s = item;
    #[inline] item = "x" | "(" item ")";
}

fn main() {}
