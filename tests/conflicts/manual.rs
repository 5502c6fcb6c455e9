//! The manual's messages are the real ones.

use lr_core::explain::Effort;

use crate::support::Explained;

#[test]
fn each_grammar_gives_the_message_under_it() {
    let page = include_str!("../../docs/conflicts.md").replace("\r\n", "\n");
    let blocks: Vec<_> = page.split("```").skip(1).step_by(2).collect();
    let mut checked = 0;
    for pair in blocks.windows(2) {
        if let Some(message) = pair[1].strip_prefix("text\n") {
            let grammar = pair[0]
                .strip_prefix("lr\n")
                .expect("a message follows its grammar");
            assert_eq!(Explained::with(grammar, Effort::Compile).message(), message);
            checked += 1;
        }
    }
    assert!(checked >= 6);
}
