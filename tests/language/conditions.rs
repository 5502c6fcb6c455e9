//! Conditional alternatives: `const` parameters with `%if`, and `#[cfg]`.

use lr_runtime::grammar;

#[test]
fn an_instance_has_the_alternatives_whose_conditions_hold() {
    grammar! {
        parser P;
        pub s: u8 = atom<true, false> | "!" list<"x", false> | "?" atom<false, false>;
        list<X, const PARENS>: u8 = X n:atom<PARENS, true> nothing<PARENS>?;
        atom<const PARENS, const DEEP>: u8 =
            | "n" { 0 }
            | %if PARENS "(" n:atom<PARENS, DEEP> ")" { n + 1 }
            | %if !PARENS "@" { 10 }
            | %if !PARENS %if DEEP { 20 };
        nothing<const ON> = %if ON "z";
    }
    let parse = |text| P::s().parse(text).ok();
    assert_eq!(
        ["n", "((n))", "!x@", "!x", "?@"].map(parse),
        [0, 2, 10, 20, 10].map(Some)
    );
    assert_eq!(["@", "(@)", "!x(n)", "?", "!xnz"].map(parse), [None; 5]);
}

#[test]
fn true_false_and_const_stay_free_as_names() {
    grammar! {
        parser P;
        pub s = twice<true> when<true> false;
        twice<const> = const const;
        #[inline] when<const C> = %if C "c" | %if !C "d";
        true = "t";
        false = "f";
    }
    assert_eq!(P::s().parse("ttcf"), Ok(()));
    assert!(P::s().parse("ttdf").is_err());
}

#[test]
fn cfg_keeps_or_drops_rules_tokens_alternatives_and_declarations() {
    let base = 100;
    grammar! {
        parser P(base: u8);
        #[cfg(test)] %token WORD = r"[a-z]+";
        #[cfg(not(test))] %token WORD = r"[0-9]+";
        #[cfg(false)] %include "no-such-file.lr";
        #[cfg(test)] %left "-";
        #[cfg(not(test))] %right "-";

        pub s: u8 =
            #[cfg(test)]
            | l:s "-" r:s { l - r }
            | #[cfg(all(test, not(target_os = "none")))] word
            | #[cfg(test)] #[cfg(any())] "!" undefined { does_not_compile() }
            /// A doc comment may stand among the attributes.
            #[cfg(true)]
            | "#" { base };
        #[cfg(test)] word: u8 = w:WORD { w.len() as u8 };
        #[cfg(not(test))] word: u8 = WORD { 0 };
        #[cfg(not(test))] pub other = "o";
    }
    assert_eq!(P::s(base).parse("#-abc-d"), Ok(96));
    assert!(P::s(base).parse("1").is_err());
    assert!(P::s(base).parse("!").is_err());
}

enum Token {
    Always,
    #[cfg(test)]
    Tested(u8),
    #[cfg(not(test))]
    Untested,
}

macro_rules! with_predicate {
    ($predicate:meta) => {
        grammar! {
            parser External;
            %extern Token {
                "a" = Token::Always,
                #[cfg($predicate)] N: u8 = Token::Tested(n) => n,
                #[cfg(not($predicate))] "u" = Token::Untested,
            }
            pub s: usize = #[cfg($predicate)] "a" n:N { span!(n).end + n as usize } | #[cfg(not($predicate))] "u" { 0 };
        }
    };
}
with_predicate!(test);

#[test]
fn cfg_works_on_extern_tokens_and_from_a_macro() {
    assert_eq!(
        External::s().parse_tokens([Token::Always, Token::Tested(5)]),
        Ok(7)
    );
}
