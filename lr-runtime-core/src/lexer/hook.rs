//! Calls the user's hook, keeps its states, and turns what it does into tokens.

use alloc::boxed::Box;
use alloc::format;
use core::fmt;
use core::hash::Hash;
use core::marker::PhantomData;

use super::indent::Line;
use super::scan::{Call, Outcome, Scan};
use super::state::{LexState, ListId, Queued};
use super::{Checkpoint, Lexeme, Lexer, Text};
use crate::tables::{Interner, Terminal};
use crate::token::{LexError, Span};

/// How many calls in a row may take no text.
const MOST_STALLS: u8 = 250;
/// In place of that count, once the hook has failed at the end of the text. It is called no more.
const FINISHED: u8 = u8::MAX;

/// The hook with the states that it has had, each known by a number. State 0 is the default.
pub trait Hook: Send + Sync {
    /// Gives the state after the call.
    fn call(&mut self, state: u32, call: Call<'_>) -> (u32, Outcome);

    fn state_count(&self) -> usize;

    fn boxed_clone(&self) -> Box<dyn Hook>;
}

impl Clone for Box<dyn Hook> {
    fn clone(&self) -> Self {
        self.boxed_clone()
    }
}

impl fmt::Debug for dyn Hook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Hook").finish_non_exhaustive()
    }
}

/// What the state of a hook must be.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be the state of a `%hook`",
    label = "repair and edits copy and compare this state, and a tree keeps it",
    note = "add `#[derive(Clone, Default, PartialEq, Eq, Hash)]`; it must also be `Send` and `Sync`, and borrow nothing"
)]
pub trait HookState: Default + Clone + Eq + Hash + Send + Sync + 'static {}

#[diagnostic::do_not_recommend]
impl<S: Default + Clone + Eq + Hash + Send + Sync + 'static> HookState for S {}

struct Typed<S, T: Text + ?Sized> {
    function: fn(&mut S, &mut Scan<'_, T>),
    states: Interner<S>,
    /// The state that the function works on, and its number. Most calls leave it as it is, and then
    /// nothing is copied or hashed.
    current: (S, u32),
}

pub fn hook<S: HookState, T: Text + ?Sized>(
    function: fn(&mut S, &mut Scan<'_, T>),
) -> Box<dyn Hook> {
    let mut states = Interner::new();
    states.intern(S::default());
    Box::new(Typed {
        function,
        states,
        current: (S::default(), 0),
    })
}

impl<S: HookState, T: Text + ?Sized> Hook for Typed<S, T> {
    fn call(&mut self, number: u32, call: Call<'_>) -> (u32, Outcome) {
        let (state, current) = &mut self.current;
        let before = &self.states.keys()[number as usize];
        if *current != number {
            state.clone_from(before);
        }
        let mut scan = Scan {
            call,
            text: PhantomData,
        };
        (self.function)(state, &mut scan);
        *current = if state == before {
            number
        } else {
            self.states.intern(state.clone()).0 as u32
        };
        (*current, scan.call.outcome)
    }

    fn state_count(&self) -> usize {
        self.states.keys().len()
    }

    fn boxed_clone(&self) -> Box<dyn Hook> {
        Box::new(Self {
            function: self.function,
            states: self.states.clone(),
            current: self.current.clone(),
        })
    }
}

impl Lexer<'_> {
    /// Hands `lexeme`, which was found from `before`, to the hook. False if the hook declines it.
    /// Otherwise the lexeme is changed as the hook says, or else the hook's tokens are in the queue.
    pub(super) fn call_hook(
        &mut self,
        lexeme: &mut Lexeme,
        gap: Checkpoint,
        before: Checkpoint,
        can_take: &mut dyn FnMut(Terminal) -> bool,
    ) -> bool {
        let (Some(new_hook), false) = (self.tables.hook, before.state.stalls == FINISHED) else {
            return true;
        };
        let (source, matched) = (self.source, lexeme.span);
        let call = Call {
            source,
            can_take,
            matched: lexeme.terminal,
            gap: Span {
                start: gap.position,
                end: matched.start,
            },
            outcome: Outcome {
                held: matched,
                ..Outcome::default()
            },
        };
        let hook = self.rare().states.hook.get_or_insert_with(new_hook);
        let (hook, mut outcome) = hook.call(before.state.hook, call);
        (lexeme.examined, lexeme.contextual) = (lexeme.examined.max(outcome.examined), true);
        if outcome.has_declined {
            return false;
        }

        let is_at_end = before.position == source.len();
        let only_inserts =
            !outcome.has_replaced && !outcome.tokens.is_empty() && outcome.held == matched;
        let end = if outcome.has_replaced || only_inserts {
            outcome.held.start
        } else {
            outcome.held.end
        };
        let stands = !outcome.has_replaced && outcome.tokens.is_empty();
        let has_stalled = end <= matched.start && !(stands && matched.start == matched.end);
        let stalls = if has_stalled {
            before.state.stalls + 1
        } else {
            0
        };
        if stalls > MOST_STALLS {
            outcome.failure = Some(format!(
                "the lexer's hook has taken no text in {MOST_STALLS} calls"
            ));
        }
        if let Some(message) = outcome.failure {
            let is_cut_short = (is_at_end || outcome.has_run_out) && stalls <= MOST_STALLS;
            let stalls = if is_at_end { FINISHED } else { 0 };
            let span = if is_at_end {
                Span::empty_at(gap.position)
            } else {
                Span {
                    end: outcome.held.end.max(matched.end),
                    ..matched
                }
            };
            self.set_state(LexState {
                hook,
                stalls,
                ..before.state
            });
            self.move_to(span.end.max(before.position));
            let invalid = self.invalid(
                span,
                LexError::Hook {
                    message,
                    is_cut_short,
                },
            );
            *lexeme = Lexeme {
                examined: lexeme.examined,
                ..invalid
            };
            return true;
        }
        (self.state.hook, self.state.stalls) = (hook, stalls);
        if stands {
            if end != matched.end {
                lexeme.span.end = end;
                self.move_to(end);
            }
            return true;
        }
        if !outcome.has_replaced && !only_inserts {
            outcome
                .tokens
                .extend(lexeme.terminal.map(|terminal| (terminal, outcome.held)));
        }
        // The match's own change of mode, or of line, holds only if the hook has given it.
        outcome
            .tokens
            .retain(|&(terminal, _)| terminal != Terminal::END);
        let is_given = outcome
            .tokens
            .iter()
            .any(|token| Some(token.0) == lexeme.terminal);
        let line = if is_at_end && !self.tables.has_indent() {
            Line::Ended
        } else if is_given {
            self.state.line
        } else {
            before.state.line
        };
        let queue = self.enqueue(&outcome.tokens, gap.position, end.max(before.position));
        self.set_state(LexState {
            hook,
            stalls,
            line,
            queue,
            ..before.state
        });
        if queue.is_empty() {
            // At the end of the text there is nothing to skip, so the match stands after all.
            lexeme.terminal = lexeme.terminal.filter(|_| is_at_end);
            self.move_to(if is_at_end { self.position } else { end });
        } else {
            self.move_to(gap.position);
        }
        true
    }

    /// The queue that gives `tokens` from the position `start`, and leaves the lexer at `end`.
    fn enqueue(&mut self, tokens: &[(Terminal, Span)], start: usize, mut end: usize) -> ListId {
        let mut queue = ListId::default();
        for (index, &(terminal, span)) in tokens.iter().enumerate().rev() {
            let previous_end = tokens[..index].last().map_or(start, |token| token.1.end);
            let token = Queued {
                terminal,
                before: span.start - previous_end,
                length: span.end - span.start,
                after: end - span.end,
            };
            queue = self.rare().states.queues.push(queue, token);
            end = previous_end;
        }
        queue
    }
}
