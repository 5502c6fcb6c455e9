//! The expansion trusts no name in the user's scope, and adds only one.

#[allow(dead_code, non_camel_case_types, non_upper_case_globals)]
mod redefined {
    type Result = u8;
    struct Option;
    struct Vec;
    struct Box;
    struct String;
    struct Some;
    struct None;
    struct Ok;
    struct Err;
    struct str;
    struct usize;
    struct bool;
    mod core {}
    mod std {}
    const text: () = ();

    lr_runtime::grammar! {
        pub parser P;
        pub s: Result = xs:digit* last:bang? { xs.len() as u8 + last.is_some() as u8 };
        digit: u8 = d:r"[0-9]" { d.parse::<u8>()? };
        bang: u8 = "!" { 0 };
    }
    lr_runtime::grammar! {
        pub parser Q;
        %extern u8 { BYTE: u8 = byte => byte }
        pub s: Result = xs:BYTE* { xs.len() as u8 };
    }
}

#[no_implicit_prelude]
mod without_prelude {
    ::lr_runtime::grammar! {
        pub parser P<T>(unused: &T);
        %skip "#" => lex::until("#");
        pub s: u8 = xs:digit* last:"!"? { xs.len() as u8 + last.is_some() as u8 + span!().start as u8 };
        #[inline] digit: u8 = d:r"[0-9]" { d.parse::<u8>()? };
    }
}

#[test]
fn redefined_names_stay_the_user_s() {
    assert_eq!(redefined::P::s().parse("123!"), Ok(4));
    assert_eq!(redefined::Q::s().parse_tokens([1, 2]), Ok(2));
    assert_eq!(without_prelude::P::s(&()).parse("12#c#3!"), Ok(4));
}

#[test]
fn a_grammar_may_come_from_a_macro() {
    macro_rules! list_of {
        ($visibility:vis $name:ident, $ty:ty, $separator:literal, $item:ident => $action:block, $finish:expr) => {
            lr_runtime::grammar! {
                $visibility parser $name(scale: $ty);
                pub list: Vec<$ty> = sep<item, $separator>;
                item: $ty = n:digits { $finish(n) * scale + span!(n).len() as $ty };
                digits: $ty = $item:r"[0-9]+" $action;
            }
        };
    }
    let scale = 1000;
    list_of!(pub Commas, u32, ",", text => { text.parse()? }, |n| n + 1);
    list_of!(Bars, u64, "|", text => { text.len() as u64 }, std::convert::identity);
    assert_eq!(Commas::list(scale).parse("1,22"), Ok(vec![2001, 23002]));
    assert_eq!(Bars::list(10).parse("1|22"), Ok(vec![11, 22]));
}

#[test]
fn the_runtime_may_have_another_name() {
    mod facade {
        pub use lr_runtime::grammar as syntax;
    }
    #[allow(dead_code)]
    mod lr_runtime {}
    facade::syntax!(parser P; pub s: u8 = "x" { 1 };);
    assert_eq!(P::s().parse("x"), Ok(1));
}

#[test]
fn an_action_may_never_return() {
    lr_runtime::grammar! {
        parser P;
        pub s: u8 = "a" { 1 } | "b" { todo!() } | "c" { return Err("no".into()) };
    }
    assert_eq!(P::s().parse("a"), Ok(1));
    assert_eq!(P::s().parse("c").unwrap_err().action_error().unwrap(), "no");
}
