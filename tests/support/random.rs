//! A seeded generator, so that every property test repeats exactly.

pub use lr_runtime::__private::Random;
