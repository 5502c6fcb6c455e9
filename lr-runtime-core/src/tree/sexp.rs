//! A node as nested lists.

use alloc::vec;
use core::fmt::{self, Display, Formatter};

use super::Node;
use super::store::EventKind;
use crate::tables::Language;

pub(super) struct Sexp<'tree>(pub(super) Node<'tree>);

impl Display for Sexp<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let Language { tables, symbols } = self.0.tree.language;
        let has_name = |terminal| terminal != tables.invalid() && !symbols.is_literal(terminal);
        // `None` closes a list.
        let mut waiting = vec![Some(self.0)];
        let mut space = "";
        while let Some(next) = waiting.pop() {
            let Some(node) = next else {
                f.write_str(")")?;
                continue;
            };
            f.write_str(space)?;
            space = " ";
            match node.place.kind() {
                EventKind::Token(terminal) if !has_name(terminal) => {
                    write!(f, "{:?}", node.text())?
                }
                EventKind::Token(_) | EventKind::Trivia(_) => {
                    write!(f, "({} {:?})", node.kind(), node.text())?;
                }
                EventKind::Missing(terminal) if has_name(terminal) => {
                    write!(f, "(missing {})", node.kind())?;
                }
                EventKind::Missing(terminal) => {
                    write!(f, "(missing {:?})", symbols.expected_as(terminal))?;
                }
                _ => {
                    write!(f, "({}", node.kind())?;
                    waiting.push(None);
                    waiting.extend(node.children().rev().map(Some));
                }
            }
        }
        Ok(())
    }
}
