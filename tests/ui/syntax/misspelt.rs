lr_runtime::grammar! {
    parser Calc;
    %algorithm larl;
    %precedense NEG;
    %frobnicate;
    #[inlien]
    #[name("sum")]
    pub sum = "-" sum %perc NEG | "1";
}

fn main() {}
