//! Counts lookups in the tables, so that tests can show time to be linear without a clock. Only an
//! unoptimised build with the internal feature `count-steps` counts.

#[cfg(all(feature = "count-steps", debug_assertions))]
extern crate std;

#[cfg(all(feature = "count-steps", debug_assertions))]
std::thread_local!(pub static STEPS: core::cell::Cell<usize> = const { core::cell::Cell::new(0) });

#[inline(always)]
pub(crate) fn count() {
    #[cfg(all(feature = "count-steps", debug_assertions))]
    STEPS.with(|steps| steps.set(steps.get() + 1));
}
