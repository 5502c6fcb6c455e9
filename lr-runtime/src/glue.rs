//! Small pieces that generated code calls, so that it needs few tokens for each alternative and
//! trusts no name in the user's scope.

use alloc::string::{String, ToString};
use alloc::vec::Vec;
use core::fmt::Display;

use crate::parser::Parser;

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

/// The return type of a function pointer. In `fn(&'input ()) -> T`, Rust itself reads every elided
/// lifetime of `T` as `'input`, even one that a path hides.
pub trait Returns {
    type Output;
}

impl<A, R> Returns for fn(A) -> R {
    type Output = R;
}

pub type Elided<F> = <F as Returns>::Output;

#[inline]
pub fn pop<T>(stack: &mut Vec<T>) -> T {
    match stack.pop() {
        Some(value) => value,
        None => never(),
    }
}

/// Pushes the value of an action that did not fail.
#[inline]
pub fn keep<T, E>(result: Result<T, E>, stack: &mut Vec<T>) -> Result<(), E> {
    stack.push(result?);
    Ok(())
}

#[inline]
pub fn appended<T>(mut list: Vec<T>, item: T) -> Vec<T> {
    list.push(item);
    list
}

/// Adds an item to the list on top of the stack, where it lies.
#[inline]
pub fn append<T>(stack: &mut [Vec<T>], item: T) {
    match stack.last_mut() {
        Some(list) => list.push(item),
        None => never(),
    }
}

#[cold]
#[inline(never)]
pub fn never<T>() -> T {
    unreachable!("the values of a parse do not fit its tables")
}
