//! Generated sentences of large grammars, as ready tokens, beside Bison's C parser.

use grammars::sentences::Sentences;
use harness::{Race, Table};

const TOKENS: usize = 200_000;

type Token = (u32, u32);
type Ours = fn(&[Token]) -> Option<u32>;
type Bison = unsafe extern "C" fn(*const [u32; 2], usize) -> u32;

macro_rules! real {
    ($name:ident) => {
        #[allow(
            deprecated,
            clippy::identity_op,
            reason = "the grammar is generated, with idle precedence"
        )]
        mod $name {
            include!(concat!(env!("OUT_DIR"), "/", stringify!($name), ".rs"));

            pub fn parse(tokens: &[super::Token]) -> Option<u32> {
                Real::start().parse_tokens(tokens.iter().copied()).ok()
            }
        }
    };
}
real!(java);
real!(sql);

unsafe extern "C" {
    fn java_run(tokens: *const [u32; 2], count: usize) -> u32;
    fn sql_run(tokens: *const [u32; 2], count: usize) -> u32;
}

pub fn run() {
    let mut table = Table::new("Generated sentences as ready tokens, millions of tokens a second");
    let works: [(&str, Ours, Bison); 2] = [
        ("java.y", java::parse, java_run),
        ("sql.y", sql::parse, sql_run),
    ];
    for (name, ours, bison) in works {
        let (grammar, mut tokens) = (grammars::read(name), 0);
        // Precedence makes some sentences of the grammar errors, and short ones would time the set-up.
        let sentences = Sentences::new(&grammar, 1)
            .filter(|sentence| sentence.len() >= 20 && ours(sentence).is_some());
        let sentences: Vec<_> = sentences
            .take_while(|sentence| {
                let more = tokens < TOKENS;
                tokens += if more { sentence.len() } else { 0 };
                more
            })
            .collect();
        let for_c: Vec<Vec<[u32; 2]>> = sentences
            .iter()
            .map(|tokens| tokens.iter().map(|&token| token.into()).collect())
            .collect();
        // SAFETY: it reads `count` pairs, and no more.
        let bison = |tokens: &Vec<[u32; 2]>| Some(unsafe { bison(tokens.as_ptr(), tokens.len()) });
        let results = Race::new()
            .enter(
                "lr",
                || sentences.iter().map(|tokens| ours(tokens)).collect(),
                Vec::clone,
            )
            .enter("Bison", || for_c.iter().map(bison).collect(), Vec::clone)
            .run();
        let rates = results.names().zip(results.rates(tokens));
        table.row(
            [("grammar", name.to_owned())]
                .into_iter()
                .chain(rates)
                .chain([("lr ÷ Bison", results.lead_over(|_| true))]),
        );
    }
}
