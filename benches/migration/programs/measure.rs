//! `measure print|parse|lex FILE…`, for any crate and either generator.

use std::fmt::Debug;
use std::hint::black_box;

/// The work is repeated until so many bytes have been read.
const BYTES: usize = 20_000_000;

pub fn main<T: Debug, E>(parse: impl Fn(&str) -> Result<T, E>, lex: impl Fn(&str) -> usize) {
    let mut arguments = std::env::args().skip(1);
    let work = arguments.next().expect("the name of a work");
    let read = |path| std::fs::read_to_string(path).expect("a file in UTF-8");
    let texts: Vec<String> = arguments.map(read).collect();
    if work == "print" {
        return texts
            .iter()
            .for_each(|text| println!("{:?}", parse(text).ok()));
    }
    let mut bytes = 0;
    for text in texts.iter().cycle() {
        match &*work {
            "parse" => drop(black_box(parse(text))),
            _ => drop(black_box(lex(text))),
        }
        bytes += text.len();
        if bytes >= BYTES {
            break;
        }
    }
    println!("{bytes}");
}
