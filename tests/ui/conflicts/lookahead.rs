lr_runtime::grammar! {
    parser P;
    pub item = label ":" "loop" | field ":" "int";
    label = "name";
    field = "name";
}

fn main() {}
