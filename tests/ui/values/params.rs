lr_runtime::grammar! {
    parser Owned(names: Vec<String>);
    pub s: usize = "a" { names.len() };
}

lr_runtime::grammar! {
    parser Anonymous(out: &mut impl std::fmt::Write);
    pub s = "a";
}

fn main() {}
