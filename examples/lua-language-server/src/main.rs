//! A language server for Lua, on standard input and output. Each open file is one `Tree`, which
//! follows the editor's changes and answers every request, whatever errors the file has.
//!
//! `docs/trees.md` has the lines that set it up in Neovim.

mod completion;
mod document;
mod highlight;
mod outline;
mod server;

#[allow(dead_code, reason = "a tree runs no action")]
#[path = "../../lua"]
mod lua {
    mod ast;
    pub mod grammar;
    mod literals;
}

use std::io::{self, ErrorKind, Write};
use std::process::ExitCode;

use lsp_server::{ErrorCode, Message};
use serde_json::json;

use server::Server;

fn main() -> io::Result<ExitCode> {
    let (mut input, mut output) = (io::stdin().lock(), io::stdout().lock());
    let mut server = Server::default();
    loop {
        let answer = match Message::read(&mut input) {
            Ok(None) => break,
            Ok(Some(Message::Notification(it))) if it.method == "exit" => break,
            Ok(Some(Message::Notification(it))) => server.notice(it),
            Ok(Some(Message::Request(it))) => Some(server.answer(it).into()),
            Ok(Some(Message::Response(_))) => None,
            Err(error) if error.kind() == ErrorKind::InvalidData => {
                refuse(&mut output, &error)?;
                None
            }
            Err(error) => return Err(error),
        };
        answer.map_or(Ok(()), |message| message.write(&mut output))?;
    }
    Ok(ExitCode::from(u8::from(!server.is_shut_down())))
}

/// Answers a message that could not be read. `lsp_server` has no response without an id.
fn refuse(output: &mut impl Write, error: &io::Error) -> io::Result<()> {
    let error = json!({ "code": ErrorCode::ParseError as i32, "message": error.to_string() });
    let body = json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{body}", body.len())?;
    output.flush()
}
