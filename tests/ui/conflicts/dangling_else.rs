lr_runtime::grammar! {
    parser P;
    pub stmt =
        | "if" cond stmt
        | "if" cond stmt "else" stmt
        | "skip";
    cond = "true";
}

fn main() {}
