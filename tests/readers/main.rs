//! Reading the `grammar!` language and yacc files.

mod expansion;
mod faults;
mod included_builds;
mod includes;
mod language;
mod outline;
mod soup;
mod yacc;
