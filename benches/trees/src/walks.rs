//! One walk over the kind and span of every node, for each contender.

use std::hint::black_box;

use lr_runtime::{Node, Tree};

pub fn by_descendants(tree: &Tree) {
    for node in tree.root().descendants() {
        black_box((node.kind(), node.span()));
    }
}

pub fn by_children(node: Node<'_>) {
    black_box((node.kind(), node.span()));
    node.children().for_each(by_children);
}

/// A cursor is tree-sitter's quickest walk. It takes `kind_id`, since `kind` scans a C string.
pub fn by_cursor(tree: &tree_sitter::Tree) {
    let mut cursor = tree.walk();
    loop {
        let node = cursor.node();
        black_box((node.kind_id(), node.byte_range()));
        if cursor.goto_first_child() {
            continue;
        }
        while !cursor.goto_next_sibling() {
            if !cursor.goto_parent() {
                return;
            }
        }
    }
}
