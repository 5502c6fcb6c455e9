lr_runtime::grammar! {
    parser Text;
    pub s = "a";
}

lr_runtime::grammar! {
    parser Tokens;
    %extern u8 { "a" = b'a' }
    pub s = "a";
}

fn main() {
    let _ = Text::s().parse_tokens(["a"]);
    let _ = Tokens::s().parse("a");
    let _ = Tokens::s().tree("a");
    // What logos gives without `.spanned()`.
    let _ = Tokens::s().parse_tokens([Ok::<u8, ()>(1)]);
}
