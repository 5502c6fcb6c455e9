//! No text makes a reader panic or hang, or point outside the text.

use lr_tests::random::Random;

use crate::outline::Read;

const NATIVE: &str = "a b pub parser mut where push pop as = = = | | ; ; : :: , < > -> => * + ? % # ! $ @ & ' \
    %token %skip %left %mode %extern %error %expect %algorithm %include %prec %dprec %empty %shift \
    \"x\" \"x\"y r\"x\" 'x' 'a 1 é r#fn #[inline] #[name=\"n\"] #[] #[allow()] /**d*/";
const YACC: &str = "a b a: b: | | ; : = , %% %token %left %start %expect %define lr.type %prec %empty \
    %dprec %merge %type %{ %} %? 'x' \"x\" _(\"x\") <t> [n] 0 1 é error YYEOF -";
const LOOSE: [&str; 14] = [
    "(", ")", "{", "}", "[", "\"", "\\", "/*", "//", "r#", "\n", "`", "R\"", "\u{a0}",
];

fn soup(random: &mut Random, words: &[&str], depth: usize) -> String {
    let mut text = String::new();
    for _ in 0..random.below(24 >> depth) {
        if depth < 3 && random.one_in(8) {
            let (open, close) = *random.pick(&[('(', ')'), ('{', '}'), ('{', '}'), ('[', ']')]);
            text += &format!("{open}{}{close}", soup(random, words, depth + 1));
        } else {
            let choices = if random.one_in(60) { &LOOSE[..] } else { words };
            text += *random.pick(choices);
        }
        text += if random.one_in(5) { "" } else { " " };
    }
    text
}

#[test]
fn native() {
    let (mut random, words) = (Random::new(1), NATIVE.split(' ').collect::<Vec<_>>());
    let starts = [
        "",
        "a =",
        "pub a:",
        "parser P",
        "%skip \"x\"",
        "%mode m",
        "%extern T",
        "%left",
    ];
    for _ in 0..20_000 {
        let (start, rest) = (random.pick(&starts), soup(&mut random, &words, 0));
        let text = match *start {
            "%mode m" | "%extern T" => format!("{start} {{ {rest} }}"),
            _ => format!("{start} {rest}"),
        };
        let read = Read::text(&text);
        assert!(
            !read.file.incomplete || !read.culprits().is_empty(),
            "{text}"
        );
        if let Some(read) = Read::tokens(&text) {
            let has_spans = |place| read.sources.spans(place).is_some();
            assert!(
                read.diagnostics.iter().all(|it| has_spans(it.place)),
                "{text}"
            );
        }
    }
}

#[test]
fn yacc() {
    let (mut random, words) = (Random::new(2), YACC.split(' ').collect::<Vec<_>>());
    for _ in 0..20_000 {
        let text = random.pick(&["", "%% s :"]).to_string() + &soup(&mut random, &words, 0);
        let read = Read::yacc(&text);
        assert!(
            !read.file.rules.is_empty() || !read.culprits().is_empty(),
            "{text}"
        );
    }
}
