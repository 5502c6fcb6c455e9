//! The protocol: which message goes to which function.

use std::collections::HashMap;

use lsp_server::{ErrorCode, Message, Notification, Request, Response};
use serde::de::DeserializeOwned;
use serde_json::{Value, json};

use crate::document::{Change, Document};
use crate::{completion, highlight, outline};

#[derive(Default)]
pub struct Server {
    phase: Phase,
    /// By URI.
    documents: HashMap<String, Document>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Starting,
    Running,
    ShutDown,
}

struct Failure(ErrorCode, String);

/// The part of `params` that a JSON pointer leads to.
fn param<T: DeserializeOwned>(params: &Value, pointer: &str) -> Result<T, Failure> {
    T::deserialize(params.pointer(pointer).unwrap_or(&Value::Null))
        .map_err(|error| Failure(ErrorCode::InvalidParams, format!("{pointer}: {error}")))
}

impl Server {
    pub fn is_shut_down(&self) -> bool {
        self.phase == Phase::ShutDown
    }

    pub fn answer(&mut self, Request { id, method, params }: Request) -> Response {
        match self.result(&method, &params) {
            Ok(result) => Response::new_ok(id, result),
            Err(Failure(code, message)) => Response::new_err(id, code as i32, message),
        }
    }

    fn result(&mut self, method: &str, params: &Value) -> Result<Value, Failure> {
        let refuse = |code, why| Err(Failure(code, format!("`{method}` {why}")));
        Ok(match (self.phase, method) {
            (Phase::Starting, "initialize") => {
                self.phase = Phase::Running;
                capabilities()
            }
            (Phase::Starting, _) => return refuse(ErrorCode::ServerNotInitialized, "is too early"),
            (Phase::ShutDown, _) | (_, "initialize") => {
                return refuse(ErrorCode::InvalidRequest, "is too late");
            }
            (_, "shutdown") => {
                self.phase = Phase::ShutDown;
                Value::Null
            }
            (_, "textDocument/documentSymbol") => json!(outline::symbols(self.document(params)?)),
            (_, "textDocument/foldingRange") => json!(outline::folds(self.document(params)?)),
            (_, "textDocument/selectionRange") => {
                let (positions, document) = (
                    param::<Vec<_>>(params, "/positions")?,
                    self.document(params)?,
                );
                positions
                    .into_iter()
                    .map(|at| outline::selection(document, at))
                    .collect()
            }
            (_, "textDocument/semanticTokens/full" | "textDocument/semanticTokens/range") => {
                let range = param(params, "/range")?;
                json!({ "data": highlight::tokens(self.document(params)?, range) })
            }
            (_, "textDocument/completion") => {
                let position = param(params, "/position")?;
                json!(completion::keywords(self.document(params)?, position))
            }
            _ => return refuse(ErrorCode::MethodNotFound, "is unknown"),
        })
    }

    /// A notification has no response, so a faulty one is logged.
    pub fn notice(&mut self, Notification { method, params }: Notification) -> Option<Message> {
        let notification = match self.synchronize(&method, &params) {
            Ok(diagnostics) => {
                Notification::new("textDocument/publishDiagnostics".into(), diagnostics?)
            }
            Err(Failure(_, message)) => {
                let params = json!({ "type": 1, "message": format!("{method}: {message}") });
                Notification::new("window/logMessage".into(), params)
            }
        };
        Some(notification.into())
    }

    /// Opens, changes or closes a document, and gives its diagnostics.
    fn synchronize(&mut self, method: &str, params: &Value) -> Result<Option<Value>, Failure> {
        let uri = || param::<String>(params, "/textDocument/uri");
        match method {
            _ if self.phase != Phase::Running => return Ok(None),
            "textDocument/didOpen" => {
                let text: String = param(params, "/textDocument/text")?;
                self.documents.insert(uri()?, Document::new(&text));
            }
            "textDocument/didChange" => {
                let changes: Vec<Change> = param(params, "/contentChanges")?;
                let document = self.document(params)?;
                changes.iter().for_each(|change| document.apply(change));
            }
            "textDocument/didClose" => _ = self.documents.remove(&uri()?),
            _ => return Ok(None),
        }
        let diagnostics = self.documents.get(&uri()?).map(Document::diagnostics);
        let mut published =
            json!({ "uri": uri()?, "diagnostics": diagnostics.unwrap_or_default() });
        if let Ok(version) = param::<i64>(params, "/textDocument/version") {
            published["version"] = version.into();
        }
        Ok(Some(published))
    }

    fn document(&mut self, params: &Value) -> Result<&mut Document, Failure> {
        let uri: String = param(params, "/textDocument/uri")?;
        let document = self.documents.get_mut(&uri);
        document.ok_or_else(|| Failure(ErrorCode::InvalidParams, format!("{uri} is not open")))
    }
}

fn capabilities() -> Value {
    const INCREMENTAL: u8 = 2;
    json!({
        "serverInfo": { "name": env!("CARGO_PKG_NAME") },
        "capabilities": {
            "positionEncoding": "utf-16",
            "textDocumentSync": { "openClose": true, "change": INCREMENTAL },
            "documentSymbolProvider": true,
            "foldingRangeProvider": true,
            "selectionRangeProvider": true,
            "completionProvider": {},
            "semanticTokensProvider": {
                "legend": { "tokenTypes": highlight::LEGEND, "tokenModifiers": [] },
                "full": true,
                "range": true,
            },
        },
    })
}
