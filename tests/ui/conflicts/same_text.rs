lr_runtime::grammar! {
    parser P;
    pub value = variable | constant;
    variable = "name";
    constant = "name";
}

fn main() {}
