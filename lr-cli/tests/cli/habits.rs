//! What every command does alike.

use crate::support::{EXPRESSIONS, Folder};

#[test]
fn a_call_that_cannot_be_used_exits_with_2() {
    Folder::new().lr(&["nonsense"]).exits(2).says("nonsense");
    Folder::new().lr(&[]).exits(2).says("Examples:");
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    folder
        .lr(&["parse", "g.bnf", "a+a"])
        .exits(2)
        .says("`--text`");
}

#[test]
fn the_output_can_replace_a_file() {
    let folder = Folder::with("out", "old");
    let printed = folder.lr(&["completions", "bash"]).prints("--output");
    folder.lr(&["completions", "bash", "-o", "out"]).exits(0);
    assert_eq!(folder.read("out"), printed.stdout);
}

#[test]
fn a_failure_leaves_the_file_as_it_was() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    folder.write("out", "old");
    folder.write("good", "a");
    folder
        .lr(&["parse", "g.bnf", "good", "absent", "-o", "out"])
        .exits(2);
    assert_eq!(folder.read("out"), "old");
    folder.lr(&["table", "absent.bnf", "-o", "new"]).exits(2);
    assert!(!folder.path("new").exists());
    folder
        .lr(&["table", "g.bnf", "-o", "no/folder"])
        .exits(2)
        .says("cannot write no/folder");
}

#[test]
fn every_command_has_examples_in_its_help() {
    let help = Folder::new().lr(&["--help"]).exits(0).stdout;
    let commands = help.lines().skip_while(|&line| line != "Commands:").skip(1);
    let commands: Vec<_> = commands
        .filter(|line| !line.starts_with("   "))
        .map_while(|line| line.split_whitespace().next())
        .collect();
    assert!(commands.contains(&"parse"), "{help}");
    for command in commands.into_iter().filter(|&command| command != "help") {
        let help = Folder::new().lr(&[command, "--help"]).exits(0);
        help.prints("Examples:").prints(&format!("lr {command} "));
    }
}

#[test]
fn a_closed_pipe_is_a_quiet_end() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    let text = format!("a{}", "+a".repeat(2000));
    let mut child = folder
        .command(&["parse", "g.bnf", "--trace", "--text", &text])
        .spawn()
        .unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_grammar_can_come_from_standard_input() {
    Folder::new()
        .lr_with_stdin(&["parse", "-", "--text", "a"], EXPRESSIONS)
        .exits(0)
        .prints("2 4 6");
    Folder::new()
        .lr_with_stdin(&["parse", "-", "-"], EXPRESSIONS)
        .exits(2)
        .says("only once");
}

#[test]
fn colour_is_for_a_terminal_unless_it_is_refused() {
    let folder = Folder::with("g.bnf", EXPRESSIONS);
    assert!(!folder.lr(&["table", "g.bnf"]).stdout.contains('\x1b'));
    folder
        .lr(&["table", "g.bnf", "--color", "always"])
        .prints("\x1b[1m");
    // The flags are those of util-linux.
    if !cfg!(target_os = "linux") {
        return;
    }
    for (no_color, is_coloured) in [("", true), ("1", false)] {
        let Some(mut script) = lr_tests::outside::tool("script") else {
            return;
        };
        script
            .args(["-qec", "\"$LR\" table g.bnf", "/dev/null"])
            .current_dir(folder.path(""));
        script.envs([
            ("LR", env!("CARGO_BIN_EXE_lr")),
            ("TERM", "xterm"),
            ("NO_COLOR", no_color),
        ]);
        let shown = String::from_utf8(script.output().unwrap().stdout).unwrap();
        assert!(shown.contains("ACTION"), "{shown}");
        assert_eq!(shown.contains('\x1b'), is_coloured, "{shown}");
    }
}

#[test]
fn every_command_takes_the_algorithm_in_the_same_spellings() {
    let folder = Folder::with("g.bnf", "S -> a");
    for command in [
        "check",
        "states",
        "table",
        "generate",
        "report",
        "parse --text=a",
        "convert --to=bnf",
    ] {
        let call = format!("{command} g.bnf -a LR1");
        folder.lr(&call.split(' ').collect::<Vec<_>>()).exits(0);
    }
    let run = folder.lr(&["check", "g.bnf", "-a", "SLR", "--json"]);
    assert_eq!(run.json()["algorithm"], "slr");
    for (written, meant) in [
        ("clr", "lr1"),
        ("slr1", "slr"),
        ("LALR(1)", "lalr"),
        ("LR(1)", "lr1"),
        ("LR(0)", "lr0"),
    ] {
        let run = folder.lr(&["check", "g.bnf", "-a", written, "--json"]);
        assert_eq!(run.json()["algorithm"], meant);
    }
    folder.lr(&["table", "g.bnf", "-a", "LL(1)"]).exits(0);
    folder
        .lr(&["table", "g.bnf", "-a", "lalr2"])
        .exits(2)
        .says("possible values");
}

#[test]
fn help_wraps_to_the_terminal() {
    for command in ["help", "parse", "closure", "states"] {
        let mut call = Folder::new().command(&["help", command]);
        let output = call.current_dir(".").env("COLUMNS", "72").output().unwrap();
        let help = String::from_utf8(output.stdout).unwrap();
        assert!(
            help.contains("Usage") && help.lines().all(|line| line.chars().count() <= 72),
            "{help}"
        );
        let examples = help.lines().skip_while(|&line| line != "Examples:").skip(1);
        assert!(
            examples
                .into_iter()
                .all(|it| it.starts_with("  lr ") || it.starts_with("  # ")),
            "{help}"
        );
    }
}
