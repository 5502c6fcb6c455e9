//! What an error says beyond the expected tokens: hints, openers, and the names of guesses.

use lr_core::compile::compile;
use lr_core::source::Sources;
use lr_core::syntax::{self, NoFiles};
use lr_runtime::{ParseError, grammar};

use crate::grammars::{EVERY_RECOVERY, messages};

macro_rules! script {
    ($name:ident { $($declarations:tt)* } { $($statements:tt)* }) => {
        grammar! {
            parser $name;
            $($declarations)*
            %skip r"\s+";
            %token NAME "name" = r"[a-z]+";
            %token NUM "number" = r"[0-9]+";
            %left "and" "or" "==" "<" "+" "-" "*" "/" "%";

            %hint "if" expr "=" => "to compare, write two";
            %hint expr ("&&" | "||") => "write a word";
            %hint NUM NAME => "a name cannot start with a digit";
            %hint "(" _ => "brackets cannot be empty";
            %hint "let" _ => "a name must follow";
            %hint "let" NUM => "the first that fits wins";

            pub file = statement*;
            statement =
                | "let" NAME "=" expr ";"
                | "if" expr "then" statement* "end"
                | "def" NAME body
                $($statements)*
                ;
            body = "(" sep<NAME, ","> ")" statement* "end";
            expr = expr operator expr | atom;
            atom = NAME | NUM | "(" expr ")" | "[" sep<expr, ","> "]";
            #[inline]
            #[name = "operator"]
            operator = "and" | "or" | "==" | "<" | "+" | "-" | "*" | "/" | "%";
        }
    };
}

script!(Script {} {});
script!(Forking { %algorithm glr; } { | "if" "(" "[" NAME "]" "+" NAME ")" "!" "end" });

/// The first error, which every way of parsing must explain alike.
fn first_error(text: &str) -> ParseError {
    let first = Script::file().parse(text).unwrap_err();
    let mut others = vec![Forking::file().parse(text).unwrap_err()];
    for recovery in EVERY_RECOVERY {
        let (plain, forking) = (
            Script::file().recovery(recovery),
            Forking::file().recovery(recovery),
        );
        let errors = plain.parse_recovering(text).errors;
        assert_eq!(plain.tree(text).errors(), errors);
        others.extend([
            errors[0].clone(),
            forking.parse_recovering(text).errors.remove(0),
        ]);
    }
    for other in others {
        assert_eq!(
            (other.hint(), other.found()),
            (first.hint(), first.found()),
            "{text}"
        );
        if other.repair().is_none() {
            assert_eq!(other.opened_at(), first.opened_at(), "{text}");
        }
    }
    first
}

#[test]
fn a_hint_fits_after_any_reductions() {
    let hint = |text| first_error(text).hint();
    assert_eq!(hint("if x = 1 then end"), Some("to compare, write two"));
    assert_eq!(
        hint("if a + (b) * 2 = 1 then end"),
        Some("to compare, write two")
    );
    assert_eq!(hint("if (x = 1) then end"), None);
    assert_eq!(hint("let a = b = 1;"), None);
    assert_eq!(hint("if ([a] + b || c) then end"), Some("write a word"));
    assert_eq!(
        hint("let a = 1b;"),
        Some("a name cannot start with a digit")
    );
    assert_eq!(hint("let a = (1)b;"), None);
    for text in ["let 1", "let", "let $"] {
        assert_eq!(hint(text), Some("a name must follow"));
    }
    let report = first_error("let a = ();").report("f", "let a = ();");
    assert!(
        report.ends_with("= help: brackets cannot be empty"),
        "{report}"
    );
}

#[test]
fn found_spells_the_wrong_token_as_expected_would() {
    let found = |text| first_error(text).found();
    assert_eq!(
        (found("let 1"), found("let ;")),
        (Some("number"), Some(";"))
    );
    assert_eq!((found("let"), found("let $")), (None, None));
}

#[test]
fn the_opener_is_found_from_the_rules() {
    let opener = |text| first_error(text).opened_at();
    assert_eq!(opener("let a = (1 + [2, (3);"), Some(13..14));
    assert_eq!(opener("if ([a] + b then end"), Some(3..4));
    assert_eq!(opener("if a then if b then end let x = 1;"), Some(0..2));
    assert_eq!(opener("def f(a) let x = 1;"), Some(0..3));
    assert_eq!(opener("let a = (1 + ;"), None);
    assert_eq!(opener("let a = 1"), None);
    assert_eq!(opener("if a let"), None);
}

#[test]
fn an_inserted_closer_points_at_its_opener() {
    let text = "let a = [1, 2 +\n;\nlet b = (3\n;";
    let errors = Script::file().parse_recovering(text).errors;
    assert_eq!(errors[0].opened_at(), Some(8..9));
    assert_eq!(
        messages(&errors)[1],
        "line 4, column 1: missing `)` to close the `(` on line 3"
    );

    let text = format!("def f()\n{}", "  let a = 1;\n".repeat(1_000));
    let error = Script::file().parse_recovering(&text).errors.remove(0);
    let report = error.report("f", &text);
    assert!(
        report.contains("1 | def f()\n     | --- this is not closed"),
        "{report}"
    );
}

#[test]
fn the_opener_of_a_tree_moves_with_edits() {
    let mut text = format!("let a = 1; def f()\n{}", "let a = 1;\n".repeat(1_000));
    let mut tree = Script::file().tree(&text);
    for (range, new) in [(0..0, "\n\n"), (17..18, "longer"), (13..16, "def def")] {
        tree.edit(range.clone(), new);
        text.replace_range(range, new);
        assert_eq!(tree.errors(), Script::file().parse_recovering(&text).errors);
    }
}

#[test]
fn an_inline_rule_has_its_name_in_messages() {
    let message = Script::file()
        .parse("let a = 1 2;")
        .unwrap_err()
        .to_string();
    assert_eq!(
        message,
        "line 1, column 11: expected `;` or operator, found `2`"
    );
}

#[test]
fn a_message_names_a_token_only_if_it_is_the_likely_one() {
    let messages = |text| messages(&Script::file().parse_recovering(text).errors);
    assert_eq!(
        messages("if x = 1 then end"),
        ["line 1, column 6: expected `then` or operator, found `=`"]
    );
    assert_eq!(
        messages("let a = [1 2];"),
        ["line 1, column 12: missing `,`"]
    );
}

grammar! {
    parser Call;
    %skip " ";
    pub call = "(" "a" ")" ";";
}

#[test]
fn a_message_hides_no_edit() {
    let messages = |text| messages(&Call::call().parse_recovering(text).errors);
    assert_eq!(
        messages("( a $"),
        ["line 1, column 5: missing `)`; then unexpected `$`, expected `;`"]
    );
    assert_eq!(
        messages("( a $$$ ) ;"),
        ["line 1, column 5: unexpected `$`"]
    );
}

#[test]
fn what_can_never_work_is_a_compile_error() {
    let errors = |more: &str| {
        let text = format!(r#"parser P; pub s = "if" e "then"; e = e "+" a | a; a = "x"; {more}"#);
        let (file, faults) =
            syntax::read_tokens(text.parse().unwrap(), &mut Sources::default(), &mut NoFiles);
        let diagnostics = compile(&file, faults.into_iter().map(Into::into).collect()).diagnostics;
        Vec::from_iter(diagnostics.into_iter().map(|it| it.headline))
    };
    assert_eq!(
        errors(r#"%hint "if" a "if" => ""; %hint _ => "";"#),
        [""; 0]
    );
    for unfit in [r#"e "if" _"#, r#""if" "x""#, r#""x" "+""#, r#"e e? "then""#] {
        let errors = errors(&format!(r#"%hint {unfit} => "";"#));
        assert_eq!(errors, ["this `%hint` can never fit"], "{unfit}");
    }
    assert_eq!(
        errors(r#"%hint "if" e => "";"#),
        ["a `%hint` must end in the wrong token"]
    );
    assert_eq!(
        errors("pub t = a | %recover | %recover;"),
        ["`%recover` is given twice"]
    );
    assert_eq!(
        errors("pub t = a %recover;"),
        ["`%recover` cannot stand here"]
    );
    assert_eq!(
        errors("pub t = u; #[inline] u = a | %recover;"),
        ["an `#[inline]` rule cannot have a `%recover`"]
    );
}
