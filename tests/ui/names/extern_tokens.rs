enum Tok { Plus, Word }

lr_runtime::grammar! {
    parser P;
    %skip " ";
    %extern Tok { "+" = Tok::Plus, "while" = Tok::Word }
    pub s = "+" "-" | "whlie" | r"[0-9]+";
}

fn main() {}
