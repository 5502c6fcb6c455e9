#![deny(warnings)]

lr_runtime::grammar! {
    pub parser Words;
    %skip "\\s+";
    %token WORD = "[a-z]+";
    pub words = WORD+;
}

lr_runtime::grammar! {
    pub parser List;
    pub list: Vec<&str> = word ("," word)*;
    word: &str = r"[a-z]+";
}

fn main() {}
