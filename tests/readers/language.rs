//! Grammars that are right.

use lr_core::ast::Transition;
use lr_core::grammar::Algorithm;
use lr_core::syntax::find_blocks;

use crate::outline::{Read, atom, code, source, tight};

#[test]
fn every_form_of_rule() {
    let read = Read::both_ways(
        r##"
        pub(crate) a: Vec<Vec<&'input str>>= | x:b mut y:'+' (p, q):(b "," c)* { f(x, '}') } | %empty;
        r#type = sep<pair<a, (b | %empty)>, ",">+? r#"["]"# '\'' "\u{e9}\x41\n\
            z" %prec NEG %shift %dprec 2;
        pair<X, Y,>: (X, Y) = x:X _:Y { (x, 'a) };
        f: Box<dyn Fn(u8) -> Box<dyn Iterator<Item = u8>>> =
            /// One.
            | { 1 }
            /// Two.
            | parser error | ;
        g: [u8; { 1 + 1 }] = grammar use;
        "##,
    );
    assert_eq!(
        read.sound().rules(),
        [
            "pub(crate) a: Vec<Vec<&'inputstr>> = x:b muty:'+' (p,q):(b ',' c)* {f(x,'}')} | ε",
            "type = sep<pair<a,(b|)>,','>+? /[\"]/ ''' 'éA\nz' %prec NEG %shift %dprec 2",
            "pair<X,Y>: (X,Y) = x:X _:Y {(x,'a)}",
            "f: Box<dynFn(u8)->Box<dynIterator<Item=u8>>> = ε {1} | parser error | ε",
            "g: [u8;{1+1}] = grammar use",
        ]
    );
}

/// Reads it both ways, for what [`Read::both_ways`] does not compare.
fn each_way(text: &str) -> [Read; 2] {
    [
        Read::text(text).sound(),
        Read::tokens(text).unwrap().sound(),
    ]
}

#[test]
fn header() {
    for read in each_way(
        "//! A file.\n/// Docs.\n#[derive(Debug)] pub parser P<'a, T: Fn(u8) -> Vec<u8>>\
         (arena: &'a Map<T, u8>, n: u8,) where T: Iterator<Item = u8>;",
    ) {
        let header = read.file.header.unwrap();
        assert_eq!(
            tight(&header.attributes),
            "#[doc=\"Docs.\"]#[derive(Debug)]"
        );
        assert_eq!(tight(&header.generics), "<'a,T:Fn(u8)->Vec<u8>>");
        assert_eq!(tight(&header.where_clause), "whereT:Iterator<Item=u8>");
        let params = header
            .params
            .iter()
            .map(|it| format!("{} {}", it.name, code(&it.ty)));
        assert_eq!(params.collect::<Vec<_>>(), ["arena &'aMap<T,u8>", "n u8"]);
    }
}

#[test]
fn directives_and_attributes() {
    for Read { file, .. } in each_way(
        r#"
        %algorithm ielr; %expect 1_0; %expect_rr 2; %caseless; %error Box<dyn Error + Send>;
        %contextual "get" ID; %left "+" '-'; %precedence NEG;
        #[allow(unused)] %token ID "name" = r"\w+" => |a: &str, b| { f(a, b).pop() } push inner;
        %mode inner { %skip "/*" => lex::nested("/*", "*/"); %token END = "'" => f.pop pop; }
        /** Docs. */ #[inline] #[name = "thing"] #[allow(clippy::all, unused)] a = ID;
        "#,
    ) {
        assert_eq!(file.algorithm.unwrap().0, Algorithm::Ielr);
        assert_eq!(
            (file.expect.unwrap().count, file.expect_rr.unwrap().count),
            (10, 2)
        );
        assert_eq!(code(&file.error_type.unwrap()), "Box<dynError+Send>");
        assert_eq!(
            file.contextual.iter().map(atom).collect::<Vec<_>>(),
            ["'get'", "ID"]
        );
        assert_eq!(atom(&file.precedences[0].members[1]), "'-'");
        let callbacks: Vec<_> = file
            .tokens
            .iter()
            .flat_map(|it| &it.callback)
            .map(code)
            .collect();
        assert_eq!(
            callbacks,
            [
                "|a:&str,b|{f(a,b).pop()}",
                "lex::nested(\"/*\",\"*/\")",
                "f.pop"
            ]
        );
        let [id, skip, end] = &file.tokens[..] else {
            panic!()
        };
        assert!(id.allow_unused && id.mode.is_none() && !end.allow_unused);
        assert!(matches!(&id.transition, Some(Transition::Push(mode)) if mode.text == "inner"));
        assert!(skip.name.is_none() && skip.mode.is_some());
        assert!(matches!(end.transition, Some(Transition::Pop)));
        let rule = &file.rules[0];
        assert!(rule.inline.is_some() && rule.allow_unused && !rule.docs.is_empty());
        assert_eq!(rule.display_name.as_deref(), Some("thing"));
    }
}

#[test]
fn commas_inside_an_extern_token_do_not_end_it() {
    let entries = [
        (
            "A: Map<u8, u8>",
            "Tok::A::<u8, u8>(m)",
            "Map::<u8, u8>::from(m)",
        ),
        (
            "B \"b\": F",
            "Tok::B { x, .. } if x < 1 || x >= 9",
            "move |a, b: u8| a << b | x",
        ),
        (
            "C: u8",
            "| Tok::C(n @ 0..=9) | Tok::D(n)",
            "<u8 as Add<u8, u8>>::f(n) as Id<u8, u8>",
        ),
        (
            "D: bool",
            "Tok::E(n) if n == 1",
            "if let Some(m) = n { m < 1 } else { || 2 > 1 }",
        ),
        ("'+'", "Tok::Char('+')", ""),
    ];
    let entry = |(head, pattern, value): (&str, &str, &str)| match value {
        "" => format!("{head} = {pattern}"),
        _ => format!("{head} = {pattern} => {value}"),
    };
    for read in each_way(&format!(
        "%extern Tok<'input> {{ {} }}",
        entries.map(entry).join(", ")
    )) {
        let tokens = read.file.external.unwrap().tokens;
        assert_eq!(tokens.len(), entries.len());
        for (token, (_, pattern, value)) in tokens.iter().zip(entries) {
            assert_eq!(code(&token.pattern), tight(&pattern));
            assert_eq!(
                token.value.as_ref().map(code).unwrap_or_default(),
                tight(&value)
            );
        }
    }
}

#[test]
fn blocks_are_found_past_comments_and_strings() {
    let text = r##"
        // grammar! { parser No; }
        const S: &str = r#"grammar! { " "#; /* /* } */ grammar! { */
        fn f<'a>(c: &'a u8) { let _ = ('{', b'\'', '"'); lr::grammar!(pub parser A; a = "}";); }
        grammar! { b = c; }
    "##;
    let (source, sources) = source(text);
    let blocks = find_blocks(source, &sources).unwrap();
    let found = blocks
        .iter()
        .map(|it| (it.parser.as_deref(), &text[it.body.range()]));
    assert_eq!(
        found.collect::<Vec<_>>(),
        [(Some("A"), "pub parser A; a = \"}\";"), (None, " b = c; ")]
    );
}
