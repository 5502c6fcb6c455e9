//! Going back to an earlier place, perhaps with the state that an edit of the tokens implies.

use super::indent::Line;
use super::{LexState, Lexer};
use crate::tables::Terminal;
use crate::token::Rewind;

/// A lexer's place between two lexemes. The default is the start.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Checkpoint {
    pub position: usize,
    pub state: LexState,
}

impl Lexer<'_> {
    #[inline(always)]
    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            position: self.position,
            state: self.state,
        }
    }

    /// Goes back, or on, to any boundary between characters.
    #[inline]
    pub fn restore(&mut self, Checkpoint { position, state }: Checkpoint) {
        self.rare().examined = self.examined();
        self.set_state(state);
        self.move_to(position);
    }
}

impl Rewind for Lexer<'_> {
    type Checkpoint = Checkpoint;

    #[inline(always)]
    fn checkpoint(&self) -> Checkpoint {
        Lexer::checkpoint(self)
    }

    fn restore(&mut self, checkpoint: Checkpoint) {
        Lexer::restore(self, checkpoint);
    }

    #[inline]
    fn after_inserting(&mut self, at: Checkpoint, terminal: Terminal) -> Checkpoint {
        let (tables, own) = (self.tables, self.state);
        if !tables.has_modes() && !tables.is_stateful() {
            return at;
        }
        self.set_state(at.state);
        self.assume(terminal);
        let mut state = self.state;
        self.set_state(own);
        if tables.has_indent() {
            self.rare()
                .states
                .adjust_levels(&mut state, tables, terminal, true);
        }
        Checkpoint { state, ..at }
    }

    /// The hook keeps its state, for nothing can tell what it would be without the token.
    fn after_deleting(
        &mut self,
        before: Checkpoint,
        after: Checkpoint,
        terminal: Terminal,
    ) -> Checkpoint {
        let (tables, mut state) = (self.tables, after.state);
        // The mode may also have been changed by skipped text, which stays.
        let was = self.rare().states.mode(before.state.modes);
        if tables.mode_change(was, terminal).is_some() {
            state.modes = before.state.modes;
        }
        state.previous = before.state.previous;
        if tables.has_indent() {
            state.brackets = before.state.brackets;
            if terminal == tables.newline() && state.line == Line::Start && before != after {
                state.line = Line::Within;
            }
            // At the end of the text, a block that stayed open would give its `DEDENT` again.
            if state.line != Line::Ended {
                self.rare()
                    .states
                    .adjust_levels(&mut state, tables, terminal, false);
            }
        }
        self.after_error(Checkpoint { state, ..after })
    }

    fn after_error(&mut self, mut at: Checkpoint) -> Checkpoint {
        if at.state.brackets > 0 && at.state.line == Line::Within {
            at.state.line = Line::InDoubt;
        }
        at
    }
}
