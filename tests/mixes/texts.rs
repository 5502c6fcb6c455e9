//! Texts for a random grammar: its sentences, each followed by slips in it.

use lr_runtime::__private::{Generator, TreeConfig, Vocabulary};
use lr_tests::random::Random;

const SLIPS: &[&str] = &[
    "", "", " ", "\n", "\n  ", "\r\n", "\t", ";", "(", ")", "{", "}", "[", ",", ".", "+", ">>",
    ">", "a", " x ", "T", "1", "1.", "type ", "if ", " else ", "do ", ":", "^", "!", "`", "$",
    "\\", "~0", "~2", "#", "/*", "*/", "é",
];

pub fn draw(config: &TreeConfig, seed: u64) -> Vec<String> {
    let random = &mut Random::new(seed);
    let vocabulary = Vocabulary::Lexer(config.lexer);
    let mut generator = Generator::new(config.language, 0, config.limits, vocabulary, seed);
    let mut texts = Vec::new();
    for _ in 0..8 {
        let mut text = generator.next_random().unwrap_or_default();
        for _ in 0..4 {
            texts.push(text.clone());
            let mut range = || {
                let start = text.floor_char_boundary(random.below(text.len() + 1));
                let most = if random.one_in(8) { text.len() } else { 2 };
                start..text.floor_char_boundary(start + random.below(most + 1))
            };
            let (replaced, copied) = (range(), text[range()].to_owned());
            let slip = if random.one_in(5) {
                &*copied
            } else {
                *random.pick(SLIPS)
            };
            text.replace_range(replaced, slip);
        }
    }
    texts
}
