//! Draws a grammar: a list of statements around expressions, with each feature there or not.
//!
//! An alternative is drawn as its symbols with spaces between them. `$` marks one whose value is used,
//! and `·` stands for a space within one.

use std::fmt::Write;

use lr_core::grammar::Algorithm;
use lr_core::{actions, automaton};
use lr_tests::built;
use lr_tests::grammars::{RandomGrammar, Shape, Symbol};
use lr_tests::random::Random;

use crate::check::Facts;

/// Each feature, and in how many grammars one has it.
pub const FEATURES: [(&str, usize); 24] = [
    ("ladder", 2),
    ("precedence", 2),
    ("brackets", 2),
    ("dangling else", 4),
    ("empty rules", 3),
    ("random rules", 2),
    ("many keywords", 8),
    ("forks", 3),
    ("ambiguity", 8),
    ("error rules", 3),
    ("%recover", 3),
    ("%hint", 5),
    ("%end", 4),
    ("failing actions", 5),
    ("no spans", 5),
    ("comments", 3),
    ("%caseless", 8),
    ("%contextual", 3),
    ("%indent", 3),
    ("after", 4),
    ("look-ahead", 5),
    ("modes", 4),
    ("guard", 5),
    ("%hook", 5),
];

/// The first thing that is drawn from a seed.
pub fn features(random: &mut Random) -> Vec<&'static str> {
    let drawn = FEATURES.iter().filter(|it| random.one_in(it.1));
    drawn.map(|it| it.0).collect()
}

pub struct Mix {
    pub features: Vec<&'static str>,
    pub facts: Facts<'static>,
    /// `None` if the grammar has conflicts, so that only `glr` takes it.
    pub algorithm: Option<Algorithm>,
    /// The declarations of the built-in lexer.
    pub lexer: String,
    rules: String,
}

impl Mix {
    pub fn new(seed: u64) -> Self {
        let mut random = Random::new(seed);
        let features = features(&mut random);
        let mut draft = Draft {
            random,
            features,
            lexer: String::new(),
            rules: String::new(),
            kinds: 0,
        };
        let recovers_at_start = draft.file();
        draft.statements();
        draft.expressions();
        draft.lexer();
        let algorithm = match draft.random.below(6) {
            0 => Algorithm::Ielr,
            1 if !draft.has("many keywords") => Algorithm::Lr1,
            _ => Algorithm::Lalr,
        };
        let mut mix = Self {
            facts: Facts {
                grammar: "",
                has_spans: !draft.has("no spans"),
                recovers_at_start,
            },
            features: draft.features,
            algorithm: None,
            lexer: draft.lexer,
            rules: draft.rules,
        };
        mix.algorithm = mix.has_no_conflicts().then_some(algorithm);
        let text = mix.text(&mix.lexer, mix.algorithms()[0]);
        mix.facts.grammar = format!("// seed {seed}\n{text}").leak();
        mix
    }

    /// The algorithms that take this grammar.
    pub fn algorithms(&self) -> Vec<Algorithm> {
        self.algorithm.into_iter().chain([Algorithm::Glr]).collect()
    }

    /// Whether `glr` has the states of the first algorithm.
    pub fn is_glr_like_first(&self) -> bool {
        self.algorithm == Some(Algorithm::Lalr) && !self.features.contains(&"forks")
    }

    /// The grammar without a header, after the declarations of its `tokens`.
    pub fn text(&self, tokens: &str, algorithm: Algorithm) -> String {
        let mut text = format!("%algorithm {};\n{tokens}{}", algorithm.name(), self.rules);
        if self.features.contains(&"forks") {
            // As rules these two conflict, and written out they are nothing: the language is the same.
            let inline = if algorithm == Algorithm::Glr {
                ""
            } else {
                "#[inline] "
            };
            _ = writeln!(text, "{inline}loud = %empty;\n{inline}soft = %empty;");
        }
        text
    }

    fn has_no_conflicts(&self) -> bool {
        let grammar = built::grammar(&self.text(&self.lexer, Algorithm::Lalr));
        let automaton = automaton::build(&grammar, Algorithm::Lalr).unwrap();
        actions::resolve(&grammar, automaton).conflicts.is_empty()
    }
}

struct Draft {
    random: Random,
    features: Vec<&'static str>,
    lexer: String,
    rules: String,
    /// How many alternatives have an action.
    kinds: usize,
}

impl Draft {
    fn has(&self, feature: &str) -> bool {
        assert!(FEATURES.iter().any(|it| it.0 == feature), "{feature}");
        self.features.contains(&feature)
    }

    /// Those of `choices` whose feature the grammar has.
    fn of_features<'a>(&self, choices: &[(&str, &'a str)]) -> Vec<&'a str> {
        let chosen = choices.iter().filter(|it| self.has(it.0));
        chosen.map(|it| it.1).collect()
    }

    /// Says whether the start rule has a `%recover`.
    fn file(&mut self) -> bool {
        let lists: [&[&str]; 5] = [
            &["$statement*"],
            &["$statement+"],
            &["$statement"],
            &["$file $statement", "%empty"],
            &["$statement $file", "%empty"],
        ];
        let list = *self.random.pick(&lists);
        self.rule("pub file", list)
    }

    fn statements(&mut self) {
        let end = match (self.has("%indent"), self.has("%end")) {
            (true, true) => "(NEWLINE·|·END)",
            (true, false) => "NEWLINE",
            (false, true) => "(\";\"·|·END)",
            (false, false) => "\";\"",
        };
        let mut statements = vec!["$expr ¶"];
        statements.extend(self.of_features(&[
            ("brackets", r#""{" $statement* "}""#),
            ("dangling else", r#""if" $expr "then" $statement %shift"#),
            (
                "dangling else",
                r#""if" $expr "then" $statement "else" $statement"#,
            ),
            (
                "empty rules",
                r#"$flags "let" $NAME $default "mut"? nothing ¶"#,
            ),
            ("random rules", r#""@" $n0 ¶"#),
            ("many keywords", r#"keyword $expr? ¶"#),
            ("forks", r#""^" loud $expr "!" ¶"#),
            ("forks", r#""^" soft $expr "?" ¶"#),
            ("ambiguity", r#"$NAME "+" $NAME ¶ %dprec 1"#),
            ("ambiguity", r#""&" $expr $expr? ¶"#),
            ("error rules", "error ¶"),
            ("%contextual", r#""type" $NAME "=" $ty ¶"#),
            (
                "%indent",
                r#""do" $expr ":" NEWLINE INDENT $statement+ DEDENT"#,
            ),
        ]));
        let statements: Vec<_> = statements.iter().map(|it| it.replace('¶', end)).collect();
        self.rule("statement", &statements);

        if self.has("empty rules") {
            self.rule("flags", &["%empty", r#""pub""#, r#""pub" $flags "own""#]);
            self.rule("default", &["%empty", r#""=" $expr"#]);
            self.rules += "nothing = %empty;\n";
        }
        if self.has("%contextual") {
            self.rule("ty", &["$NAME", r#"$NAME "<" $ty ">""#]);
        }
        if self.has("many keywords") {
            let count = *self.random.pick(&[30, 130]);
            // Some look like names, and of those some differ only after many letters.
            let stem = *self.random.pick(&["k1", "k", "keyword", "longkeyword"]);
            let letter = |number: u8| char::from(b'a' + number % 26);
            let keyword = |n: u8| format!("\"{stem}{}{}\" \":\"", letter(n / 26), letter(n));
            let keywords: Vec<_> = (0..count).map(keyword).collect();
            _ = writeln!(self.rules, "keyword = {};", keywords.join(" | "));
        }
        if self.has("random rules") {
            self.random_rules();
        }
        let declarations = self.of_features(&[
            ("%end", "%end END;\n"),
            ("%hint", "%hint NAME NUMBER => \"no operator\";\n"),
        ]);
        self.rules.extend(declarations);
    }

    /// Rules of any shape. Most draws of them have conflicts, so most of those are drawn again.
    fn random_rules(&mut self) {
        let grammar = loop {
            let grammar = RandomGrammar::new(&mut self.random, Shape::default());
            let is_lalr = built::Built::new(&grammar.text())
                .table
                .conflicts
                .is_empty();
            if is_lalr || self.random.one_in(6) {
                break grammar;
            }
        };
        let written = |symbol: &Symbol| match symbol {
            Symbol::Letter(letter) => format!("\"{letter}\" "),
            Symbol::Rule(rule) => format!("$n{rule} "),
        };
        for rule in 0..grammar.nonterminals {
            let alternatives = grammar.productions_of(rule).map(|it| match &it.rhs[..] {
                [] => "%empty".to_owned(),
                symbols => symbols.iter().map(written).collect(),
            });
            self.rule(&format!("n{rule}"), &alternatives.collect::<Vec<_>>());
        }
    }

    fn expressions(&mut self) {
        let mut operators = vec!["+", "*", "==", ">>", "/", "|", "%"];
        operators.reverse();
        let mut rule = "expr".to_owned();
        if self.has("ladder") {
            for level in 0..2 + self.random.below(3) {
                let (next, operator) = (format!("level{level}"), operators.pop().unwrap());
                let operation = match self.random.below(5) {
                    0 => None,
                    1 => Some(format!("${next} {operator:?} ${rule}")),
                    2 => Some(format!("${next} {operator:?} ${next}")),
                    _ => Some(format!("${rule} {operator:?} ${next}")),
                };
                let alternatives: Vec<_> =
                    operation.into_iter().chain([format!("${next}")]).collect();
                self.rule(&rule, &alternatives);
                rule = next;
            }
        }
        let mut alternatives = vec!["$atom".to_owned()];
        if self.has("precedence") {
            while let Some(operator) = operators.pop() {
                let side = self.random.pick(&["left", "left", "right", "nonassoc"]);
                _ = writeln!(self.rules, "%{side} {operator:?};");
                alternatives.push(format!("${rule} {operator:?} ${rule}"));
            }
            self.rules += "%precedence \"-\";\n";
            alternatives.push(format!("\"-\" ${rule}"));
        }
        self.rule(&rule, &alternatives);
        self.atoms();
    }

    fn atoms(&mut self) {
        let mut atoms = vec!["$NAME", "$NUMBER", r#""(" $expr ")""#];
        atoms.extend(self.of_features(&[
            ("brackets", r#""[" $sep_trailing<expr,·","> "]""#),
            ("after", r#"$atom "." $FIELD"#),
            ("look-ahead", r#"CALL "(" $sep<expr,·","> ")""#),
            ("modes", "OPEN $part* CLOSE"),
            ("guard", "TYPE $NAME"),
            ("%hook", "$RAW"),
        ]));
        if self.has("error rules") && self.random.one_in(2) {
            atoms.push(r#""(" error ")""#);
        }
        self.rule("atom", &atoms);
        if self.has("modes") {
            self.rule("part", &["$TEXT", "HOLE $expr BACK"]);
        }
    }

    fn lexer(&mut self) {
        let mut lines = vec![
            r#"%skip r"\s+";"#,
            r#"%token NAME = r"[A-Za-z]+";"#,
            r#"%token NUMBER "number" = r"[0-9]+(\.[0-9]+)?";"#,
        ];
        lines.extend(self.of_features(&[
            ("comments", r##"%skip COMMENT = r"#[^\r\n]*";"##),
            ("comments", r#"%skip "/*" => lex::until("*/");"#),
            ("%caseless", "%caseless;"),
            ("%contextual", r#"%contextual "type";"#),
            ("%indent", r#"%indent NEWLINE INDENT DEDENT except "(" ")";"#),
            ("after", r#"%token FIELD = r"[a-z]+" after ".";"#),
            ("look-ahead", r#"%token CALL = r"[a-z]+(?=\()";"#),
            ("modes", r#"%token OPEN = "`" push string;"#),
            ("modes", r#"%token BACK = "\\" pop;"#),
            ("modes", r#"%mode string { %token TEXT = r"[^`$]+"; %token HOLE = "$" push main; %token CLOSE = "`" pop; }"#),
            ("guard", "%token TYPE = NAME if is_type;"),
            ("%hook", r#"%token RAW = r"~[0-9]";"#),
            ("%hook", "%hook bool on RAW => hook;"),
        ]));
        if self.has("%contextual") && self.rules.contains("\">>\"") {
            lines.push(r#"%contextual ">>";"#);
        }
        self.lexer = lines.join("\n") + "\n";
    }

    /// Says whether the rule got a `%recover`.
    fn rule(&mut self, name: &str, alternatives: &[impl AsRef<str>]) -> bool {
        // A second type of value has a second stack.
        let is_boxed = matches!(name, "statement" | "flags" | "n1");
        let ty = if is_boxed { "Box<Trace>" } else { "Trace" };
        _ = writeln!(self.rules, "{name}: {ty} =");
        for alternative in alternatives {
            let text = self.alternative(alternative.as_ref(), is_boxed);
            _ = writeln!(self.rules, "    | {text}");
        }
        let recovers = self.has("%recover") && self.random.one_in(2);
        if recovers {
            self.rules += "    | %recover { Default::default() }\n";
        }
        self.rules += "    ;\n";
        recovers
    }

    /// It passes a value on where it can, most of the time.
    fn alternative(&mut self, symbols: &str, is_boxed: bool) -> String {
        let (mut text, mut values, mut can_pass) = (String::new(), Vec::new(), !is_boxed);
        for symbol in symbols.split_whitespace() {
            if let Some(bound) = symbol.strip_prefix('$') {
                let is_rule = bound
                    .bytes()
                    .all(|it| it.is_ascii_lowercase() || it.is_ascii_digit());
                can_pass &= is_rule && !matches!(bound, "statement" | "flags" | "n1");
                _ = write!(text, "x{}:", values.len());
                values.push(format!("x{}.trace()", values.len()));
            }
            _ = write!(
                text,
                "{} ",
                symbol.trim_start_matches('$').replace('·', " ")
            );
        }
        if can_pass && values.len() == 1 && !self.random.one_in(6) {
            return text;
        }
        let may_fail =
            self.has("failing actions") && !self.has("no spans") && self.random.one_in(3);
        self.kinds += 1;
        let kind = format!(
            "{}{}",
            if may_fail { "Fallible" } else { "Action" },
            self.kinds
        );
        let span = if self.has("no spans") {
            "0..0"
        } else {
            "span!()"
        };
        let check = if may_fail { "judge(span!())?; " } else { "" };
        let values = values.join(", ");
        format!("#[kind = {kind:?}] {text}{{ {check}node({kind:?}, {span}, vec![{values}]) }}")
    }
}
