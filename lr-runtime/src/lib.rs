//! An LR parser generator in a macro.

#![no_std]
