//! What only the real macro meets: files on disk, and the fragments of a `macro_rules!`.

use lr_runtime::grammar;

#[test]
fn an_included_file_has_actions_that_see_the_params() {
    grammar! {
        parser Lists(scale: u32);
        %include "tests/readers/included/lists.lr";
    }
    assert_eq!(Lists::total(10).parse("1,2,3"), Ok(60));
}

#[test]
fn an_included_yacc_file_gets_its_tokens_from_the_grammar() {
    grammar! {
        parser Sums;
        %include "tests/readers/included/sums.y";
        %token NUM = r"[0-9]+";
    }
    assert_eq!(Sums::sum().parse("1+22+3"), Ok(()));
    assert_eq!(Sums::sum().parse("1+").unwrap_err().expected(), ["number"]);
}

#[test]
fn every_kind_of_fragment() {
    macro_rules! front {
        (
            #[$meta:meta] $parser_vis:vis $name:ident<$life:lifetime>, $rule_vis:vis $rule:ident: $ty:ty,
            $token:ty, $literal:literal = $pattern:pat, $quoted:expr, $binding:pat => $action:block, $count:literal
        ) => {
            grammar! {
                #[$meta]
                $parser_vis parser $name<$life>(unused: &$life u8);
                %expect $count;
                %extern $token { $literal = $pattern, N: u8 = Some(n) => n }
                #[$meta]
                $rule_vis $rule: $ty = $quoted $binding:(N N) $action;
            }
        };
    }
    front! {
        #[doc = "Pairs."] Pairs<'a>, pub(crate) pair: Vec<u8>,
        Option<u8>, "-" = None | Some(0), "-", (a, b) => { vec![b, a] }, 0
    }
    assert_eq!(
        Pairs::pair(&0).parse_tokens([None, Some(1), Some(2)]),
        Ok(vec![2, 1])
    );
}

#[test]
fn a_macro_inside_an_action_may_use_dollars() {
    grammar! {
        parser Twice;
        pub two: u8 = "1" {
            macro_rules! twice { ($($x:expr),*) => { 0 $(+ 2 * $x)* } }
            twice!(1)
        };
    }
    assert_eq!(Twice::two().parse("1"), Ok(2));
}
