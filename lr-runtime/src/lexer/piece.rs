//! The general path, which knows every feature of the lexer.

use super::longest::longest_match;
use super::{Lexer, Memory};
use crate::driver::{Flaw, Span};
use crate::tables::Terminal;

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A token, or text that is skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece {
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    pub span: Span,
    /// No text from here on has a bearing on the piece. The end of the text counts as one byte.
    pub examined: usize,
    /// Whether the parser was asked about a `%contextual` token.
    pub contextual: bool,
}

impl Lexer<'_> {
    /// The next token or skipped text; at the end, [`Terminal::END`] for ever.
    pub fn next_piece(&mut self, mut can_take: impl FnMut(Terminal) -> bool) -> Piece {
        self.piece(&mut can_take)
    }

    pub(super) fn piece(&mut self, can_take: &mut dyn FnMut(Terminal) -> bool) -> Piece {
        let (tables, text, start) = (self.tables, self.text, self.position);
        let found = longest_match(tables, text, start, self.mode, &mut self.memory, can_take);
        let mut piece = Piece {
            terminal: None,
            span: Span {
                start,
                end: found.end,
            },
            examined: found.examined,
            contextual: found.contextual,
        };
        let flaw = match (found.rule, text[start..].chars().next()) {
            (Some(rule), _) => self.apply(rule, &mut piece).err(),
            (None, None) => {
                piece.terminal = Some(Terminal::END);
                None
            }
            (None, Some(character)) => {
                piece.span.end += character.len_utf8();
                let is_excerpt = self.memory.as_ref().is_some_and(|memory| memory.is_excerpt);
                match (start, character) {
                    (0, BYTE_ORDER_MARK) if !is_excerpt => None,
                    _ if piece.examined > text.len() => Some(Flaw::CutShort),
                    _ if piece.examined > piece.span.end => Some(Flaw::Malformed),
                    _ => Some(Flaw::NoMatch),
                }
            }
        };
        if flaw.is_some() {
            piece.terminal = Some(Terminal::new(tables.invalid));
            self.memory().flaw = flaw;
        }
        self.move_to(piece.span.end);
        piece
    }

    /// Runs the rule's callback and changes the mode.
    fn apply(&mut self, rule: usize, piece: &mut Piece) -> Result<(), Flaw> {
        let rule = self.tables.rule(rule);
        if let Some(callback) = rule.callback {
            let (matched, rest) = (&self.text[piece.span.range()], &self.text[piece.span.end..]);
            let more = (self.tables.callbacks)(callback, matched, rest);
            // An answer within a character takes all of it. One past the end is no end at all.
            let whole = |more| (more..rest.len() + 1).find(|&at| rest.is_char_boundary(at));
            let Some(more) = more.and_then(whole) else {
                piece.span.end = self.text.len();
                piece.examined = self.text.len() + 1;
                return Err(Flaw::Unterminated {
                    opening: matched.len(),
                });
            };
            piece.span.end += more;
            let next = rest[more..].chars().next().map_or(1, char::len_utf8);
            piece.examined = piece.examined.max(piece.span.end + next);
        }
        if let Some(change) = rule.mode_change {
            let stacks = &mut self.memory.get_or_insert_default().stacks;
            self.modes = stacks.changed(self.modes, change);
            self.mode = stacks.top(self.modes);
        }
        piece.terminal = rule.terminal;
        Ok(())
    }

    pub(super) fn memory(&mut self) -> &mut Memory {
        self.memory.get_or_insert_default()
    }
}
