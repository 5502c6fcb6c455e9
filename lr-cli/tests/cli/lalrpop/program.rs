//! Runs the converted grammars beside this file. LALRPOP 0.23 gives the same results.

#![deny(warnings)]

macro_rules! span {
    ($from:expr, $to:expr) => {
        format!("<{}-{}>", $from.column, $to.column)
    };
}

pub mod calc;
pub mod generic;
pub mod tokens;

#[derive(Debug)]
pub struct Point {
    pub x: i32,
    pub y: i32,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Position {
    pub column: usize,
}

#[derive(Clone, Debug)]
pub enum Tok<'a> {
    Word(&'a str),
    Pair(u8, u8),
    Range { from: u8, to: u8, step: u8 },
    Mark(char),
}

pub trait Numbers {
    type Number;
    type Error;
    fn make(&self, number: u8) -> Result<Self::Number, Self::Error>;
}

/// Makes the numbers up to this one.
impl Numbers for u8 {
    type Number = f32;
    type Error = ();
    fn make(&self, number: u8) -> Result<f32, ()> {
        (number <= *self).then_some(number.into()).ok_or(())
    }
}

/// The value as `Debug` shows it, or else the action's error, or "syntax".
macro_rules! calc {
    ($rule:ident, $text:expr) => {
        match calc::Calc::$rule(1, &mut |_: &str| (), $text).parse($text) {
            Ok(value) => format!("{value:?}"),
            Err(error) => error.into_action_error().unwrap_or("syntax").to_owned(),
        }
    };
}

fn statements(list: &[Tok]) -> (Result<Vec<String>, String>, usize) {
    let (mut errors, locations) = (Vec::new(), tokens::LocationTable::new());
    let at = |column| Position { column };
    let located = (list.iter().enumerate()).map(|(n, it)| (at(n * 10), it.clone(), at(n * 10 + 3)));
    let input = located.map(|token| Ok::<_, u8>(locations.record(token)));
    let parser = tokens::Tokens::Statements(&mut errors, &locations);
    let recovered = parser.parse_tokens_recovering(input);
    let failure = || format!("{:?}", recovered.errors[0].action_error().unwrap());
    (recovered.value.clone().ok_or_else(failure), errors.len())
}

fn start(most: u8, text: &str) -> Option<(u32, f32)> {
    let input = text.char_indices().map(|(n, it)| Ok::<_, ()>((n * 10, it, n * 10 + 3)));
    generic::Generic::Start(&most).parse_tokens(input).ok()
}

fn main() {
    for (result, expected) in [
        (calc!(Expr, "9 - 2 - 1 + 2 * 2 ^ 3 ^ 0 // note"), "10"),
        (calc!(Expr, "1 < (2 < 3) + 1"), "1"),
        (calc!(Expr, "1 < 2 < 3"), "syntax"),
        (calc!(Expr, "if 1 + 1 and ! ! + if 1 and ! !"), "-3"),
        (calc!(Expr, "99999999999"), "too big"),
        (calc!(Lists, "[a: 1, b:,] @, @"), r#"([("a", Some(1)), ("b", None)], ["@", "@"])"#),
        (calc!(Groups, "a 1 b 2; (3) (4!)  #"), r##"(["a", "b"], ";", [(3, None), (4, Some("!"))], Some((19, "#", 20)))"##),
        (calc!(Goals, "1st (a)"), "syntax"),
        (calc!(Goals, "1st @"), "syntax"),
        (calc!(Goals, "1st %"), r#""percent""#),
        (calc!(Goals, "2nd ((@))"), r#""((extra))""#),
        (calc!(Goals, "3rd (#)"), r#""(extra)""#),
        (calc!(Goals, "3rd %"), "syntax"),
        (calc!(Keywords, "BeGin x1 x12 and"), r#"["BeGin", "register", "word", "and"]"#),
        (calc!(Keywords, "reserved"), "syntax"),
        (calc!(Locations, " !  @ a b  ;  # "), r#""(1, 2, 4, 9, (11, '^'), 14, 15) !  @ a b  ;  #""#),
        (calc!(Locations, " !  a  ; "), r#""(1, 2, 4, 5, (7, '^'), 8, 8) !  a  ;""#),
        (calc!(Gaps, "1st  ;  !  @"), "(3, 5, 5, 8, 8, 11, 11)"),
        (calc!(Gaps, "1st  a  #  ;  ( )  !  %  @"), "(5, 6, 9, 14, 17, 22, 23)"),
        (calc!(Gaps, "1st  #  ;  !  @"), "(3, 5, 6, 11, 11, 14, 14)"),
        (calc!(Values, "1st 1:2:a"), r#""1 3""#),
        (calc!(Values, "2nd 1, 2"), r#""Point { x: 1, y: 2 }""#),
        (calc!(Values, "3rd 1, abc"), r#""2 3""#),
        (calc!(Values, "! 0"), r#""Some(-1)""#),
        (calc!(Values, "! 1"), r#""None""#),
        (calc!(Values, "@ 1"), r#""1""#),
        (calc!(Values, "@ 2"), "large"),
        (calc!(Values, "# a"), r#""""#),
        (calc!(Never, ""), "syntax"),
        (calc!(Gated, "1st"), "2"),
        (calc!(Gated, "2nd"), "syntax"),
    ] {
        assert_eq!(result, expected);
    }

    let (mark, range) = (Tok::Mark, Tok::Range { from: 1, to: 2, step: 3 });
    let good = [Tok::Word("w"), mark('?'), range, mark(';')];
    let text = "w Mark('?') (1, 2) <0-3><3-23>".to_owned();
    assert_eq!(statements(&good), (Ok(vec![text]), 0));
    let pair = |first| [mark('+'), mark('-'), mark('-'), Tok::Pair(first, 5), mark(';')];
    assert_eq!(statements(&pair(4)).0.unwrap(), ["2 4 5"]);
    assert_eq!(statements(&pair(1)).0.unwrap_err(), "User { error: 7 }");
    let invalid = "InvalidToken { location: Position { column: 0 } }";
    assert_eq!(statements(&pair(0)).0.unwrap_err(), invalid);
    let broken = [&[mark('-'), mark(';'), mark('-'), mark(';')], &pair(4)[..]].concat();
    let (value, errors) = statements(&broken);
    assert_eq!((value.unwrap().join("|"), errors), ("error|error|2 4 5".to_owned(), 2));

    let (mut errors, locations) = (Vec::new(), tokens::LocationTable::new());
    let lexed = [Err::<(usize, Tok, usize), u8>(3)];
    let error = tokens::Tokens::Statements(&mut errors, &locations).parse_tokens(lexed).unwrap_err();
    assert_eq!(format!("{:?}", error.lexer_error()), "Some(User { error: 3 })");

    assert_eq!(start(9, "aec"), Some((10, 1.0)));
    assert_eq!(start(9, "bec"), Some((3, 2.0)));
    assert_eq!(start(1, "aed"), None);
    println!("done");
}
