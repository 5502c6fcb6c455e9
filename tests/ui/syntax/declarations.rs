lr_runtime::grammar! {
    %caseless;
    parser Calc;
    %caseless;
    #[name = "number"]
    %token NUM = r"[0-9]+";
    %mode text { %left "+"; }
    pub sum = NUM;
}

fn main() {}
