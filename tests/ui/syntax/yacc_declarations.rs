lr_runtime::grammar! {
    parser Calc;
    %token NUM
    %type <i64> sum
    %start sum
    %expect-rr 1
    %%
    pub sum = NUM;
}

fn main() {}
