//! `lr fmt`. What it must keep is judged by proc-macro2's lexer.

use std::fs;

use lr_tests::random::Random;
use proc_macro2::{Spacing, TokenStream, TokenTree};

use crate::support::{Folder, Run};

fn formatted(text: &str) -> String {
    let folder = Folder::new();
    let once = folder.lr_with_stdin(&["fmt", "-"], text).exits(0).stdout;
    let twice = folder.lr_with_stdin(&["fmt", "-"], &once).exits(0).stdout;
    assert_eq!(once, twice);
    once
}

#[test]
fn a_messy_block_takes_the_style_of_the_examples() {
    let messy = r#"fn  outside( ) { }
mod m {
    lr_runtime::grammar! {   /// Sums.
pub   parser  Sums < T > ( seen : & mut Vec < T > );


  % left "+""-" ; // Loosest.
%token N="n"  ;
%extern Tok{A:Map<u8,u8> =Tok::A(a@1..=9)=>a,"+"=Tok::Plus}
#[inline] pub e:u8=l : e "+" r : e{l+r}
   // Brackets.
| "(" e ")"|xs : sep < ( N  "!" ? ) , "," > %prec "-" {let n=xs.len();
n as u8};
one=| "a" | "b"; two=
"a"|"b"; three:u8="a"{count();3};
}
}"#;
    let tidy = r#"fn  outside( ) { }
mod m {
    lr_runtime::grammar! {
        /// Sums.
        pub parser Sums<T>(seen: &mut Vec<T>);

        %left "+" "-"; // Loosest.
        %token N = "n";
        %extern Tok {
            A: Map<u8, u8> = Tok::A(a@1..=9) => a,
            "+" = Tok::Plus
        }

        #[inline]
        pub e: u8 =
            | l:e "+" r:e { l + r }
            // Brackets.
            | "(" e ")"
            | xs:sep<(N "!"?), ","> %prec "-" {
                let n = xs.len();
                n as u8
            }
            ;

        one =
            | "a"
            | "b"
            ;

        two = "a" | "b";
        three: u8 = "a" { count(); 3 };
    }
}"#;
    assert_eq!(formatted(messy), tidy);
}

#[test]
fn long_lines_are_broken_and_rustfmt_toml_is_obeyed() {
    let folder = Folder::with("rustfmt.toml", "max_width = 44\ntab_spaces = 2\n");
    folder.write(
        "g.lr",
        r#"parser Long<T>(first: &mut Map<u8, T>, second: &T) where T: Copy;
%left "aaaaaaaaaa" "bbbbbbbbbb" "cccccccccc" "dddddddddd";
pub s: u8 = "aaaaaaaaaa" "bbbbbbbbbb" "cccccccccc" "dddddddddd" { first.insert(1, *second); first.len() as u8 };
t: u8 = "a" { 1 } | "bb" { 2 } | "ccccccccc" { 3 };"#,
    );
    folder.lr(&["fmt", "g.lr"]).exits(0);
    let tidy = r#"parser Long<T>(
  first: &mut Map<u8, T>,
  second: &T
) where T: Copy;
%left "aaaaaaaaaa" "bbbbbbbbbb" "cccccccccc"
  "dddddddddd";

pub s: u8 =
  "aaaaaaaaaa" "bbbbbbbbbb" "cccccccccc"
    "dddddddddd"
  {
    first.insert(1, *second);
    first.len() as u8
  };

t: u8 =
  | "a"           { 1 }
  | "bb"          { 2 }
  | "ccccccccc"   { 3 }
  ;
"#;
    assert_eq!(folder.read("g.lr"), tidy);
    folder.lr(&["fmt", "--check", "g.lr"]).exits(0);
}

#[test]
fn check_names_the_files_and_changes_none() {
    let folder = Folder::with("tidy.lr", "pub s = \"a\";\n");
    fs::create_dir_all(folder.path("src/target")).unwrap();
    let messy = "grammar! {\n    parser P;\n    pub s=\"a\";\n}\n";
    for name in ["src/a.rs", "src/target/b.rs", "src/c.txt"] {
        folder.write(name, messy);
    }
    let run = folder.lr(&["fmt", "--check", "tidy.lr", "src"]).exits(1);
    assert_eq!(run.stdout.replace('\\', "/"), "src/a.rs:3: not formatted\n");
    folder.lr(&["fmt", "src/a.rs", "-o", "out.rs"]).exits(0);
    assert_eq!(folder.read("src/a.rs"), messy);
    folder.lr(&["fmt", "."]).exits(0);
    assert_eq!(folder.read("src/a.rs"), messy.replace('=', " = "));
    assert_eq!(folder.read("out.rs"), folder.read("src/a.rs"));
    assert_eq!(folder.read("src/target/b.rs"), messy);
}

#[test]
fn a_file_with_an_error_stays_as_it_was_and_the_rest_are_formatted() {
    let files = [
        ("a.lr", "pub s=\"a\"\nt=\"b\";"),
        ("b.lr", "pub s=\"a\" {1}\n| \"b\" { let = };"),
        ("c.rs", "grammar! { pub s=\"a\"; } fn f() { \" }"),
        ("d.y", "%%\ns:'a';"),
    ];
    let folder = Folder::with("e.lr", "pub s=\"a\";");
    files
        .iter()
        .for_each(|(name, text)| folder.write(name, text));
    (folder.lr(&["fmt", "a.lr", "b.lr", "c.rs", "d.y", "none.rs", "e.lr"]))
        .exits(2)
        .says("missing `;`")
        .says("rustfmt cannot read this action\n --> b.lr:2:7")
        .says("c.rs:1:34")
        .says("takes .rs and .lr files")
        .says("cannot read none.rs");
    for (name, text) in files {
        assert_eq!(folder.read(name), text);
    }
    assert_eq!(folder.read("e.lr"), "pub s = \"a\";\n");
    let run = folder.lr_with_stdin(&["fmt", "-"], files[0].1).exits(2);
    assert_eq!(run.stdout, "");
}

#[test]
fn what_is_not_ours_is_left_alone() {
    for text in [
        "fn  main( ) { let grammar = \"grammar! { a=b; }\"; }",
        "impl<T>  A for B { const X: u8 = 1; }",
        "#[rustfmt::skip]\nlr_runtime::grammar! { pub s=\"a\"; }",
        "macro_rules! m { ($name:ident) => { grammar! { parser $name; pub s=\"a\"; } } }",
        "",
    ] {
        assert_eq!(formatted(text), text);
    }
}

#[test]
fn a_file_is_saved_as_it_was_found() {
    let messy = "// é \ngrammar! {\npub s=\"a\" // é\n{ \"x\n y\" };\n}\n";
    let tidy = "// é \ngrammar! {\n    pub s =\n        \"a\" // é\n        {\n            \"x\n y\"\n        };\n}\n";
    let ways: [fn(&str) -> Vec<u8>; 5] = [
        |text| text.replace('\n', "\r\n").into(),
        |text| format!("\u{feff}{text}").into(),
        |text| text.chars().map(|it| it as u8).collect(),
        |text| {
            let text = format!("\u{feff}{}", text.replace('\n', "\r\n"));
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        },
        |text| format!("//\r\n{text}//\r\n").into(),
    ];
    for save in ways {
        let folder = Folder::with("g.rs", save(messy));
        folder.lr(&["fmt", "g.rs"]).exits(0);
        let bytes = fs::read(folder.path("g.rs")).unwrap();
        assert_eq!(bytes, save(tidy), "{}", String::from_utf8_lossy(&bytes));
    }
}

#[test]
fn without_rustfmt_actions_move_but_do_not_change() {
    let folder = Folder::with("g.lr", "pub s=|\"a\" {\n  f( 1 )\n};");
    let mut command = folder.command(&["fmt", "g.lr"]);
    let run = Run::from(command.env("RUSTFMT", "none").output().unwrap());
    run.exits(0).says("rustfmt did not run");
    let tidy = "pub s =\n    | \"a\" {\n      f( 1 )\n    }\n    ;\n";
    assert_eq!(folder.read("g.lr"), tidy);
}

#[test]
fn convert_prints_what_fmt_would() {
    let long = ["a_long_name_for_a_token"; 9].join(" ");
    let folder = Folder::with("g.bnf", format!("S -> {long} | S b"));
    folder.write("g.lr", "pub s:u8=\"a\"{1+1}|\"b\"{2};");
    for from in ["g.bnf", "g.lr"] {
        (folder.lr(&["convert", from, "--to", "rust", "-o", "g.rs"])).exits(0);
        folder.lr(&["fmt", "--check", "g.rs"]).exits(0);
    }
}

/// Items with a space wherever white space or a comment may stand. `~` is a space that must stay.
const ITEMS: [&str; 12] = [
    r#"% token NAME "name" = r"[a-z]+" push main ;"#,
    r#"% skip "/*" => lex :: nested ( "/*" , "*/" ) ;"#,
    r#"% skip r"a" => | a , b | { f ( a , b ) } ;"#,
    r#"# [ allow ( unused ) ] % token TEXT = r"(?x)~a⏎~~~b" ;"#,
    r#"% left "+" "-" '*' A_LONG_NAME_FOR_A_LEVEL ANOTHER_LONG_NAME_FOR_A_LEVEL "aaaaaaaaaaaaaaaaaaaaaaa" "b" ;"#,
    r#"% mode m { % token A = "a" pop ; % skip "~" ; }"#,
    r#"% mode empty { }"#,
    r#"% extern Tok < 'a > { A "a" : Map < u8 , u8 > = T :: A ( x @ 1 ..= 9 ) if x >= 2 && x != 3 => x << 1 , "+" = T :: P , }"#,
    r#"pub rule : Box < dyn Iterator < Item = & 'a u8 > > = ALTERNATIVES ;"#,
    r#"# [ inline ] pair < A , B > : fn ( A ) -> B = | ALTERNATIVES ;"#,
    r#"///~Doc.~~⏎ pub ( crate ) r#type = ALTERNATIVES ;"#,
    r#"a = ALTERNATIVES ;"#,
];
const SYMBOLS: [&str; 7] = [
    "a",
    r#""|""#,
    r#"mut xs : a * ?"#,
    r#"( a , & b ) : pair < a , ( "," | % empty ) >"#,
    r#"list : sep_trailing < a_rule_with_a_long_name , ";" >"#,
    r#"( a | | b + )"#,
    r#"x : r"\s""#,
];
const ENDINGS: [&str; 8] = [
    "",
    "% prec A",
    "{ }",
    "{ 1 }",
    "% shift { f ( ) ; g ( ) }",
    "{ if a { b ( ) ? } c }",
    r#"{ s ( ) ; "two⏎~~lines" }"#,
    "{ a_function_with_a_long_name ( its_first_argument ) + another_one ( 1 ) }",
];

fn pick<'a>(random: &mut Random, choices: &[&'a str]) -> &'a str {
    choices[random.below(choices.len())]
}

fn random_grammar(random: &mut Random) -> String {
    let mut items = ITEMS.to_vec();
    let mut plan =
        "pub parser P < 'a , T : A + ? Sized > ( first_of_the_params : & 'a mut Map < T , u8 > , \
                    second_of_the_params : & T ) where T : 'a ;"
            .to_owned();
    for _ in 0..8 {
        let alternative = |random: &mut Random| {
            let symbols: Vec<_> = (0..random.below(5))
                .map(|_| pick(random, &SYMBOLS))
                .collect();
            format!("{} {}", symbols.join(" "), pick(random, &ENDINGS))
        };
        let alternatives: Vec<_> = (0..=random.below(4)).map(|_| alternative(random)).collect();
        let item = items.swap_remove(random.below(items.len()));
        plan += &format!(
            " {}",
            item.replace("ALTERNATIVES", &alternatives.join(" | "))
        );
    }
    let (noise, mut text) = (random.below(4) * 8, String::new());
    let mut in_braces = 0;
    for (index, token) in plan.split_whitespace().enumerate() {
        in_braces += i32::from(token == "{") - i32::from(token == "}");
        text += &token.replace('~', " ").replace('⏎', "\n");
        text += &match random.below(100) {
            roll if roll >= noise => " ".to_owned(),
            // rustfmt moves a comment in the middle of an expression differently each time.
            roll if roll % 8 < 4 && (in_braces == 0 || matches!(token, "{" | ";")) => {
                let comments = [" // c#\n", "\n// c#\n", " /* c# */ ", "\n/* c# */ "];
                comments[roll % 4].replace('#', &index.to_string())
            }
            _ => pick(random, &["\n", "\n\n\n", "\t ", "\n      "]).to_owned(),
        };
    }
    text
}

/// The tokens as rustc has them, with each operator in one piece, and no `|` just after a `=`.
fn meaning(stream: TokenStream, tokens: &mut Vec<String>) {
    let mut is_joint = false;
    for tree in stream {
        let text = tree.to_string();
        let last = tokens.last().map_or("", String::as_str);
        let joined = format!("{last}{text}");
        match &tree {
            TokenTree::Group(group) => {
                tokens.push(format!("{:?}", group.delimiter()));
                meaning(group.stream(), tokens);
                tokens.push("end".to_owned());
            }
            _ if is_joint
                && ":: -> => >= != && << .. ..= ||"
                    .split(' ')
                    .any(|it| it == joined) =>
            {
                *tokens.last_mut().unwrap() = joined;
            }
            _ if joined == "=|" => tokens.push(String::new()),
            _ if last == "=" => tokens.extend([String::new(), text]),
            _ => tokens.push(text),
        }
        is_joint = matches!(&tree, TokenTree::Punct(it) if it.spacing() == Spacing::Joint);
    }
}

fn tokens_and_comments(text: &str) -> (Vec<String>, Vec<&str>) {
    let mut tokens = Vec::new();
    meaning(text.parse().unwrap(), &mut tokens);
    tokens.retain(|token| !token.is_empty());
    let is_comment = |word: &&str| {
        word.strip_prefix('c')
            .is_some_and(|it| it.parse::<u32>().is_ok())
    };
    (tokens, text.split_whitespace().filter(is_comment).collect())
}

#[test]
fn random_layouts_keep_tokens_and_comments_and_settle_at_once() {
    let mut random = Random::new(20);
    // Few go through rustfmt, which is slow to start.
    for (count, rustfmt) in [(16, "rustfmt"), (200, "none")] {
        let grammars: Vec<_> = (0..count).map(|_| random_grammar(&mut random)).collect();
        let folder = Folder::new();
        let name = |index| format!("{index}.lr");
        for (index, text) in grammars.iter().enumerate() {
            folder.write(&name(index), text);
        }
        let format_all = || {
            let output = folder
                .command(&["fmt", "."])
                .env("RUSTFMT", rustfmt)
                .output();
            Run::from(output.unwrap()).exits(0);
            (0..count)
                .map(|it| folder.read(&name(it)))
                .collect::<Vec<_>>()
        };
        let (once, twice) = (format_all(), format_all());
        for ((old, once), twice) in grammars.iter().zip(once).zip(twice) {
            let is_kept = tokens_and_comments(old) == tokens_and_comments(&once);
            assert!(is_kept, "{old}\n-- became --\n{once}");
            assert!(once == twice, "{once}\n-- then became --\n{twice}");
            let is_padded = |line: &str| line.ends_with([' ', '\t']) && !line.contains("///");
            assert!(rustfmt == "none" || !once.lines().any(is_padded), "{once}");
        }
    }
}
