//! Repetitions, options and groups.

use lr_runtime::grammar;

#[test]
fn each_use_of_a_repetition_is_empty_or_not_on_its_own() {
    grammar! {
        parser P;
        pub s = "#"* "f" "#"* | "&" "m"? "m" "!";
    }
    for text in ["f", "#f", "f#", "##f##", "&m!", "&mm!"] {
        assert_eq!(P::s().parse(text), Ok(()), "{text}");
    }
    assert!(P::s().parse("&mmm!").is_err());
}

#[test]
fn the_sep_family_differs_in_its_edge_cases() {
    grammar! {
        parser P;
        pub any: Vec<u8> = sep<digit, ",">;
        pub some: Vec<u8> = sep1<digit, ("," | ";")>;
        pub loose: Vec<u8> = sep_trailing<digit, ",">;
        digit: u8 = d:r"[0-9]" { d.parse()? };
    }
    let all = |text| {
        [
            P::any().parse(text).ok(),
            P::some().parse(text).ok(),
            P::loose().parse(text).ok(),
        ]
    };
    assert_eq!(all(""), [Some(vec![]), None, Some(vec![])]);
    assert_eq!(
        all("1,2"),
        [Some(vec![1, 2]), Some(vec![1, 2]), Some(vec![1, 2])]
    );
    assert_eq!(all("1,2,"), [None, None, Some(vec![1, 2])]);
    assert_eq!(all("1;2"), [None, Some(vec![1, 2]), None]);
    assert_eq!(all(","), [None, None, None]);
}

#[test]
fn a_group_gives_the_symbols_that_count() {
    grammar! {
        parser P;
        %token ID = r"[a-z]";
        pub pairs: Vec<(&str, u8)> = "{" (ID "=" digit gap)* "}" "!"*;
        pub sign: Option<&str> = ("+" | "-")?;
        pub tail: Option<Vec<u8>> = (":" digit+)?;
        pub mixed: usize = (ID | digit | "(" ")")+ n:"."+ { n.len() };
        digit: u8 = d:r"[0-9]" { d.parse()? };
        gap = ";";
    }
    assert_eq!(
        P::pairs().parse("{a=1;b=2;}!!"),
        Ok(vec![("a", 1), ("b", 2)])
    );
    assert_eq!(
        (P::sign().parse("-"), P::sign().parse("")),
        (Ok(Some("-")), Ok(None))
    );
    assert_eq!(P::tail().parse(":12"), Ok(Some(vec![1, 2])));
    assert_eq!(P::mixed().parse("a1().."), Ok(2));
}

#[test]
fn lists_of_one_type_nest() {
    grammar! {
        parser P;
        pub rows: Vec<Vec<usize>> = (item+ ";")*;
        item: usize = "x" { 0 } | "(" inner:item* ")" { 1 + inner.iter().sum::<usize>() + inner.len() };
    }
    assert_eq!(
        P::rows().parse("x(x(x))x;();"),
        Ok(vec![vec![0, 5, 0], vec![1]])
    );
}

#[test]
fn twenty_options_keep_their_values_and_spans() {
    grammar! {
        parser P;
        pub s: String =
            a:"a"? b:"b"? c:"c"? d:"d"? e:"e"? f:"f"? g:"g"? h:"h"? i:"i"? j:"j"?
            k:"k"? l:"l"? m:"m"? n:"n"? o:"o"? p:"p"? q:"q"? r:"r"? s:"s"? t:"t"?
        {
            let all = [a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t];
            format!("{} {:?}", all.map(|letter| letter.unwrap_or("_")).concat(), span!(q).len())
        };
    }
    let mut random = lr_tests::random::Random::new(20);
    for round in 0..500 {
        let slots: String = ('a'..='t')
            .map(|letter| {
                if random.one_in(1 + round % 9) {
                    letter
                } else {
                    '_'
                }
            })
            .collect();
        let wanted = format!("{slots} {}", usize::from(slots.contains('q')));
        assert_eq!(P::s().parse(&slots.replace('_', "")), Ok(wanted));
    }
    assert_eq!(P::s().parse("").unwrap(), "_".repeat(20) + " 0");
    assert_eq!(
        P::s().parse("sa").unwrap_err().expected(),
        ["end of input", "t"]
    );
}
