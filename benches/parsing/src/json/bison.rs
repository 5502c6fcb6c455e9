//! Bison's C parser with flex, which builds a tree of its own.

use std::{slice, str};

use super::Value;

#[repr(C)]
#[derive(Clone, Copy)]
struct Node {
    kind: u32,
    length: u32,
    payload: Payload,
}

#[repr(C)]
#[derive(Clone, Copy)]
union Payload {
    number: f64,
    text: *const u8,
    items: *const Node,
}

unsafe extern "C" {
    fn bison_json(text: *mut u8, size: usize) -> Node;
    fn bison_json_free(node: Node);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn parse_number(text: *const u8, length: usize) -> f64 {
    // SAFETY: flex has just matched these bytes as a number.
    unsafe { str::from_utf8_unchecked(slice::from_raw_parts(text, length)) }
        .parse()
        .unwrap_or(f64::NAN)
}

/// A copy of the text that flex may write in. It is never freed, so trees may point into it.
pub struct Buffer(&'static mut [u8]);

pub struct Tree(Node);

impl Buffer {
    pub fn new(text: &str) -> Self {
        Self([text.as_bytes(), b"\0\0"].concat().leak())
    }

    pub fn parse(&mut self) -> Tree {
        // SAFETY: the buffer ends as flex needs, and only this thread parses.
        Tree(unsafe { bison_json(self.0.as_mut_ptr(), self.0.len()) })
    }
}

impl Tree {
    pub fn to_value(&self) -> Value<'_> {
        convert(&self.0)
    }
}

impl Drop for Tree {
    fn drop(&mut self) {
        // SAFETY: the tree is the parser's, and is freed once.
        unsafe { bison_json_free(self.0) }
    }
}

fn convert(node: &Node) -> Value<'_> {
    // SAFETY, all three: `kind` says which field is set, and `length` how much it points to.
    let text =
        |node: &Node| unsafe { slice::from_raw_parts(node.payload.text, node.length as usize) };
    let text = |node| str::from_utf8(text(node)).expect("whole tokens");
    let items = || match node.length {
        0 => &[],
        length => unsafe { slice::from_raw_parts(node.payload.items, length as usize) },
    };
    match node.kind {
        0 => Value::Null,
        1 => Value::Bool(node.length == 1),
        2 => Value::Number(unsafe { node.payload.number }),
        3 => Value::String(text(node)),
        4 => Value::Array(items().iter().map(convert).collect()),
        _ => Value::Object(
            items()
                .chunks(2)
                .map(|pair| (text(&pair[0]), convert(&pair[1])))
                .collect(),
        ),
    }
}
