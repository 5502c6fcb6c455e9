//! Small pieces that generated code calls, so that it needs few tokens for each alternative and
//! trusts no name in the user's scope.

use alloc::boxed::Box;
use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;
use core::mem::{self, ManuallyDrop};
use core::ops::Range;

use super::Parser;
use crate::driver::Reduced;
use crate::lexer::{Source, Text};
use crate::token::Span;

#[inline]
pub const fn parser<S>(entry: S) -> Parser<S> {
    Parser::new(entry)
}

/// The error of an action in a grammar without `%error`: `?` makes one from anything `Display`.
#[derive(Debug)]
pub struct Message(String);

impl<D: Display> From<D> for Message {
    #[cold]
    fn from(error: D) -> Self {
        Self(error.to_string())
    }
}

impl From<Message> for String {
    #[inline]
    fn from(message: Message) -> Self {
        message.0
    }
}

/// What actions have to tell the driver, besides their values.
#[derive(Debug)]
pub struct Signals {
    errok: bool,
    failed_at: Option<Span>,
}

impl Signals {
    pub const NONE: Self = Self {
        errok: false,
        failed_at: None,
    };

    #[inline]
    pub fn errok(&mut self) {
        self.errok = true;
    }

    #[inline]
    pub fn take_errok(&mut self) -> bool {
        mem::take(&mut self.errok)
    }

    /// Notes the span of an `#[inline]` rule's action, which has failed, unless it chose one.
    #[inline]
    pub fn fail<E>(&mut self, error: E, span: Span) -> Result<(), E> {
        self.failed_at.get_or_insert(span);
        Err(error)
    }

    /// For `fail_at!`.
    #[cold]
    pub fn fail_at<T, E>(&mut self, span: Range<usize>, error: E) -> Result<T, E> {
        self.failed_at = Some(chosen_span(span));
        Err(error)
    }

    #[inline]
    pub fn take_failed_at(&mut self) -> Option<Span> {
        self.failed_at.take()
    }
}

/// The errors of `report_at!`.
#[derive(Debug)]
pub struct Reports<E> {
    errors: Vec<(E, Span)>,
    /// Whether a parse that recovers will take them. Otherwise the first is a failure.
    are_kept: bool,
}

impl<E> Reports<E> {
    pub const NONE: Self = Self {
        errors: Vec::new(),
        are_kept: false,
    };

    #[cold]
    pub fn add(&mut self, span: Range<usize>, error: E) {
        self.errors.push((error, chosen_span(span)));
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.errors.is_empty()
    }

    pub fn keep(&mut self) {
        self.are_kept = true;
    }

    pub fn take<Public: From<E>>(&mut self) -> Vec<(Public, Span)> {
        let errors = self.errors.drain(..);
        errors.map(|(error, span)| (error.into(), span)).collect()
    }

    /// The `result` of a reduction, unless one of its actions has reported an error before that.
    #[inline]
    pub fn check(&mut self, result: Result<(), E>, signals: &mut Signals) -> Result<(), E> {
        if self.errors.is_empty() || self.are_kept {
            return result;
        }
        let (error, span) = self.errors.swap_remove(0);
        signals.failed_at = Some(span);
        Err(error)
    }
}

/// A range from the user's code, which may be reversed.
fn chosen_span(Range { start, end }: Range<usize>) -> Span {
    let end = end.max(start);
    Span { start, end }
}

/// Gives a lexer's callback its type, so that a closure needs no annotations.
#[inline]
pub fn call_back<T: Text + ?Sized>(
    callback: impl Fn(&T, &T) -> Option<usize>,
    source: Source<'_>,
    matched: Span,
) -> Option<usize> {
    let (text, end) = (T::of(source), source.bytes().len());
    callback(
        text.slice(matched),
        text.slice(Span {
            start: matched.end,
            end,
        }),
    )
}

/// The same for a guard.
#[inline]
pub fn call_guard<'a, T: Text + ?Sized>(
    guard: impl FnOnce(&'a T) -> bool,
    text: &'a T,
    span: Span,
) -> bool {
    guard(text.slice(span))
}

/// The return type of a function pointer. In `fn(&'input ()) -> T`, Rust itself reads every elided
/// lifetime of `T` as `'input`, even one that a path hides.
pub trait Returns {
    type Output;
}

impl<A, R> Returns for fn(A) -> R {
    type Output = R;
}

pub type Elided<F> = <F as Returns>::Output;

/// An empty stack of values, of `stacks` in all. Where there are few, a parse will use them all, and
/// one allocation each is quicker than growing from nothing.
#[inline]
pub fn stack<T>(stacks: usize) -> Vec<T> {
    Vec::with_capacity(if stacks <= 4 {
        512 / size_of::<T>().max(4)
    } else {
        0
    })
}

/// PERF: after this one test, the optimiser drops that of each [`pop`]. That saves 66 kB of code in
/// PostgreSQL's grammar, and 2% of its time.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn holds<T>(stack: &[T], count: usize) {
    if stack.len() < count {
        misfit()
    }
}

#[cfg_attr(not(debug_assertions), inline(always))]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => misfit(),
    }
}

/// PERF: `Vec::push`, but with no path on which unwinding drops the value. Such a path makes the compiler
/// build the value in a temporary, and copying that stalls the processor: some 5% of the time for JSON.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn push<T>(stack: &mut Vec<T>, value: T) {
    let value = ManuallyDrop::new(value);
    if stack.len() == stack.capacity() {
        // By value, so that no address is taken and the stack can live in registers.
        let roomier = grown(mem::take(stack));
        mem::forget(mem::replace(stack, roomier));
    }
    // This always holds. The test lets the optimiser drop the path on which `Vec::push` grows.
    if stack.len() < stack.capacity() {
        stack.push(ManuallyDrop::into_inner(value));
    }
}

#[cold]
#[inline(never)]
fn grown<T>(mut stack: Vec<T>) -> Vec<T> {
    stack.reserve(1);
    stack
}

/// Pushes the value of an action that did not fail.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn keep<T, E>(result: Result<T, E>, stack: &mut Vec<T>) -> Result<(), E> {
    push(stack, result?);
    Ok(())
}

/// A [`Reduced`] that fits two registers, from a reduction that is not inlined: the production's
/// length in the high half and its rule in the low half, and any error.
pub type Called<E> = (u64, Option<Box<E>>);

#[inline]
pub fn boxed<E>(result: Result<(), E>) -> Option<Box<E>> {
    result.err().map(Box::new)
}

#[inline(always)]
pub fn reduced<E, Public: From<E>>((both, error): Called<E>) -> Reduced<Public> {
    let result = match error {
        Some(error) => Err((*error).into()),
        None => Ok(()),
    };
    ((both >> 32) as usize, both as u32 as usize, result)
}

/// A list of one item, with the room that a `Vec` would grow to.
#[inline]
pub fn first<T>(item: T) -> Vec<T> {
    let item = ManuallyDrop::new(item);
    let mut list = Vec::with_capacity(if size_of::<T>() <= 1024 { 4 } else { 1 });
    list.push(ManuallyDrop::into_inner(item));
    list
}

/// Adds an item to the list on top of the stack, where it lies.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn append<T>(stack: &mut [Vec<T>], item: T) {
    let item = ManuallyDrop::new(item);
    match stack.last_mut() {
        Some(list) => push(list, ManuallyDrop::into_inner(item)),
        None => misfit(),
    }
}

#[inline]
pub fn appended<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// For generated code, in which a call that is known not to return would make lints fire.
#[inline(always)]
pub fn never<T>() -> T {
    misfit()
}

/// PERF: the type says that this does not return, for the optimiser cannot see into another codegen
/// unit. That saves more than half the code of a large grammar's reductions.
#[cold]
#[inline(never)]
fn misfit() -> ! {
    unreachable!("the values of a parse do not fit its tables")
}
