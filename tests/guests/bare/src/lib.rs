//! A `no_std` host. Its panic handler would clash with that of `std`, if anything brought `std` in.

#![no_std]

use lr_runtime::{ParseError, grammar};

grammar! {
    parser Sum;
    %skip " ";
    %skip "/*" => lex::nested("/*", "*/");
    pub sum: u32 = terms:sep1<number, "+"> { terms.iter().sum() };
    number: u32 = digits:r"[0-9]+" { digits.parse()? };
}

pub fn sum(text: &str) -> Result<u32, ParseError> {
    Sum::sum().parse(text)
}

pub fn count_errors(text: &str) -> usize {
    Sum::sum().parse_recovering(text).errors.len() + Sum::sum().tree(text).errors().len()
}

#[panic_handler]
fn halt(_: &core::panic::PanicInfo<'_>) -> ! {
    loop {
        core::hint::spin_loop();
    }
}
