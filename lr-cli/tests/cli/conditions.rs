//! `--cfg`, and the faults of conditional alternatives.

use crate::support::Folder;

#[test]
fn cfg_options_decide_the_predicates() {
    let grammar = r#"
        pub s = "a"
            | #[cfg(feature = "b")] "b"
            | #[cfg(all(unix, not(feature = "b"),))] "c"
            | #[cfg(any(windows, true))] "d";"#;
    let folder = Folder::with("g.lr", grammar);
    let accepted = |options: &[&str]| -> String {
        let accepts = |text: &&str| {
            let arguments = [&["parse", "g.lr", "--text", text], options].concat();
            folder.lr(&arguments).status == 0
        };
        ["a", "b", "c", "d"].into_iter().filter(accepts).collect()
    };
    assert_eq!(accepted(&[]), "ad");
    assert_eq!(accepted(&["--cfg", "unix"]), "acd");
    assert_eq!(
        accepted(&["--cfg", "unix", "--cfg", "feature=\"b\""]),
        "abd"
    );
    assert_eq!(accepted(&["--cfg", "feature=b"]), "abd");
    folder.lr(&["check", "g.lr", "--cfg", "a b"]).exits(2);
}

#[test]
fn each_misuse_is_named() {
    for (rules, message) in [
        ("t<const P> = %if Q s;", "`Q` is not a `const` parameter"),
        ("t<X> = %if X s;", "`X` is not a `const` parameter"),
        ("t<const P> = P;", "`P` is a constant, not a symbol"),
        ("t<const P> = t<s>;", "`P` is a `const` parameter, but"),
        ("t<X> = t<true>;", "`true` is a constant, not a symbol"),
        ("t<const P> = s %if P;", "`%if` cannot stand here"),
        (
            "t = s | #[inline] s;",
            "an alternative cannot have `#[inline]`",
        ),
        ("t = s | #[cfg] s;", "malformed attribute"),
        ("#[cfg(not(a, b))] t = s;", "malformed attribute"),
        ("#[cfg(false)] t = s , s;", "a `,` cannot stand"),
    ] {
        let folder = Folder::with("g.lr", format!("pub s = \"s\";\n{rules}"));
        let run = folder.lr(&["check", "g.lr"]).exits(2);
        run.says(message).says("g.lr:2:");
    }
}
