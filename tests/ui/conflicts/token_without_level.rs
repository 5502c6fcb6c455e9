lr_runtime::grammar! {
    parser P;
    %left APPLY;
    pub expr = expr expr %prec APPLY | "x";
}

fn main() {}
