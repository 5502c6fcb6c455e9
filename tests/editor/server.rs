//! A real rust-analyzer, asked through the language server protocol.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStdout, Command, Stdio};

use lr_tests::outside;
use serde_json::{Value, json};

/// In a text given to [`Server::edit`], this marks the cursor.
pub const CURSOR: char = '⎸';

/// The server, on a crate of one file. Texts are ASCII, so that a column is a byte.
pub struct Server {
    child: Child,
    answers: BufReader<ChildStdout>,
    uri: String,
    last_id: u64,
    text: String,
    cursor: usize,
}

impl Server {
    /// Debian's `rust-web-analyzer` and `rust-web-src` install these paths.
    pub fn start(text: &str) -> Option<Self> {
        let path = |variable, default: &str| {
            outside::existing(std::env::var_os(variable).unwrap_or(default.into()))
        };
        let program = path("RUST_ANALYZER", "/usr/bin/rust-analyzer")?;
        let library = path("RUST_SRC_PATH", "/usr/lib/rustlib/src/rust/library")?;
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("editor");
        fs::create_dir_all(&folder).unwrap();
        fs::write(folder.join("lib.rs"), text).unwrap();
        let project = project(&folder, &library);
        fs::write(folder.join("rust-project.json"), project.to_string()).unwrap();

        let mut command = Command::new(program);
        command.current_dir(&folder).stderr(Stdio::null());
        let mut child = (command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()).unwrap();
        let mut server = Self {
            answers: BufReader::new(child.stdout.take().unwrap()),
            child,
            uri: format!("file://{}/lib.rs", folder.display()),
            last_id: 0,
            text: text.to_owned(),
            cursor: 0,
        };
        server.initialize(&folder);
        Some(server)
    }

    fn initialize(&mut self, folder: &Path) {
        let capabilities = json!({
            "experimental": { "serverStatusNotification": true },
            "textDocument": { "hover": { "contentFormat": ["markdown"] }, "diagnostic": {} },
        });
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false } });
        let root = format!("file://{}", folder.display());
        let params = json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options });
        self.request("initialize", params).unwrap();
        self.send(json!({ "method": "initialized", "params": {} }));
        while self.receive()["params"]["quiescent"] != true {}
        let document =
            json!({ "uri": self.uri, "languageId": "rust", "version": 0, "text": self.text });
        self.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
    }

    /// Replaces the file's text, as typing would.
    pub fn edit(&mut self, text: &str) -> &mut Self {
        self.cursor = text.find(CURSOR).unwrap_or(0);
        let text = text.replace(CURSOR, "");
        if text != self.text {
            self.text = text;
            let params = json!({
                "textDocument": { "uri": self.uri, "version": self.last_id },
                "contentChanges": [{ "text": self.text }],
            });
            self.send(json!({ "method": "textDocument/didChange", "params": params }));
        }
        self
    }

    pub fn hover(&mut self) -> String {
        let hover = self.ask("hover", json!({})).unwrap();
        hover["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// The offsets of the definitions.
    pub fn definitions(&mut self) -> Vec<usize> {
        let locations = self.ask("definition", json!({})).unwrap();
        self.starts(&locations)
    }

    /// The offsets of the uses and the definition.
    pub fn references(&mut self) -> Vec<usize> {
        let context = json!({ "context": { "includeDeclaration": true } });
        let locations = self.ask("references", context).unwrap();
        self.starts(&locations)
    }

    /// The text after the rename, or why it is refused.
    pub fn rename(&mut self, name: &str) -> Result<String, String> {
        self.ask("prepareRename", json!({}))?;
        let change = self.ask("rename", json!({ "newName": name }))?;
        let edits = change["documentChanges"][0]["edits"].as_array();
        let edits = edits.or(change["changes"][&self.uri].as_array());
        let mut edits: Vec<_> = edits.into_iter().flatten().collect();
        edits.sort_by_key(|edit| self.offset(&edit["range"]["start"]));
        let mut text = self.text.clone();
        for edit in edits.into_iter().rev() {
            let range = self.offset(&edit["range"]["start"])..self.offset(&edit["range"]["end"]);
            text.replace_range(range, edit["newText"].as_str().unwrap());
        }
        Ok(text)
    }

    /// The label and the details of each completion, sorted.
    pub fn completions(&mut self) -> Vec<(String, String)> {
        let list = self.ask("completion", json!({})).unwrap();
        let items = list["items"].as_array().into_iter().flatten();
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let mut items: Vec<_> = items
            .map(|it| (text(&it["label"]), text(&it["detail"])))
            .collect();
        items.sort();
        items
    }

    /// The errors and warnings that the server finds by itself, each with the offset of its start.
    pub fn diagnostics(&mut self) -> Vec<(usize, String)> {
        let report = self.ask("diagnostic", json!({})).unwrap();
        let items = report["items"].as_array().unwrap().iter();
        let describe = |it: &Value| {
            (
                self.offset(&it["range"]["start"]),
                it["message"].to_string(),
            )
        };
        items.map(describe).collect()
    }

    fn starts(&self, locations: &Value) -> Vec<usize> {
        let locations = locations.as_array().into_iter().flatten();
        let start = |location: &Value| match location["uri"] == self.uri {
            true => self.offset(&location["range"]["start"]),
            false => usize::MAX,
        };
        let mut starts: Vec<_> = locations.map(start).collect();
        starts.sort();
        starts
    }

    fn offset(&self, position: &Value) -> usize {
        let [line, column] =
            ["line", "character"].map(|key| position[key].as_u64().unwrap() as usize);
        let lines = self.text.split_inclusive('\n').take(line);
        lines.map(str::len).sum::<usize>() + column
    }

    /// A request about the cursor.
    fn ask(&mut self, method: &str, mut params: Value) -> Result<Value, String> {
        let before = &self.text[..self.cursor];
        let column = before.len() - before.rfind('\n').map_or(0, |newline| newline + 1);
        params["textDocument"] = json!({ "uri": self.uri });
        params["position"] = json!({ "line": before.matches('\n').count(), "character": column });
        self.request(&format!("textDocument/{method}"), params)
    }

    fn request(&mut self, method: &str, params: Value) -> Result<Value, String> {
        const CONTENT_MODIFIED: i64 = -32801;
        const SERVER_CANCELLED: i64 = -32802;
        loop {
            self.last_id += 1;
            self.send(json!({ "id": self.last_id, "method": method, "params": params }));
            let mut answer = self.receive();
            while answer["id"] != self.last_id || answer.get("method").is_some() {
                answer = self.receive();
            }
            match answer["error"]["code"].as_i64() {
                None => return Ok(answer["result"].take()),
                Some(CONTENT_MODIFIED | SERVER_CANCELLED) => {}
                Some(_) => return Err(answer["error"]["message"].to_string()),
            }
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let (body, input) = (message.to_string(), self.child.stdin.as_mut().unwrap());
        write!(input, "Content-Length: {}\r\n\r\n{body}", body.len()).unwrap();
    }

    fn receive(&mut self) -> Value {
        let mut header = String::new();
        while !header.ends_with("\r\n\r\n") {
            let count = self.answers.read_line(&mut header).unwrap();
            assert!(count > 0, "rust-analyzer has ended");
        }
        let length = header.split_whitespace().nth(1).unwrap();
        let mut body = vec![0; length.parse().unwrap()];
        self.answers.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

/// The crates, described so that the server need not run Cargo and build the macro again.
fn project(folder: &Path, library: &Path) -> Value {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let rustc = Path::new(env!("CARGO")).with_file_name("rustc");
    let sysroot = Command::new(rustc).arg("--print=sysroot").output().unwrap();
    json!({
        "sysroot": String::from_utf8(sysroot.stdout).unwrap().trim(),
        "sysroot_src": library.canonicalize().unwrap(),
        "crates": [
            {
                "root_module": root.join("lr-macros/src/lib.rs"),
                "edition": "2024",
                "deps": [],
                "is_workspace_member": false,
                "is_proc_macro": true,
                "proc_macro_dylib_path": built_macro(),
            },
            {
                "root_module": root.join("lr-runtime-core/src/lib.rs"),
                "edition": "2024",
                "deps": [],
                "is_workspace_member": false,
            },
            {
                "root_module": root.join("lr-runtime/src/lib.rs"),
                "edition": "2024",
                "deps": [
                    { "crate": 0, "name": "lr_macros" },
                    { "crate": 1, "name": "lr_runtime_core" },
                ],
                "is_workspace_member": false,
            },
            {
                "root_module": folder.join("lib.rs"),
                "edition": "2024",
                "deps": [{ "crate": 2, "name": "lr_runtime" }],
                "env": { "CARGO_MANIFEST_DIR": root },
            },
        ],
    })
}

fn built_macro() -> PathBuf {
    let (prefix, suffix) = (std::env::consts::DLL_PREFIX, std::env::consts::DLL_SUFFIX);
    lr_tests::rustc::newest_dependency(&format!("{prefix}lr_macros-"), suffix)
}
