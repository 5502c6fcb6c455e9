//! The general path, which knows every feature of the lexer.

use super::Lexer;
use super::longest::longest_match;
use crate::tables::Terminal;
use crate::token::{LexError, Span};

const BYTE_ORDER_MARK: char = '\u{feff}';

/// A token, or text that is skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    /// `None` for skipped text.
    pub terminal: Option<Terminal>,
    pub span: Span,
    /// No text from here on has a bearing on the lexeme. The end of the text counts as one byte.
    pub examined: usize,
    /// Whether the parser was asked about a `%contextual` token.
    pub contextual: bool,
}

impl Lexer<'_> {
    /// The next token, or with `stops_at_skips` the next skipped text. Text that is skipped only
    /// because the parser refused a token there goes with the token after it, since recovery may
    /// lex it again on another stack.
    #[cold]
    #[inline(never)]
    pub(crate) fn scan(
        &mut self,
        mut stops_at_skips: bool,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> Lexeme {
        let mut examined = 0;
        loop {
            let lexeme = self.next_lexeme(can_take);
            examined = lexeme.examined.max(examined);
            stops_at_skips &= !lexeme.contextual;
            if lexeme.terminal.is_some() || stops_at_skips {
                if examined > self.position + 1 {
                    self.rare().examined = self.examined().max(examined);
                }
                return Lexeme { examined, ..lexeme };
            }
        }
    }

    /// The next token or skipped text; at the end, [`Terminal::END`] for ever.
    pub fn next_lexeme(&mut self, can_take: &mut dyn FnMut(Terminal) -> bool) -> Lexeme {
        let (tables, text, start) = (self.tables, self.text, self.position);
        let found = longest_match(tables, text, start, self.mode, &mut self.rare, can_take);
        let mut lexeme = Lexeme {
            terminal: None,
            span: Span {
                start,
                end: found.end,
            },
            examined: found.examined,
            contextual: found.contextual,
        };
        let lex_error = match (found.rule, text[start..].chars().next()) {
            (Some(rule), _) => self.apply(rule, &mut lexeme).err(),
            (None, None) => {
                lexeme.terminal = Some(Terminal::END);
                None
            }
            (None, Some(character)) => {
                lexeme.span.end += character.len_utf8();
                let is_excerpt = self.rare.as_ref().is_some_and(|rare| rare.is_excerpt);
                match (start, character) {
                    (0, BYTE_ORDER_MARK) if !is_excerpt => None,
                    _ if lexeme.examined > text.len() => Some(LexError::CutShort),
                    _ if lexeme.examined > lexeme.span.end => Some(LexError::Malformed),
                    _ => Some(LexError::NoMatch),
                }
            }
        };
        if lex_error.is_some() {
            lexeme.terminal = Some(Terminal::new(tables.invalid));
            self.rare().lex_error = lex_error;
        }
        self.move_to(lexeme.span.end);
        lexeme
    }

    /// Runs the rule's callback and changes the mode.
    fn apply(&mut self, rule: usize, lexeme: &mut Lexeme) -> Result<(), LexError> {
        let rule = self.tables.rule(rule);
        if let Some(callback) = rule.callback {
            let (matched, rest) = (
                &self.text[lexeme.span.range()],
                &self.text[lexeme.span.end..],
            );
            let more = (self.tables.callbacks)(callback, matched, rest);
            // An answer within a character takes all of it. One past the end is no end at all.
            let whole = |more| (more..rest.len() + 1).find(|&at| rest.is_char_boundary(at));
            let Some(more) = more.and_then(whole) else {
                lexeme.span.end = self.text.len();
                lexeme.examined = self.text.len() + 1;
                return Err(LexError::Unterminated {
                    opening: matched.len(),
                });
            };
            lexeme.span.end += more;
            let next = rest[more..].chars().next().map_or(1, char::len_utf8);
            lexeme.examined = lexeme.examined.max(lexeme.span.end + next);
        }
        if let Some(change) = rule.mode_change {
            let stacks = &mut self.rare.get_or_insert_default().stacks;
            self.modes = stacks.changed(self.modes, change);
            self.mode = stacks.top(self.modes);
        }
        lexeme.terminal = rule.terminal;
        Ok(())
    }
}
