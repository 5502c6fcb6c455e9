//! The procedural macro behind `lr_runtime::grammar!`.
