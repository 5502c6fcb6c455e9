//! Twelve levels of operators, as a ladder of rules and by `%left`, with and without recovery.

use harness::random::Random;
use harness::{Race, Table};
use lr_runtime::grammar;

const OPERANDS: usize = 200_000;
const OPERATORS: [&str; 12] = [
    "||", "&&", "|", "^", "&", "==", "<", "<<", "+", "-", "*", "%",
];

grammar! {
    parser Ladder;
    %skip " ";
    %token NUMBER = r"[0-9]+";
    pub e1: u64 = a:e1 "||" b:e2 { a.max(b) } | e2;
    e2: u64 = a:e2 "&&" b:e3 { a.min(b) } | e3;
    e3: u64 = a:e3 "|" b:e4 { a | b } | e4;
    e4: u64 = a:e4 "^" b:e5 { a ^ b } | e5;
    e5: u64 = a:e5 "&" b:e6 { a & b } | e6;
    e6: u64 = a:e6 "==" b:e7 { u64::from(a == b) } | e7;
    e7: u64 = a:e7 "<" b:e8 { u64::from(a < b) } | e8;
    e8: u64 = a:e8 "<<" b:e9 { a << (b & 7) } | e9;
    e9: u64 = a:e9 "+" b:e10 { a.wrapping_add(b) } | e10;
    e10: u64 = a:e10 "-" b:e11 { a.wrapping_sub(b) } | e11;
    e11: u64 = a:e11 "*" b:e12 { a.wrapping_mul(b) } | e12;
    e12: u64 = a:e12 "%" b:atom { a.rotate_left(b as u32) } | atom;
    atom: u64 = "(" e1 ")" | n:NUMBER { n.len() as u64 };
}

grammar! {
    parser Levels;
    %skip " ";
    %token NUMBER = r"[0-9]+";
    %left "||";
    %left "&&";
    %left "|";
    %left "^";
    %left "&";
    %left "==";
    %left "<";
    %left "<<";
    %left "+";
    %left "-";
    %left "*";
    %left "%";
    pub e: u64 =
        | a:e "||" b:e { a.max(b) }
        | a:e "&&" b:e { a.min(b) }
        | a:e "|" b:e { a | b }
        | a:e "^" b:e { a ^ b }
        | a:e "&" b:e { a & b }
        | a:e "==" b:e { u64::from(a == b) }
        | a:e "<" b:e { u64::from(a < b) }
        | a:e "<<" b:e { a << (b & 7) }
        | a:e "+" b:e { a.wrapping_add(b) }
        | a:e "-" b:e { a.wrapping_sub(b) }
        | a:e "*" b:e { a.wrapping_mul(b) }
        | a:e "%" b:e { a.rotate_left(b as u32) }
        | "(" e ")"
        | n:NUMBER { n.len() as u64 }
        ;
}

fn generate(random: &mut Random) -> String {
    let (mut text, mut open) = (String::new(), 0);
    for _ in 0..OPERANDS {
        while random.one_in(6) {
            text += "(";
            open += 1;
        }
        text += &random.below(1000).to_string();
        while open > 0 && random.one_in(4) {
            text += ")";
            open -= 1;
        }
        text += &format!(" {} ", random.pick(&OPERATORS));
    }
    text + "1" + &")".repeat(open)
}

pub fn run() {
    let text = &generate(&mut Random::new(1));
    let digest = |value: &Option<u64>| value.expect("an expression");
    let results = Race::new()
        .enter("%left", || Levels::e().parse(text).ok(), digest)
        .enter("ladder", || Ladder::e1().parse(text).ok(), digest)
        .enter(
            "%left, recovering",
            || Levels::e().parse_recovering(text).value,
            digest,
        )
        .enter(
            "ladder, recovering",
            || Ladder::e1().parse_recovering(text).value,
            digest,
        )
        .run();
    let costs = [
        ("cost of the ladder", results.ratio("ladder", "%left")),
        (
            "of recovering, %left",
            results.ratio("%left, recovering", "%left"),
        ),
        (
            "of recovering, ladder",
            results.ratio("ladder, recovering", "ladder"),
        ),
    ];
    Table::new("Twelve levels of operators, MB/s")
        .row(results.names().zip(results.rates(text.len())).chain(costs));
}
