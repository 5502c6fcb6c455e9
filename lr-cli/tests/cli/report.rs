//! `lr report`, in a browser.

use std::process::Command;

use lr_tests::outside;

use crate::support::{EXPRESSIONS, Folder};

const BROWSER_FLAGS: [&str; 8] = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--dump-dom",
];

/// Runs one scenario of `report.js` on the folder's `out.html`.
#[track_caller]
fn drive(folder: &Folder, scenario: &str) {
    let Some(mut browser) = outside::tool("chromium") else {
        return;
    };
    let script = include_str!("report.js");
    let page = folder.read("out.html");
    let script = format!("<script>{{\n{script}\nrun({scenario});\n}}</script>");
    folder.write("driven.html", page + &script);
    browser.args(BROWSER_FLAGS);
    // Chromium's sandbox refuses to start for root.
    if Command::new("id")
        .arg("-u")
        .output()
        .is_ok_and(|it| it.stdout == b"0\n")
    {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!(
        "--user-data-dir={}",
        folder.path("profile").display()
    ));
    let output = browser.arg(folder.path("driven.html")).output().unwrap();
    let dom = String::from_utf8_lossy(&output.stdout);
    let verdict = dom.split_once("data-verdict=\"");
    let verdict = verdict.and_then(|(_, rest)| rest.split('"').next());
    let complaints = String::from_utf8_lossy(&output.stderr);
    assert_eq!(verdict, Some("passed"), "{complaints}");
}

#[test]
fn links_lead_to_states_and_a_parse_steps() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    folder
        .lr(&["report", "g.bnf", "--text", "a+a*a", "-o", "out.html"])
        .exits(0);
    let page = folder.read("out.html");
    assert!(!page.contains("://") && !page.contains("src=\""));
    drive(&folder, "expressions");
}

#[test]
fn tokens_stay_text_and_conflicts_have_two_trees() {
    let grammar = r#"%skip " "; pub e = e "</script>" e | "\"" | "=1+1" | "<!--<script>" "<img>" "&lt;" "{{style}}";"#;
    let folder = Folder::with("g.lr", grammar);
    let text = "\" </script> =1+1 </script> <!--<script> <img> &lt; {{style}}";
    folder
        .lr(&["report", "g.lr", "--text", text, "-o", "out.html"])
        .exits(1)
        .says("the status is 1 because the LALR(1) table has 1 shift/reduce conflict");
    drive(&folder, "markup");
}

#[test]
fn the_predictive_table_is_shown_and_a_long_input_is_marked_where_it_is_cut() {
    let folder = Folder::with("g.bnf", "S -> a R\nR -> + a R | ε");
    let text = "a+".repeat(40) + "+";
    let run = folder.lr(&["report", "g.bnf", "--text", &text, "-o", "out.html"]);
    run.exits(1)
        .says("the status is 1 because the text is rejected: expected `a`");
    drive(&folder, "predictiveAndLong");
}

#[test]
fn a_large_automaton_is_drawn_in_parts() {
    let Some(path) = outside::shared("grammars/java.y") else {
        return;
    };
    let folder = Folder::new();
    let run = folder.lr(&["report", path.to_str().unwrap(), "-o", "out.html"]);
    assert_ne!(run.status, 2, "{run:?}");
    drive(&folder, "large");
}

#[test]
fn a_rejected_text_and_a_cyclic_grammar_still_get_a_page() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    let run = folder.lr(&["report", "g.bnf", "--text", "a+*"]);
    run.exits(1).prints("found `*`");
    folder.write("cyclic.bnf", "S -> S S | S | a | ε");
    folder
        .lr(&["report", "cyclic.bnf"])
        .exits(1)
        .prints("</html>");
}
