lr_runtime::grammar! {
    parser Bytes;
    %bytes;
    pub s = b"\xff";
}

lr_runtime::grammar! {
    parser Guarded(types: &[String]);
    %token ID = r"[a-z]+";
    %token TYPE = ID if |text| types.iter().any(|it| it == text);
    pub s = ID | TYPE;
}

lr_runtime::grammar! {
    parser Glr(types: &[String]);
    %algorithm glr;
    %token ID = r"[a-z]+";
    %token TYPE = ID if |text| types.iter().any(|it| it == text);
    pub s = ID | TYPE;
}

fn main() {
    let _ = Bytes::s().tree("a");
    let _ = Guarded::s(&[]).tree("a");
}
