//! The LR methods: their tables, and parsing on lr-runtime's driver.

pub mod driver;
mod replay;
pub mod table;
