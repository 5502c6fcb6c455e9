//! Compile errors and warnings, as a user sees them. After changing a message, run these with
//! `TRYBUILD=overwrite` and read the difference.

#[test]
fn messages() {
    // `UI=lexer` runs only the cases in that folder.
    let folder = std::env::var("UI").unwrap_or_else(|_| "*".to_owned());
    trybuild::TestCases::new().compile_fail(format!("tests/ui/{folder}/*.rs"));
}
