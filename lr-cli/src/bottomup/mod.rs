//! The LR methods: their tables, and parsing on lr-runtime's driver.

pub mod driver;
mod recognize;
mod replay;
pub mod table;
