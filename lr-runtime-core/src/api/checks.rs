//! Checks that generated code leaves to rustc, with words of our own for when they fail.

#[diagnostic::on_unimplemented(
    message = "a param must be `Copy` or a `&mut`, and `{Self}` is neither",
    label = "every action gets this param",
    note = "pass it as `&{Self}` or `&mut {Self}`"
)]
pub trait CopyParam: Copy {}

#[diagnostic::do_not_recommend]
impl<T: Copy> CopyParam for T {}

/// Every use of a param calls this with the span of its type, so that rustc reports it just once.
#[inline(always)]
pub fn copy_param<T: CopyParam>(param: &T) -> T {
    *param
}

/// Only `()` has it, and only for `T = ()`, so rustc infers `T` for an action such as `todo!()`.
#[diagnostic::on_unimplemented(
    message = "this action gives a value of type `{T}`, but its rule has no type",
    label = "a rule with no type has the value `()`",
    note = "declare the type, as in `name: {T} = …;`, or end the action with `;`"
)]
pub trait NoValue<T> {}

#[diagnostic::do_not_recommend]
impl NoValue<()> for () {}

/// A method's bound is checked once `T` is known. A function's would first make `T` be `()`.
pub struct ActionValue<T>(pub T);

impl<T> ActionValue<T> {
    #[inline(always)]
    pub fn in_untyped_rule(self)
    where
        (): NoValue<T>,
    {
    }
}
