//! The program, as a user runs it.

use std::fs;
use std::process::Command;

use serde_json::{Value, json};

/// Its exit code, output and error output, in a folder with one right file and two wrong ones.
fn run(folder: &str, arguments: &[&str]) -> (i32, String, String) {
    let folder = format!("{}/{folder}", env!("CARGO_TARGET_TMPDIR"));
    fs::create_dir_all(&folder).unwrap();
    fs::write(format!("{folder}/right.py"), "\u{feff}pass\r\n").unwrap();
    fs::write(format!("{folder}/wrong.py"), "f() = 1\nif a\n  b\n").unwrap();
    fs::write(format!("{folder}/latin.py"), b"'\xe9'\n").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_python-example"));
    let output = command
        .current_dir(folder)
        .args(arguments)
        .output()
        .unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    (
        output.status.code().unwrap(),
        text(output.stdout),
        text(output.stderr),
    )
}

#[test]
fn it_prints_a_snippet_for_each_error() {
    let run = |arguments| run("python-snippets", arguments);
    assert_eq!(run(&["right.py"]), (0, String::new(), String::new()));
    let (code, _, errors) = run(&["absent.py", "wrong.py", "right.py"]);
    assert_eq!(code, 1);
    for part in [
        "error: absent.py: ",
        "--> wrong.py:1:1",
        "1 | f() = 1",
        "--> wrong.py:2:5",
    ] {
        assert!(errors.contains(part), "{errors}");
    }
    assert_eq!((run(&[]).0, run(&["--jsno", "right.py"]).0), (2, 2));
}

#[test]
fn it_prints_a_line_of_json_for_each_file() {
    let (code, output, _) = run(
        "python-json",
        &["--json", "right.py", "wrong.py", "latin.py"],
    );
    let files: Vec<Value> = output.lines().map(|line| line.parse().unwrap()).collect();
    assert_eq!((code, files.len()), (1, 3));
    let ast = json!({"type": "Module", "body": [{"type": "Pass", "at": [1, 0, 1, 4]}]});
    assert_eq!(
        files[0],
        json!({"file": "right.py", "errors": [], "ast": ast})
    );
    let body = &files[1]["ast"]["body"];
    assert_eq!(files[1]["errors"][1]["line"], 2);
    assert_eq!(
        [&body[0]["targets"][0]["type"], &body[1]["type"]],
        ["Error", "If"]
    );
    assert!(files[2]["ast"].is_null() && files[2]["errors"][0]["message"].is_string());
}
