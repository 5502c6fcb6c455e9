//! A value that is worked out when it is first read, through a shared reference.

#[cfg(target_has_atomic = "ptr")]
use once_cell::race::OnceBox as Once;

// Without atomics there are no threads to share a tree between.
#[cfg(not(target_has_atomic = "ptr"))]
type Once<T> = core::cell::OnceCell<alloc::boxed::Box<T>>;

#[derive(Clone)]
pub(crate) struct Lazy<T>(Once<T>);

impl<T> Lazy<T> {
    #[inline(always)]
    pub(crate) fn get_or(&self, make: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| make().into())
    }
}

impl<T> Default for Lazy<T> {
    fn default() -> Self {
        Self(Once::new())
    }
}
