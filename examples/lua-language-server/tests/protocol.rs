//! Talks to the server as an editor does.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use serde_json::{Value, json};

const URI: &str = "file:///test.lua";

struct Editor {
    server: Child,
    output: BufReader<ChildStdout>,
    legend: Value,
}

impl Editor {
    fn connect() -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_lua-language-server-example"));
        let mut server = command
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .unwrap();
        let (output, legend) = (BufReader::new(server.stdout.take().unwrap()), Value::Null);
        Self {
            server,
            output,
            legend,
        }
    }

    /// Also gives the diagnostics.
    fn open(text: &str) -> (Self, Vec<Value>) {
        let mut editor = Self::connect();
        let capabilities =
            &editor.request("initialize", json!({ "capabilities": {} }))["result"]["capabilities"];
        assert_eq!(capabilities["textDocumentSync"]["change"], 2);
        editor.legend = capabilities["semanticTokensProvider"]["legend"]["tokenTypes"].clone();
        editor.notify("initialized", json!({}));
        let document = json!({ "uri": URI, "languageId": "lua", "version": 1, "text": text });
        editor.notify("textDocument/didOpen", json!({ "textDocument": document }));
        let diagnostics = editor.diagnostics();
        (editor, diagnostics)
    }

    fn send(&mut self, body: &str) {
        let input = self.server.stdin.as_mut().unwrap();
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            assert!(
                self.output.read_line(&mut header).unwrap() > 0,
                "the server has died"
            );
        }
        let mut body = vec![
            0;
            header
                .trim()
                .strip_prefix("Content-Length: ")
                .unwrap()
                .parse()
                .unwrap()
        ];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }

    fn notify(&mut self, method: &str, params: Value) {
        self.send(&json!({ "jsonrpc": "2.0", "method": method, "params": params }).to_string());
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.send(
            &json!({ "jsonrpc": "2.0", "id": 7, "method": method, "params": params }).to_string(),
        );
        let response = self.receive();
        assert_eq!(response["id"], 7);
        response
    }

    fn ask(&mut self, method: &str, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": URI });
        let mut response = self.request(&format!("textDocument/{method}"), params);
        assert_eq!(response["error"], Value::Null);
        response["result"].take()
    }

    fn diagnostics(&mut self) -> Vec<Value> {
        let message = self.receive();
        assert_eq!(message["method"], "textDocument/publishDiagnostics");
        items(&message["params"]["diagnostics"]).to_vec()
    }

    fn change(&mut self, changes: Value) -> Vec<Value> {
        let params =
            json!({ "textDocument": { "uri": URI, "version": 2 }, "contentChanges": changes });
        self.notify("textDocument/didChange", params);
        self.diagnostics()
    }

    /// As `text:style`. `text` is what the editor holds.
    fn highlights(&mut self, text: &str) -> Vec<String> {
        let data: Vec<usize> =
            serde_json::from_value(self.ask("semanticTokens/full", json!({}))["data"].take())
                .unwrap();
        let lines: Vec<Vec<_>> = text
            .lines()
            .map(|line| line.encode_utf16().collect())
            .collect();
        let (mut line, mut start) = (0, 0);
        let decode = |token: &[usize]| {
            start = token[1] + if token[0] == 0 { start } else { 0 };
            line += token[0];
            let text = String::from_utf16(&lines[line][start..start + token[2]]).unwrap();
            format!("{text}:{}", self.legend[token[3]].as_str().unwrap())
        };
        data.chunks(5).map(decode).collect()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        drop(self.server.stdin.take());
        self.server.wait().unwrap();
    }
}

fn items(list: &Value) -> &[Value] {
    list.as_array().unwrap()
}

fn at(line: u32, character: u32) -> Value {
    json!({ "line": line, "character": character })
}

fn range(start: (u32, u32), end: (u32, u32)) -> Value {
    json!({ "start": at(start.0, start.1), "end": at(end.0, end.1) })
}

/// It has two errors.
const BROKEN: &str = "\
local function outer(a)
  x = = 1
  local inner = function() end
end
--[[ two
lines ]]
function M.b:c()
  if a
    t = {
      key = function() end,
    }
  end
end
M.d, e = 1, function() end
";

#[test]
fn diagnostics_follow_changes_in_utf16() {
    for mark in ["", "\u{feff}"] {
        let (mut editor, diagnostics) = Editor::open(&format!("{mark}s = '😀é' .. t\r\nu = 1\n"));
        assert!(diagnostics.is_empty());
        let column = 10 + mark.chars().count() as u32;
        let diagnostics =
            editor.change(json!([{ "range": range((0, column), (0, column)), "text": ") " }]));
        assert_eq!(diagnostics.len(), 1);
        assert_eq!(diagnostics[0]["range"], range((0, column), (0, column + 1)));
        assert!(diagnostics[0]["message"].as_str().unwrap().contains("`)`"));
        let changes = json!([
            { "range": range((0, column), (0, column + 2)), "text": "" },
            { "range": range((1, 4), (1, 99)), "text": "'😀'" },
            { "range": range((99, 0), (99, 0)), "text": "v()" },
        ]);
        assert!(editor.change(changes).is_empty());
        assert_eq!(
            editor
                .highlights(&format!("{mark}s = '😀é' .. t\r\nu = '😀'\nv()"))
                .join(" "),
            "s:variable =:operator '😀é':string ..:operator t:variable u:variable =:operator '😀':string v:function"
        );
        assert_eq!(editor.change(json!([{ "text": "end" }])).len(), 1);
        editor.notify(
            "textDocument/didClose",
            json!({ "textDocument": { "uri": URI } }),
        );
        assert!(editor.diagnostics().is_empty());
    }
}

#[test]
fn symbols_and_folds_of_a_broken_file() {
    fn outline(symbols: &Value) -> String {
        let one = |it: &Value| {
            format!(
                "{}[{}]",
                it["name"].as_str().unwrap(),
                outline(&it["children"])
            )
        };
        items(symbols).iter().map(one).collect()
    }
    let (mut editor, diagnostics) = Editor::open(BROKEN);
    assert_eq!(diagnostics.len(), 2);
    let symbols = editor.ask("documentSymbol", json!({}));
    assert_eq!(outline(&symbols), "outer[inner[]]M.b:c[key[]]e[]");
    assert_eq!(symbols[1]["range"], range((6, 0), (12, 3)));
    assert_eq!(symbols[1]["selectionRange"], range((6, 9), (6, 14)));
    assert_eq!([&symbols[0]["kind"], &symbols[1]["kind"]], [12, 6]);

    let folds = editor.ask("foldingRange", json!({}));
    let folds: Vec<_> = items(&folds)
        .iter()
        .map(|it| format!("{}-{}", it["startLine"], it["endLine"]))
        .collect();
    assert_eq!(folds, ["0-2", "6-11", "7-10", "8-9", "4-5"]);
}

#[test]
fn selections_grow_from_a_token_to_the_file() {
    let (mut editor, _) = Editor::open("x = = 1\nf(a + bc) -- note\n");
    let selections = editor.ask(
        "selectionRange",
        json!({ "positions": [at(1, 7), at(1, 12)] }),
    );
    let chain = |innermost: &Value| -> Vec<_> {
        let chain = std::iter::successors(Some(innermost), |it| it.get("parent"));
        chain.map(|it| it["range"].clone()).collect()
    };
    let file = range((0, 0), (2, 0));
    let within_line =
        [(6, 8), (2, 8), (1, 9), (0, 9)].map(|(start, end)| range((1, start), (1, end)));
    assert_eq!(chain(&selections[0])[..4], within_line);
    assert_eq!(
        chain(&selections[0])[4..],
        [range((0, 0), (1, 9)), file.clone()]
    );
    assert_eq!(chain(&selections[1]), [range((1, 10), (1, 17)), file]);
}

#[test]
fn names_are_coloured_by_their_place() {
    let text = "function a.b:c(p) $ -- note\n  g(p.q):m [[x\ny]] return p.r(1) end";
    let (mut editor, _) = Editor::open(text);
    assert_eq!(
        editor.highlights(text).join(" "),
        "function:keyword a:variable b:variable c:method p:parameter -- note:comment g:function p:variable \
         q:property m:method [[x:string y]]:string return:keyword p:variable r:function 1:number end:keyword"
    );
    let part = editor.ask(
        "semanticTokens/range",
        json!({ "range": range((2, 4), (2, 8)) }),
    );
    assert_eq!(part["data"], json!([2, 4, 6, 0, 0]));
}

#[test]
fn completion_offers_the_keywords_that_fit() {
    for (line, wanted) in [
        ("if a th", "and or then"),
        ("for k, v ", "in"),
        ("local ", "function"),
        ("y = ", "false function nil not true"),
        ("repeat return 1; ", "until"),
        ("y = z.", ""),
        ("-- a comment ", ""),
    ] {
        let (mut editor, _) = Editor::open(&format!("{BROKEN}{line}\nz = 1\n"));
        let offered = editor.ask(
            "completion",
            json!({ "position": at(14, line.len() as u32) }),
        );
        let labels: Vec<_> = items(&offered)
            .iter()
            .map(|it| it["label"].as_str().unwrap())
            .collect();
        assert_eq!(labels.join(" "), wanted, "after {line:?}");
    }
}

#[test]
fn deep_nesting_is_answered() {
    let text = "function f() ".repeat(3000) + &"end ".repeat(3000);
    let (mut editor, _) = Editor::open(&text);
    assert_eq!(editor.ask("documentSymbol", json!({}))[0]["name"], "f");
    let selections = editor.ask("selectionRange", json!({ "positions": [at(0, 38_996)] }));
    assert_eq!(selections[0]["range"], range((0, 38_996), (0, 38_997)));
}

#[test]
fn a_malformed_request_gets_an_error_and_the_server_lives_on() {
    assert_eq!(
        Editor::connect().request("shutdown", Value::Null)["error"]["code"],
        -32002
    );
    let (mut editor, _) = Editor::open("function f() end");
    for body in ["{ no JSON", "[]", r#"{ "id": 1, "method": 2 }"#] {
        editor.send(body);
        assert_eq!(editor.receive()["error"]["code"], -32700);
    }
    let document = json!({ "uri": URI });
    for (method, params, code) in [
        (
            "textDocument/hover",
            json!({ "textDocument": document }),
            -32601,
        ),
        (
            "textDocument/completion",
            json!({ "textDocument": document, "position": { "line": -1 } }),
            -32602,
        ),
        (
            "textDocument/foldingRange",
            json!({ "textDocument": { "uri": "file:///other.lua" } }),
            -32602,
        ),
        ("textDocument/documentSymbol", json!(5), -32602),
    ] {
        assert_eq!(
            editor.request(method, params)["error"]["code"],
            code,
            "{method}"
        );
    }
    editor.notify(
        "textDocument/didChange",
        json!({ "textDocument": document }),
    );
    assert_eq!(editor.receive()["method"], "window/logMessage");

    assert_eq!(editor.ask("documentSymbol", json!({}))[0]["name"], "f");
    assert_eq!(
        editor.request("shutdown", Value::Null).get("result"),
        Some(&Value::Null)
    );
    editor.notify("exit", Value::Null);
    assert!(editor.server.wait().unwrap().success());
}
