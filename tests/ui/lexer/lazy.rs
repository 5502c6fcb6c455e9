lr_runtime::grammar! {
    parser P;
    %skip r"/\*(.|\n)*?\*/";
    %token STRING = r#"".*?""#;
    %token TAG = r"(<.+?>)+";
    pub s = STRING | TAG;
}

fn main() {}
