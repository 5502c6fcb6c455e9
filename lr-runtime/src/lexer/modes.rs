//! Stacks of modes, each known by a number, so that one is cheap to keep and to compare.

use alloc::vec::Vec;

/// One of the [`ModeStacks`]. Equal stacks have equal numbers. The default holds only `main`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct ModeStack(u32);

#[derive(Clone, Copy, Debug)]
pub(crate) enum ModeChange {
    Push(usize),
    Pop,
}

/// All the stacks that a lexer has had, as a trie. It is empty until the first push.
#[derive(Clone, Debug, Default)]
pub struct ModeStacks(Vec<Node>);

/// The root is no node's child or sibling, so it stands for none.
#[derive(Clone, Copy, Debug, Default)]
struct Node {
    top: u32,
    below: ModeStack,
    first_child: ModeStack,
    next_sibling: ModeStack,
}

impl ModeStacks {
    pub(crate) fn count(&self) -> usize {
        self.0.len()
    }

    fn node(&self, stack: ModeStack) -> Node {
        self.0.get(stack.0 as usize).copied().unwrap_or_default()
    }

    pub(super) fn top(&self, stack: ModeStack) -> usize {
        self.node(stack).top as usize
    }

    pub(super) fn changed(&mut self, stack: ModeStack, change: ModeChange) -> ModeStack {
        let node = self.node(stack);
        let ModeChange::Push(mode) = change else {
            return node.below;
        };
        let mut child = node.first_child;
        while child != ModeStack::default() {
            if self.top(child) == mode {
                return child;
            }
            child = self.node(child).next_sibling;
        }
        if self.0.is_empty() {
            self.0.push(Node::default());
        }
        let child = ModeStack(self.0.len() as u32);
        self.0.push(Node {
            top: mode as u32,
            below: stack,
            first_child: ModeStack::default(),
            next_sibling: node.first_child,
        });
        self.0[stack.0 as usize].first_child = child;
        child
    }
}
