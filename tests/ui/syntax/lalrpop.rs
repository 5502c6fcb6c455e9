lr_runtime::grammar! {
    use std::str::FromStr;
    grammar;
    pub Sum: i32 = { <l:Sum> "+" <r:Term> => l + r, Term };
    Term: i32 = "(" <e:Sum> ")" | "1" => 1 | @L "2" | "3", "4";
}

fn main() {}
