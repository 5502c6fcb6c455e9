//! `%include`, and files as people save them.

use lr_core::syntax::Loader;
use lr_core::text::decode;

use crate::outline::Read;

struct Files<F>(F);

impl<F: FnMut(&str) -> Option<String>> Loader for Files<F> {
    fn load(&mut self, path: &str) -> Result<Vec<u8>, String> {
        (self.0)(path)
            .map(String::into_bytes)
            .ok_or("no such file".to_owned())
    }
}

fn read(text: &str, files: &[(&str, &str)]) -> Read {
    let find = |path: &str| {
        Some(
            files
                .iter()
                .find(|file| path.ends_with(file.0))?
                .1
                .to_owned(),
        )
    };
    Read::including(text, &mut Files(find))
}

#[test]
fn a_file_is_spliced_in_where_it_is_included() {
    let files = [
        ("b.lr", "\u{feff}b = c;\r\n%include \"c.y\";"),
        ("c.y", "%token N\n%expect 1\n%expect-rr 2\n%%\nc : N '+'"),
    ];
    let read = read("a = b; %include \"b.lr\"; d = a; %expect 3;", &files).sound();
    assert_eq!(read.rules(), ["a = b", "b = c", "pub c = N '+'", "d = a"]);
    assert_eq!(
        (
            read.file.expect.unwrap().count,
            read.file.expect_rr.unwrap().count
        ),
        (3, 2)
    );
}

#[test]
fn a_fault_has_its_place_in_the_included_file() {
    let files = [("b.lr", "b =\n  c, d;"), ("c.y", "%%\nc : 1")];
    let read = read("%include \"b.lr\"; %include \"c.y\";", &files);
    let positions = read
        .diagnostics
        .iter()
        .flat_map(|it| read.sources.position(it.place));
    assert_eq!(
        positions.collect::<Vec<_>>(),
        [("b.lr", 2, 4), ("c.y", 2, 5)]
    );
}

#[test]
fn what_cannot_be_included() {
    let files = [
        ("a.lr", "%include \"b.lr\";"),
        ("b.lr", "%include \"./a.lr\";"),
        ("c.lr", ""),
    ];
    for (text, headline) in [
        ("%include \"a.lr\";", "`./a.lr` includes itself"),
        (
            "%include \"c.lr\"; %include \"x/../c.lr\";",
            "`%include \"x/../c.lr\"` is given twice",
        ),
        ("%include \"d.lr\";", "cannot include `d.lr`: no such file"),
        ("%include \"e.txt\";", "cannot include `e.txt`"),
    ] {
        assert_eq!(read(text, &files).headlines(), [headline]);
    }
    let mut endless = Files(|path: &str| Some(format!("%include \"x{path}\";")));
    let read = Read::including("%include \"x.lr\";", &mut endless);
    assert_eq!(read.headlines(), ["includes nest more than 16 deep"]);
}

#[test]
fn every_encoding_gives_the_same_text() {
    let text = "a = \"é𝛌\";\nb = a;\n";
    for ending in ["\n", "\r\n", "\r"] {
        for mark in ["", "\u{feff}"] {
            let saved = format!("{mark}{}", text.replace('\n', ending));
            assert_eq!(decode(saved.as_bytes()), text);
            for unit in [u16::to_le_bytes, u16::to_be_bytes] {
                assert_eq!(
                    decode(&saved.encode_utf16().flat_map(unit).collect::<Vec<_>>()),
                    text
                );
            }
        }
    }
    assert_eq!(decode(b"/* caf\xe9 */ \xce\xb5"), "/* café */ ε");
}
