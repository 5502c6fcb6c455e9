//! The conflicts of a compilers course.

use lr_core::explain::Reason;

use crate::support::Explained;

#[test]
fn ambiguous_expressions() {
    let explained = Explained::new(r#"pub E = E "+" E | E "*" E | "id";"#);
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((4, 0), Reason::Precedence)
    );
    assert_eq!(explained.example(), "id + id • * id");
    assert_eq!(explained.check_fixes(), 1);
}

#[test]
fn dangling_else() {
    let explained = Explained::new(r#"pub S = "i" C "t" S | "i" C "t" S "e" S | "a"; C = "b";"#);
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((1, 0), Reason::Dangling)
    );
    assert_eq!(explained.example(), "i b t i b t a • e a");
}

#[test]
fn lalr_but_not_slr() {
    let explained =
        Explained::new(r#"%algorithm slr; pub S = L "=" R | R; L = "*" R | "id"; R = L;"#);
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((1, 0), Reason::WeakAlgorithm)
    );
    assert_eq!(explained.example(), "id • = id");
    assert!(explained.pair().example.as_ref().unwrap().derivations[0].is_none());
}

#[test]
fn slr_but_not_lr0() {
    let explained = Explained::new(
        r#"%algorithm lr0; pub E = E "+" T | T; T = T "*" F | F; F = "(" E ")" | "a";"#,
    );
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((2, 0), Reason::WeakAlgorithm)
    );
    assert_eq!(explained.example(), "a • * a");
}

#[test]
fn lr1_but_not_lalr() {
    let explained = Explained::new(
        r#"pub S = "a" A "d" | "b" B "d" | "a" B "e" | "b" A "e"; A = "c"; B = "c";"#,
    );
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((0, 2), Reason::MergedStates)
    );
    let tokens: Vec<_> = explained
        .explanation
        .conflicts
        .iter()
        .map(|it| it.terminal)
        .collect();
    assert_eq!(explained.names(&tokens), ["d", "e"]);
    assert_eq!(explained.check_fixes(), 1);
}

#[test]
fn ll2_but_not_lr1() {
    let explained = Explained::new(r#"pub S = "a" A "a" "a" | "b" A "b" "a"; A = "b" | %empty;"#);
    assert_eq!(
        (explained.counts(), explained.cause().reason),
        ((1, 0), Reason::Lookahead)
    );
    assert_eq!(explained.example(), "b • b a");
    assert_eq!(explained.check_fixes(), 1);
}
