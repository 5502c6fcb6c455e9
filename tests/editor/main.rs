//! What a real rust-analyzer answers inside `grammar!`. The server takes seconds to start, so there
//! is one test, which lists every wrong answer.

mod server;

use server::{CURSOR, Server};

const FILE: &str = r##"
pub struct Point { pub across: u8, pub down: u8 }
pub enum Tok<'a> { Word(&'a str), Comma }
fn line_end(_: &str, rest: &str) -> Option<usize> { rest.find('\n') }

lr_runtime::grammar! {
    pub parser Plot(visits: &mut Vec<u8>);

    %skip "#" => line_end;
    /// Some digits.
    %token DIGITS = r"[0-9]+";
    %token PLUS = "+";
    %left PLUS;
    %precedence MINUS;
    %hint number DIGITS => "put a sign between them";

    /// A whole drawing.
    pub drawing: Vec<Point> = sep<point, ";"> | "[" drawing "]";

    /// Two numbers.
    point: Point = (across, down):pair<number> { visits.push(across); Point { across, down } };
    pair<X>: (X, X) = "(" first:X "," second:X ")" { (first, second) };
    number: u8 =
        | left:number PLUS right:number { left + right }
        | "-" negated:number %prec MINUS { negated }
        | "!" bad:number { report_at!(span!(), "odd"); fail_at!(span!(bad), format!("{visits:?}")) }
        | %recover { visits.len() as u8 }
        | text:DIGITS { visits.push(span!(text).start as u8); text.parse()? }
        | "x" of:point { of.across }
        ;
}

pub fn count(text: &str) -> usize {
    lr_runtime::grammar! {
        parser Words;
        %extern Tok<'input> {
            /// Letters.
            WORD: &'input str = Tok::Word(letters) => letters,
            "," = Tok::Comma,
        }
        #[cfg(unix)]
        r#type: usize = word:WORD { word.len() };
        pub lengths: Vec<usize> = sep<r#type, ",">;
    }
    let mut seen = Vec::new();
    let parser = Plot::drawing(&mut seen);
    let points = parser.parse(text).unwrap();
    let sizes = Words::lengths().parse_tokens([Tok::Comma]).unwrap();
    points.len() + sizes.len()
}
"##;

/// Ways in which a grammar is wrong while it is being typed.
const FAULTS: [(&str, &str); 7] = [
    (r#""[" drawing"#, r#""[" undefined"#),
    ("(first, second) };", "(first, second) }"),
    (r#"| "-" negated"#, r#"| "*" half: | "-" negated"#),
    (r#""x" of:point {"#, r#""x" of:point other: {"#),
    ("{ of.across }", "{ of.across } next"),
    ("    number: u8 =", "    unfinished\n    number: u8 ="),
    ("%left PLUS;", ""),
];

struct Trial {
    server: Server,
    failures: Vec<String>,
}

/// `text` with `new` in place of the first `old`.
#[track_caller]
fn changed(text: &str, old: &str, new: &str) -> String {
    assert!(text.contains(old), "no {old:?}");
    text.replacen(old, new, 1)
}

/// `text` with the cursor where `marked` has it.
fn at(text: &str, marked: &str) -> String {
    changed(text, &marked.replace(CURSOR, ""), marked)
}

/// The offset of each whole `word`.
fn occurrences(word: &str) -> Vec<usize> {
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole = |&start: &usize| {
        let line = FILE[..start].rsplit('\n').next().unwrap();
        !FILE[..start].ends_with(is_letter)
            && !FILE[start + word.len()..].starts_with(is_letter)
            && !line.contains("///")
    };
    FILE.match_indices(word)
        .map(|it| it.0)
        .filter(is_whole)
        .collect()
}

impl Trial {
    fn check(&mut self, is_right: bool, text: &str, answer: impl std::fmt::Debug) {
        let line = text.lines().find(|line| line.contains(CURSOR));
        let answer = format!("{answer:?}");
        if !is_right || answer.to_lowercase().contains("__lr") {
            let line = line.unwrap_or_default().trim();
            self.failures.push(format!("{line}\n    {answer:.1500}"));
        }
    }

    fn hover(&mut self, text: &str, parts: &[&str]) {
        let hover = self.server.edit(text).hover();
        self.check(parts.iter().all(|it| hover.contains(it)), text, &hover);
    }

    fn completes(&mut self, text: &str, wanted: &[&str]) -> Vec<String> {
        let items = self.server.edit(text).completions();
        let name = |label: &str| label.split(['(', '!']).next().unwrap().to_owned();
        let names: Vec<_> = items.iter().map(|(label, _)| name(label)).collect();
        let has_all = wanted.iter().all(|it| names.iter().any(|name| name == it));
        self.check(has_all, text, &items);
        names
    }

    /// From each occurrence of `word`, of which the one at `definition` defines it.
    fn navigates(&mut self, word: &str, definition: usize) {
        let all = occurrences(word);
        let mut renamed = FILE.to_owned();
        for &start in all.iter().rev() {
            renamed.replace_range(start..start + word.len(), "renamed");
        }
        for &start in &all {
            let text = format!("{}{CURSOR}{}", &FILE[..=start], &FILE[start + 1..]);
            let found = self.server.edit(&text).definitions();
            self.check(found == [all[definition]], &text, ("definitions", found));
            let mut found = self.server.references();
            found.dedup();
            self.check(found == all, &text, ("references", found, &all));
            let found = self.server.rename("renamed");
            self.check(found.as_ref() == Ok(&renamed), &text, ("rename", found));
        }
    }

    fn navigation(&mut self) {
        for (word, definition) in [
            ("point", 1),
            ("number", 2),
            ("pair", 1),
            ("drawing", 0),
            ("lengths", 0),
            ("r#type", 0),
            ("DIGITS", 0),
            ("PLUS", 0),
            ("WORD", 0),
            ("MINUS", 0),
            ("X", 0),
            ("visits", 0),
            ("negated", 0),
            ("bad", 0),
            ("Point", 0),
            ("line_end", 0),
        ] {
            self.navigates(word, definition);
        }
    }

    fn hovers(&mut self) {
        for (marked, parts) in [
            ("of:po⎸int", &["point: Point", "Two numbers."][..]),
            ("po⎸int: Point", &["point: Point", "Two numbers."]),
            ("pa⎸ir<number>", &["pair: (X, X)"]),
            (r#""[" dra⎸wing"#, &["Vec<Point>", "A whole drawing."]),
            ("Plot::dra⎸wing", &["Vec<Point>", "visits: &mut Vec<u8>"]),
            ("text:DIG⎸ITS", &["str", "Some digits."]),
            ("word:WO⎸RD", &["str", "Letters."]),
            ("se⎸p<point", &["separator"]),
            ("{ le⎸ft + right", &["left: u8"]),
            ("te⎸xt.parse", &["text: &", "str"]),
            ("vis⎸its.push", &["&mut Vec<u8>"]),
            ("sp⎸an!(text)", &["range of bytes"]),
            ("let par⎸ser", &["Parser<"]),
            ("let poi⎸nts", &["Vec<Point>"]),
            ("let si⎸zes", &["Vec<usize>"]),
            ("pub parser Pl⎸ot", &["struct Plot"]),
        ] {
            self.hover(&at(FILE, marked), parts);
        }
    }

    fn completions(&mut self) {
        let symbols = [
            "DIGITS",
            "MINUS",
            "PLUS",
            "drawing",
            "error",
            "number",
            "pair",
            "point",
            "sep",
            "sep1",
            "sep_trailing",
        ];
        for (old, new) in [
            (r#""x" of:point"#, r#""x" of:po⎸"#),
            (r#""x" of:point"#, r#""x" of: ⎸"#),
            (r#""x" of:point"#, r#""x" ⎸ of:point"#),
            (r#""[" drawing"#, r#""[" drawing⎸"#),
            ("sep<point", "sep<⎸"),
            ("%left PLUS", "%left PLUS ⎸"),
            ("        ;\n", "        | ⎸\n"),
        ] {
            let text = changed(FILE, old, new);
            let names = self.completes(&text, &symbols);
            self.check(names == symbols, &text, names);
        }
        for (old, new, wanted) in [
            (
                "{ negated }",
                "{ ⎸ }",
                &["negated", "visits", "Point", "span"][..],
            ),
            ("{ negated }", "{ visits⎸ }", &["negated", "visits"]),
            ("{ word.len() }", "{ w⎸ }", &["word"]),
            ("point: Point", "point: Po⎸", &["Point"]),
            ("=> line_end", "=> li⎸", &["line_end", "lex"]),
            ("Tok::Comma,", "Tok::⎸,", &["Comma", "Word"]),
            ("=> letters", "=> le⎸", &["letters"]),
            ("Plot::drawing", "Plot::⎸", &["drawing"]),
            ("parser.parse(text)", "parser.⎸", &["parse"]),
            ("points.len()", "⎸", &["points", "Plot"]),
        ] {
            self.completes(&changed(FILE, old, new), wanted);
        }
    }

    fn while_broken(&mut self) {
        for (old, new) in FAULTS {
            let text = changed(FILE, old, new);
            self.hover(&at(&text, "{ o⎸f.across"), &["of: Point"]);
            self.hover(&at(&text, "right:num⎸ber"), &["number: u8"]);
            self.completes(
                &changed(&text, "{ of.across", "{ of.⎸"),
                &["across", "down"],
            );
            self.completes(
                &changed(&text, "text:DIGITS", "text:D⎸"),
                &["DIGITS", "number"],
            );
        }
    }

    fn diagnostics(&mut self) {
        let found = self.server.edit(FILE).diagnostics();
        self.check(found.is_empty(), FILE, found);
        let text = changed(FILE, "of:point", "of:⎸piont");
        let found = self.server.edit(&text).diagnostics();
        let is_right = matches!(&found[..], [(start, message)]
            if Some(*start) == text.find(CURSOR) && message.contains("did you mean `point`?"));
        self.check(is_right, &text, found);
    }
}

#[test]
fn rust_analyzer_understands_a_grammar() {
    let Some(server) = Server::start(FILE) else {
        return;
    };
    let failures = Vec::new();
    let mut trial = Trial { server, failures };
    trial.navigation();
    trial.hovers();
    trial.completions();
    trial.while_broken();
    trial.diagnostics();
    assert!(trial.failures.is_empty(), "{}", trial.failures.join("\n"));
}
