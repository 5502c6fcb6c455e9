//! Makes syntax errors by deleting, inserting and replacing tokens.

use harness::random::Random;

use crate::corpus::File;
use crate::lua::{self, Lua};

#[derive(Clone, Copy)]
pub enum Slip {
    One,
    TwoAdjacent,
    TwoApart,
}

impl Slip {
    pub const ALL: [Self; 3] = [Self::One, Self::TwoAdjacent, Self::TwoApart];

    pub fn name(self) -> &'static str {
        match self {
            Self::One => "one token",
            Self::TwoAdjacent => "two adjacent tokens",
            Self::TwoApart => "two tokens anywhere",
        }
    }

    /// A random file with such a slip. Slips that leave it right are drawn again.
    pub fn in_one_of(self, files: &[File], random: &mut Random) -> String {
        loop {
            let file = random.pick(files);
            let first = random.below(file.tokens.len() - 1);
            let places = match self {
                Self::One => vec![first],
                Self::TwoAdjacent => vec![first + 1, first],
                Self::TwoApart => {
                    let other =
                        (first + 1 + random.below(file.tokens.len() - 1)) % file.tokens.len();
                    vec![first.max(other), first.min(other)]
                }
            };
            let mut text = file.text.clone();
            // Last first, so that the spans stay true.
            for place in places {
                let span = file.tokens[place].clone();
                // Drawn from the file, so that each token is as likely as it is common.
                let stranger = &file.text[random.pick(&file.tokens).clone()];
                let edited = match random.below(3) {
                    0 => " ".to_owned(),
                    1 => format!(" {stranger} {} ", &file.text[span.clone()]),
                    _ => format!(" {stranger} "),
                };
                text.replace_range(span, &edited);
            }
            if lua::tokens(&text).is_some() && Lua::chunk().parse(&text).is_err() {
                return text;
            }
        }
    }
}
