//! `%extern`: the user's own lexer, pulled from or pushed in.

use std::ops::Range;

use logos::Logos;
use lr_runtime::{ErrorKind, Push, grammar};

#[derive(Logos, Debug)]
#[logos(skip " +")]
enum Tok<'a> {
    #[regex("[0-9]+", |lexer| lexer.slice().parse().ok())]
    Num(i64),
    #[regex("[a-z]+")]
    Ident(&'a str),
    #[token("+")]
    Plus,
    #[token("?")]
    Stray,
}

grammar! {
    pub parser Sum;

    %extern Tok<'input> {
        NUM: i64 = Tok::Num(n) => n,
        "zero" = Tok::Ident("zero"),
        ID "identifier": &'input str = Tok::Ident(s) => s,
        "+" = Tok::Plus,
    }

    pub sum: i64 = a:sum "+" b:term { a.checked_add(b).ok_or("overflow")? } | term;
    term: i64 = NUM | s:ID { s.len() as i64 } | "zero" { 0 };
    pub spans: (Range<usize>, &str) = NUM o:"+" b:NUM { (span!(b), o) };
}

fn tokens() -> [Tok<'static>; 3] {
    [Tok::Num(1), Tok::Plus, Tok::Num(2)]
}

#[test]
fn every_form_of_item_is_taken() {
    let placed = || tokens().into_iter().zip([0..1, 2..3, 4..6]);
    assert_eq!(Sum::spans().parse_tokens(tokens()), Ok((2..3, "+")));
    let wanted = Ok((4..6, "+"));
    assert_eq!(Sum::spans().parse_tokens(placed()), wanted);
    assert_eq!(
        Sum::spans().parse_tokens(placed().map(|(t, at)| (Ok::<_, ()>(t), at))),
        wanted
    );
    assert_eq!(Sum::spans().parse_tokens(placed().map(Ok::<_, ()>)), wanted);
    assert_eq!(
        Sum::spans().parse_tokens(placed().map(|(t, at)| Ok::<_, ()>((at.start, t, at.end)))),
        wanted
    );
}

#[test]
fn logos_needs_no_adapter() {
    let parse = |text| Sum::sum().parse_tokens(Tok::lexer(text).spanned());
    assert_eq!(parse("1 + abc + zero"), Ok(4));

    let error = parse("1 + $").unwrap_err();
    assert_eq!(
        (error.kind(), error.span(), error.line_column()),
        (ErrorKind::InvalidToken, 4..5, None)
    );
    let error = parse("1 ? 2").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::UnexpectedToken, 2..3)
    );
    let error = parse("1 +  ").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::UnexpectedEnd, 3..3)
    );
    assert_eq!(error.expected(), ["NUM", "identifier", "zero"]);
    assert!(
        parse("1 x")
            .unwrap_err()
            .to_string()
            .ends_with("found identifier")
    );
}

#[test]
fn a_lexer_error_without_a_span_lies_after_the_last_token() {
    let error = Sum::sum()
        .parse_tokens([Ok((Tok::Num(1), 3..5)), Err("bad escape")])
        .unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (ErrorKind::InvalidToken, 5..5)
    );
    assert!(error.to_string().contains("bad escape"));
}

#[test]
fn patterns_are_those_of_a_match() {
    grammar! {
        parser Chars;
        %extern char {
            DIGIT: u32 = c if c.is_ascii_digit() => c as u32 - '0' as u32,
            OPEN = '(' | '[',
            ")" = ')',
        }
        pub s: u32 = DIGIT | OPEN s ")";
    }
    grammar! {
        parser Owned;
        %extern Option<String> { WORD: String = Some(word) => word, "," = None }
        pub s: Vec<String> = sep<WORD, ",">;
    }
    assert_eq!(Chars::s().parse_tokens("[(7))".chars()), Ok(7));
    assert_eq!(
        Owned::s()
            .parse_tokens([Some("a".to_owned()), None, Some("b".to_owned())])
            .unwrap(),
        ["a", "b"]
    );
}

#[test]
fn a_push_parser_lives_in_a_field() {
    struct Connection<'a> {
        parser: Push<'a, Sum, i64>,
    }
    fn sendable(_: &impl Send) {}
    let name = String::from("abc");
    let mut connection = Connection {
        parser: Sum::sum().push(),
    };
    sendable(&connection);
    connection.parser.feed(Tok::Ident(&name)).unwrap();
    assert_eq!(connection.parser.expected(), ["+", "end of input"]);

    let refused = connection.parser.feed(Tok::Num(9)).unwrap_err();
    assert_eq!(
        (refused.kind(), refused.expected()),
        (ErrorKind::UnexpectedToken, &["+", "end of input"][..])
    );
    connection.parser.feed(Tok::Plus).unwrap();
    connection.parser.feed((Tok::Num(4), 7..8)).unwrap();
    assert_eq!(connection.parser.finish(), Ok(7));

    assert_eq!(
        Sum::sum().push().finish().unwrap_err().kind(),
        ErrorKind::UnexpectedEnd
    );
}

#[test]
fn a_push_parser_stays_failed_after_an_action_fails() {
    let mut parser = Sum::sum().push();
    let fed = [
        Tok::Num(i64::MAX),
        Tok::Plus,
        Tok::Num(1),
        Tok::Plus,
        Tok::Num(1),
    ]
    .map(|token| parser.feed(token));
    let first = fed.iter().find_map(|result| result.as_ref().err()).unwrap();
    assert_eq!(first.action_error().unwrap(), "overflow");
    assert!(fed[4].is_err() && parser.expected().is_empty() && parser.finish().is_err());
}

#[test]
fn a_push_parser_takes_params_and_generics() {
    grammar! {
        parser Collect<'a, T: Clone>(table: &'a [T], count: &mut usize);
        %extern usize { INDEX: usize = index => index }
        pub all: Vec<&'a T> = item*;
        item: &'a T = index:INDEX { *count += 1; table.get(index).ok_or("no such item")? };
    }
    let (table, mut count) = (['a', 'b'], 0);
    let mut parser: Push<'_, Collect<'_, char>, _> = Collect::all(&table, &mut count).push();
    parser.feed(1).unwrap();
    parser.feed(0).unwrap();
    assert_eq!(parser.finish(), Ok(vec![&'b', &'a']));
    assert_eq!(count, 2);
}

#[test]
fn a_push_parser_gives_back_params_that_hold_borrows() {
    struct Scope<'a>(Vec<&'a str>);
    grammar! {
        parser Names<'input>(names: &mut Vec<&'input str>);
        %extern &'input str { NAME: &str = name => name }
        pub name = name:NAME { names.push(name) };
    }
    grammar! {
        parser Scopes<'s>(outer: &mut Scope<'s>, inner: &'_ mut Scope);
        %extern &'s str { NAME: &'s str = name => name }
        pub name = name:NAME { outer.0.push(name); inner.0.clear() };
    }
    let (text, mut names) = (String::from("a"), Vec::new());
    let mut parser = Names::name(&mut names).push();
    parser.feed(&*text).unwrap();
    parser.finish().unwrap();
    assert_eq!(names, ["a"]);

    let (mut outer, mut inner) = (Scope(names), Scope(vec![&text]));
    let mut parser = Scopes::name(&mut outer, &mut inner).push();
    parser.feed("b").unwrap();
    parser.finish().unwrap();
    assert_eq!((outer.0, inner.0), (vec!["a", "b"], vec![]));
}

#[test]
fn the_first_pattern_that_matches_wins_and_moves_its_value_out_once() {
    enum Owned {
        Word(u8, Box<str>),
        Pair(Box<str>, Box<str>),
        Stop,
    }
    grammar! {
        parser Moves;
        %extern Owned {
            "zero" = Owned::Word(0, _) | Owned::Stop,
            SMALL: Box<str> = Owned::Word(1..=9, text) => text,
            LENGTH: usize = Owned::Word(_, ref text) => text.len(),
            PAIR: Box<str> = Owned::Pair(mut first, second) => { first = [first, second].concat().into(); first },
        }
        pub all: Vec<String> = one*;
        one: String = "zero" { "0".into() } | t:(SMALL | PAIR) { t.into() } | n:LENGTH { n.to_string() };
    }
    let word = |kind, text: &str| Owned::Word(kind, text.into());
    let pair = Owned::Pair("c".into(), "d".into());
    let tokens = [
        word(0, "a"),
        word(5, "b"),
        word(10, "long"),
        pair,
        Owned::Stop,
    ];
    assert_eq!(
        Moves::all().parse_tokens(tokens).unwrap(),
        ["0", "b", "4", "cd", "0"]
    );
}
