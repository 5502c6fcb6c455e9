//! Lexers that compile, but cannot do what their author meant.

use lr_core::lexer::{self, FaultKind};

use crate::support::lowered;

fn warnings(grammar: &str) -> Vec<FaultKind> {
    let lowered = lowered(grammar);
    let lexicon = lowered.lexicon.unwrap();
    let (tables, mut faults) = lexer::compile(&lexicon, &lowered.grammar);
    assert!(tables.is_some(), "{faults:?}");
    faults.extend(lexer::unreachable(&lexicon, &lowered.grammar));
    faults.into_iter().map(|fault| fault.kind).collect()
}

#[test]
fn a_keyword_that_wins_only_past_ascii() {
    let late = warnings(r#"%token ID = r"[a-zA-Z]+"; %token SELECT = r"(?i)select";"#);
    assert!(
        matches!(late[..], [FaultKind::WinsOnlyPastAscii { .. }]),
        "{late:?}"
    );
    assert_eq!(
        warnings(r#"%token SELECT = r"(?i)select"; %token ID = r"[a-zA-Z]+";"#),
        []
    );
    assert_eq!(
        warnings(r#"%token ID = r"[a-z]+"; %token ANY = r"(?i)\p{L}+";"#),
        []
    );
    assert_eq!(
        warnings(r#"%caseless; %token A = "café"; %token B = "→";"#),
        [FaultKind::CaseNotFolded('é')]
    );
}

const TAG: &str = r#"%token O = "<" push t; %mode t { %token N = r"[a-z]+"; %token C = ">" pop; }"#;

#[test]
fn a_token_that_its_mode_lacks() {
    let lacking = |token: &str, mode: &str| {
        [FaultKind::NotInMode {
            token: token.into(),
            mode: mode.into(),
        }]
    };
    assert_eq!(
        warnings(&format!(r#"{TAG} pub a = O N "=" N C;"#)),
        lacking("\"=\"", "t")
    );
    assert_eq!(
        warnings(&format!(r#"{TAG} pub a = O pair* C; pair = N "=";"#)),
        lacking("\"=\"", "t")
    );
    assert_eq!(
        warnings(&format!("{TAG} pub a = O C N;")),
        lacking("N", "main")
    );
    for fine in [
        r#"pub a = O N C "=";"#,
        r#"pub a = either O either C; either = N | "=";"#,
        r#"pub a = open N C "="; open = O;"#,
        r#"%mode t: main {} pub a = O N "=" N C;"#,
    ] {
        assert_eq!(warnings(&format!("{TAG} {fine}")), [], "{fine}");
    }
}

#[test]
fn a_mode_that_nothing_enters() {
    let mode = r#"%mode m { %token A = "a"; }"#;
    assert_eq!(warnings(mode), [FaultKind::ModeNeverEntered("m".into())]);
    assert_eq!(warnings(&format!("#[allow(unused)] {mode}")), []);
    assert_eq!(
        warnings(&format!(
            r#"{mode} %mode heir: m {{}} %token B = "b" push heir;"#
        )),
        []
    );
}
