//! Shows that work is linear by counting the runtime's lookups in its tables, with no clock.

/// Runs `work` at `size` and at ten times that, and fails if the steps grow much more than tenfold.
/// An optimised build counts nothing, so it only runs the work.
#[track_caller]
pub fn assert_linear(size: usize, mut work: impl FnMut(usize)) {
    let [small, large] = [size, 10 * size].map(|size| count(|| work(size)));
    assert!(
        !cfg!(debug_assertions) || (small >= size && large <= 12 * small),
        "{small} steps at size {size}, and {large} at ten times that"
    );
}

#[cfg(debug_assertions)]
fn count(work: impl FnOnce()) -> usize {
    lr_runtime::__private::STEPS.set(0);
    work();
    lr_runtime::__private::STEPS.get()
}

#[cfg(not(debug_assertions))]
fn count(work: impl FnOnce()) -> usize {
    work();
    0
}
