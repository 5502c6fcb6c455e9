//! The types in which generated code keeps the params of a grammar.
//!
//! Each is written as the result of a function with one lifetime, so that Rust's own rule of
//! elision names the lifetimes that a path hides, which a macro cannot see.

#[diagnostic::on_unimplemented(
    message = "a param must be `Copy` or a `&mut`, and `{Self}` is neither",
    label = "every action gets this param",
    note = "pass it as `&{Self}` or `&mut {Self}`"
)]
pub trait CopyParam {}

#[diagnostic::do_not_recommend]
impl<T: Copy> CopyParam for T {}

pub trait ReturnsCopy {
    type Output;
}

impl<A, R: CopyParam> ReturnsCopy for fn(A) -> R {
    type Output = R;
}

pub type Copied<F> = <F as ReturnsCopy>::Output;
