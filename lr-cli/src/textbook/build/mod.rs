//! Turns parsed rules into the form that every notation is read into.

mod classes;
mod counts;
mod directives;
mod terms;

use std::collections::{BTreeSet, HashMap};

use lr_core::ast::{self, Atom, AtomKind, Element, File, Name, RuleOrigin, Term, TokenDeclaration};
use lr_core::source::Place;

use self::classes::Classes;
use self::terms::{alternative, choice};
use super::charset::CharSet;
use super::fault::{FaultKind, Findings};
use super::rule::{Alternative, Expr, Rule, symbols};
use super::settings::Dialect;
use super::words::Word;
use crate::budget::{Budget, Exhausted};

/// The most symbols that writing out counts and classes may add to a grammar.
const MOST_ADDED_SYMBOLS: usize = 200_000;

pub struct Builder<'r> {
    pub file: File,
    nonterminals: &'r BTreeSet<String>,
    terminals: BTreeSet<String>,
    findings: &'r mut Findings,
    classes: Classes,
    /// Whether the terminals get patterns, so that the grammar has a lexer.
    has_lexer: bool,
    /// The rules made for large counts, and for each text that is counted, how many it has.
    counting_rules: Vec<ast::Rule>,
    counted: HashMap<String, usize>,
    budget: Budget,
}

type Built<T> = Result<T, Exhausted>;

impl<'r> Builder<'r> {
    pub fn new(
        rules: &[Rule],
        nonterminals: &'r BTreeSet<String>,
        dialect: Dialect,
        findings: &'r mut Findings,
    ) -> Self {
        let mut builder = Self {
            file: File::default(),
            nonterminals,
            terminals: BTreeSet::new(),
            findings,
            classes: Classes::default(),
            has_lexer: false,
            counting_rules: Vec::new(),
            counted: HashMap::new(),
            budget: Budget::new(MOST_ADDED_SYMBOLS),
        };
        if let Err(Exhausted { limit }) = builder.add_rules(rules, dialect) {
            let place = rules[builder.file.rules.len()].name.written.place();
            builder.findings.fault(FaultKind::TooLarge(limit), place);
        }
        builder
    }

    fn add_rules(&mut self, rules: &[Rule], dialect: Dialect) -> Built<()> {
        let is_token = |word: &Word| word.is_quoted || !self.nonterminals.contains(&word.name);
        let tokens: Vec<_> = symbols(rules).filter(|it| is_token(it)).collect();
        let characters = tokens.iter().filter_map(|it| it.character());
        self.classes = Classes::new(rules, characters, &mut self.budget, self.findings)?;
        let matches_space = dialect == Dialect::Abnf && !self.classes.is_empty()
            || self.classes.matched.contains(' ')
            || tokens
                .iter()
                .any(|it| it.is_quoted && it.name.starts_with(' '));
        let is_caseless = dialect == Dialect::Abnf
            && self.classes.is_empty()
            && tokens.iter().all(|it| it.is_quoted);
        self.has_lexer = is_caseless || !self.classes.is_empty();
        for rule in rules {
            let name = Name {
                text: rule.name.name.clone(),
                place: rule.name.written.place(),
            };
            self.file.caseless = is_caseless.then_some(name.place);
            let mut built = ast::Rule::new(name, RuleOrigin::Foreign);
            for alternative in &rule.alternatives {
                built.alternatives.push(self.alternative(alternative)?);
            }
            self.file.rules.push(built);
        }
        self.file.rules.append(&mut self.counting_rules);
        if let Some(first) = self
            .file
            .rules
            .first()
            .filter(|_| self.has_lexer && !matches_space)
        {
            self.skip_spaces(first.name.place);
        }
        Ok(())
    }

    /// Lets white space stand between tokens, where it is no token itself.
    fn skip_spaces(&mut self, place: Place) {
        let is_free = |space: &char| {
            !self.classes.matched.contains(*space)
                && !self.terminals.iter().any(|it| it.starts_with(*space))
        };
        let spaces = [' ', '\t', '\r', '\n'].into_iter().filter(is_free);
        let text = format!("{}+", CharSet::of(spaces.map(|it| (it.into(), it.into()))));
        self.file.tokens.push(TokenDeclaration {
            name: None,
            pattern: Some(Atom {
                kind: AtomKind::Regex,
                text,
                place,
            }),
            ..TokenDeclaration::undefined(Name {
                text: String::new(),
                place,
            })
        });
    }

    fn alternative(&mut self, written: &Alternative) -> Built<ast::Alternative> {
        let terms = self.sequence(&written.parts)?;
        let mut alternative = alternative(terms, written.written.place());
        let mut modifiers = written.modifiers.iter();
        while let Some(word) = modifiers.next() {
            let place = word.written.place();
            let argument = if word.is("%shift") {
                None
            } else {
                modifiers.next()
            };
            let number = argument.and_then(|it| it.written.text.parse().ok());
            match (word.written.text, argument, number) {
                ("%shift", ..) => alternative.shift = Some(place),
                ("%prec", Some(level), _) if level.is("ε") => alternative.has_no_level = true,
                ("%prec", Some(level), _) => alternative.prec = Some(self.atom(level)),
                ("%dprec", _, Some(rank)) => alternative.dprec = Some((rank, place)),
                _ => self
                    .findings
                    .fault(FaultKind::Malformed("`E -> - E %prec NEG`"), place),
            }
        }
        Ok(alternative)
    }

    fn sequence(&mut self, parts: &[Expr]) -> Built<Vec<Term>> {
        let mut terms = Vec::new();
        for part in parts {
            terms.append(&mut self.terms(part)?);
        }
        Ok(terms)
    }

    /// The sequence of terms that an expression stands for.
    fn terms(&mut self, expr: &Expr) -> Built<Vec<Term>> {
        let place = expr.written().place();
        let sequences = match expr {
            Expr::Symbol(word) => return Ok(vec![self.symbol(word, AtomKind::Literal)]),
            Expr::Repeat(inner, count, _) => return self.repeat(inner, *count, place),
            Expr::Group(sequences, _) => sequences
                .iter()
                .map(|it| self.sequence(it))
                .collect::<Built<_>>()?,
            Expr::Class(..) | Expr::Except(..) => {
                let names: Vec<_> = self
                    .classes
                    .blocks(expr)
                    .map(|block| match block.only() {
                        Some(character) => (character.to_string(), AtomKind::Literal),
                        None => (block.to_string(), AtomKind::Regex),
                    })
                    .collect();
                self.budget.spend(names.len())?;
                let terminal =
                    |(name, kind)| vec![self.symbol(&Word::quoted(expr.written(), name), kind)];
                names.into_iter().map(terminal).collect()
            }
        };
        Ok(choice(sequences, place))
    }

    /// A terminal is a name, unless it is in quotes to tell it from what has that name.
    fn atom(&self, word: &Word) -> Atom {
        let text = word.name.clone();
        let is_taken = text == "error" || self.nonterminals.contains(&text);
        let kind = if word.is_quoted && is_taken {
            AtomKind::Literal
        } else {
            AtomKind::Name
        };
        Atom {
            kind,
            text,
            place: word.written.place(),
        }
    }

    /// Declares a terminal at its first use. In a lexer, its name is a pattern of the kind `pattern`.
    fn symbol(&mut self, word: &Word, pattern: AtomKind) -> Term {
        let atom = self.atom(word);
        let (text, place) = (&atom.text, atom.place);
        if text != "error"
            && !self.nonterminals.contains(text)
            && self.terminals.insert(text.clone())
        {
            self.file.tokens.push(TokenDeclaration {
                // A class is many terminals, and the user wrote none of them.
                allow_unused: !self.classes.is_empty(),
                pattern: self.has_lexer.then(|| Atom {
                    kind: pattern,
                    ..atom.clone()
                }),
                ..TokenDeclaration::undefined(Name {
                    text: text.clone(),
                    place,
                })
            });
        }
        Element::from(atom).term
    }
}
