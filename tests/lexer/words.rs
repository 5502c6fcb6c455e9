//! Keywords are found by a hash of their first eight letters. These lie around that length.

use lr_runtime::grammar;
use lr_tests::random::Random;

const KEYWORDS: [&str; 9] = [
    "i",
    "if",
    "in",
    "int",
    "default",
    "continue",
    "continues",
    "interface",
    "interfaces_1",
];

grammar! {
    parser Words;
    %skip " ";
    %token NAME = r"[_\p{XID_Start}]\p{XID_Continue}*";
    %token NUMBER = r"[0-9]+";
    %token RAW = r"raw'[a-z]*'";
    pub all = word*;
    word =
        | ("i" | "if" | "in" | "int" | "default" | "continue" | "continues" | "interface") {}
        | ("interfaces_1" | "+" | NAME | NUMBER | RAW) {}
        ;
}

#[test]
fn a_word_is_a_keyword_only_if_it_is_all_of_one() {
    let random = &mut Random::new(1);
    for _ in 0..2000 {
        let (mut text, mut expected) = (String::new(), Vec::new());
        for _ in 0..4 {
            let keyword = *random.pick(&KEYWORDS);
            let prefix = &keyword[..1 + random.below(keyword.len())];
            let start = *random.pick(&[keyword, keyword, prefix, "raw", "x", "abcdefgh"]);
            let word = format!("{start}{}", random.pick(&["", "", "", "s", "_1", "0", "é"]));
            let (word, kind) = match KEYWORDS.iter().find(|&&it| it == word) {
                Some(&keyword) => (word, keyword),
                None if word == "raw" && random.one_in(2) => (word + "'if'", "RAW"),
                None => (word, "NAME"),
            };
            let digits = *random.pick(&["", "", "12"]);
            expected.extend((!digits.is_empty()).then_some(("NUMBER", text.len()..text.len() + 2)));
            text += digits;
            expected.push((kind, text.len()..text.len() + word.len()));
            text += &word;
            let gap = *random.pick(&[" ", "+"]);
            expected.extend((gap == "+").then_some(("+", text.len()..text.len() + 1)));
            text += gap;
        }
        let tokens: Result<Vec<_>, _> = Words::all().tokens(&text).collect();
        assert_eq!(tokens.unwrap(), expected, "{text}");
    }
}
